// Package geom has the small steps of geometry that the readers and the merger share.
package geom

import (
	"math"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// Flat drops z.
func Flat(p r3.Vector) r2.Point { return r2.Point{X: p.X, Y: p.Y} }

// Lift adds z.
func Lift(p r2.Point, z float64) r3.Vector { return r3.Vector{X: p.X, Y: p.Y, Z: z} }

// Extrude returns the box over a rectangle.
func Extrude(r r2.Rect, z r1.Interval) collision.Box {
	return collision.Box{Min: Lift(r.Lo(), z.Lo), Max: Lift(r.Hi(), z.Hi)}
}

// Bounds returns a shape's extent on the ground and in z.
func Bounds(shape collision.Shape) (r2.Rect, r1.Interval) {
	switch s := shape.(type) {
	case collision.Box:
		return r2.RectFromPoints(Flat(s.Min), Flat(s.Max)), r1.Interval{Lo: s.Min.Z, Hi: s.Max.Z}
	case collision.Cylinder:
		return r2.RectFromPoints(s.Center).ExpandedByMargin(s.Radius), s.Z
	case collision.Sphere:
		return r2.RectFromPoints(Flat(s.Center)).ExpandedByMargin(s.Radius), r1.IntervalFromPoint(s.Center.Z).Expanded(s.Radius)
	case collision.Prism:
		return r2.RectFromPoints(s.Outline...), s.Z
	case interface{ Bounds() collision.Box }:
		return Bounds(s.Bounds())
	}
	return r2.EmptyRect(), r1.EmptyInterval()
}

// Stand moves a cylinder or a box by an offset, and gives it its heights.
func Stand(shape collision.Shape, offset r2.Point, z r1.Interval) collision.Shape {
	move := func(p r2.Point) r2.Point { return r2.Point{X: Tidy(p.X + offset.X), Y: Tidy(p.Y + offset.Y)} }
	if c, ok := shape.(collision.Cylinder); ok {
		return collision.Cylinder{Center: move(c.Center), Radius: c.Radius, Z: z}
	}
	r, _ := Bounds(shape)
	return Extrude(r2.RectFromPoints(move(r.Lo()), move(r.Hi())), z)
}

// RoundPoint rounds to a millimetre, which halves a scene's size. Adding zero turns −0 into 0.
func RoundPoint(p r2.Point) r2.Point {
	return r2.Point{X: math.Round(p.X*1000)/1000 + 0, Y: math.Round(p.Y*1000)/1000 + 0}
}

// Tidy rounds away the last digits that a sum or a change of unit leaves, to 1e-9.
func Tidy(x float64) float64 { return math.Round(x*1e9)/1e9 + 0 }

// TidyVector is Tidy for each coordinate.
func TidyVector(p r3.Vector) r3.Vector { return r3.Vector{X: Tidy(p.X), Y: Tidy(p.Y), Z: Tidy(p.Z)} }

// Vector pads two numbers with zero.
func Vector(numbers []float64) r3.Vector {
	var p [3]float64
	copy(p[:], numbers)
	return r3.Vector{X: p[0], Y: p[1], Z: p[2]}
}

// Coordinates returns three numbers, or two in a planar scene.
func Coordinates(p r3.Vector, planar bool) []float64 {
	if planar {
		return []float64{p.X, p.Y}
	}
	return []float64{p.X, p.Y, p.Z}
}

// IsClosed reports whether a line ends where it starts, round some area.
func IsClosed(line []r2.Point) bool { return len(line) > 3 && line[0] == line[len(line)-1] }

// Radius returns how far a rectangle reaches from (0, 0).
func Radius(r r2.Rect) float64 {
	if r.IsEmpty() {
		return 0
	}
	return math.Hypot(max(-r.X.Lo, r.X.Hi), max(-r.Y.Lo, r.Y.Hi))
}
