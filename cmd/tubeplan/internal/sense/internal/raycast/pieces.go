package raycast

import (
	"math"
	"slices"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// cutter cuts shapes into pieces, and keeps those that reach into a window.
type cutter struct {
	window   collision.Box
	planar   bool
	obstacle int
	pieces   []piece
}

func piecesOf(space collision.Space, window collision.Box) []piece {
	if space.Planar {
		window.Min.Z, window.Max.Z = -1e9, 1e9
	}
	c := cutter{window: window, planar: space.Planar}
	for i, o := range space.Obstacles {
		c.obstacle = i
		c.cut(o.Shape)
	}
	up := func(v *r3.Vector) *float64 {
		if space.Planar {
			return &v.Y
		}
		return &v.Z
	}
	if floor := window; space.Floor != nil && (!space.Planar || space.Upright) {
		c.obstacle, *up(&floor.Min), *up(&floor.Max) = collision.Floor, *space.Floor-1, *space.Floor
		c.add(floor, nil)
	}
	if ceiling := window; space.Ceiling != nil && (!space.Planar || space.Upright) {
		c.obstacle, *up(&ceiling.Min), *up(&ceiling.Max) = collision.Ceiling, *space.Ceiling, *space.Ceiling+1
		c.add(ceiling, nil)
	}
	return c.pieces
}

func (c *cutter) add(b collision.Box, meet func(*ray) float64) {
	if c.planar {
		b.Min.Z, b.Max.Z = -1, 1
	}
	if low, high := c.window.Max.Sub(b.Min), b.Max.Sub(c.window.Min); min(low.X, low.Y, low.Z, high.X, high.Y, high.Z) >= 0 {
		c.pieces = append(c.pieces, piece{b, c.obstacle, meet})
	}
}

func (c *cutter) cut(shape collision.Shape) {
	switch s := shape.(type) {
	case collision.Box:
		c.add(s, nil)
	case collision.Cylinder:
		c.cylinder(s)
	case collision.Sphere:
		c.sphere(s)
	case collision.Prism:
		c.prism(s)
	case *collision.Voxels:
		origin, size := s.Grid()
		corner := func(at collision.Cell) r3.Vector {
			return origin.Add(r3.Vector{X: float64(at[0]) * size.X, Y: float64(at[1]) * size.Y, Z: float64(at[2]) * size.Z})
		}
		for lo, hi := range s.Blocks(c.window) {
			c.add(collision.Box{Min: corner(lo), Max: corner(hi)}, nil)
		}
	case *collision.Mesh:
		vertices := s.Vertices()
		for _, t := range s.Triangles() {
			c.triangle(vertices[t[0]], vertices[t[1]], vertices[t[2]])
		}
	case *collision.HeightField:
		c.terrain(s.Grid())
	}
}

func lift(p r2.Point, z float64) r3.Vector { return r3.Vector{X: p.X, Y: p.Y, Z: z} }

func flat(p r3.Vector) r2.Point { return r2.Point{X: p.X, Y: p.Y} }

func (c *cutter) cylinder(s collision.Cylinder) {
	if c.planar {
		s.Z = r1.Interval{Lo: -1, Hi: 1}
	}
	half := r2.Point{X: s.Radius, Y: s.Radius}
	c.add(boxOf(lift(s.Center.Sub(half), s.Z.Lo), lift(s.Center.Add(half), s.Z.Hi)), func(r *ray) float64 {
		near, far := within(lift(flat(r.from).Sub(s.Center), 0), lift(flat(r.along), 0), s.Radius)
		return first(slab(near, far, s.Z.Lo-r.from.Z, s.Z.Hi-r.from.Z, r.inverse.Z))
	})
}

func (c *cutter) sphere(s collision.Sphere) {
	if c.planar {
		s.Center.Z = 0
	}
	half := r3.Vector{X: s.Radius, Y: s.Radius, Z: s.Radius}
	c.add(boxOf(s.Center.Sub(half), s.Center.Add(half)), func(r *ray) float64 { return first(within(r.from.Sub(s.Center), r.along, s.Radius)) })
}

// within returns the t from zero on for which from + t along is within a radius of the origin. With none, near is above far.
func within(from, along r3.Vector, radius float64) (near, far float64) {
	a, b, c := along.Norm2(), from.Dot(along), from.Norm2()-radius*radius
	switch d := b*b - a*c; {
	case a == 0 && c <= 0:
		return 0, math.MaxFloat64
	case a == 0 || d < 0:
		return 1, 0
	default:
		return max((-b-math.Sqrt(d))/a, 0), (-b + math.Sqrt(d)) / a
	}
}

func first(near, far float64) float64 {
	if near > far {
		return math.Inf(1)
	}
	return near
}

// triangle is met by the test of Möller and Trumbore, a little generously, so that no ray slips between two.
func (c *cutter) triangle(p, q, s r3.Vector) {
	if c.planar {
		for _, side := range [...][2]r3.Vector{{p, q}, {q, s}, {s, p}} {
			c.wall(flat(side[0]), flat(side[1]), r1.Interval{})
		}
		return
	}
	c.face(p, q, s)
}

func (c *cutter) face(p, q, s r3.Vector) {
	const spare = 1e-9
	b, room := boxOf(p, q, s), r3.Vector{X: spare, Y: spare, Z: spare}
	q, s = q.Sub(p), s.Sub(p)
	c.add(collision.Box{Min: b.Min.Sub(room), Max: b.Max.Add(room)}, func(r *ray) float64 {
		off, across := r.from.Sub(p), r.along.Cross(s)
		turned, scale := off.Cross(q), 1/q.Dot(across)
		u, v, t := off.Dot(across)*scale, r.along.Dot(turned)*scale, s.Dot(turned)*scale
		if u >= -spare && v >= -spare && u+v <= 1+spare && t >= 0 {
			return t
		}
		return math.Inf(1)
	})
}

func (c *cutter) wall(from, to r2.Point, z r1.Interval) {
	if c.planar {
		z = r1.Interval{Lo: -1, Hi: 1}
	}
	c.face(lift(from, z.Lo), lift(to, z.Lo), lift(to, z.Hi))
	c.face(lift(from, z.Lo), lift(to, z.Hi), lift(from, z.Hi))
}

func (c *cutter) prism(s collision.Prism) {
	for _, ring := range append([][]r2.Point{s.Outline}, s.Holes...) {
		for i, from := range ring {
			c.wall(from, ring[(i+1)%len(ring)], s.Z)
		}
	}
	if c.planar {
		return
	}
	area := r2.RectFromPoints(s.Outline...)
	for _, z := range [...]float64{s.Z.Lo, s.Z.Hi} {
		c.add(boxOf(lift(area.Lo(), z), lift(area.Hi(), z)), func(r *ray) float64 {
			t := (z - r.from.Z) * r.inverse.Z
			at := flat(r.from.Add(r.along.Mul(t)))
			if t >= 0 && winds(s.Outline, at) && !slices.ContainsFunc(s.Holes, func(hole []r2.Point) bool { return winds(hole, at) }) {
				return t
			}
			return math.Inf(1)
		})
	}
}

// winds reports whether a ring winds round a point.
func winds(ring []r2.Point, p r2.Point) bool {
	turns := 0
	for i, from := range ring {
		to := ring[(i+1)%len(ring)]
		if side := to.Sub(from).Cross(p.Sub(from)); from.Y <= p.Y && to.Y > p.Y && side > 0 {
			turns++
		} else if from.Y > p.Y && to.Y <= p.Y && side < 0 {
			turns--
		}
	}
	return turns != 0
}
