package tables

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/table"
	"github.com/tubeplan/tubeplan/internal/files/units"
	"github.com/tubeplan/tubeplan/maps/internal/clues"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
)

func (s *sheet) entries(headless bool) ([]entry, error) {
	indices := make([]int, len(s.roles))
	for i, r := range s.roles {
		indices[i] = s.columns[r].index
	}
	if !headless {
		s.noteColumns(indices)
		s.findDoubts(indices)
	}
	wanted := slices.Clone(indices)
	for _, d := range s.doubts {
		wanted = append(wanted, d.index)
	}
	numeric := func(index int) bool {
		at := slices.Index(indices, index)
		return at >= 0 && s.roles[at] != roleID && s.roles[at] != roleGeometry
	}
	rows, err := s.table.Rows(wanted, numeric, headless, layer.MaxFeatures)
	if err != nil {
		return nil, err
	}
	if s.unitsRow && len(rows) > 0 {
		rows = rows[1:]
	}
	s.Read = len(rows)
	entries := make([]entry, len(rows))
	for i, row := range rows {
		e := entry{name: "row " + strconv.Itoa(i+1), line: row.Line, values: make([]float64, len(s.roles)),
			doubtful: row.Cells[len(s.roles):]}
		for k, cell := range row.Cells[:len(s.roles)] {
			switch r := s.roles[k]; {
			case table.Missing(cell) || r == roleYaw:
				e.values[k] = math.NaN()
			case r == roleID:
				e.name = fmt.Sprintf("%s (%s)", note.Printable(cell), e.name)
			case r == roleGeometry:
				e.shapes, err = s.shapes(cell)
			case strings.EqualFold(cell, "nan") && slices.Contains(tops, r):
				e.values[k] = math.NaN()
			default:
				e.values[k], err = s.number(r, cell)
			}
			if err != nil {
				return nil, fmt.Errorf("%s:%d: column %d (%s): %w", s.Path, row.Line, indices[k]+1, s.roles[k], err)
			}
		}
		entries[i] = e
	}
	return entries, nil
}

var (
	tops  = []role{roleHeight, roleMaxHeight, roleLevels, roleSizeZ, roleHub}
	sizes = append([]role{roleDiameter, roleRadius, roleGirth, roleCrown, roleCrownRadius, roleRotor, roleSizeX,
		roleSizeY}, tops...)
)

// isShortened matches a number with an exponent and at most seven digits, such as 5.4036E+06.
var isShortened = regexp.MustCompile(`^-?\d([.,]\d{1,6})?[eE]`).MatchString

func (s *sheet) number(r role, cell string) (float64, error) {
	x, err := s.table.Number(cell)
	switch {
	case err == nil && r == roleLat && math.Abs(x) > 90, err == nil && r == roleLon && math.Abs(x) > 180:
		return 0, fmt.Errorf("%v is out of range; lat and lon may be swapped, or be projected coordinates", x)
	case r == roleLat || r == roleLon:
		return x, err
	case r == roleLevels:
		return clues.MostLevels(cell), nil
	}
	unit, isSize := cmp.Or(s.columns[r].unit, 1), slices.Contains(sizes, r)
	if !isSize && math.Abs(x) >= 1e5 && isShortened(cell) {
		s.Notes.Add(note.Warning, fmt.Sprintf("%.40q", cell),
			"coordinate that a spreadsheet may have shortened, and so moved by metres")
	}
	if x *= unit; errors.Is(err, table.ErrNotNumber) {
		// It may have a unit of its own, and a size may be a range.
		digits, negative := strings.CutPrefix(cell, "-")
		if length, ok := units.Length(digits, unit); ok && (isSize || !length.Doubtful) {
			if x, err = length.Metres, nil; negative {
				x = -x
			}
		}
	}
	if s.columns[r].half {
		x *= 2
	}
	switch {
	case err != nil:
		return 0, err
	case isSize && x < 0:
		return 0, fmt.Errorf("a size cannot be negative, as %s is; leave the cell empty if it is unknown", cell)
	case math.Abs(x) > 1e8 || isSize && x > geom.Sky:
		return 0, fmt.Errorf("%.40s is too large", cell)
	}
	return geom.Tidy(x), nil
}
