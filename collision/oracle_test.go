package collision

import (
	"math"

	"github.com/golang/geo/r3"
)

// The oracle shares no geometry with the package. Sets are given by their
// extreme points, and distances come from the ellipsoid method.

// convex returns a set's farthest point along d.
type convex func(d r3.Vector) r3.Vector

func vec(x, y, z float64) r3.Vector { return r3.Vector{X: x, Y: y, Z: z} }

func spin(v r3.Vector, angle float64) r3.Vector {
	sin, cos := math.Sincos(angle)
	return vec(cos*v.X-sin*v.Y, sin*v.X+cos*v.Y, v.Z)
}

// orient applies Rz(yaw) Ry(−pitch) Rx(roll).
func orient(v, attitude r3.Vector) r3.Vector {
	sin, cos := math.Sincos(attitude.X)
	v = vec(v.X, cos*v.Y-sin*v.Z, sin*v.Y+cos*v.Z)
	sin, cos = math.Sincos(-attitude.Y)
	return spin(vec(cos*v.X+sin*v.Z, v.Y, cos*v.Z-sin*v.X), attitude.Z)
}

func bodyCorners(body, attitude r3.Vector) (corners []r3.Vector) {
	for _, x := range []float64{-0.5, 0.5} {
		for _, y := range []float64{-0.5, 0.5} {
			for _, z := range []float64{-0.5, 0.5} {
				corners = append(corners, orient(vec(x*body.X, y*body.Y, z*body.Z), attitude))
			}
		}
	}
	return corners
}

func pointOf(e Ellipsoid, u r3.Vector) r3.Vector {
	return e.Center.Add(e.Axes[0].Mul(u.X)).Add(e.Axes[1].Mul(u.Y)).Add(e.Axes[2].Mul(u.Z))
}

func aligned(centre, semiAxes r3.Vector) Ellipsoid {
	return Ellipsoid{centre, [3]r3.Vector{{X: semiAxes.X}, {Y: semiAxes.Y}, {Z: semiAxes.Z}}}
}

func ellipsoidSet(e Ellipsoid) convex {
	return func(d r3.Vector) r3.Vector {
		return pointOf(e, vec(e.Axes[0].Dot(d), e.Axes[1].Dot(d), e.Axes[2].Dot(d)).Normalize())
	}
}

func cloud(points ...r3.Vector) convex {
	return func(d r3.Vector) (best r3.Vector) {
		most := math.Inf(-1)
		for _, p := range points {
			if p.Dot(d) > most {
				best, most = p, p.Dot(d)
			}
		}
		return best
	}
}

func sum(a, b convex) convex { return func(d r3.Vector) r3.Vector { return a(d).Add(b(d)) } }

func posed(c convex, p r3.Vector, heading float64) convex {
	return func(d r3.Vector) r3.Vector { return spin(c(spin(d, -heading)), heading).Add(p) }
}

func flattened(c convex) convex {
	return func(d r3.Vector) r3.Vector {
		p := c(vec(d.X, d.Y, 0))
		return vec(p.X, p.Y, 0)
	}
}

// spiral spreads n unit vectors evenly.
func spiral(n int) (points []r3.Vector) {
	for i := range n {
		z := 1 - (2*float64(i)+1)/float64(n)
		points = append(points, spin(vec(math.Sqrt(1-z*z), 0, z), float64(i)*math.Pi*(3-math.Sqrt(5))))
	}
	return points
}

// revolved is the hull of a set swept round z, from within.
func revolved(c convex) convex {
	var rim []r3.Vector
	for _, d := range spiral(3000) {
		p := c(d)
		rim = append(rim, vec(math.Hypot(p.X, p.Y), 0, p.Z))
	}
	section := cloud(rim...)
	return func(d r3.Vector) r3.Vector {
		return spin(section(vec(math.Hypot(d.X, d.Y), 0, d.Z)), math.Atan2(d.Y, d.X))
	}
}

// vehicle is the input of NewKeepout.
type vehicle struct {
	name            string
	env             Envelope
	body, clearance r3.Vector
}

func (v vehicle) keepout() *Keepout { return NewKeepout(v.env, v.body, v.clearance) }

// sets returns convex sets, all inside what must be kept clear, that nearly fill it.
func (v vehicle) sets(planar bool) []convex {
	var corners []r3.Vector
	for _, u := range spiral(500) {
		attitude := pointOf(v.env.Attitude, u)
		if planar {
			attitude = vec(0, 0, attitude.Z)
		}
		corners = append(corners, bodyCorners(v.body, attitude)...)
		if v.body.Norm() == 0 || v.env.Attitude.Axes == [3]r3.Vector{} {
			break
		}
	}
	sets := []convex{sum(ellipsoidSet(v.env.Position), cloud(corners...))}
	if v.env.AnyYaw {
		sets[0] = revolved(sets[0])
	}
	if v.clearance.Norm() > 0 {
		sets = append(sets, ellipsoidSet(aligned(r3.Vector{}, v.clearance)))
	}
	if planar {
		for i := range sets {
			sets[i] = flattened(sets[i])
		}
	}
	return sets
}

// gap returns the distance between two sets to 1e-8, from below, or any value
// above enough if it is larger. It maximises their gap along d over ‖d‖ ≤ 1 by
// central cuts. The hint is tried first, and is left at the best direction.
func gap(a, b convex, enough float64, hint *r3.Vector) float64 {
	best := 0.0
	try := func(d r3.Vector) r3.Vector {
		slope := b(d.Mul(-1)).Sub(a(d))
		if along := slope.Dot(d.Normalize()); along > best {
			best, *hint = along, d
		}
		return slope
	}
	try(*hint)
	search := aligned(r3.Vector{}, vec(1, 1, 1))
	for i := 0; i < 2000 && best <= enough; i++ {
		cut, feasible := search.Center.Mul(-1), search.Center.Norm() <= 1
		if feasible {
			cut = try(search.Center)
		}
		u := vec(search.Axes[0].Dot(cut), search.Axes[1].Dot(cut), search.Axes[2].Dot(cut))
		if feasible && cut.Dot(search.Center)+u.Norm() < best+1e-8 {
			break
		}
		u = u.Normalize()
		step, wider := pointOf(search, u).Sub(search.Center), math.Sqrt(9.0/8)
		search.Center = search.Center.Add(step.Mul(0.25))
		for j, share := range []float64{u.X, u.Y, u.Z} {
			search.Axes[j] = search.Axes[j].Mul(wider).Add(step.Mul(share * (0.75 - wider)))
		}
	}
	return best
}

// track gives the pose at a fraction of a motion.
type track func(t float64) (r3.Vector, float64)

// leastGap samples a motion densely, then ever more finely round its closest sample.
func leastGap(sets, solids []convex, at track) float64 {
	const samples = 499 // a prime, so that a stride visits all in scattered order
	least := math.Inf(1)
	for _, set := range sets {
		for _, solid := range solids {
			hint, closest, own := vec(1, 0, 0), 0.0, least+0.2
			probe := func(t float64) {
				p, heading := at(t)
				if g := gap(posed(set, p, heading), solid, own-1e-7, &hint); g < own-1e-7 {
					own, closest = g, t
				}
			}
			for i := range samples {
				probe(float64(i*191%samples) / (samples - 1))
			}
			for step := 0.5 / samples; step > 1e-7; step *= 0.6 {
				from := closest
				probe(max(from-step, 0))
				probe(min(from+step, 1))
			}
			least = min(least, own)
		}
	}
	return least
}
