package tables

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/internal/files/table"
	"github.com/tubeplan/tubeplan/maps/internal/advice"
	"github.com/tubeplan/tubeplan/maps/internal/crs"
	"github.com/tubeplan/tubeplan/maps/internal/format/wkt"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
)

// sampleRows is how many rows show what a column holds.
const sampleRows = 100

// isEncodedShape matches a line or an area as GeoJSON, or as well-known binary in hexadecimal.
var isEncodedShape = regexp.MustCompile(`^(\{.*"coordinates"\s*:\s*\[\s*\[|(\\x)?0[01][0-9A-Fa-f]{80,}$)`).MatchString

// findGeometry gives the role to the column that holds outlines, whatever its heading.
func (s *sheet) findGeometry() error {
	if slices.ContainsFunc(s.choices, func(c choice) bool { return c.role == roleGeometry }) {
		return nil
	}
	sample, found := s.table.Sample(sampleRows), false
	for i, title := range s.table.Header {
		holds := slices.ContainsFunc(sample, func(row []string) bool {
			return i < len(row) &&
				(isEncodedShape(row[i]) || wkt.Detect(row[i]) && !strings.HasPrefix(strings.ToUpper(row[i]), "POINT"))
		})
		switch {
		case !holds || s.dismissed(i):
		case found:
			return fmt.Errorf("both %q and %q hold geometries; choose with {{Columns geometry=COLUMN}}",
				s.columns[roleGeometry].title, title)
		default:
			s.columns[roleGeometry], found = column{index: i, title: title}, true
		}
	}
	return nil
}

// shapes reads a cell of the geometry's column. Beside a position, it may hold
// something else, such as the word "box".
func (s *sheet) shapes(cell string) (*wkt.Shapes, error) {
	switch title := s.columns[roleGeometry].title; {
	case table.Missing(cell):
		return nil, nil
	case isEncodedShape(cell):
		return nil, fmt.Errorf("the geometry is GeoJSON or binary, and a table's is read as well-known text; %s%s",
			advice.Convert(advice.CellsToGeoJSON, s.Path), advice.ShellWord("GEOM_POSSIBLE_NAMES="+title))
	case !wkt.Detect(cell) && !strings.Contains(cell, "((") && s.position != nil:
		return nil, nil
	}
	shapes, err := wkt.Decode(cell)
	if err != nil || shapes.Extent().IsEmpty() {
		return nil, err
	}
	return &shapes, nil
}

// chooseGeometryUnits tells degrees from metres, for a table with no other position.
func (s *sheet) chooseGeometryUnits(entries []entry) error {
	c := s.columns[roleGeometry]
	var spans []float64
	all, fine, srid := r2.EmptyRect(), false, 0
	for _, e := range entries {
		if e.shapes == nil {
			continue
		}
		extent := e.shapes.Extent()
		all, fine, srid = all.Union(extent), fine || geom.RoundPoint(extent.Lo()) != extent.Lo(), cmp.Or(srid, e.shapes.SRID)
		if span := extent.Size().Norm(); span > 0 {
			spans = append(spans, span)
		}
	}
	slices.Sort(spans)
	const widestInDegrees = 0.02 // about 2 km, and as metres too small for an obstacle
	switch {
	case c.unit != 0 || c.degrees || all.IsEmpty():
		s.Geographic = c.degrees
	case srid != 0 && crs.FromCode(srid).Kind == crs.Degrees:
		s.Geographic = true
	case srid != 0:
		return fmt.Errorf("the geometry is in EPSG:%d; if its own coordinates are to be used, give their unit, "+
			"as in {{Columns %s}}", srid, advice.ShellWord("geometry="+c.title+":m"))
	case geom.CheckDegrees(all.Lo(), all.Hi()) != nil:
		s.Notes.Add(note.Assumed, "",
			"the geometry is in metres, as it is too large for degrees ({{Columns geometry=COLUMN:UNIT}})")
	case spans != nil && spans[len(spans)/2] < widestInDegrees || spans == nil && fine && all.Size().Norm() < 1:
		s.Geographic = true
		s.Notes.Add(note.Assumed, "",
			"the geometry is in longitudes and latitudes, as it is too small for metres ({{Columns geometry=COLUMN:m}})")
	default:
		return fmt.Errorf("the geometry may be in degrees or in metres; give {{Columns %s}} or {{Columns %s}}",
			advice.ShellWord("geometry="+c.title+":deg"), advice.ShellWord("geometry="+c.title+":m"))
	}
	return nil
}

// checkGeometry brings a row's shapes into the table's coordinates, and holds them against its position.
func (s *sheet) checkGeometry(e entry, at r2.Point, placed bool) error {
	near := 0.01 // degrees
	if !s.Geographic {
		unit := cmp.Or(s.columns[roleGeometry].unit, s.columns[roleX].unit, 1)
		for _, line := range slices.Concat(slices.Concat(e.shapes.Polygons...), e.shapes.Lines, [][]r2.Point{e.shapes.Points}) {
			for i, p := range line {
				line[i] = r2.Point{X: geom.Tidy(p.X * unit), Y: geom.Tidy(p.Y * unit)}
			}
		}
		near = 100
	}
	extent := e.shapes.Extent()
	switch {
	case placed && !extent.ExpandedByMargin(near+extent.Size().Norm()).ContainsPoint(at):
		return fmt.Errorf("the geometry lies far from the row's position, and may be in other coordinates; "+
			"use it alone, with {{Columns %s=none}} {{Columns %s=none}}", s.position[0], s.position[1])
	case s.Geographic:
		return geom.CheckDegrees(extent.Lo(), extent.Hi())
	case geom.Radius(extent) > 1e8:
		return errors.New("the geometry is too large")
	}
	return nil
}

// addOutlines yields a row's polygons and lines.
func (s *sheet) addOutlines(e entry, z r1.Interval, datum geom.Datum) {
	for _, rings := range e.shapes.Polygons {
		s.Features = append(s.Features, layer.Feature{Name: e.name, Form: layer.Area, Rings: rings, Z: z, Datum: datum})
	}
	for _, line := range e.shapes.Lines {
		f := layer.Feature{Name: e.name, Form: layer.Wall, Rings: [][]r2.Point{line}, Width: 2 * s.radius(e), Z: z,
			Datum: datum}
		if geom.IsClosed(line) && f.Width == 0 {
			f.Form = layer.Area
			s.Notes.Add(note.Repaired, e.name, "outline given as a line, filled")
		} else if f.Width == 0 {
			f.Width = layer.WallWidth
			s.Notes.Add(note.Assumed, e.name, fmt.Sprintf("line with no width: a wall %v m thick", layer.WallWidth))
		}
		s.Features = append(s.Features, f)
	}
}
