// Package movingai decodes the grids (.map), voxel maps (.3dmap) and scenario
// files of the Moving AI benchmarks.
//
// A cell is named as the scenario files name it: x is the column, and y the row,
// counted from the first in the file.
package movingai

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// The most cells along an axis, and the most rows and cells in a map that lists its free voxels.
const (
	maxSide  = 1 << 19
	maxRows  = 1 << 22
	maxCells = 1 << 30
)

// Cell is a cell's x, y and z. In a planar map, z is 0.
type Cell [3]int

// Run is Length blocked cells in a row, from Start towards greater x.
type Run struct {
	Start  Cell
	Length int
}

// Map is a grid of cells. All beyond it is out of bounds.
type Map struct {
	Planar bool
	// Size counts the cells along each axis. A planar map is one cell high.
	Size [3]int
	// Blocked is sorted by z, y and x. No two runs overlap or could be joined.
	Blocked []Run
}

var (
	opensGrid   = regexp.MustCompile(`(?i)^\s*type[ \t]+\w+\s+(height|width)[ \t]`).Match
	opensVoxels = regexp.MustCompile(`(?i)^\s*(rev_)?voxel[ \t]+\d`).Match
)

// Detect reports whether a text starts as a map does.
func Detect(head []byte) bool { return opensGrid(head) || opensVoxels(head) }

// Decode reads a grid or a voxel map, whose lines end in "\n".
func Decode(text []byte) (*Map, error) {
	lines := &lines{rest: text}
	switch {
	case opensGrid(text):
		return decodeGrid(lines)
	case opensVoxels(text):
		return decodeVoxels(lines)
	}
	return nil, errors.New(`not a Moving AI map, which starts with "type octile" or "voxel"`)
}

func decodeGrid(in *lines) (*Map, error) {
	m := &Map{Planar: true, Size: [3]int{0, 0, 1}}
	for in.next() && !strings.EqualFold(in.line, "map") {
		words := strings.Fields(strings.ToLower(in.line))
		switch axis := slices.Index([]string{"width", "height"}, words[0]); {
		case axis >= 0:
			if err := in.integers(words[1:], m.Size[axis:axis+1], 1); err != nil {
				return nil, err
			}
		case words[0] != "type":
			return nil, in.errorf(`expected "height", "width" or "map", not %.20q`, words[0])
		}
	}
	if m.Size[0] == 0 || m.Size[1] == 0 {
		return nil, errors.New("the header lacks a width or a height")
	}
	for y := range m.Size[1] {
		if !in.next() {
			return nil, fmt.Errorf("the file is cut short: it has %d of its %d rows", y, m.Size[1])
		}
		if len(in.line) != m.Size[0] {
			return nil, in.errorf("the row has %d cells, but the width is %d", len(in.line), m.Size[0])
		}
		for x, terrain := range in.line {
			switch terrain {
			case '.', 'G', 'S': // ground and swamp
			case '@', 'O', 'T', 'W': // out of bounds, trees and water
				m.block(Cell{x, y, 0}, 1)
			default:
				return nil, in.errorf("%q is no terrain: . G and S are free, and @ O T and W are blocked", terrain)
			}
		}
	}
	if in.next() {
		return nil, in.errorf("there are more rows than the height of %d", m.Size[1])
	}
	return m, nil
}

func decodeVoxels(in *lines) (*Map, error) {
	m := &Map{}
	in.next()
	header := strings.Fields(in.line)
	if err := in.integers(header[1:], m.Size[:], 1); err != nil {
		return nil, err
	}
	listsFree := strings.EqualFold(header[0], "rev_voxel")
	if listsFree && (m.Size[1] > maxRows/m.Size[2] || m.Size[0] > maxCells/(m.Size[1]*m.Size[2])) {
		return nil, in.errorf("the map has more than the limit of %d rows or %d cells", maxRows, maxCells)
	}
	var cells []Cell
	for in.next() {
		var c Cell
		if err := in.integers(strings.Fields(in.line), c[:], 0); err != nil {
			return nil, err
		}
		if !m.Contains(c) {
			return nil, in.errorf("the voxel %v is outside the map's size of %v", c, m.Size)
		}
		cells = append(cells, c)
	}
	slices.SortFunc(cells, compare)
	cells = slices.Compact(cells)
	if listsFree {
		m.blockAllBut(cells)
		return m, nil
	}
	for _, c := range cells {
		m.block(c, 1)
	}
	return m, nil
}

func compare(a, b Cell) int { return cmp.Or(a[2]-b[2], a[1]-b[1], a[0]-b[0]) }

// Contains reports whether a cell is within the map's bounds.
func (m *Map) Contains(c Cell) bool {
	return min(c[0], c[1], c[2]) >= 0 && c[0] < m.Size[0] && c[1] < m.Size[1] && c[2] < m.Size[2]
}

// block adds a run that follows all the others.
func (m *Map) block(start Cell, length int) {
	if n := len(m.Blocked); n > 0 {
		if last := &m.Blocked[n-1]; last.Start == (Cell{start[0] - last.Length, start[1], start[2]}) {
			last.Length += length
			return
		}
	}
	if length > 0 {
		m.Blocked = append(m.Blocked, Run{start, length})
	}
}

func (m *Map) blockAllBut(free []Cell) {
	for z := range m.Size[2] {
		for y := range m.Size[1] {
			x := 0
			for ; len(free) > 0 && free[0][1] == y && free[0][2] == z; free = free[1:] {
				m.block(Cell{x, y, z}, free[0][0]-x)
				x = free[0][0] + 1
			}
			m.block(Cell{x, y, z}, m.Size[0]-x)
		}
	}
}
