package collision

import (
	"math"
	"strings"
	"sync"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"
)

var (
	nan, inf = math.NaN(), math.Inf(1)
	zero     r3.Vector
	tall     = r1.Interval{Lo: -50, Hi: 50}
)

func polygon(coordinates ...float64) (ring []r2.Point) {
	for i := 0; i < len(coordinates); i += 2 {
		ring = append(ring, r2.Point{X: coordinates[i], Y: coordinates[i+1]})
	}
	return ring
}

func square(half float64) []r2.Point {
	return polygon(-half, -half, half, -half, half, half, -half, half)
}

func TestWireAcrossLongEdge(t *testing.T) {
	t.Parallel()
	r, k := newDice(7), point.keepout()
	for range 200 {
		a := Arc{From: farOut, Curvature: r.often(r.between(-1e-3, 1e-3), 2), Length: 1000}
		p, _ := arcJourney(a).at(r.Float64())
		p = p.Add(farOut)
		diagonal := r.ring(p, []r3.Vector{vec(-200, -200.01, 0), vec(200, 199.99, 0), vec(200, 200.01, 0), vec(-200, -199.99, 0)})
		for _, wire := range []Shape{around(p, vec(0.01, 200, 0.01)), around(p, vec(0, 200, 0)), Prism{Outline: diagonal, Z: r1.Interval{Lo: p.Z - 0.01, Hi: p.Z + 0.01}}} {
			w, above := worldOf(wire), a
			above.From.Z += 0.011
			if w.ArcFree(k, a) || w.LineFree(k, farOut, p.Add(p.Sub(farOut))) {
				t.Fatalf("%+v crosses %v", a, wire)
			}
			if !w.ArcFree(k, above) {
				t.Fatalf("%+v, raised, is blocked by %v", a, wire)
			}
		}
	}
}

func TestPrismInsideAndOut(t *testing.T) {
	t.Parallel()
	w, k := worldOf(Prism{square(500), [][]r2.Point{square(40)}, tall}), plane.keepout()
	circling := Arc{From: vec(0, -30, -70), Curvature: 1.0 / 30, Length: 2000, Climb: 140}
	for _, c := range []struct {
		name      string
		got, want bool
	}{
		{"in the hole", w.PoseFree(k, zero, 1), true},
		{"climbing round the hole", w.ArcFree(k, circling), true},
		{"out of the hole", w.LineFree(k, zero, vec(39, 0, 0)), false},
		{"wholly inside", w.LineFree(k, vec(100, 100, 0), vec(300, 200, 5)), false},
		{"down through the roof and the base", w.LineFree(k, vec(100, 100, 90), vec(100, 100, -90)), false},
		{"dipping into the roof", w.ParabolaFree(k, vec(100, 100, 60), vec(1, 0, -10), vec(0, 0, 5), 4), false},
		{"dipping short of the roof", w.ParabolaFree(k, vec(100, 100, 62), vec(1, 0, -10), vec(0, 0, 5), 4), true},
	} {
		if c.got != c.want {
			t.Errorf("%s: free is %v", c.name, c.got)
		}
	}
}

func TestUnusableInputIsBlocked(t *testing.T) {
	t.Parallel()
	k := plane.keepout()
	for _, w := range []*World{{}, worldIn(Space{Planar: true}), worldOf(Sphere{vec(99, 99, 99), 1})} {
		if !w.PoseFree(k, zero, 1e300) || !w.ArcFree(k, Arc{Curvature: 1e-300, Length: 9}) {
			t.Error("an open place is blocked")
		}
		for _, bad := range []float64{nan, inf, -inf} {
			v := vec(0, bad, 0)
			distance, _ := w.BodyDistance(plane.body, v, zero)
			contact, blocked := w.Blocker(k, v, 0)
			for i, free := range []bool{
				w.PoseFree(k, v, 0), w.PoseFree(k, zero, bad), w.LineFree(k, zero, v), w.LineFree(k, v, zero),
				w.ArcFree(k, Arc{Curvature: bad}), w.ArcFree(k, Arc{Length: bad}), w.ArcFree(k, Arc{Heading: bad, Curvature: 1, Length: 1}),
				w.ArcFree(k, Arc{Curvature: 1e9, Length: 1e5}),
				w.ParabolaFree(k, zero, v, zero, 1), w.ParabolaFree(k, zero, zero, v, 1), w.ParabolaFree(k, zero, zero, zero, bad),
				w.PoseFree(NewKeepout(Envelope{}, v, zero), zero, 0), w.PoseFree(NewKeepout(Envelope{Attitude: aligned(zero, v)}, zero, zero), zero, 0),
				!w.planar && w.ArcFree(k, Arc{Climb: bad}), distance != 0, !blocked, contact.Obstacle != Nothing, w.Buries(k, Box{v, v}),
			} {
				if free {
					t.Errorf("%v passes check %d", bad, i)
				}
			}
		}
	}
}

// A climb in two thousand steps must not lose a rounding at each.
func TestLongHelixReachesItsTop(t *testing.T) {
	t.Parallel()
	r, k := newDice(1), point.keepout()
	for range 20 {
		top := r.between(7e7, 9e7)
		if worldIn(Space{Ceiling: &top}).ArcFree(k, Arc{Curvature: 1, Length: 6400, Climb: top}) {
			t.Fatalf("a helix that ends on the ceiling at %v is called free", top)
		}
	}
}

func TestMalformedShapesAreNamedAndStaySolid(t *testing.T) {
	t.Parallel()
	k := point.keepout()
	for _, c := range []struct {
		shape   Shape
		cause   string
		bounded bool
	}{
		{nil, "not a box", false},
		{(*Box)(nil), "not a box", false},
		{Box{vec(5, nan, 5), vec(6, 6, 6)}, "box: y runs from NaN", false},
		{Box{vec(1, -1, -1), vec(-1, 1, 1)}, "box: x is inverted", true},
		{Box{vec(-inf, -inf, -inf), vec(1, inf, inf)}, "not finite", true},
		{Sphere{zero, -1}, "radius is -1", true},
		{Sphere{vec(5, 5, 5), inf}, "radius is +Inf", false},
		{Cylinder{r2.Point{X: nan}, 1, tall}, "center", false},
		{Cylinder{r2.Point{}, 1, r1.Interval{Lo: inf, Hi: -inf}}, "cylinder: z", true},
		{Prism{Z: tall}, "outline: a ring needs 3", false},
		{Prism{Outline: polygon(-1, -1, 1, 1), Z: tall}, "has 2", true},
		{Prism{Outline: square(1), Z: r1.Interval{Lo: 1, Hi: -1}}, "prism: z is inverted", true},
		{Prism{square(9), [][]r2.Point{polygon(1, 1, 2, 2, nan, 3)}, tall}, "hole 0: point 2", false},
		{Prism{square(9), [][]r2.Point{nil}, tall}, "hole 0", true},
		{Prism{Outline: append(square(9), square(8)...), Z: tall}, "", true}, // winds twice
		{&Sphere{zero, 1}, "", true},
	} {
		err := Obstacle{Shape: c.shape}.Validate()
		if (err == nil) != (c.cause == "") || err != nil && !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%v: error %v, want %q", c.shape, err, c.cause)
		}
		if w := worldOf(c.shape); w.PoseFree(k, zero, 0) || w.PoseFree(k, vec(99, 0, 0), 0) != c.bounded {
			t.Errorf("%v is not read cautiously", c.shape)
		}
	}
	if worldIn(Space{Floor: &nan}).PoseFree(k, zero, 0) || !worldIn(Space{Floor: new(-inf), Ceiling: &inf}).PoseFree(k, zero, 0) {
		t.Error("a floor of NaN must block, and one at −Inf must not")
	}
}

func TestBlockerNamesTheDeepest(t *testing.T) {
	t.Parallel()
	w, k := worldIn(Space{Floor: new(0.0), Ceiling: new(90.0), Obstacles: []Obstacle{
		{Shape: Box{vec(10, -50, 0), vec(30, 50, 80)}},
		{Shape: Sphere{vec(-50, 0, 40), 10}},
		{Shape: Prism{Outline: polygon(100, 0, 130, 30, 100, 60, 70, 30), Z: tall}},
	}}), wide.keepout()
	for _, c := range []struct {
		p       r3.Vector
		heading float64
		want    Contact
	}{
		{vec(0, 0, 5), 0, Contact{Nothing, 0}},
		{vec(0, 0, 4.5), 0, Contact{Floor, 0.25}},
		{vec(0, 0, 99), 0, Contact{Ceiling, 13.75}},
		{vec(5, 0, 4.5), 0, Contact{0, 1.6}},
		{vec(6, 0, 20), math.Pi / 2, Contact{0, 0.8}},
		{vec(-50, 0, 53), 0, Contact{1, 1.75}},
		{vec(100, 30, 10), math.Pi / 4, Contact{2, 30/math.Sqrt2 + 4.8}},
	} {
		got, blocked := w.Blocker(k, c.p, c.heading)
		if blocked != (c.want.Obstacle != Nothing) || got.Obstacle != c.want.Obstacle || math.Abs(got.Depth-c.want.Depth) > 0.02*c.want.Depth {
			t.Errorf("at %v: %+v, want %+v", c.p, got, c.want)
		}
	}
}

func TestBuries(t *testing.T) {
	t.Parallel()
	goal, k := around(zero, vec(5, 5, 5)), plane.keepout()
	slab := func(lo, hi float64) Obstacle { return Obstacle{Shape: Box{vec(lo, -9, -9), vec(hi, 9, 9)}} }
	for _, c := range []struct {
		name  string
		space Space
		want  bool
	}{
		{"open", Space{}, false},
		{"in a box", Space{Obstacles: []Obstacle{slab(-5, 5)}}, true},
		{"just out of a box", Space{Obstacles: []Obstacle{slab(-4.2, 4.2)}}, true},
		{"well out of a box", Space{Obstacles: []Obstacle{slab(-3, 5)}}, false},
		{"in two boxes with a slit", Space{Obstacles: []Obstacle{slab(-9, 0.3), slab(1.7, 9)}}, true},
		{"in two boxes with a strip", Space{Obstacles: []Obstacle{slab(-9, 0.3), slab(3.7, 9)}}, false},
		{"in a sphere", Space{Obstacles: []Obstacle{{Shape: Sphere{zero, 8.7}}}}, true},
		{"in a prism with a chimney", Space{Obstacles: []Obstacle{{Shape: Prism{square(5), [][]r2.Point{square(0.5)}, tall}}}}, true},
		{"in a prism with a yard", Space{Obstacles: []Obstacle{{Shape: Prism{square(9), [][]r2.Point{square(2)}, tall}}}}, false},
		{"under the floor", Space{Floor: new(4.0)}, true},
		{"above the ceiling", Space{Ceiling: new(-4.0)}, true},
		{"in a crawl space", Space{Floor: new(0.0), Ceiling: new(2.0)}, true},
		{"in a room", Space{Floor: new(0.0), Ceiling: new(3.0)}, false},
		{"under an upright floor", Space{Floor: new(4.5), Planar: true, Upright: true}, true},
		{"under a roof", Space{Floor: new(0.0), Obstacles: []Obstacle{{Shape: Box{vec(-9, -9, 2), vec(9, 9, 9)}}}}, true},
	} {
		if got := worldIn(c.space).Buries(k, goal); got != c.want {
			t.Errorf("%s: covered is %v", c.name, got)
		}
	}
}

func TestBodyDistanceToPlanes(t *testing.T) {
	t.Parallel()
	if d, c := new(World).BodyDistance(plane.body, zero, zero); d != inf || c.Obstacle != Nothing {
		t.Errorf("an empty world has %+v at %g", c, d)
	}
	w := worldIn(Space{Floor: new(0.0), Ceiling: new(10.0)})
	reach := math.Sin(0.5) + 0.25*math.Cos(0.5)
	for z, want := range map[float64]Contact{3: {Floor, 3 - reach}, 8: {Ceiling, 2 - reach}, -4: {Floor, 0}} {
		if d, c := w.BodyDistance(plane.body, vec(7, 7, z), vec(0.5, 0, 1)); c.Obstacle != want.Obstacle || math.Abs(d-want.Depth) > 1e-12 {
			t.Errorf("at z = %g: %+v at %g, want %+v", z, c, d, want)
		}
	}
}

// exercise makes every hot call, and counts the free motions.
func exercise(w *World, k *Keepout, arcs []Arc) (free int) {
	for _, a := range arcs {
		w.BodyDistance(plane.body, a.From, zero)
		w.Buries(k, around(a.From, vec(1, 1, 1)))
		w.ParabolaFree(k, a.From, vec(9, 1, 1), vec(1, 9, -2), 2)
		w.LineFree(k, a.From, zero)
		if w.ArcFree(k, a) {
			free++
		}
	}
	return free
}

func TestWarmWorldAllocatesNothing(t *testing.T) {
	s, side := wood(300, true)
	w, k, arcs := worldIn(s), plane.keepout(), flights(side, 0.03)[:300]
	if n := testing.AllocsPerRun(3, func() { w.Reset(s); exercise(w, k, arcs) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestConcurrentReadersAgree(t *testing.T) {
	t.Parallel()
	s, side := wood(300, true)
	w, k, arcs := worldIn(s), plane.keepout(), flights(side, 0.03)[:300]
	want := exercise(w, k, arcs)
	var readers sync.WaitGroup
	for range 4 {
		readers.Go(func() {
			if got := exercise(w, k, arcs); got != want {
				t.Errorf("%d free, want %d", got, want)
			}
		})
	}
	readers.Wait()
}
