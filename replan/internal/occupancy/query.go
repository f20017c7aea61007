package occupancy

import (
	"math"
	"math/bits"

	"github.com/tubeplan/tubeplan/collision"
)

// BoxFree reports whether all of a box is in free cells.
func (g *Grid) BoxFree(b collision.Box) bool {
	g.mutex.RLock()
	defer g.mutex.RUnlock()
	return g.boxFree(b)
}

func (g *Grid) boxFree(b collision.Box) bool {
	return g.free(&Hull{Radius: g.cell, rings: []ring{{radius: g.cell}}}, b)
}

// Free reports whether a hull is in free cells at every position in a box.
func (g *Grid) Free(h *Hull, positions collision.Box) bool {
	g.mutex.RLock()
	defer g.mutex.RUnlock()
	return g.free(h, positions)
}

func (g *Grid) free(h *Hull, positions collision.Box) bool {
	cells := g.cellsOf(h.about(positions))
	if cells.empty() || cells.within(g.bounds) != cells {
		return false
	}
	from := g.inCells(grown(positions, rounding))
	for corner, part := range cells.tiles {
		t, heights := g.tiles[keyOf(corner)], part.heights()
		if t == nil {
			t = &g.spare
		}
		for x := part.lo[0]; x <= part.hi[0]; x++ {
			for y := part.lo[1]; y <= part.hi[1]; y++ {
				i := columnOf(x, y)
				if closed := heights &^ (t.settled[i] &^ t.hit[i]); closed != 0 && !(g.toColumn(h, &from, x, y, corner[2], closed, 1) > 0) {
					return false
				}
			}
		}
	}
	return true
}

// inCells measures a box in cells from the origin.
func (g *Grid) inCells(b collision.Box) collision.Box {
	if g.planar {
		b.Min.Z, b.Max.Z = 0, 0
	}
	return collision.Box{Min: b.Min.Sub(g.origin).Mul(g.perMetre), Max: b.Max.Sub(g.origin).Mul(g.perMetre)}
}

// toColumn returns the margin by which a hull's cylinders can grow, about positions in a box, before they meet
// some cells of a column that begins at a height. All is in cells. It is at most a limit, and zero if they meet already.
func (g *Grid) toColumn(h *Hull, from *collision.Box, x, y, z int, cells uint64, limit float64) float64 {
	dx, dy := apart(x, from.Min.X, from.Max.X), apart(y, from.Min.Y, from.Max.Y)
	if widest := h.Radius*g.perMetre + limit; dx*dx+dy*dy >= widest*widest {
		return limit
	}
	out := math.Sqrt(dx*dx + dy*dy)
	for i := len(h.rings) - 1; i >= 0; i-- {
		r := &h.rings[i]
		beside := out - r.radius*g.perMetre
		if beside >= limit {
			break
		}
		over := nearest(cells, from.Min.Z+r.heights.Lo*g.perMetre-float64(z), from.Max.Z+r.heights.Hi*g.perMetre-float64(z))
		if over <= beside { // the narrower ones are farther still
			return beside
		} else if over < limit {
			limit = over
		}
	}
	return limit
}

// apart returns the distance on one axis from a cell to an interval.
func apart(cell int, low, high float64) float64 {
	if d := float64(cell) - high; d > 0 {
		return d
	}
	if d := low - float64(cell+1); d > 0 {
		return d
	}
	return 0
}

// Gap returns the margin by which a hull can grow, at every position in a box, before it meets
// a cell that was hit. That is at most a limit, and zero if it meets one already. Both are in cells.
func (g *Grid) Gap(h *Hull, positions collision.Box, limit float64) float64 {
	g.mutex.RLock()
	defer g.mutex.RUnlock()
	box := h.about(positions)
	from, sides, gap := g.inCells(positions), g.inCells(box), limit
	for corner, part := range g.cellsOf(grown(box, limit*g.cell)).within(g.hits).tiles {
		t, heights := g.tiles[keyOf(corner)], part.heights()
		if t == nil {
			continue
		}
		span := uint16(1<<(part.hi[1]-corner[1]+1) - 1<<(part.lo[1]-corner[1]))
		for x := part.lo[0]; x <= part.hi[0]; x++ {
			ys, beside := t.rows[x&(side-1)]&span, apart(x, sides.Min.X, sides.Max.X)
			for ; ys != 0 && beside < gap; ys &= ys - 1 {
				y := corner[1] + bits.TrailingZeros16(ys)
				if hit := t.hit[columnOf(x, y)] & heights; hit != 0 {
					if to := g.toColumn(h, &from, x, y, corner[2], hit, gap); to < gap {
						gap = min(gap, max(to, beside, apart(y, sides.Min.Y, sides.Max.Y)))
					}
				}
			}
		}
		if gap == 0 {
			break
		}
	}
	return gap
}

// nearest returns the distance from the cells of a column to an interval of heights.
func nearest(column uint64, bottom, top float64) float64 {
	split := min(max(floor(bottom), 0), tall)
	least := math.Inf(1)
	if above := column >> split; above != 0 {
		least = apart(split+bits.TrailingZeros64(above), bottom, top)
	}
	if below := column & (1<<split - 1); below != 0 {
		least = min(least, apart(bits.Len64(below)-1, bottom, top))
	}
	return least
}
