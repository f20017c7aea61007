package solids

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/maps/internal/cloud"
	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/option"
)

// toScene turns the file's coordinates into metres with z up. It returns their extent,
// without a cloud's strays, and how far the file's numbers may have rounded them.
func toScene(l *layer.Layer, g *geometry.Geometry, opts *option.Set) (extent collision.Box, rounding r3.Vector, err error) {
	unit, err := chooseUnit(l, g.Unit, opts)
	if err != nil {
		return extent, rounding, err
	}
	yUp := chooseUp(l, g.Up, opts) == "y"
	convert := func(p r3.Vector) r3.Vector {
		if p = (r3.Vector{X: p.X * unit.X, Y: p.Y * unit.Y, Z: p.Z * unit.Z}); yUp {
			p.Y, p.Z = 0-p.Z, p.Y
		}
		return p
	}
	g.Points, l.Strays = cloud.Strays(g.Points, unit.X)
	for i, p := range l.Strays {
		l.Strays[i] = convert(p)
	}
	var corners []r3.Vector
	for _, points := range [][]r3.Vector{g.Points, g.Vertices} {
		if len(points) == 0 {
			continue
		}
		own := convert(g.Precision.Rounding(points)).Abs()
		rounding = r3.Vector{X: max(rounding.X, own.X), Y: max(rounding.Y, own.Y), Z: max(rounding.Z, own.Z)}
		for i, p := range points {
			points[i] = convert(p)
		}
		box := cloud.Extent(points)
		corners = append(corners, box.Min, box.Max)
	}
	extent = cloud.Extent(corners)
	if err := checkExtent(l, g, extent, opts); err != nil {
		return extent, rounding, err
	}
	return extent, noteRounding(l, g, rounding), nil
}

// negligibleRounding is a little over half a centimetre, to which surveys are stored, and within which scanners scatter.
const negligibleRounding = 0.0055

// noteRounding returns a rounding that matters, to the millimetre above, or else zero.
func noteRounding(l *layer.Layer, g *geometry.Geometry, rounding r3.Vector) r3.Vector {
	if max(rounding.X, rounding.Y, rounding.Z) <= negligibleRounding {
		return r3.Vector{}
	}
	up := func(x float64) float64 { return math.Ceil(x*1000) / 1000 }
	rounding = r3.Vector{X: up(rounding.X), Y: up(rounding.Y), Z: up(rounding.Z)}
	remedy := "each point is grown by that"
	if len(g.Triangles) > 0 {
		l.Misplaced = up(rounding.Norm())
		remedy = fmt.Sprintf("the vehicle's body is grown by %v m on every side, as any other body must be", l.Misplaced)
	}
	l.Notes.Add(note.Warning, "", fmt.Sprintf("its numbers are rounded by up to %s m in x, y and z, and %s; "+
		"to avoid it, save the map with more precision, or about a nearer origin",
		note.Tuple(geom.Coordinates(rounding, false)), remedy))
	return rounding
}

// checkExtent doubts coordinates that cannot be metres.
func checkExtent(l *layer.Layer, g *geometry.Geometry, extent collision.Box, opts *option.Set) error {
	size := extent.Max.Sub(extent.Min)
	across, stated := max(size.X, size.Y), opts.Unit > 0 || g.Unit != r3.Vector{}
	switch low, high := extent.Min.Abs(), extent.Max.Abs(); {
	case !(max(low.X, low.Y, low.Z, high.X, high.Y, high.Z) < 1e8):
		return errors.New("it reaches over 100,000 km from its origin; it may be damaged, or in a small unit ({{Unit}})")
	case stated:
	case len(g.Points) > 0 && max(low.X, low.Y) <= 180 && min(size.X, size.Y) > 0 && across < 0.5 &&
		size.Z > 100*across && min(low.X, low.Y) > 100*across:
		return errors.New("its x and y look like degrees; project the cloud to a local grid, such as its UTM zone, " +
			"or give {{Unit m}}")
	case len(g.Triangles) > 0 && across > 1000:
		l.Notes.Add(note.Warning, "", fmt.Sprintf("it is %.0f units wide, so they may be millimetres; "+
			"read as metres, its gaps are too wide ({{Unit}})", across))
	}
	return nil
}

func chooseUnit(l *layer.Layer, own r3.Vector, opts *option.Set) (r3.Vector, error) {
	switch metres := opts.Unit; {
	case metres > 0:
		if own.X > 0 && math.Abs(own.X/metres-1) > 1e-4 {
			l.Notes.Add(note.Warning, "", fmt.Sprintf("its own unit is %.7g m, which {{Unit}} overrides", own.X))
		} else if own.X > 0 && own.Z > 0 {
			return own, nil
		}
		return geometry.Uniform(metres), nil
	case !geometry.Finite(own):
		return own, errors.New("the unit of its coordinate system is not known, or is given in two ways; give {{Unit}}")
	case own == r3.Vector{}:
		l.Notes.Add(note.Assumed, "", "lengths are metres ({{Unit}})")
		return geometry.Uniform(1), nil
	case own != geometry.Uniform(1):
		l.Notes.Add(note.Assumed, "", fmt.Sprintf("as the file says, its unit is %.7g m in x and y, and %.7g m in z; "+
			"the scene is in metres ({{Unit}})", own.X, own.Z))
	}
	return own, nil
}

func chooseUp(l *layer.Layer, own string, opts *option.Set) string {
	up := cmp.Or(opts.Up, own, "z")
	switch {
	case own != "" && up != own:
		l.Notes.Add(note.Warning, "", fmt.Sprintf("its own up axis is %s, which {{Up}} overrides", own))
	case opts.Up == "" && l.Format == layer.FormatOBJ:
		l.Notes.Add(note.Warning, "", "z is taken as up, but many OBJ files have y up ({{Up}})")
	case opts.Up == "" && own == "":
		l.Notes.Add(note.Assumed, "", "z is up ({{Up}})")
	}
	if up == "y" {
		l.Notes.Add(note.Assumed, "", "y is up, so the file's (x, y, z) is the scene's (x, -z, y) ({{Up}})")
	}
	return up
}
