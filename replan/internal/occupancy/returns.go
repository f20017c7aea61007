package occupancy

import (
	"math/bits"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// mark records where the beams of a scan ended, and returns the cells of those that contradict the map.
func (g *Grid) mark(m *Image) collision.Shape {
	var (
		v, key     = &m.view, ^uint64(0)
		t          *tile
		unexpected []collision.Cell
	)
	for _, e := range m.returns {
		p, off := e.at, e.off+rounding
		at := v.Position.Add(v.Axes[0].Mul(p.X)).Add(v.Axes[1].Mul(p.Y)).Add(v.Axes[2].Mul(p.Z))
		if !g.planar && (at.Z-off <= g.heights.Lo || at.Z+off >= g.heights.Hi) {
			continue // it may be from a floor or a ceiling, and those are known
		}
		c := g.cellAt(at)
		if (block{c, c}).within(g.bounds).empty() {
			continue
		}
		if keyOf(c) != key {
			key, t = keyOf(c), g.tileFor(c)
		}
		if t == nil {
			continue
		}
		i, bit := columnOf(c[0], c[1]), uint64(1)<<(c[2]&(tall-1))
		if t.settled[i]&^t.hit[i]&bit != 0 {
			if !g.boxFree(grown(collision.Box{Min: at, Max: at}, off)) {
				continue // it may have come from the cell beside
			}
			unexpected = append(unexpected, c)
		}
		if t.hit[i] |= bit; off <= g.cell/2 {
			t.settled[i] |= bit
		}
		g.hits = g.hits.with(c)
		t.rows[c[0]&(side-1)] |= 1 << (c[1] & (side - 1))
	}
	return g.voxels(unexpected, 0)
}

// Hits returns every cell that was hit, grown by so many on every side, as a shape. It is nil for none.
func (g *Grid) Hits(margin int) collision.Shape {
	g.mutex.RLock()
	defer g.mutex.RUnlock()
	var cells []collision.Cell
	for key, t := range g.tiles {
		corner := cornerOf(key)
		for i, column := range &t.hit {
			for ; column != 0; column &= column - 1 {
				cells = append(cells, collision.Cell{corner[0] + i/side, corner[1] + i%side, corner[2] + bits.TrailingZeros64(column)})
			}
		}
	}
	return g.voxels(cells, margin)
}

// voxels returns cells, each grown by so many on every side, as a shape. It is nil for none.
func (g *Grid) voxels(cells []collision.Cell, margin int) collision.Shape {
	if len(cells) == 0 {
		return nil
	}
	all := block{cells[0], cells[0]}
	for _, c := range cells {
		all = all.with(collision.Cell{c[0] - margin, c[1] - margin, c[2] - margin}).with(collision.Cell{c[0] + margin, c[1] + margin, c[2] + margin})
	}
	b := collision.NewVoxelBuilder(g.boxOf(all).Min, r3.Vector{X: g.cell, Y: g.cell, Z: g.cell})
	for _, c := range cells {
		var lo, hi collision.Cell
		for i := range c {
			lo[i], hi[i] = c[i]-all.lo[i]-margin, c[i]-all.lo[i]+margin+1
		}
		b.AddBlock(lo, hi)
	}
	v, err := b.Build()
	if err != nil { // they are too far apart for one grid
		return g.boxOf(all)
	}
	return v
}
