package footprint

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/golang/geo/r2"
)

func ring(xy ...float64) (r Ring) {
	for ; len(xy) > 0; xy = xy[2:] {
		r = append(r, r2.Point{X: xy[0], Y: xy[1]})
	}
	return r
}

func square(low, high float64) Ring { return ring(low, low, high, low, high, high, low, high) }

// encircles sums the angles that the edges take up, as seen from p.
func encircles(r Ring, p r2.Point) bool {
	angle := 0.0
	for i := range r {
		a, b := r[i].Sub(p), r[(i+1)%len(r)].Sub(p)
		angle += math.Atan2(a.Cross(b), a.Dot(b))
	}
	return math.Abs(angle) > math.Pi
}

func solidAt(polygons []Polygon, p r2.Point) bool {
	return slices.ContainsFunc(polygons, func(g Polygon) bool {
		return encircles(g.Outline, p) && !slices.ContainsFunc(g.Holes, func(h Ring) bool { return encircles(h, p) })
	})
}

func TestRepair(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		rings       []Ring
		solid, free Ring
		want        Repairs
	}{
		"courtyard":         {[]Ring{square(0, 9), square(3, 6)}, ring(1, 1), ring(4, 4, 10, 4), Repairs{}},
		"concave":           {[]Ring{ring(0, 0, 0, 9, 3, 9, 3, 9, 3, 3, 9, 3, 9, 0, 0, 0)}, ring(1, 8), ring(4, 4), Repairs{}},
		"touching hole":     {[]Ring{square(0, 9), ring(0, 0, 6, 3, 3, 6)}, ring(8, 8), ring(3, 3), Repairs{}},
		"outline twice":     {[]Ring{square(0, 9), ring(9, 9, 9, 0, 0, 0, 0, 9)}, ring(4, 4), nil, Repairs{Repeated: 1}},
		"hole twice":        {[]Ring{square(0, 9), square(3, 6), square(3, 6)}, ring(1, 1), ring(4, 4), Repairs{Repeated: 1}},
		"hole first":        {[]Ring{square(3, 6), square(0, 9)}, ring(1, 1, 4, 4), nil, Repairs{Stray: 1}},
		"second part":       {[]Ring{square(0, 3), square(6, 9)}, ring(1, 1, 7, 7), ring(4, 4), Repairs{Stray: 1}},
		"part in the crook": {[]Ring{ring(0, 0, 0, 9, 3, 9, 3, 3, 9, 3, 9, 0), square(5, 8)}, ring(6, 6), ring(4, 4), Repairs{Stray: 1}},
		"hole that leaks":   {[]Ring{square(0, 6), square(3, 9)}, ring(4, 4, 8, 8), nil, Repairs{Stray: 1}},
		"bow tie":           {[]Ring{ring(0, 0, 9, 9, 9, 0, 0, 9)}, ring(1, 4, 8, 4), ring(10, 4), Repairs{Tangled: 1}},
		"there and back":    {[]Ring{ring(0, 0, 9, 0, 9, 9, 0, 9, 0, 0, 0, 9, 9, 9, 9, 0)}, ring(4, 4), nil, Repairs{Tangled: 1}},
	} {
		polygons, lines, repairs := Repair(c.rings)
		if repairs != c.want || lines != nil {
			t.Errorf("%s: got %+v and lines %v", name, repairs, lines)
		}
		for i, p := range slices.Concat(c.solid, c.free) {
			if got := solidAt(polygons, p); got != (i < len(c.solid)) {
				t.Errorf("%s: solid at %v is %v", name, p, got)
			}
		}
	}
	if polygons, lines, _ := Repair([]Ring{ring(2, 2, 0, 0, 5, 5, 2, 2)}); polygons != nil || !slices.Equal(lines[0], ring(0, 0, 5, 5)) {
		t.Errorf("a flat ring gave %v and %v", polygons, lines)
	}
}

// On a coarse grid, rings often cross, touch and repeat.
func TestRepairKeepsWhatIsSolid(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(3, 4))
	for range 5000 {
		rings := make([]Ring, 1+random.IntN(3))
		var copies []Ring
		for i := range rings {
			for range 3 + random.IntN(4) {
				rings[i] = append(rings[i], r2.Point{X: float64(random.IntN(7)), Y: float64(random.IntN(7))})
			}
			copies = append(copies, slices.Clone(rings[i]))
		}
		polygons, _, _ := Repair(copies)
		for range 20 {
			p := r2.Point{X: 6 * random.Float64(), Y: 6 * random.Float64()}
			if solidAt([]Polygon{{rings[0], rings[1:]}}, p) && !solidAt(polygons, p) {
				t.Fatalf("%v is solid at %v, and %v is not", rings, p, polygons)
			}
		}
	}
}

func TestAVastRingIsCheckedOrFilled(t *testing.T) {
	t.Parallel()
	var circle, comb Ring
	for i := range 50_000 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / 50_000)
		circle = append(circle, r2.Point{X: cos, Y: sin})
		comb = append(comb, r2.Point{X: float64(1 + i%2), Y: float64(i)})
	}
	if !Simple(circle) {
		t.Error("a circle is not simple")
	}
	if _, _, repairs := Repair([]Ring{append(comb, ring(0, 50_000, 0, 0)...)}); repairs.Tangled != 1 {
		t.Errorf("a comb past the budget gave %+v", repairs)
	}
}

func ExampleWall() {
	for _, p := range Wall(r2.Point{}, r2.Point{X: 10}, 1) {
		fmt.Println(p.X, p.Y)
	}
	// Output:
	// -0.5 -0.5
	// 10.5 -0.5
	// 10.5 0.5
	// -0.5 0.5
}
