// Package octomap decodes OctoMap's occupancy trees: the compact .bt, and the full .ot.
package octomap

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
)

// MaxNodes is the most that a tree may have.
const MaxNodes = 100_000_000

const (
	compactTitle = "# Octomap OcTree binary file"
	fullTitle    = "# Octomap OcTree file"
	// rootSize is the cells along a side of the root, which is centred on the origin.
	rootSize = 1 << 16
)

// Detect reports whether a file starts as a tree's does.
func Detect(head []byte) bool {
	return bytes.HasPrefix(head, []byte(compactTitle)) || bytes.HasPrefix(head, []byte(fullTitle))
}

// Leaf is a cube of cells that are all free or all occupied. Cell {i, j, k}
// reaches from i, j and k times the resolution to one more.
type Leaf struct {
	Corner [3]int
	// Size counts the cells along a side. It is a power of two, and divides the corner.
	Size     int
	Occupied bool
}

// Tree is a map that is known to be whole. What no leaf holds is unknown.
type Tree struct {
	// Resolution is a cell's side, in metres.
	Resolution float64
	data       []byte
	// nodeSize is the bytes of a node in a full tree, and zero in a compact one.
	nodeSize int
}

// Decode reads a tree.
func Decode(file *io.SectionReader) (*Tree, error) {
	in := scan.NewLines(file)
	if !in.Next() || !Detect(in.Line()) {
		return nil, errors.New("not an OctoMap file")
	}
	t, compact := &Tree{}, bytes.HasPrefix(in.Line(), []byte(compactTitle))
	id, nodes, err := t.readHeader(in)
	if err != nil {
		return nil, err
	}
	// A node is its log-odds, perhaps a colour, and a bit for each child.
	size, known := map[string]int{"OcTree": 5, "1": 5, "OcTreeStamped": 5, "ColorOcTree": 8}[id]
	room := file.Size() - in.Offset()
	most := 1 + 4*room
	if !compact && known {
		t.nodeSize, most = size, room/int64(size)
	}
	switch {
	case !known:
		return nil, fmt.Errorf("a tree of the type %.40q cannot be read; "+
			"the types are OcTree, ColorOcTree and OcTreeStamped", id)
	case !(t.Resolution >= 1e-6 && t.Resolution <= 1e4):
		return nil, fmt.Errorf("the resolution is %v m, and must be from a micrometre to 10 km", t.Resolution)
	case nodes == 0:
		return nil, errors.New("the tree is empty: all its space is unknown")
	case nodes > most:
		return nil, scan.CutShort("its header promises %d nodes, but there is room for %d at most", nodes, most)
	case nodes > MaxNodes:
		return nil, fmt.Errorf("more than the limit of %d nodes", MaxNodes)
	}
	if t.data, err = scan.Bytes(file, in.Offset(), min(room, nodes*int64(max(2, t.nodeSize))), "its nodes"); err != nil {
		return nil, err
	}
	w := t.walk(func(Leaf) {})
	switch {
	case w.err != nil:
		return nil, w.err
	case w.nodes != nodes:
		return nil, fmt.Errorf("the header counts %d nodes, but the tree has %d; the file is damaged", nodes, w.nodes)
	}
	return t, scan.CheckPadding(file, in.Offset()+int64(len(t.data)-len(w.rest)), file.Size())
}

func (t *Tree) readHeader(in *scan.Lines) (id string, nodes int64, err error) {
	for err == nil {
		if !in.Next() {
			return "", 0, in.CutShort(`its header has no line "data"`)
		}
		words := in.Words()
		switch value := words[len(words)-1]; string(words[0]) {
		case "data":
			return id, nodes, nil
		case "id":
			id = string(value)
		case "size":
			nodes, err = in.Count(value)
		case "res":
			t.Resolution, err = in.Float(value)
		default:
			if words[0][0] != '#' {
				err = in.Errorf("%.30q is no entry of an OctoMap header", words[0])
			}
		}
	}
	return "", 0, err
}

// Leaves visits every leaf.
func (t *Tree) Leaves(visit func(Leaf)) { t.walk(visit) }
