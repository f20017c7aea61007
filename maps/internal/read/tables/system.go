package tables

import (
	"fmt"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/maps/internal/crs"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/source"
)

// takeProjection gives the columns of a position the unit of the .prj beside the table, where
// they have none. It returns that system, which is Unstated if there is none or it is not used.
func (s *sheet) takeProjection(src *source.File) (system crs.System, err error) {
	var bare []role
	for _, r := range []role{roleX, roleY, roleXMin, roleXMax, roleYMin, roleYMax, roleGeometry} {
		if c, ok := s.columns[r]; ok && c.unit == 0 && !c.degrees && !s.Geographic {
			bare = append(bare, r)
		}
	}
	if bare == nil || s.position != nil && !slices.Contains(bare, s.position[0]) {
		return system, nil
	}
	err = src.ReadBeside(".prj", func(text []byte) (err error) {
		system, err = crs.FromText(string(text))
		return err
	})
	switch {
	case err == nil && (system.Kind == crs.Unstated || system.Kind == crs.Degrees && s.position == nil):
		return crs.System{}, nil // a geometry in degrees is known by its size
	case err == nil && !(system.Unit > 0):
		err = fmt.Errorf("%s: the .prj beside it names a system (%s) with no known unit of length", s.Path,
			note.Printable(system.Name))
	}
	if err != nil {
		return system, fmt.Errorf("%w; name the columns of the position with their unit, or as lon and lat, "+
			"in {{Columns}}", err)
	}
	for _, r := range bare {
		c := s.columns[r]
		c.unit = system.Unit
		s.columns[r] = c
	}
	s.Notes.Add(note.Assumed, "", "its coordinate system is that of the .prj beside it: "+note.Printable(system.Name))
	return system, nil
}

// checkScale holds the features against the ground, if they are in a grid: a .prj's, or their geometry's own.
func (s *sheet) checkScale(system crs.System, entries []entry) error {
	if at := slices.IndexFunc(entries, func(e entry) bool { return e.shapes != nil && e.shapes.SRID != 0 }); at >= 0 &&
		s.position == nil {
		system = crs.FromCode(entries[at].shapes.SRID)
	}
	if s.Geographic {
		return nil
	}
	if system.Turned {
		s.Notes.Add(note.Warning, "", crs.TurnedAxes)
	}
	first := s.Features[0]
	extent, _ := geom.Bounds(first.Shape)
	if first.Rings != nil {
		extent = r2.RectFromPoints(first.Rings[0]...)
	}
	warning, err := system.CheckScale(extent.Center())
	if err != nil {
		return fmt.Errorf("%s: %w; export the table in degrees, or in its UTM zone", s.Path, err)
	}
	if warning != "" {
		s.Notes.Add(note.Warning, "", warning)
	}
	return nil
}
