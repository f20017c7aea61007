// Package raycast finds where a ray first meets the solids of a scene.
package raycast

import (
	"cmp"
	"math"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// ray has a unit direction, and the reciprocals of that.
type ray struct{ from, along, inverse r3.Vector }

// Caster is a bounding volume hierarchy over the surfaces that reach into a window.
type Caster struct {
	// nodes are in depth-first order.
	nodes []node
	// These are buffers, so a caster is for one goroutine.
	narrowed *Caster
	ray      ray
}

type node struct {
	box collision.Box
	// after is the next node that is not under this one. A leaf has a piece.
	after int
	piece *piece
}

// piece is part of an obstacle, or of the floor or the ceiling.
type piece struct {
	box      collision.Box
	obstacle int
	// meet returns the distance along a ray, or +Inf. With none, the piece is its box.
	meet func(r *ray) float64
}

// New indexes what a space has in a window. In a planar space, rays must keep to z = 0.
func New(space collision.Space, window collision.Box) *Caster {
	c := new(Caster)
	pieces := piecesOf(space, window)
	for len(pieces) > 0 && pieces[len(pieces)-1].obstacle < 0 { // a floor or a ceiling would blunt the hierarchy, and cuts many rays short
		c.build(pieces[len(pieces)-1:])
		pieces = pieces[:len(pieces)-1]
	}
	if len(pieces) > 0 {
		c.build(pieces)
	}
	return c
}

// build halves the pieces along the axis on which their middles spread most.
func (c *Caster) build(pieces []piece) {
	middle := func(p *piece) r3.Vector { return p.box.Min.Add(p.box.Max) }
	box, spread := pieces[0].box, boxOf(middle(&pieces[0]))
	for i := range pieces {
		box, spread = boxOf(box.Min, box.Max, pieces[i].box.Min, pieces[i].box.Max), boxOf(spread.Min, spread.Max, middle(&pieces[i]))
	}
	at := len(c.nodes)
	if c.nodes = append(c.nodes, node{box: box}); len(pieces) == 1 {
		c.nodes[at].piece = &pieces[0]
	} else {
		axis := [...]r3.Vector{{X: 1}, {Y: 1}, {Z: 1}}[spread.Max.Sub(spread.Min).LargestComponent()]
		slices.SortFunc(pieces, func(a, b piece) int { return cmp.Compare(middle(&a).Dot(axis), middle(&b).Dot(axis)) })
		c.build(pieces[:len(pieces)/2])
		c.build(pieces[len(pieces)/2:])
	}
	c.nodes[at].after = len(c.nodes)
}

// Cast returns the distance along a unit direction to the first solid, and that solid as
// in a [collision.Contact]. With none before a limit, it returns that and collision.Nothing.
func (c *Caster) Cast(from, along r3.Vector, limit float64) (distance float64, obstacle int) {
	inverse := func(x float64) float64 { return 1 / cmp.Or(x, 1e-300) }
	r := &c.ray
	*r = ray{from, along, r3.Vector{X: inverse(along.X), Y: inverse(along.Y), Z: inverse(along.Z)}}
	obstacle = collision.Nothing
	for i := 0; i < len(c.nodes); i++ {
		n := &c.nodes[i]
		enters := r.enters(&n.box)
		if !(enters < limit) {
			i = n.after - 1
		} else if p := n.piece; p != nil {
			if p.meet != nil {
				enters = p.meet(r)
			}
			if enters < limit {
				limit, obstacle = enters, p.obstacle
			}
		}
	}
	return limit, obstacle
}

// enters returns the distance to a box, which is zero from inside, or +Inf.
func (r *ray) enters(b *collision.Box) float64 {
	near, far := slab(0, math.MaxFloat64, b.Min.X-r.from.X, b.Max.X-r.from.X, r.inverse.X)
	near, far = slab(near, far, b.Min.Y-r.from.Y, b.Max.Y-r.from.Y, r.inverse.Y)
	if near, far = slab(near, far, b.Min.Z-r.from.Z, b.Max.Z-r.from.Z, r.inverse.Z); near > far {
		return math.Inf(1)
	}
	return near
}

// slab narrows a stretch of a ray to where one coordinate, counted from the ray's start, is from low to high.
func slab(near, far, low, high, inverse float64) (float64, float64) {
	if inverse < 0 {
		low, high = high, low
	}
	if t := low * inverse; t > near {
		near = t
	}
	if t := high * inverse; t < far {
		far = t
	}
	return near, far
}

func boxOf(points ...r3.Vector) collision.Box {
	low, high := points[0], points[0]
	for _, p := range points[1:] {
		low = r3.Vector{X: min(low.X, p.X), Y: min(low.Y, p.Y), Z: min(low.Z, p.Z)}
		high = r3.Vector{X: max(high.X, p.X), Y: max(high.Y, p.Y), Z: max(high.Z, p.Z)}
	}
	return collision.Box{Min: low, Max: high}
}
