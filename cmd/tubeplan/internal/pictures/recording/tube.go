package recording

import (
	"math"
	"slices"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Solid is a convex set in the planner's frame, as points on its surface.
type Solid []r3.Vector

// Furthest returns the point that lies furthest along a direction.
func (s Solid) Furthest(direction r3.Vector) r3.Vector {
	best, most := s[0], s[0].Dot(direction)
	for _, p := range s[1:] {
		if along := p.Dot(direction); along > most {
			best, most = p, along
		}
	}
	return best
}

// Outline returns the solid as seen from above, anticlockwise.
func (s Solid) Outline() Solid {
	return surface(circle(outlineSides), s.Furthest)
}

// Tube is what moves with the planned pose.
type Tube struct {
	// Body is the vehicle's size. In a planar scene it lies in the plane.
	Body r3.Vector
	// Centre holds the vehicle's centre: it is the bound's projection.
	Centre Solid
	// Clear is what the planner keeps clear: the body at every pose in the bound,
	// and then the scene's clearance if it has one.
	Clear []Solid
}

// Heights returns the range that is kept clear about a planned height.
func (t Tube) Heights() r1.Interval {
	heights := r1.IntervalFromPoint(0)
	for _, s := range t.Clear {
		heights = heights.AddPoint(s.Furthest(r3.Vector{Z: -1}).Z).AddPoint(s.Furthest(r3.Vector{Z: 1}).Z)
	}
	return heights
}

// reach returns how far anything that is kept clear lies from the planned position, in metres.
func (t Tube) reach() (reach float64) {
	for _, p := range slices.Concat(t.Clear...) {
		reach = max(reach, p.Norm())
	}
	return reach
}

const (
	outlineSides = 48
	// rings is how many circles of latitude a solid has between its poles. It is odd, for an equator.
	rings = 15
)

func newTube(scene *scenarios.Scene, b *bounds.Bound) Tube {
	env, body, clearance, directions := b.TrackingPoses(), scene.Body, scene.Clearance, sphere(rings, outlineSides)
	if b.Planning().Upright {
		body, clearance = collision.SideView(body), collision.SideView(clearance)
	}
	if scene.Planar {
		body.Z, clearance.Z, directions = 0, 0, circle(outlineSides)
	}
	corners := cornersWithin(body, env.Attitude, scene.Planar)
	centre := surface(directions, env.Furthest)
	vehicle := surface(directions, func(d r3.Vector) r3.Vector { return env.Furthest(d).Add(corners.Furthest(d)) })
	if env.AnyYaw {
		centre, vehicle = spun(centre, directions), spun(vehicle, directions)
	}
	tube := Tube{body, centre, []Solid{vehicle}}
	if clearance != (r3.Vector{}) {
		var bubble collision.Poses
		bubble.Position.Axes = [3]r3.Vector{{X: clearance.X}, {Y: clearance.Y}, {Z: clearance.Z}}
		tube.Clear = append(tube.Clear, surface(directions, bubble.Furthest))
	}
	return tube
}

func surface(directions []r3.Vector, furthest func(r3.Vector) r3.Vector) (s Solid) {
	for _, d := range directions {
		s = append(s, furthest(d))
	}
	return slices.Compact(s)
}

func within(e collision.Ellipsoid, u r3.Vector) r3.Vector {
	return e.Center.Add(e.Axes[0].Mul(u.X)).Add(e.Axes[1].Mul(u.Y)).Add(e.Axes[2].Mul(u.Z))
}

// cornersWithin returns the body's corners at attitudes spread through an ellipsoid.
func cornersWithin(body r3.Vector, attitudes collision.Ellipsoid, planar bool) (corners Solid) {
	for _, u := range sphere(7, 16) {
		for _, share := range []float64{1. / 3, 2. / 3, 1} {
			attitude := within(attitudes, u.Mul(share))
			if planar {
				attitude = r3.Vector{Z: attitude.Z}
			}
			for k := range 4 {
				corner := rotated(r3.Vector{X: body.X / 2, Y: body.Y * (float64(k&1) - 0.5), Z: body.Z * (float64(k>>1) - 0.5)}, attitude)
				corners = append(corners, corner, corner.Mul(-1))
			}
		}
	}
	return corners
}

// rotated returns Rz(yaw) Ry(−pitch) Rx(roll) v.
func rotated(v, attitude r3.Vector) r3.Vector {
	sin, cos := math.Sincos(attitude.X)
	v.Y, v.Z = cos*v.Y-sin*v.Z, sin*v.Y+cos*v.Z
	sin, cos = math.Sincos(attitude.Y)
	v.X, v.Z = cos*v.X-sin*v.Z, sin*v.X+cos*v.Z
	return turned(v, attitude.Z)
}

// spun returns the hull of what a solid sweeps as it turns about z.
func spun(s Solid, directions []r3.Vector) Solid {
	var profile Solid
	for _, p := range s {
		profile = append(profile, r3.Vector{X: math.Hypot(p.X, p.Y), Z: p.Z})
	}
	return surface(directions, func(d r3.Vector) r3.Vector {
		return turned(profile.Furthest(r3.Vector{X: math.Hypot(d.X, d.Y), Z: d.Z}), math.Atan2(d.Y, d.X))
	})
}

func circle(sides int) (directions []r3.Vector) {
	for k := range sides {
		directions = append(directions, turned(r3.Vector{X: 1}, 2*math.Pi*float64(k)/float64(sides)))
	}
	return directions
}

func sphere(rings, sides int) []r3.Vector {
	directions := []r3.Vector{{Z: 1}, {Z: -1}}
	for ring := range rings {
		sin, cos := math.Sincos(math.Pi * float64(ring+1) / float64(rings+1))
		for _, d := range circle(sides) {
			directions = append(directions, r3.Vector{X: sin * d.X, Y: sin * d.Y, Z: cos})
		}
	}
	return directions
}
