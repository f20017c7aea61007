package collision

import (
	"math"

	"github.com/golang/geo/r3"
)

// Keepout is the space that must stay clear about a planned pose. It turns with
// the planner's heading. It never changes, so goroutines may share one.
type Keepout struct {
	// The convex parts for spatial and for planar worlds; none if the input was unusable.
	spatial, planar []part
}

// NewKeepout returns the union of two sets. One is the body, a box of the given
// length, width and height, at every position and attitude of the envelope; the
// convex hull of that is kept clear. The other is the ellipsoid with semi-axes
// clearance about the planned pose, unless those are all zero.
//
// If any number is NaN or above 1e6, the keepout is blocked everywhere.
func NewKeepout(env Envelope, body, clearance r3.Vector) *Keepout {
	return NewKeepoutOf(Poses{Envelope: env}, body, clearance)
}

// NewKeepoutOf is NewKeepout for poses that may be tighter than their envelope.
func NewKeepoutOf(env Poses, body, clearance r3.Vector) *Keepout {
	if !env.Position.usable() || !env.Within.usable() || !env.Attitude.usable() || !within(body, maxSize) || !within(clearance, maxSize) {
		return &Keepout{}
	}
	body, clearance = body.Abs(), clearance.Abs()
	yaw := env.Attitude.reach(r3.Vector{Z: 1})
	level := Envelope{
		Position: env.Position.shadow(math.Hypot(body.X, body.Y) / 2),
		Attitude: Ellipsoid{Center: r3.Vector{Z: env.Attitude.Center.Z}, Axes: [3]r3.Vector{{Z: yaw}}},
		AnyYaw:   env.AnyYaw,
	}
	return &Keepout{
		spatial: newParts(env, body, clearance),
		planar:  newParts(Poses{Envelope: level}, lift(xy(body), 0), lift(xy(clearance), max(clearance.X, clearance.Y))),
	}
}

// SideView returns a length, width and height as an upright planar scene sees
// them: the length along X and the height along Y. A size whose Z is zero is
// taken to be in that form already.
func SideView(size r3.Vector) r3.Vector {
	if size.Z == 0 {
		return size
	}
	return r3.Vector{X: size.X, Y: size.Z}
}

func (e *Ellipsoid) usable() bool {
	return within(e.Center, maxSize) && within(e.Axes[0], maxSize) && within(e.Axes[1], maxSize) && within(e.Axes[2], maxSize)
}

// shadow returns an upright ellipsoid whose section at z = 0 is e seen from above.
// Its height, at least the given one, only serves to give a planar part a core.
func (e *Ellipsoid) shadow(height float64) Ellipsoid {
	x := r3.Vector{X: e.Axes[0].X, Y: e.Axes[1].X, Z: e.Axes[2].X}
	y := r3.Vector{X: e.Axes[0].Y, Y: e.Axes[1].Y, Z: e.Axes[2].Y}
	shared := y.Dot(x.Normalize()) // Gram–Schmidt on the rows
	return Ellipsoid{Center: lift(xy(e.Center), 0), Axes: [3]r3.Vector{
		{X: x.Norm(), Y: shared},
		{Y: y.Sub(x.Normalize().Mul(shared)).Norm()},
		{Z: max(height, x.Norm(), y.Norm())},
	}}
}

// newParts builds the vehicle's part and the clearance's, less one that the other holds.
func newParts(env Poses, body, clearance r3.Vector) []part {
	vehicle := env.positions()
	if env.AnyYaw {
		vehicle.zone = newZone(body, env.Attitude)
	}
	if body != (r3.Vector{}) && vehicle.zone == nil {
		vehicle.hull = newHull(body, env.Attitude)
	}
	vehicle.measure()
	if env.AnyYaw {
		vehicle = part{profile: newProfile(&vehicle, vehicle.tolerance/2)}
		vehicle.measure()
	}
	if clearance == (r3.Vector{}) {
		return []part{vehicle}
	}
	margin := part{ellipsoid: Ellipsoid{Axes: [3]r3.Vector{{X: clearance.X}, {Y: clearance.Y}, {Z: clearance.Z}}}}
	margin.measure()
	switch {
	case margin.holds(&vehicle):
		return []part{margin}
	case vehicle.holds(&margin):
		return []part{vehicle}
	default:
		return []part{margin, vehicle}
	}
}

// Bounds returns the keepout's extent in the planner's frame.
func (k *Keepout) Bounds() Box {
	if len(k.spatial) == 0 {
		return around(r3.Vector{}, splat(math.Inf(1)))
	}
	bounds := k.spatial[0].bounds
	bounds.include(&k.spatial[len(k.spatial)-1].bounds)
	return bounds
}

// Radius returns the keepout's largest horizontal reach from the planned position.
func (k *Keepout) Radius() float64 {
	if len(k.spatial) == 0 {
		return math.Inf(1)
	}
	return max(k.spatial[0].radius, k.spatial[len(k.spatial)-1].radius)
}
