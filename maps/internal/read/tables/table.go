// Package tables reads tables of trees, boxes and outlines.
package tables

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/internal/files/table"
	"github.com/tubeplan/tubeplan/maps/internal/format/wkt"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/option"
	"github.com/tubeplan/tubeplan/maps/internal/source"
)

// entry is one row's numbers, in metres or degrees. A cell with no value is absent.
type entry struct {
	name     string
	line     int
	values   []float64 // by sheet.roles, and NaN where absent
	shapes   *wkt.Shapes
	doubtful []string // by sheet.doubts
}

// sheet reads a table of trees or boxes.
type sheet struct {
	*layer.Layer
	opts    *option.Set
	table   *table.Table
	columns columns
	choices []choice
	roles   []role
	// position holds the roles that place a row. It is nil where only a geometry does.
	position []role
	doubts   []doubt
	// unitsRow is set where the first row holds the columns' units.
	unitsRow bool
}

// Read finds a table in a text, and makes a feature of each row.
func Read(l *layer.Layer, src *source.File, opts *option.Set) error {
	text, err := src.Text()
	if err != nil {
		return err
	}
	choices, err := readChoices(opts.Columns)
	if err != nil {
		return err
	}
	t, ok := table.Find(l.Path, text, func(cells []string) bool {
		found, _ := findColumns(cells, choices)
		return found.placed()
	})
	if !ok {
		first, _, _ := strings.Cut(strings.TrimSpace(string(text[:min(len(text), 1000)])), "\n")
		return fmt.Errorf("%s: no header with x and y, lat and lon, xmin, xmax, ymin and ymax, "+
			"or a geometry (the file starts %.80q); "+
			"name the columns, by heading or number, as in {{Columns x=1}} {{Columns y=2}}", l.Path, first)
	}
	s := &sheet{Layer: l, opts: opts, table: t, choices: choices}
	if s.columns, err = findColumns(t.Header, choices); err == nil {
		s.unitsRow = s.columns.takeUnits(t.Second())
		err = cmp.Or(s.findGeometry(), s.columns.settle())
	}
	if err != nil {
		return fmt.Errorf("%s:%d: %w", l.Path, t.Line, err)
	}
	for i, line := range bytes.SplitN(text, []byte("\n"), t.Line)[:t.Line-1] {
		if len(bytes.Trim(line, " \t,;|")) > 0 {
			l.Notes.Add(note.Skipped, fmt.Sprint("line ", i+1), "line above the table")
		}
	}
	l.Format, l.Geographic, s.roles = layer.FormatTable, s.columns.has(roleLat), slices.Sorted(maps.Keys(s.columns))
	s.position = s.columns.position()
	system, err := s.takeProjection(src)
	if err != nil {
		return err
	}
	entries, err := s.entries(byNumber(choices) && s.headless())
	if err != nil {
		return err
	}
	if l.Read == 0 {
		return fmt.Errorf("%s:%d: there are no rows under the header", l.Path, t.Line)
	}
	if err := s.checkNotDegrees(entries); err != nil {
		return err
	}
	if s.position == nil {
		if err := s.chooseGeometryUnits(entries); err != nil {
			return fmt.Errorf("%s:%d: %w", l.Path, t.Line, err)
		}
	}
	if err := s.build(entries); err != nil {
		return err
	}
	return s.checkScale(system, entries)
}

func byNumber(choices []choice) bool {
	return slices.ContainsFunc(choices, func(c choice) bool { _, err := strconv.Atoi(c.title); return err == nil })
}

// headless reports whether the supposed header has a number for a position.
func (s *sheet) headless() bool {
	return slices.ContainsFunc([]role{roleX, roleLat, roleXMin}, func(r role) bool {
		_, err := s.table.Number(s.columns[r].title)
		return !errors.Is(err, table.ErrNotNumber)
	})
}

func (s *sheet) noteColumns(used []int) {
	for i, title := range s.table.Header {
		if title != "" && !slices.Contains(used, i) {
			s.Notes.Add(note.Skipped, fmt.Sprintf("%.40q", title), "column with no role ({{Columns}})")
		}
	}
	for _, r := range s.roles {
		if c := s.columns[r]; c.unit == 0 &&
			!slices.Contains([]role{roleLat, roleLon, roleID, roleYaw, roleLevels, roleGeometry}, r) {
			s.Notes.Add(note.Assumed, fmt.Sprintf("%.40q", c.title), "column with no unit: metres ({{Columns}})")
		}
	}
}

// get returns a row's value for a role, or NaN.
func (s *sheet) get(e entry, r role) float64 {
	if at := slices.Index(s.roles, r); at >= 0 {
		return e.values[at]
	}
	return math.NaN()
}

// span returns the interval between two roles' values, with NaN for what is absent.
func (s *sheet) span(e entry, low, high role) r1.Interval {
	return r1.Interval{Lo: s.get(e, low), Hi: s.get(e, high)}
}

// checkNotDegrees catches the X and Y that a GIS writes for longitude and
// latitude: in range, finer than a millimetre, and all within half a "metre".
func (s *sheet) checkNotDegrees(entries []entry) error {
	x, y := s.columns[roleX], s.columns[roleY]
	if !s.columns.has(roleX) || x.unit != 0 || y.unit != 0 {
		return nil
	}
	extent, fine := r2.EmptyRect(), false
	for _, e := range entries {
		if p := (r2.Point{X: s.get(e, roleX), Y: s.get(e, roleY)}); !math.IsNaN(p.X+p.Y) && p != (r2.Point{}) {
			extent, fine = extent.AddPoint(p), fine || geom.RoundPoint(p) != p
		}
	}
	if size := extent.Size(); fine && max(size.X, size.Y) < 0.5 && geom.LatLon(extent.Center()).Valid() &&
		extent.Center().Norm() > 1 {
		return fmt.Errorf("%s:%d: %q and %q look like degrees; if so give {{Columns \"lon=%s\"}} {{Columns \"lat=%s\"}}, and if they are metres {{Columns \"x=%s:m\"}}",
			s.Path, s.table.Line, x.title, y.title, x.title, y.title, x.title)
	}
	return nil
}
