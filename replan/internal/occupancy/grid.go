package occupancy

import (
	"maps"
	"slices"
	"sync"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

const (
	// A tile is side by side columns of tall cells, and a column is one word.
	sideBits, tallBits = 4, 6
	side, tall         = 1 << sideBits, 1 << tallBits
	// mostTiles is about 40 MB.
	mostTiles = 8192
	// A cell's level indices are within ±mostWide and its height within ±mostTall, so that a tile's key is one word.
	mostWide, mostTall = 1 << 26, 1 << 20
	// rounding is more than any position is rounded by, in metres.
	rounding = 1e-6
)

// tile has two bits for each cell, which is unknown with neither and free if only settled. One that is only
// hit may yet be shown free, since that return was too vague to place. One with both is solid for good.
type tile struct {
	settled, hit [side * side]uint64
	// rows has, for each x, every y that was ever hit.
	rows [side]uint16
	used uint64 // the last scan that came near
}

// block is the cells from lo to hi, both included.
type block struct{ lo, hi collision.Cell }

func (b block) within(o block) block {
	for i := range b.lo {
		b.lo[i], b.hi[i] = max(b.lo[i], o.lo[i]), min(b.hi[i], o.hi[i])
	}
	return b
}

func (b block) with(c collision.Cell) block {
	for i := range c {
		b.lo[i], b.hi[i] = min(b.lo[i], c[i]), max(b.hi[i], c[i])
	}
	return b
}

func (b block) empty() bool { return b.lo[0] > b.hi[0] || b.lo[1] > b.hi[1] || b.lo[2] > b.hi[2] }

// tiles yields the lowest cell of each tile that the block reaches into, and the block's part in that tile.
func (b block) tiles(yield func(corner collision.Cell, part block) bool) {
	if b.empty() {
		return
	}
	for x := b.lo[0] &^ (side - 1); x <= b.hi[0]; x += side {
		for y := b.lo[1] &^ (side - 1); y <= b.hi[1]; y += side {
			for z := b.lo[2] &^ (tall - 1); z <= b.hi[2]; z += tall {
				corner := collision.Cell{x, y, z}
				if !yield(corner, b.within(block{corner, collision.Cell{x + side - 1, y + side - 1, z + tall - 1}})) {
					return
				}
			}
		}
	}
}

// heights returns the bits of a column that a block within one tile has.
func (b block) heights() uint64 {
	return ^uint64(0) << (b.lo[2] & (tall - 1)) & (^uint64(0) >> (tall - 1 - b.hi[2]&(tall-1)))
}

func keyOf(c collision.Cell) uint64 {
	return uint64(c[0]+mostWide)>>sideBits<<40 | uint64(c[1]+mostWide)>>sideBits<<16 | uint64(c[2]+mostTall)>>tallBits
}

func cornerOf(key uint64) collision.Cell {
	return collision.Cell{int(key>>40)<<sideBits - mostWide, int(key>>16&(1<<24-1))<<sideBits - mostWide, int(key&(1<<16-1))<<tallBits - mostTall}
}

func columnOf(x, y int) int { return x&(side-1)<<sideBits | y&(side-1) }

// Grid is a map of cubic cells, each unknown, free or hit. Its methods may be called from any goroutines.
type Grid struct {
	origin         r3.Vector
	cell, perMetre float64
	planar         bool
	// bounds has the cells that are mapped. All others are unknown. heights are its limits, in metres.
	bounds  block
	heights r1.Interval

	mutex sync.RWMutex
	tiles map[uint64]*tile
	limit int // of tiles
	// hits holds every cell that was ever hit.
	hits  block
	scans uint64
	// full says that the latest scan has used every tile, so that there is none to forget.
	full  bool
	spare tile // stays unknown
}

// NewGrid returns a map of a box, in which all is unknown. The vehicle starts at a point. A planar grid is one layer, about z = 0.
func NewGrid(bounds collision.Box, start r3.Vector, cell float64, planar bool) *Grid {
	g := &Grid{origin: start.Sub(r3.Vector{X: 0.5, Y: 0.5, Z: tall/2 + 0.5}.Mul(cell)), cell: cell, perMetre: 1 / cell, heights: r1.Interval{Lo: bounds.Min.Z, Hi: bounds.Max.Z}, planar: planar, tiles: map[uint64]*tile{}, limit: mostTiles}
	g.bounds = g.cellsOf(bounds).within(block{collision.Cell{-mostWide, -mostWide, -mostTall}, collision.Cell{mostWide - 1, mostWide - 1, mostTall - 1}})
	g.hits = block{g.bounds.hi, g.bounds.lo}
	return g
}

// MostReach returns how far from itself one scan can free space, in metres.
func (g *Grid) MostReach() float64 { return mostReach * g.cell }

// cellAt returns a cell beyond the bounds for a point that is far off or NaN.
func (g *Grid) cellAt(p r3.Vector) collision.Cell {
	index := func(x float64) int {
		if x *= g.perMetre; x > -2*mostWide && x < 2*mostWide {
			return floor(x)
		} else if x > 0 {
			return 2 * mostWide
		}
		return -2 * mostWide
	}
	if p = p.Sub(g.origin); g.planar {
		return collision.Cell{index(p.X), index(p.Y), tall / 2}
	}
	return collision.Cell{index(p.X), index(p.Y), index(p.Z)}
}

// cellsOf returns the cells that a box touches.
func (g *Grid) cellsOf(b collision.Box) block {
	b = grown(b, rounding)
	return block{g.cellAt(b.Min), g.cellAt(b.Max)}
}

// boxOf returns the space that cells take, which is flat in a planar grid.
func (g *Grid) boxOf(b block) collision.Box {
	low := g.origin.Add(r3.Vector{X: float64(b.lo[0]), Y: float64(b.lo[1]), Z: float64(b.lo[2])}.Mul(g.cell))
	high := g.origin.Add(r3.Vector{X: float64(b.hi[0] + 1), Y: float64(b.hi[1] + 1), Z: float64(b.hi[2] + 1)}.Mul(g.cell))
	if g.planar {
		low.Z, high.Z = 0, 0
	}
	return collision.Box{Min: low, Max: high}
}

func grown(b collision.Box, by float64) collision.Box {
	room := r3.Vector{X: by, Y: by, Z: by}
	return collision.Box{Min: b.Min.Sub(room), Max: b.Max.Add(room)}
}

// tileFor returns the tile of a cell, which it makes if need be, or nil if there is no room.
func (g *Grid) tileFor(c collision.Cell) *tile {
	key := keyOf(c)
	t := g.tiles[key]
	if t == nil {
		if len(g.tiles) >= g.limit && !g.forget() {
			return nil
		}
		t = new(tile)
		g.tiles[key] = t
	}
	t.used = g.scans
	return t
}

// forget drops the oldest eighth of the tiles, but none that this scan has used, and reports whether there were any.
func (g *Grid) forget() bool {
	if g.full {
		return false
	}
	ages := make([]uint64, 0, len(g.tiles))
	for _, t := range g.tiles {
		ages = append(ages, t.used)
	}
	slices.Sort(ages)
	last := min(ages[len(ages)/8], g.scans-1)
	maps.DeleteFunc(g.tiles, func(_ uint64, t *tile) bool { return t.used <= last })
	g.full = len(g.tiles) == len(ages)
	return !g.full
}
