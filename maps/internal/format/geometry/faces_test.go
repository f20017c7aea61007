package geometry

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"
)

// triangulate lays a polygon in the plane of two axes.
func triangulate(t *testing.T, ring []r2.Point, u, v r3.Vector) *Geometry {
	t.Helper()
	g, corners := &Geometry{}, make([]int32, len(ring))
	for i, p := range ring {
		g.Vertices, corners[i] = append(g.Vertices, u.Mul(p.X).Add(v.Mul(p.Y))), int32(i)
	}
	var faces Faces
	if err := faces.Add(corners...); err != nil {
		t.Fatal(err)
	}
	if err := faces.Triangulate(g); err != nil {
		t.Fatal(err)
	}
	return g
}

// inside counts the crossings of a ray.
func inside(ring []r2.Point, p r2.Point) (in bool) {
	for i, a := range ring {
		if b := ring[(i+1)%len(ring)]; (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			in = !in
		}
	}
	return in
}

func TestTrianglesCoverAnyPolygonAndNoMoreOfASimpleOne(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 2))
	keyhole := []r2.Point{{X: -1, Y: -1}, {X: 0, Y: -1}, {X: 1, Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}, {X: -1, Y: -1}, {X: -.5, Y: -.5}, {X: -.5, Y: .5}, {X: .5, Y: .5}, {X: .5, Y: -.5}, {X: -.5, Y: -.5}}
	for trial := range 300 {
		ring, simple := make([]r2.Point, 4+rng.IntN(20)), trial%2 == 0
		for i := range ring {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(ring)))
			ring[i] = r2.Point{X: cos, Y: sin}.Mul(0.1 + rng.Float64())
		}
		if !simple {
			rng.Shuffle(len(ring), func(i, j int) { ring[i], ring[j] = ring[j], ring[i] })
		} else if trial%10 == 0 {
			ring = keyhole
		}
		random := func() r3.Vector { return r3.Vector{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()} }
		g := triangulate(t, ring, random(), random())
		for range 200 {
			p, covered := r2.Point{X: 2*rng.Float64() - 1, Y: 2*rng.Float64() - 1}, false
			for _, c := range g.Triangles {
				covered = covered || inside([]r2.Point{ring[c[0]], ring[c[1]], ring[c[2]]}, p)
			}
			if in := inside(ring, p); in && !covered || simple && covered && !in {
				t.Fatalf("trial %d: %v is inside: %v; covered: %v", trial, p, in, covered)
			}
		}
	}
}
