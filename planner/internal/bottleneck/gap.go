package bottleneck

import (
	"cmp"
	"math"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// Edge is what a Side has for an obstacle if it is the edge of the region.
const Edge = collision.Nothing - 1

// Side is a point on one side of a gap.
type Side struct {
	At r3.Vector
	// Obstacle is as in a collision.Contact, or is Edge.
	Obstacle int
	// normal leads from the side into free space.
	normal r3.Vector
}

// Gap is a tight place. Only its second side may be the region's edge.
type Gap struct {
	Place         r3.Vector
	Sides         [2]Side
	Width, Needed float64
	// Goal counts the goals before it, and Way leads to it from the start.
	Goal int
	Way  []r3.Vector
	// inscribed says that no two solids face each other here, as in a triangular hole. The width is of what fits.
	inscribed bool
}

func (g *Gap) share() float64 { return g.Width / g.Needed }

// across returns the unit vector towards the first side.
func (g *Gap) across() r3.Vector { return g.Sides[0].At.Sub(g.Sides[1].At).Normalize() }

// tighterThan compares two gaps on one way. An inscribed one may be a mere corner, so it must be clearly the tighter.
func (g *Gap) tighterThan(other *Gap) bool {
	rank := func(gap *Gap) float64 {
		if gap.inscribed {
			return 1.05 * gap.share()
		}
		return gap.share()
	}
	return rank(g) < rank(other)-1e-6
}

// surroundings returns the solid points that are nearest to the surface of the probe, and the region's edges.
func (g *gauge) surroundings(centre r3.Vector, room rung) []Side {
	var sides []Side
	const n = 2
	for i := range (2*n + 1) * (2*n + 1) * (2*n + 1) {
		d := r3.Vector{X: float64(i%(2*n+1) - n), Y: float64(i/(2*n+1)%(2*n+1) - n), Z: float64(i/(2*n+1)/(2*n+1) - n)}
		if max(math.Abs(d.X), math.Abs(d.Y), math.Abs(d.Z)) < n || len(g.axes) == 2 && d.Z != 0 {
			continue
		}
		if side, ok := g.nearest(centre.Add(g.stretched(d.Normalize()).Mul(0.95 * room.scale()))); ok {
			sides = append(sides, side)
		}
	}
	for _, axis := range g.axes {
		low, high := Side{g.region.Min, Edge, axis}, Side{g.region.Max, Edge, axis.Mul(-1)}
		sides = append(sides, low.footOf(centre), high.footOf(centre))
	}
	return sides
}

// footOf returns the point of a flat side that is nearest to another point.
func (s Side) footOf(p r3.Vector) Side {
	s.At = p.Sub(s.normal.Mul(p.Sub(s.At).Dot(s.normal)))
	return s
}

// facing is the cosine between the pushes of two sides that hem the probe in. It is −0.5 in a triangular hole.
const facing = -0.4

// jaws are two sides that face each other, with the scale of the probe that they leave room for.
type jaws struct {
	sides [2]Side
	scale float64
}

// jawsAbout pairs each solid point about the probe with the nearest side that faces it. The closest pair comes first.
func (g *gauge) jawsAbout(centre r3.Vector, room rung) (all []jaws) {
	away := func(s Side) r3.Vector { return g.shrunk(centre.Sub(s.At)) }
	sides := g.surroundings(centre, room)
	for _, a := range sides {
		best := jaws{scale: 2 * room.scale()}
		for _, b := range sides {
			push, scale := away(b).Normalize(), (away(a).Norm()+away(b).Norm())/2
			if b.Obstacle == Edge { // which only the planned position must keep within
				push, scale = b.normal, away(a).Norm()+g.shrunk(b.normal).Norm()*b.normal.Dot(centre.Sub(g.offset).Sub(b.At))
			}
			if a.Obstacle != Edge && away(a).Normalize().Dot(push) <= facing && scale < best.scale {
				best = jaws{[2]Side{a, b}, scale}
			}
		}
		if best.scale < 2*room.scale() {
			all = append(all, best)
		}
	}
	slices.SortStableFunc(all, func(a, b jaws) int { return cmp.Compare(a.scale, b.scale) })
	return all
}

// closed slides two sides along their solids to where they are nearest, by projecting each towards the other in turn.
func (g *gauge) closed(sides [2]Side, room rung) [2]Side {
	const mostRounds, settledAt = 400, 1e-8
	// A point this far from a side is still nearer to it than to any other solid.
	stride := 0.9 * room.scale() * min(g.semiAxes.X, g.semiAxes.Y, g.semiAxes.Z)
	for range mostRounds {
		before := sides[0].At.Distance(sides[1].At)
		for i, side := range sides {
			other := sides[1-i].At
			if side.Obstacle == Edge {
				sides[i] = side.footOf(other)
				continue
			}
			across := other.Sub(side.At)
			if next, ok := g.nearest(side.At.Add(across.Mul(min(0.45, stride/across.Norm())))); ok {
				sides[i] = next
			}
		}
		after := sides[0].At.Distance(sides[1].At)
		if cornered := after < stride/8 && sides[1].Obstacle != Edge; cornered || before-after < settledAt {
			break
		}
	}
	return sides
}

// measure returns the gap in which the probe has only so much room, or nil if nothing hems it in.
func (g *gauge) measure(centre r3.Vector, room rung) (tightest *Gap) {
	all := g.jawsAbout(centre, room)
	if all == nil {
		return nil
	}
	hub := g.hub(centre, room, all)
	for _, j := range all {
		gap := g.between(j.sides, hub, room)
		if gap == nil {
			continue
		}
		if tightest == nil || gap.tighterThan(tightest) {
			tightest = gap
		}
		// The tube has corners that the probe lacks. Where those do not fit, another direction is the tighter.
		if gap.share() < 1 || g.space.FitsAcross(gap.Place.Sub(g.offset), gap.across()) {
			break
		}
	}
	return tightest
}

// hub returns the middle of a hole: the centre of the circle through the closest
// jaws and a third point of its rim. If there is no such hole, it returns the probe's centre.
func (g *gauge) hub(centre r3.Vector, room rung, all []jaws) r3.Vector {
	first := all[0].sides[0].At
	u := g.shrunk(all[0].sides[1].At.Sub(first))
	var v r3.Vector
	for _, j := range all {
		if w := g.shrunk(j.sides[0].At.Sub(first)); j.scale < 1.1*all[0].scale && u.Cross(w).Norm2() > u.Cross(v).Norm2() {
			v = w
		}
	}
	normal := u.Cross(v)
	if normal.Norm() <= u.Norm2()/4 { // they are nearly in line
		return centre
	}
	toHub := v.Mul(u.Norm2()).Sub(u.Mul(v.Norm2())).Cross(normal).Mul(1 / (2 * normal.Norm2()))
	if hub := first.Add(g.stretched(toHub)); g.fits(max(room-octave/4, lowest), hub) {
		return hub
	}
	return centre
}

// between measures the gap between the solids of two sides, or returns nil if those only make a corner.
func (g *gauge) between(sides [2]Side, hub r3.Vector, room rung) *Gap {
	atEdge := sides[1].Obstacle == Edge
	gap := &Gap{Sides: g.closed(sides, room)}
	middle := midpoint(gap.Sides[0].At, gap.Sides[1].At)
	if atEdge {
		middle = gap.Sides[1].At.Add(g.offset)
	}
	if gap.inscribed = !g.fits(max(room-octave/4, lowest), middle); gap.inscribed { // the sides slid into a corner
		if gap.Sides = sides; !g.inscribe(&gap.Sides, hub) {
			return nil
		}
	}
	if gap.Width = gap.Sides[0].At.Distance(gap.Sides[1].At); gap.Width == 0 {
		return nil
	}
	if atEdge {
		gap.Place, gap.Needed = gap.Sides[1].At, g.space.Reach(gap.across())
	} else {
		gap.Place, gap.Needed = midpoint(gap.Sides[0].At, gap.Sides[1].At), g.space.Needs(gap.across())
	}
	return gap
}

// inscribe makes two sides span what fits about the hub of a hole. It reports whether they face each other there.
func (g *gauge) inscribe(sides *[2]Side, hub r3.Vector) bool {
	const rounds = 24
	for i := range sides {
		for n := 0; n < rounds && sides[i].Obstacle != Edge; n++ { // each slides to where it is nearest to the hub
			if next, ok := g.nearest(sides[i].At.Add(hub.Sub(sides[i].At).Mul(0.25))); ok {
				sides[i] = next
			}
		}
	}
	first, second := hub.Sub(sides[0].At), hub.Sub(sides[1].At)
	if sides[1].Obstacle == Edge {
		sides[1] = sides[1].footOf(hub.Sub(g.offset))
		return first.Normalize().Dot(sides[1].normal) <= facing
	}
	sides[1].At = hub.Add(first.Normalize().Mul(second.Norm()))
	return first.Normalize().Dot(second.Normalize()) <= facing
}
