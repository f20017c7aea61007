package tables

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
)

// defaults are what a row that lacks a size is given, with the notes that say so.
type defaults struct {
	radius, height     float64
	noRadius, noHeight string
}

// build makes features of the rows. What a row lacks is the largest in the table.
func (s *sheet) build(entries []entry) error {
	widest, tallest := 0.0, 0.0
	for _, e := range entries {
		widest, tallest = max(widest, s.radius(e)), max(tallest, s.height(e))
	}
	d := defaults{radius: cmp.Or(s.opts.DefaultRadius, widest, layer.TreeRadius),
		height: cmp.Or(s.opts.DefaultHeight, max(tallest, layer.TreeHeight))}
	d.noRadius = fmt.Sprintf("no size: a radius of %.6g m ({{DefaultRadius}})", d.radius)
	d.noHeight = fmt.Sprintf("no height: %.6g m tall ({{DefaultHeight}})", d.height)
	for _, e := range entries {
		if err := s.buildRow(e, d); err != nil {
			return fmt.Errorf("%s:%d: %w", s.Path, e.line, err)
		}
		if len(s.Features) > layer.MaxFeatures {
			return fmt.Errorf("%s: more than the limit of %d shapes in a file", s.Path, layer.MaxFeatures)
		}
	}
	if s.Features == nil {
		return fmt.Errorf("%s: no row has a position", s.Path)
	}
	if (s.columns.has(roleDiameter) || s.columns.has(roleGirth)) && !s.columns.has(roleCrown) &&
		!s.columns.has(roleCrownRadius) {
		s.Notes.Add(note.Assumed, "",
			"each row is a cylinder of its diameter; a tree's branches are not in the table ({{Columns crown=COLUMN}})")
	}
	return nil
}

// places returns the points that a row's footprint stands about, and whether it has outlines besides.
func (s *sheet) places(e entry) (points []r2.Point, outlined bool, err error) {
	placed := s.position != nil && !slices.ContainsFunc(s.position, func(r role) bool { return math.IsNaN(s.get(e, r)) })
	var at r2.Point
	if placed && len(s.position) == 2 {
		at = r2.Point{X: s.get(e, s.position[0]), Y: s.get(e, s.position[1])}
	}
	if placed {
		points = append(points, at)
	}
	if e.shapes == nil {
		return points, false, nil
	}
	outlined = len(e.shapes.Polygons)+len(e.shapes.Lines) > 0
	if placed && !outlined && len(e.shapes.Points) == 1 { // the position again, perhaps in other coordinates
		return points, false, nil
	}
	err = s.checkGeometry(e, at, placed && len(s.position) == 2)
	return append(points, e.shapes.Points...), outlined, err
}

func (s *sheet) buildRow(e entry, d defaults) error {
	points, outlined, err := s.places(e)
	if err != nil {
		return err
	}
	if points == nil && !outlined {
		s.Notes.Add(note.Warning, e.name, "row with no position, or only part of one: skipped")
		return nil
	}
	z, known := s.heights(e, d.height)
	shape, err := s.footprint(e)
	if err == nil && z.IsEmpty() {
		err = layer.ErrInverted
	}
	if err != nil {
		return err
	}
	read := solid{height: z.Hi, defaultTop: !known, placedByCentreAndSize: !outlined && !s.columns.has(roleXMin)}
	datum := geom.AboveGround
	if !math.IsNaN(s.get(e, roleZ)) || !math.IsNaN(s.get(e, roleZMin)) || !math.IsNaN(s.get(e, roleZMax)) {
		datum = geom.AboveEither
	}
	if outlined {
		s.addOutlines(e, z, datum)
	}
	if shape == nil && outlined { // the row's position is only its outline's middle
		points = e.shapes.Points
	}
	if read.defaultRadius = shape == nil && points != nil; read.defaultRadius {
		shape = collision.Cylinder{Radius: d.radius}
		s.Notes.Add(note.Assumed, e.name, d.noRadius)
	}
	if !known {
		s.Notes.Add(note.Assumed, e.name, d.noHeight)
	}
	for _, at := range points {
		f := layer.Feature{Name: e.name, Form: layer.Spot, Rings: [][]r2.Point{{at}}, Shape: shape, Z: z, Datum: datum}
		if !s.Geographic {
			f = layer.Feature{Name: e.name, Shape: geom.Stand(shape, at, z), Datum: datum}
		}
		s.Features = append(s.Features, f)
	}
	extent, _ := geom.Bounds(shape)
	read.radius = most(extent.X.Length(), extent.Y.Length()) / 2
	_, read.box = shape.(collision.Box)
	read.box = read.box || s.columns.has(roleYaw)
	if outlined && e.shapes.Lines == nil && shape == nil {
		read.radius = math.Inf(1) // its outline says all
	}
	return s.checkDoubts(e, read)
}

// footprint returns a row's shape about its position, or nil if it has no size.
func (s *sheet) footprint(e entry) (collision.Shape, error) {
	box := r2.Rect{X: s.span(e, roleXMin, roleXMax), Y: s.span(e, roleYMin, roleYMax)}
	if math.IsNaN(box.X.Length() + box.Y.Length()) {
		size, round := r2.Point{X: s.get(e, roleSizeX), Y: s.get(e, roleSizeY)}, s.roundRadius(e)
		switch {
		case math.IsNaN(size.X) != math.IsNaN(size.Y):
			return nil, errors.New("the box has only one of its two sides")
		case round > 0 && !(size.Norm() > 2*round): // a row of a table with both boxes and cylinders
			return collision.Cylinder{Radius: round}, nil
		case math.IsNaN(size.X):
			return nil, nil
		}
		box = r2.RectFromCenterSize(r2.Point{}, r2.Point{X: max(size.X, 2*round), Y: max(size.Y, 2*round)})
		s.Notes.Add(note.Assumed, "", "a box's position is its centre")
	}
	switch {
	case box.X.IsEmpty() || box.Y.IsEmpty():
		return nil, layer.ErrInverted
	case s.columns.has(roleYaw):
		s.Notes.Add(note.Assumed, e.name, "box with an angle: the cylinder that holds it at any angle")
		return collision.Cylinder{Center: box.Center(), Radius: box.Size().Norm() / 2}, nil
	}
	return geom.Extrude(box, r1.Interval{}), nil
}
