package raycast

import (
	"math"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// terrain has two triangles to a square, which meet on its higher diagonal, and walls at the grid's edges.
func (c *cutter) terrain(g collision.HeightGrid) {
	last := [2]int{g.Columns - 2, len(g.Heights)/g.Columns - 2}
	square := func(p r3.Vector) [2]int {
		index := func(x float64, last int) int { return int(max(min(x, float64(last)), 0)) }
		return [2]int{index((p.X-g.Origin.X)/g.Spacing.X, last[0]), index((p.Y-g.Origin.Y)/g.Spacing.Y, last[1])}
	}
	post := func(i, j int) r3.Vector {
		return lift(g.Origin.Add(r2.Point{X: float64(i) * g.Spacing.X, Y: float64(j) * g.Spacing.Y}), float64(g.Heights[j*g.Columns+i]))
	}
	low, high := square(c.window.Min), square(c.window.Max)
	for j := low[1]; j <= high[1]; j++ {
		for i := low[0]; i <= high[0]; i++ {
			p := [4]r3.Vector{post(i, j), post(i+1, j), post(i+1, j+1), post(i, j+1)}
			if c.planar || math.IsNaN(p[0].Z+p[1].Z+p[2].Z+p[3].Z) {
				c.add(boxOf(lift(flat(p[0]), c.window.Min.Z), lift(flat(p[2]), c.window.Max.Z)), nil)
				continue
			}
			for k, edge := range [4]bool{j == 0, i == last[0], j == last[1], i == 0} {
				if edge {
					c.skirt(p[k], p[(k+1)%4])
				}
			}
			if p[0].Z+p[2].Z < p[1].Z+p[3].Z {
				p = [4]r3.Vector{p[1], p[2], p[3], p[0]}
			}
			c.face(p[0], p[1], p[2])
			c.face(p[2], p[3], p[0])
		}
	}
}

// skirt is the wall under an edge.
func (c *cutter) skirt(p, q r3.Vector) {
	if p.Z > q.Z {
		p, q = q, p
	}
	c.face(p, q, lift(flat(q), p.Z))
	c.wall(flat(p), flat(q), r1.Interval{Lo: min(c.window.Min.Z, p.Z), Hi: p.Z})
}
