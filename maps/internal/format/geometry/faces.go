package geometry

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"
)

// Faces gathers polygons, whose vertices may come later in the file.
type Faces struct {
	triangles [][3]int32
	// polygons holds those of more corners: for each a count, and then the corners.
	polygons []int32
	count    int64
}

// Add copies a polygon. One of two corners is a line, and one of one a point.
func (f *Faces) Add(corners ...int32) error {
	n := len(corners)
	switch {
	case n == 0:
		return errors.New("a face has no corners")
	case n <= 3:
		f.triangles = append(f.triangles, [3]int32{corners[0], corners[min(1, n-1)], corners[n-1]})
	default:
		f.polygons = append(append(f.polygons, int32(n)), corners...)
	}
	f.count += int64(max(1, n-2))
	return CheckTriangles(f.count)
}

// Grow makes room for so many more triangles.
func (f *Faces) Grow(count int) { f.triangles = slices.Grow(f.triangles, count) }

// Empty reports whether nothing was added.
func (f *Faces) Empty() bool { return f.count == 0 }

// Triangulate sets the triangles of g, and checks them against its vertices.
func (f *Faces) Triangulate(g *Geometry) error {
	g.Triangles = f.triangles
	if err := g.Check(); err != nil {
		return err
	}
	clipper, fanned := earClipper{budget: 200_000_000 + 20*f.count}, 0
	for rest := f.polygons; len(rest) > 0; rest = rest[1+rest[0]:] {
		corners := rest[1 : 1+rest[0]]
		if err := g.checkCorners(corners); err != nil {
			return err
		}
		if !clipper.clip(g, corners) {
			fanned++
		}
	}
	if fanned > 0 {
		g.Warnings = append(g.Warnings,
			fmt.Sprintf("%d faces cross themselves or are too intricate to follow, so their notches may be filled", fanned))
	}
	return nil
}

// earClipper cuts polygons into triangles. Whichever corners it cuts off, the
// triangles' boundaries sum to the polygon's, so they cover all that it winds
// round. Cutting only ears makes them cover no more.
type earClipper struct {
	flat       []r2.Point
	prev, next []int
	// budget is the number of steps left for the whole file.
	budget int64
}

// clip adds a polygon's triangles to g, and reports whether they are exact.
func (c *earClipper) clip(g *Geometry, corners []int32) (exact bool) {
	exact = true
	convex := c.flatten(g.Vertices, corners)
	at, tried := 1, 0
	for left := len(corners); left >= 3; {
		if !convex && exact && left > 3 && !c.isEar(at) {
			at, tried = c.next[at], tried+1
			exact = tried <= left && c.budget > 0
			continue
		}
		before, after := c.prev[at], c.next[at]
		g.Triangles = append(g.Triangles, [3]int32{corners[before], corners[at], corners[after]})
		c.next[before], c.prev[after] = after, before
		at, tried, left = after, 0, left-1
	}
	return exact
}

// flatten projects a polygon along the axis nearest to its normal, so that it
// winds anticlockwise, and reports whether it is convex.
func (c *earClipper) flatten(vertices []r3.Vector, corners []int32) (convex bool) {
	n, first := len(corners), vertices[corners[0]]
	var normal r3.Vector
	for i := 2; i < n; i++ {
		normal = normal.Add(vertices[corners[i-1]].Sub(first).Cross(vertices[corners[i]].Sub(first)))
	}
	c.flat, c.prev, c.next = c.flat[:0], c.prev[:0], c.next[:0]
	axis := normal.LargestComponent()
	for i, corner := range corners {
		v := vertices[corner].Sub(first)
		p := r2.Point{X: v.X, Y: v.Y * math.Copysign(1, normal.Z)}
		switch axis {
		case r3.XAxis:
			p = r2.Point{X: v.Y, Y: v.Z * math.Copysign(1, normal.X)}
		case r3.YAxis:
			p = r2.Point{X: v.Z, Y: v.X * math.Copysign(1, normal.Y)}
		}
		c.flat, c.prev, c.next = append(c.flat, p), append(c.prev, (i+n-1)%n), append(c.next, (i+1)%n)
	}
	for i, p := range c.flat {
		if !(turn(c.flat[c.prev[i]], p, c.flat[c.next[i]]) > 0) {
			return false
		}
	}
	return true
}

func turn(a, b, c r2.Point) float64 { return b.Sub(a).Cross(c.Sub(b)) }

func (c *earClipper) isEar(at int) bool {
	before, after := c.prev[at], c.next[at]
	a, tip, b := c.flat[before], c.flat[at], c.flat[after]
	c.budget--
	if t := turn(a, tip, b); t <= 0 || c.budget <= 0 {
		return t == 0
	}
	for i := c.next[after]; i != before; i = c.next[i] {
		c.budget--
		// A corner may come twice, at the ends of a bridge to a hole.
		if p := c.flat[i]; p != a && p != tip && p != b && turn(a, tip, p) >= 0 && turn(tip, b, p) >= 0 && turn(b, a, p) >= 0 {
			return false
		}
	}
	return true
}
