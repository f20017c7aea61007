package collision

import (
	"math"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"
)

// Ellipsoid is the set {Center + u₀ Axes[0] + u₁ Axes[1] + u₂ Axes[2] : ‖u‖ ≤ 1}.
// The axes need not be orthogonal, and any of them may be zero.
type Ellipsoid struct {
	Center r3.Vector
	Axes   [3]r3.Vector
}

// Envelope is a tracking error bound projected to space: every pose that the
// vehicle may have in the planner's frame.
type Envelope struct {
	// Position holds the vehicle's centre, in metres.
	Position Ellipsoid
	// Attitude holds its (roll, pitch, yaw) as X, Y and Z, in radians. The body
	// is turned by Rz(yaw) Ry(−pitch) Rx(roll), so positive pitch lifts the nose.
	Attitude Ellipsoid
	// AnyYaw says that the frame of Position and Attitude is itself turned about
	// z by an unknown angle, as when the error is measured in the vehicle's frame.
	AnyYaw bool
}

// Poses is an Envelope, with any tighter solid that a bound has for the vehicle's centre.
type Poses struct {
	Envelope
	// Within, unless it is zero, holds the centre too. It is the tighter of the two, and is what a keepout is made from.
	Within RoundedCylinder
}

// RoundedCylinder is every point within Rounding of an upright cylinder about the origin.
type RoundedCylinder struct{ Radius, HalfHeight, Rounding float64 }

// Contains reports whether a point is in the solid.
func (c RoundedCylinder) Contains(p r3.Vector) bool {
	out, up := math.Hypot(p.X, p.Y)-c.Radius, math.Abs(p.Z)-c.HalfHeight
	return math.Hypot(max(out, 0), max(up, 0)) <= c.Rounding
}

// PosesOf returns those of a bound: by its method Poses if it has one, and otherwise its Envelope.
// A type that embeds a bound and changes its Envelope gets that one. Either is safe to plan with.
func PosesOf(bound interface{ Envelope() Envelope }) Poses {
	loose := Poses{Envelope: bound.Envelope()}
	if own, ok := bound.(interface{ Poses() Poses }); ok {
		if tight := own.Poses(); tight.Envelope == loose.Envelope {
			return tight
		}
	}
	return loose
}

// Furthest returns a position of the centre that is furthest along a direction.
func (e Poses) Furthest(d r3.Vector) r3.Vector {
	p := e.positions()
	return p.support(d.Normalize())
}

// positions returns the part that holds the centre.
func (e Poses) positions() part {
	if c := e.Within; c != (RoundedCylinder{}) {
		return part{ellipsoid: Ellipsoid{Axes: [3]r3.Vector{{X: c.Rounding}, {Y: c.Rounding}, {Z: c.Rounding}}}, cylinder: r2.Point{X: c.Radius, Y: c.HalfHeight}}
	}
	return part{ellipsoid: e.Position}
}

func (c RoundedCylinder) usable() bool {
	return min(c.Radius, c.HalfHeight, c.Rounding) >= 0 && max(c.Radius, c.HalfHeight, c.Rounding) <= maxSize
}
