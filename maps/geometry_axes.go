package maps

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/maps/internal/cloud"
	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/units"
)

// toScene turns the file's coordinates into metres with z up, and returns their extent.
func (l *layer) toScene(g *geometry.Geometry, opts *Options) (extent collision.Box, err error) {
	unit, err := l.chooseUnit(g.Unit, opts)
	if err != nil {
		return extent, err
	}
	yUp := l.chooseUp(g.Up, opts) == "y"
	var corners []r3.Vector
	for _, points := range [][]r3.Vector{g.Points, g.Vertices} {
		for i, p := range points {
			if points[i] = (r3.Vector{X: p.X * unit.X, Y: p.Y * unit.Y, Z: p.Z * unit.Z}); yUp {
				points[i].Y, points[i].Z = 0-points[i].Z, points[i].Y
			}
		}
		if len(points) > 0 {
			own := cloud.Extent(points)
			corners = append(corners, own.Min, own.Max)
		}
	}
	extent = cloud.Extent(corners)
	size := extent.Max.Sub(extent.Min)
	across, stated := max(size.X, size.Y), opts.Unit != "" || g.Unit != r3.Vector{}
	switch low, high := extent.Min.Abs(), extent.Max.Abs(); {
	case !(max(low.X, low.Y, low.Z, high.X, high.Y, high.Z) < 1e8):
		return extent, errors.New("it reaches over 100,000 km from its origin; it may be damaged, or in a small unit (--unit)")
	case stated:
	case len(g.Points) > 0 && max(low.X, low.Y) <= 180 && min(size.X, size.Y) > 0 && across < 0.5 && size.Z > 100*across && min(low.X, low.Y) > 100*across:
		return extent, errors.New("its x and y look like degrees; project the cloud to a local grid, such as its UTM zone, or give --unit m")
	case len(g.Triangles) > 0 && across > 1000:
		l.notes.add(Warning, "", fmt.Sprintf("it is %.0f units wide, so they may be millimetres; read as metres, its gaps are too wide (--unit)", across))
	}
	return extent, nil
}

func (l *layer) chooseUnit(own r3.Vector, opts *Options) (r3.Vector, error) {
	metres, given := units.Metres(opts.Unit)
	switch {
	case given:
		if own.X > 0 && math.Abs(own.X/metres-1) > 1e-4 {
			l.notes.add(Warning, "", fmt.Sprintf("its own unit is %.7g m, which --unit overrides", own.X))
		} else if own.X > 0 && own.Z > 0 {
			return own, nil
		}
		return geometry.Uniform(metres), nil
	case !geometry.Finite(own):
		return own, errors.New("the unit of its coordinate system is not known, or is given in two ways; give --unit")
	case own == r3.Vector{}:
		l.notes.add(Assumed, "", "lengths are metres (--unit)")
		return geometry.Uniform(1), nil
	case own != geometry.Uniform(1):
		l.notes.add(Assumed, "", fmt.Sprintf("as the file says, its unit is %.7g m in x and y, and %.7g m in z; the scene is in metres (--unit)", own.X, own.Z))
	}
	return own, nil
}

func (l *layer) chooseUp(own string, opts *Options) string {
	up := cmp.Or(opts.Up, own, "z")
	switch {
	case own != "" && up != own:
		l.notes.add(Warning, "", fmt.Sprintf("its own up axis is %s, which --up overrides", own))
	case opts.Up == "" && l.format == formatOBJ:
		l.notes.add(Warning, "", "z is taken as up, but many OBJ files have y up (--up)")
	case opts.Up == "" && own == "":
		l.notes.add(Assumed, "", "z is up (--up)")
	}
	if up == "y" {
		l.notes.add(Assumed, "", "y is up, so the file's (x, y, z) is the scene's (x, -z, y) (--up)")
	}
	return up
}
