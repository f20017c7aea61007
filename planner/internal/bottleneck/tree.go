package bottleneck

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
)

// skin is how far outside a solid's face a cut is made, in metres. So a wall of no thickness still fills a cell.
const skin = 0.0005

// cell is a leaf of the tree, of which only the leaves are kept.
type cell struct {
	steer.Box
	links []int32
	// centre is what is known of the probe at the cell's centre.
	centre bracket
	solid  bool
	// column says that the solids about it are the same at all its heights, so that it need not be cut by height.
	column bool
	// anchor is where its links meet: the centre, until it is moved to where the probe has most room.
	anchor r3.Vector
	moved  bool
	// state is the cell's at the rung in hand.
	state state
}

type state uint8

const (
	unseen  state = iota
	shut          // the probe fits nowhere in the cell
	open          // it fits everywhere, or in a column all across its middle
	mixed         // neither is known
	settled       // neither is known, and the cell is too small to cut
)

// link leads from the anchor of a cell, through the face that it shares with another, to that one's anchor.
type link struct {
	ends  [2]int32
	known bracket
}

func (l *link) beyond(c int32) int32 { return l.ends[0] + l.ends[1] - c }

// tree is the region, cut into cells.
type tree struct {
	probe
	planar    bool
	obstacles []collision.Obstacle
	cells     []cell
	links     []link
}

func along(v *r3.Vector, axis r3.Axis) *float64 { return [...]*float64{&v.X, &v.Y, &v.Z}[axis] }

func centreOf(b *steer.Box) r3.Vector { return midpoint(b.Min, b.Max) }

// overlap returns what two boxes that meet have in common.
func overlap(a, b *steer.Box) steer.Box {
	return steer.Box{Min: a.Nearest(b.Min), Max: a.Nearest(b.Max)}
}

func meet(a, b *steer.Box) bool { return b.Contains(a.Nearest(b.Min)) }

// extent returns a cell's size along the axes that matter, in units of the probe's semi-axes.
func (t *tree) extent(c *cell) r3.Vector {
	size := t.shrunk(c.Size())
	if c.column {
		size.Z = 0
	}
	return size
}

// radius returns how much more room than at its centre the probe may have in a cell, as a scale.
func (t *tree) radius(c *cell) float64 { return t.extent(c).Norm() / 2 }

// portal returns the point by which a link goes from one anchor to the other.
func (t *tree) portal(l *link) r3.Vector {
	a, b := &t.cells[l.ends[0]], &t.cells[l.ends[1]]
	switch face := overlap(&a.Box, &b.Box); {
	case a.moved && b.moved:
		return midpoint(a.anchor, b.anchor)
	case a.moved:
		return face.Nearest(a.anchor)
	case b.moved:
		return face.Nearest(b.anchor)
	default:
		return centreOf(&face)
	}
}

// moveAnchor climbs, by a compass search, from a rung to where the probe has most room in a cell.
func (t *tree) moveAnchor(c *cell, room rung) {
	room = max(room, c.centre.fits)
	for room < ample && t.fits(room+1, c.anchor) {
		room++
	}
	for stride := t.stretched(t.extent(c)).Mul(0.5); t.shrunk(stride).Norm() > room.scale()/256; stride = stride.Mul(0.5) {
		for _, step := range [...]r3.Vector{{X: stride.X}, {X: -stride.X}, {Y: stride.Y}, {Y: -stride.Y}, {Z: stride.Z}, {Z: -stride.Z}} {
			for next := c.Nearest(c.anchor.Add(step)); step != (r3.Vector{}) && room < ample && t.fits(room+1, next); {
				c.anchor, room = next, room+1
			}
		}
	}
	c.moved = true
	for _, i := range c.links {
		t.links[i].known = unknown
	}
}

// isColumn reports whether all that is near a box is upright and spans its
// heights, but for a floor or a ceiling that is far from its centre.
func (t *tree) isColumn(b *steer.Box) bool {
	reach, middle, column := t.semiAxes.Mul(ample.scale()), centreOf(b).Z, true
	near := collision.Box{Min: b.Min.Sub(reach), Max: b.Max.Add(reach)}
	t.world.Blocks(near, func(obstacle int, bounds collision.Box, exact bool) bool {
		if obstacle < 0 {
			column = bounds.Max.Z < middle-reach.Z || bounds.Min.Z > middle+reach.Z
			return column
		}
		switch t.obstacles[obstacle].Shape.(type) {
		case collision.Cylinder, collision.Prism:
			exact = true
		}
		column = exact && bounds.Min.Z <= b.Min.Z+2*skin && bounds.Max.Z >= b.Max.Z-2*skin
		return column
	})
	return column
}

// newCell returns the cell of a box, which may be known to be a part of a column.
func (t *tree) newCell(b steer.Box, column bool) cell {
	c := cell{Box: b, centre: unknown, anchor: centreOf(&b), column: column || !t.planar && t.isColumn(&b)}
	if c.solid = t.world.BoxSolid(collision.Box(b.Grown(-2 * skin))); !c.solid {
		t.blocks(&b, func(block *steer.Box, exact bool) {
			c.solid = c.solid || exact && block.Contains(b.Min) && block.Contains(b.Max)
		})
	}
	return c
}

// blocks visits the bounds of the first few solids in a box, with their skins. It reports whether those were all.
func (t *tree) blocks(b *steer.Box, visit func(block *steer.Box, exact bool)) bool {
	const few = 24
	count := 0
	t.world.Blocks(collision.Box(b.Grown(skin)), func(_ int, bounds collision.Box, exact bool) bool {
		block := (*steer.Box)(&bounds).Grown(skin)
		if t.planar {
			block.Min.Z, block.Max.Z = b.Min.Z, b.Max.Z
		}
		visit(&block, exact)
		count++
		return count <= few
	})
	return count <= few
}

// hemmed reports whether one solid box, or two that face each other along an axis, leave the probe no room in a cell.
// So a slit between boxes is shut in one step, however long and deep it is.
func (t *tree) hemmed(b *steer.Box, scale float64) bool {
	// Along each axis, the probe is blocked from the cell's low face up to low, and from high on to its high face.
	low, high := b.Min.Sub(t.semiAxes), b.Max.Add(t.semiAxes)
	reach := t.semiAxes.Mul(scale)
	t.blocks(&steer.Box{Min: b.Min.Sub(reach), Max: b.Max.Add(reach)}, func(block *steer.Box, exact bool) {
		solid := block.Grown(-skin)
		under, over := t.shrunk(solid.Min.Sub(b.Min)), t.shrunk(b.Max.Sub(solid.Max))
		beyond := r3.Vector{X: max(under.X, over.X, 0), Y: max(under.Y, over.Y, 0), Z: max(under.Z, over.Z, 0)}
		for a := r3.XAxis; exact && a <= r3.ZAxis; a++ {
			aside := beyond
			*along(&aside, a) = 0
			left := scale*scale - aside.Norm2()
			if left <= 0 {
				continue
			}
			slack := math.Sqrt(left) * *along(&t.semiAxes, a)
			from, to := *along(&solid.Min, a)-slack, *along(&solid.Max, a)+slack
			if from <= *along(&b.Min, a) {
				*along(&low, a) = max(*along(&low, a), to)
			}
			if to >= *along(&b.Max, a) {
				*along(&high, a) = min(*along(&high, a), from)
			}
		}
	})
	return low.X >= high.X || low.Y >= high.Y || low.Z >= high.Z
}

// cutFor returns where to cut a cell: along a solid's face that covers much of its section, or else across its middle.
func (t *tree) cutFor(c *cell) (axis r3.Axis, at float64) {
	b, size, best := &c.Box, c.Size(), 0.25
	faced := false
	few := t.blocks(b, func(block *steer.Box, _ bool) {
		part := overlap(b, block)
		extent := part.Size()
		for a := r3.XAxis; a <= r3.ZAxis; a++ {
			share := 1.0
			for _, other := range [2]r3.Axis{(a + 1) % 3, (a + 2) % 3} {
				if side := *along(&size, other); side > 0 {
					share *= *along(&extent, other) / side
				}
			}
			for _, face := range [2]float64{*along(&block.Min, a), *along(&block.Max, a)} {
				if share > best && (a != r3.ZAxis || !c.column) && *along(&b.Min, a) < face && face < *along(&b.Max, a) {
					axis, at, best, faced = a, face, share, true
				}
			}
		}
	})
	if faced && few {
		return axis, at
	}
	axis = t.extent(c).LargestComponent()
	middle := centreOf(b)
	return axis, *along(&middle, axis)
}

// cut parts a cell in two. The lower keeps its index, and the index of the upper is returned.
func (t *tree) cut(lower int32) (upper int32) {
	old := t.cells[lower]
	axis, at := t.cutFor(&old)
	low, high := old.Box, old.Box
	*along(&low.Max, axis), *along(&high.Min, axis) = at, at
	upper = int32(len(t.cells))
	t.cells[lower] = t.newCell(low, old.column)
	t.cells = append(t.cells, t.newCell(high, old.column))
	t.cells[lower].links = old.links[:0]
	for _, i := range old.links {
		other := t.links[i].beyond(lower)
		keeper := lower
		if beside := &t.cells[other]; *along(&beside.Min, axis) >= at {
			keeper = upper
		} else if *along(&beside.Max, axis) > at {
			t.join(upper, other)
		}
		t.links[i] = link{[2]int32{keeper, other}, unknown}
		t.cells[keeper].links = append(t.cells[keeper].links, i)
	}
	t.join(lower, upper)
	return upper
}

func (t *tree) join(a, b int32) {
	if t.cells[a].solid || t.cells[b].solid {
		return
	}
	i := int32(len(t.links))
	t.links = append(t.links, link{[2]int32{a, b}, unknown})
	t.cells[a].links, t.cells[b].links = append(t.cells[a].links, i), append(t.cells[b].links, i)
}
