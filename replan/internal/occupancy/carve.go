package occupancy

import (
	"math/bits"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// Take adds a scan to the map. It returns the cells of any returns that lie, with all their
// error, in space that was free, or nil. Those break an assumption, and are solid from now on.
func (g *Grid) Take(m *Image) collision.Shape {
	m.finish(g.MostReach())
	g.mutex.Lock()
	defer g.mutex.Unlock()
	near := g.begin(m.view.Position, m.reach)
	if !g.planar { // the cells beside a floor or a ceiling would be tried at every scan, and hardly ever be shown free
		near.lo[2], near.hi[2] = max(near.lo[2], g.bounds.lo[2]+2), min(near.hi[2], g.bounds.hi[2]-2)
	}
	g.carve(near, m.judge)
	return g.mark(m)
}

// Survey frees the cells within a distance of a point that meet nothing of a world.
func (g *Grid) Survey(w *collision.World, from r3.Vector, radius float64) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.carve(g.begin(from, radius), func(centre, half r3.Vector, _ float64) share {
		switch b, distance := (collision.Box{Min: centre.Sub(half), Max: centre.Add(half)}), centre.Distance(from); {
		case distance+half.Norm() < radius && w.BoxFree(b):
			return all
		case distance-half.Norm() >= radius || w.BoxSolid(b):
			return none
		}
		return some
	})
}

// begin starts a scan, and returns the cells near it. Those are not forgotten for what is new.
func (g *Grid) begin(centre r3.Vector, reach float64) block {
	g.scans, g.full = g.scans+1, false
	near := g.cellsOf(grown(collision.Box{Min: centre, Max: centre}, reach)).within(g.bounds)
	for corner := range near.tiles {
		if t := g.tiles[keyOf(corner)]; t != nil {
			t.used = g.scans
		}
	}
	return near
}

// judge says how much is free of a box, given its centre, its half sides, and half the diagonal of a cell.
type judge func(centre, half r3.Vector, cell float64) share

// carver frees the cells of one tile that a judge finds free, in blocks as large as it can.
type carver struct {
	*Grid
	judge    judge
	diagonal float64
	tile     *tile
	corner   collision.Cell
	low      r3.Vector // of the tile
	halfCell r3.Vector
}

func (g *Grid) carve(cells block, j judge) {
	one := g.boxOf(block{})
	c := carver{Grid: g, judge: j, halfCell: one.Max.Sub(one.Min).Mul(0.5)}
	c.diagonal = c.halfCell.Norm()
	for corner, part := range cells.tiles {
		if c.tile, c.corner, c.low = g.tiles[keyOf(corner)], corner, g.boxOf(block{corner, corner}).Min; c.tile == nil {
			c.tile = &g.spare
		}
		c.columns(part.lo[0]-corner[0], part.hi[0]+1-corner[0], part.lo[1]-corner[1], part.hi[1]+1-corner[1], part.heights())
	}
}

// columns carves some heights of the columns from (x0, y0) up to (x1, y1), less those at which every cell is settled.
func (c *carver) columns(x0, x1, y0, y1 int, heights uint64) {
	settled := ^uint64(0)
	for x := x0; x < x1; x++ {
		for _, column := range c.tile.settled[x*side+y0 : x*side+y1] {
			settled &= column
		}
	}
	width, finer, h := max(x1-x0, y1-y0), uint64(0), &c.halfCell
	for open := heights &^ settled; open != 0; {
		z0 := bits.TrailingZeros64(open)
		layers := open & (1<<min(z0+width, tall) - 1)
		z1 := bits.Len64(layers)
		open &^= layers
		centre := r3.Vector{X: c.low.X + float64(x0+x1)*h.X, Y: c.low.Y + float64(y0+y1)*h.Y, Z: c.low.Z + float64(z0+z1)*h.Z}
		switch c.judge(centre, r3.Vector{X: float64(x1-x0) * h.X, Y: float64(y1-y0) * h.Y, Z: float64(z1-z0) * h.Z}, c.diagonal) {
		case all:
			c.free(x0, x1, y0, y1, layers)
		case some:
			finer |= layers
		}
	}
	if finer == 0 || width == 1 {
		return
	}
	half := (width + 1) / 2
	for x := x0; x < x1; x += half {
		for y := y0; y < y1; y += half {
			c.columns(x, min(x+half, x1), y, min(y+half, y1), finer)
		}
	}
}

func (c *carver) free(x0, x1, y0, y1 int, heights uint64) {
	if c.tile == &c.spare {
		t := c.tileFor(c.corner)
		if t == nil {
			return
		}
		c.tile = t
	}
	for x := x0; x < x1; x++ {
		for i := x*side + y0; i < x*side+y1; i++ {
			c.tile.hit[i] &^= heights &^ c.tile.settled[i]
			c.tile.settled[i] |= heights
		}
	}
}
