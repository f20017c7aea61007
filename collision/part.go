package collision

import (
	"math"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"
)

// proofCells is the number of cones along each side of a cube's face when one
// convex set is shown to hold another.
const proofCells = 12

// part is one convex piece of a keepout, in the planner's frame: an ellipsoid
// plus an upright cylinder and a hull or a zone, if any, or else a profile.
type part struct {
	ellipsoid Ellipsoid
	cylinder  r2.Point // its radius, and half its height
	hull      *hull
	zone      *zone
	profile   *profile

	bounds      Box
	radius      float64   // largest horizontal reach
	bottom, top r3.Vector // a lowest and a highest point
	// The part holds the ellipsoid {x : ‖scaled(x − centre, coreScale)‖ ≤ 1}.
	centre, coreScale r3.Vector
	// tolerance is the gap, in metres, below which a check stops trying to prove it.
	tolerance float64
}

// support returns the part's farthest point along the unit vector d.
func (p *part) support(d r3.Vector) r3.Vector {
	if p.profile != nil {
		return p.profile.support(d)
	}
	e := &p.ellipsoid
	point := e.Center
	u := r3.Vector{X: e.Axes[0].Dot(d), Y: e.Axes[1].Dot(d), Z: e.Axes[2].Dot(d)}
	if norm2 := u.Norm2(); norm2 > 1e-100 {
		point = point.Add(e.Axes[0].Mul(u.X).Add(e.Axes[1].Mul(u.Y)).Add(e.Axes[2].Mul(u.Z)).Mul(1 / math.Sqrt(norm2)))
	}
	if p.cylinder != (r2.Point{}) {
		point = point.Add(lift(xy(d).Normalize().Mul(p.cylinder.X), math.Copysign(p.cylinder.Y, d.Z)))
	}
	if p.hull != nil {
		point = point.Add(p.hull.support(d))
	}
	if p.zone != nil {
		point = point.Add(p.zone.support(d))
	}
	return point
}

// measure fills in what follows from the part's support.
func (p *part) measure() {
	p.bottom, p.top = p.support(r3.Vector{Z: -1}), p.support(r3.Vector{Z: 1})
	p.bounds = Box{
		Min: r3.Vector{X: p.support(r3.Vector{X: -1}).X, Y: p.support(r3.Vector{Y: -1}).Y, Z: p.bottom.Z},
		Max: r3.Vector{X: p.support(r3.Vector{X: 1}).X, Y: p.support(r3.Vector{Y: 1}).Y, Z: p.top.Z},
	}
	p.radius = sweptTangent(p, east).offset
	p.tolerance = clamp(5e-4*p.bounds.size().Norm()/2, 10*pad, 1e-3)
	p.centre = p.bounds.centre() // of symmetry, or on the axis of revolution
	p.fitCore()
}

// fitCore shrinks the ellipsoid that fits the part's bounds until the part holds it.
func (p *part) fitCore() {
	const thinnest = pad / 1000
	half := upper(p.bounds.size().Mul(0.5), splat(thinnest))
	inverse := r3.Vector{X: 1 / half.X, Y: 1 / half.Y, Z: 1 / half.Z}
	share := 1.0
	for i := range 6 * proofCells * proofCells {
		// In units of half, one point of the part bounds its support over a cone.
		c := cubeCone(i, proofCells)
		point := scaled(p.support(scaled(c.middle, inverse).Normalize()).Sub(p.centre), inverse)
		for _, d := range c.corners {
			share = min(share, point.Dot(d)/d.Norm())
		}
	}
	p.coreScale = lower(inverse.Mul(1/max(share, 1e-100)), splat(1/thinnest))
}

// holds reports whether o is provably inside p: over each cone, one point of p
// lies beyond all of o.
func (p *part) holds(o *part) bool {
	for i := range 6 * proofCells * proofCells {
		c := cubeCone(i, proofCells)
		point := p.support(c.middle.Normalize())
		for _, d := range c.corners {
			if !(o.support(d.Normalize()).Dot(d) <= point.Dot(d)) {
				return false
			}
		}
	}
	return true
}

// pointAtHeight returns the point at height z, or nearest to it, of the segment from bottom to top.
func pointAtHeight(bottom, top r3.Vector, z float64) r3.Vector {
	if z <= bottom.Z {
		return bottom
	}
	if z >= top.Z {
		return top
	}
	return bottom.Add(top.Sub(bottom).Mul((z - bottom.Z) / (top.Z - bottom.Z)))
}
