package bottleneck

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
)

// gauge measures from points to solids.
type gauge struct {
	*probe
	space  *tube.Space
	region steer.Box
	// offset leads from a planned position to the probe's centre.
	offset r3.Vector
	axes   []r3.Vector
	bands  []bandLimit
	stop   func() bool
}

// bandLimit is one side of the band of heights that a terrain keeps a plan in. It is no solid, so it has a world of
// its own, in which a point at a height z stands at up·z − lift. The band's top is thus ground too, upside down.
type bandLimit struct {
	world    collision.World
	up, lift float64
	obstacle int
}

func newGauge(p *probe, problem *Problem, offset r3.Vector) *gauge {
	g := &gauge{probe: p, space: problem.Space, region: problem.Region, offset: offset, stop: problem.Stop}
	g.axes = []r3.Vector{{X: 1}, {Y: 1}, {Z: 1}}[:g.space.Steering.Limits().Dims]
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
