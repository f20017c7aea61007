package collision

import (
	"math"
	"slices"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"
)

// bearings is the number of horizontal directions that stand for all of them.
const bearings = 128

// profile is a convex solid of revolution about z.
type profile struct {
	// vertices[i], as (radius, z), is extreme for unit directions whose z lies
	// between limits[i−1] and limits[i].
	vertices []r2.Point
	limits   []float64
}

// tangent is the line {x : normal·x = offset} in the plane of (radius, z).
type tangent struct {
	normal r2.Point
	offset float64
}

// sweptTangent bounds a part, swept round z, along a unit (radial, z) normal.
// Some bearing is within π/bearings of any point's own, and the secant makes up for that.
func sweptTangent(p *part, normal r2.Point) tangent {
	d := r3.Vector{X: normal.X / math.Cos(math.Pi/bearings), Z: normal.Y}
	step := direction(2 * math.Pi / bearings)
	offset := math.Inf(-1)
	for range bearings {
		offset = max(offset, p.support(d.Normalize()).Dot(d))
		d = turned(d, step)
	}
	return tangent{normal, offset}
}

// newProfile encloses a part swept round z, to about the tolerance.
func newProfile(p *part, tolerance float64) *profile {
	f := &profile{}
	side := sweptTangent(p, east)
	f.refine(p, sweptTangent(p, r2.Point{Y: -1}), side, tolerance)
	f.refine(p, side, sweptTangent(p, r2.Point{Y: 1}), tolerance)
	f.limits = f.limits[:len(f.limits)-1]
	return f
}

// refine appends the vertices between two tangents, cutting off their corner
// for as long as that gains more than the tolerance.
func (f *profile) refine(p *part, a, b tangent, tolerance float64) {
	sin := a.normal.Cross(b.normal)
	corner := a.normal.Ortho().Mul(b.offset).Sub(b.normal.Ortho().Mul(a.offset)).Mul(1 / sin)
	cut := sweptTangent(p, a.normal.Add(b.normal).Normalize())
	if sin > 1e-3 && corner.Dot(cut.normal)-cut.offset > tolerance {
		f.refine(p, a, cut, tolerance)
		f.refine(p, cut, b, tolerance)
		return
	}
	f.vertices = append(f.vertices, corner)
	f.limits = append(f.limits, b.normal.Y)
}

// support returns the solid's farthest point along the unit vector d.
func (f *profile) support(d r3.Vector) r3.Vector {
	i, _ := slices.BinarySearch(f.limits, d.Z)
	v := f.vertices[i]
	level := math.Sqrt(d.X*d.X + d.Y*d.Y)
	if level == 0 {
		return r3.Vector{Z: v.Y}
	}
	return lift(xy(d).Mul(v.X/level), v.Y)
}
