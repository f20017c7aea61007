package bottleneck

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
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
	// inscribed says that no two solids face each other here, as in a triangular hole. The width is that of the probe.
	inscribed bool
}

func (g *Gap) share() float64 { return g.Width / g.Needed }

// tighterThan compares two gaps on one way. An inscribed one may be a mere corner, so it must be clearly the tighter.
func (g *Gap) tighterThan(other *Gap) bool {
	handicap := map[bool]float64{false: 1, true: 1.05}
	return g.share()*handicap[g.inscribed] < other.share()*handicap[other.inscribed]-1e-6
}

// gauge measures gaps.
type gauge struct {
	*probe
	tube   *tube.Tube
	region steer.Box
	// offset leads from a planned position to the probe's centre.
	offset r3.Vector
	axes   []r3.Vector
	bands  []bandLimit
}

// bandLimit is one side of the band of heights that a terrain keeps a plan in. It is no solid, so it has a world of
// its own, in which a point at a height z stands at up·z − lift. The band's top is thus ground too, upside down.
type bandLimit struct {
	world    collision.World
	up, lift float64
	obstacle int
}

func newGauge(p *probe, problem *Problem, offset r3.Vector) *gauge {
	g := &gauge{probe: p, tube: problem.Space.Tube, region: problem.Region, offset: offset}
	g.axes = []r3.Vector{{X: 1}, {Y: 1}, {Z: 1}}[:g.tube.Steering.Limits().Dims]
	for i, o := range problem.Obstacles {
		if terrain, ok := o.Shape.(*collision.HeightField); ok && terrain.Grid().Band != nil {
			grid := terrain.Grid()
			g.addBandLimit(i, grid, 1, grid.Band.Low)
			if grid.Band.Base != nil {
				grid.Heights = grid.Band.Base
			}
			g.addBandLimit(i, grid, -1, -grid.Band.High)
		}
	}
	return g
}

func (g *gauge) addBandLimit(obstacle int, grid collision.HeightGrid, up, lift float64) {
	if math.IsInf(lift, 0) {
		return
	}
	heights := grid.Heights
	grid.Band, grid.Heights = nil, make([]float32, len(heights))
	for i, h := range heights {
		grid.Heights[i] = float32(up) * h
	}
	if ground, err := collision.NewHeightField(grid); err == nil {
		limit := bandLimit{up: up, lift: lift, obstacle: obstacle}
		limit.world.Reset(collision.Space{Obstacles: []collision.Obstacle{{Shape: ground}}})
		g.bands = append(g.bands, limit)
	}
}

// distance returns how far a point is from the nearest solid or limit of a band.
func (g *gauge) distance(p r3.Vector) (metres float64, obstacle int) {
	metres, contact := g.world.BodyDistance(r3.Vector{}, p, r3.Vector{})
	for i := range g.bands {
		b := &g.bands[i]
		if d, _ := b.world.BodyDistance(r3.Vector{}, r3.Vector{X: p.X, Y: p.Y, Z: b.up*p.Z - b.lift}, r3.Vector{}); d < metres {
			metres, contact.Obstacle = d, b.obstacle
		}
	}
	return metres, contact.Obstacle
}

// nearest returns the solid point nearest to a free one, by the slope of the distance. It fails where two are as near.
func (g *gauge) nearest(p r3.Vector) (Side, bool) {
	metres, obstacle := g.distance(p)
	if !(metres > 0) || math.IsInf(metres, 1) {
		return Side{}, false
	}
	step := metres / 256
	var slope r3.Vector
	for _, axis := range g.axes {
		ahead, _ := g.distance(p.Add(axis.Mul(step)))
		behind, _ := g.distance(p.Sub(axis.Mul(step)))
		slope = slope.Add(axis.Mul((ahead - behind) / (2 * step)))
	}
	normal := slope.Normalize()
	return Side{p.Sub(normal.Mul(metres)), obstacle, normal}, math.Abs(slope.Norm()-1) < 0.01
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

// jaws returns the two sides that hem the probe in most closely, if any face each other.
func (g *gauge) jaws(centre r3.Vector, room rung) (jaws [2]Side, found bool) {
	const facing = -0.45 // the cosine between their pushes, which is −0.5 in a triangular hole
	sides, least := g.surroundings(centre, room), 2*room.scale()
	push := func(s Side) r3.Vector {
		if s.Obstacle == Edge {
			return s.normal
		}
		return g.shrunk(centre.Sub(s.At)).Normalize()
	}
	for _, a := range sides {
		for _, b := range sides {
			if a.Obstacle == Edge || push(a).Dot(push(b)) > facing {
				continue
			}
			scale := (g.shrunk(a.At.Sub(centre)).Norm() + g.shrunk(b.At.Sub(centre)).Norm()) / 2
			if b.Obstacle == Edge { // which only the planned position must keep within
				scale = g.shrunk(a.At.Sub(centre)).Norm() + g.shrunk(b.footOf(centre.Sub(g.offset)).At.Add(g.offset).Sub(centre)).Norm()
			}
			if scale < least {
				jaws, least, found = [2]Side{a, b}, scale, true
			}
		}
	}
	return jaws, found
}

// closed slides two sides along their solids to where they are nearest, by projecting each towards the other in turn.
func (g *gauge) closed(jaws [2]Side, room rung) [2]Side {
	const mostRounds, settledAt = 400, 1e-8
	// A point this far from a side is still nearer to it than to any other solid.
	stride := 0.9 * room.scale() * min(g.semiAxes.X, g.semiAxes.Y, g.semiAxes.Z)
	for range mostRounds {
		before := jaws[0].At.Distance(jaws[1].At)
		for i, side := range jaws {
			other := jaws[1-i].At
			if side.Obstacle == Edge {
				jaws[i] = side.footOf(other)
				continue
			}
			across := other.Sub(side.At)
			if next, ok := g.nearest(side.At.Add(across.Mul(min(0.45, stride/across.Norm())))); ok {
				jaws[i] = next
			}
		}
		if before-jaws[0].At.Distance(jaws[1].At) < settledAt {
			break
		}
	}
	return jaws
}

// measure returns the gap in which the probe has only so much room, or nil if nothing hems it in.
func (g *gauge) measure(centre r3.Vector, room rung) *Gap {
	jaws, found := g.jaws(centre, room)
	if !found {
		return nil
	}
	gap := &Gap{Sides: g.closed(jaws, room)}
	gap.Place = midpoint(gap.Sides[0].At, gap.Sides[1].At)
	if gap.Sides[1].Obstacle == Edge {
		gap.Place = gap.Sides[1].At.Add(g.offset)
	}
	if gap.inscribed = !g.fits(max(room-octave/4, lowest), gap.Place); gap.inscribed { // the sides slid into a corner
		gap.Place, gap.Sides = centre, jaws
		if gap.Sides[1].At = centre; jaws[1].Obstacle != Edge {
			gap.Sides[1].At = centre.Add(centre.Sub(jaws[0].At))
		}
	}
	across := gap.Sides[0].At.Sub(gap.Sides[1].At)
	if gap.Width = across.Norm(); gap.Width == 0 {
		return nil
	}
	if gap.Sides[1].Obstacle == Edge {
		gap.Place, gap.Needed = gap.Sides[1].At, g.tube.Reach(across.Normalize())
	} else {
		gap.Needed = g.tube.Needs(across.Normalize())
	}
	return gap
}
