package occupancy

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

const pitch = math.Pi / 45

// scanAt has a beam every 4°, each of which goes as far as a function says. It frees up to 6 m.
func scanAt(from r3.Vector, offset float64, distance func(beam r3.Vector) float64) *Image {
	return vagueScanAt(from, offset, 0, distance)
}

// vagueScanAt is scanAt with a position error.
func vagueScanAt(from r3.Vector, offset, off float64, distance func(beam r3.Vector) float64) *Image {
	var m Image
	var points []r3.Vector
	for i := range 90 * 15 {
		beam := toward((float64(i%90)+offset)*pitch-math.Pi, (float64(i/90)-7)*pitch)
		points = append(points, beam.Mul(distance(beam)))
	}
	m.FromPoints(View{
		Position: from, Axes: AxesOf([4]float64{1}), Azimuth: r1.Interval{Lo: -math.Pi, Hi: math.Pi}, Elevation: r1.Interval{Lo: -7.5 * pitch, Hi: 7.5 * pitch},
		Columns: 90, Rows: 15, Range: 20, Thinnest: 0.6, PositionError: off,
	}, points)
	return &m
}

func every(distance float64) func(r3.Vector) float64 {
	return func(r3.Vector) float64 { return distance }
}

func newGrid() *Grid { return NewGrid(around(r3.Vector{}, 1e6), r3.Vector{}, 0.2, false) }

func (g *Grid) has(x, y, z float64) bool { return g.BoxFree(around(r3.Vector{X: x, Y: y, Z: z}, 0)) }

func TestOnlyWhatTheBeamsShowIsFree(t *testing.T) {
	t.Parallel()
	g := newGrid()
	g.Take(scanAt(r3.Vector{}, 0.5, func(beam r3.Vector) float64 {
		switch {
		case beam.X > 0.8: // a wall
			return 3 / beam.X
		case beam.Y > 0.8:
			return math.NaN()
		}
		return 20
	}))
	for place, c := range map[string]struct {
		x, y, z float64
		free    bool
	}{
		"before the wall": {2, 0, 0, true}, "behind the wall": {4, 0, 0, false}, "where the beams were lost": {0, 3, 0, false},
		"in the open": {0, -5, 0, true}, "where the columns meet": {-5, 0, 0, true}, "where a solid fits between beams": {0, -6.2, 0, false},
		"in view": {-3, 0, 0.8, true}, "above the view": {-3, 0, 1.8, false}, "at NaN": {math.NaN(), 0, 0, false}, "at infinity": {math.Inf(1), 0, 0, false},
	} {
		if g.has(c.x, c.y, c.z) != c.free {
			t.Errorf("%s: free is %v", place, !c.free)
		}
	}
}

func TestBeamsThatSayNothingFreeNothing(t *testing.T) {
	t.Parallel()
	for _, distance := range []float64{0, math.NaN(), math.Inf(1), 1e300} {
		if g := newGrid(); g.Take(scanAt(r3.Vector{}, 0.5, every(distance))) != nil || len(g.tiles) > 0 {
			t.Errorf("points at %g m changed the map", distance)
		}
	}
	view := scanAt(r3.Vector{}, 0.5, every(1)).view
	view.Azimuth = view.Elevation
	for depth, frees := range map[float64]bool{0: false, -1: false, math.NaN(): false, math.Inf(-1): false, math.Inf(1): true} {
		var m Image
		depths := make([]float32, view.Columns*view.Rows)
		for i := range depths {
			depths[i] = float32(depth)
		}
		m.FromDepths(view, depths)
		if g := newGrid(); g.Take(&m) != nil || g.has(3, 0, 0) != frees || !frees && len(g.tiles) > 0 {
			t.Errorf("depths of %g: free is not %v", depth, frees)
		}
	}
}

func TestBeamsOnTheEdgesOfPixelsAndALostBeamLeaveNoHole(t *testing.T) {
	t.Parallel()
	edges, lost, count := newGrid(), newGrid(), 0
	edges.Take(scanAt(r3.Vector{}, 0, every(20)))
	lost.Take(scanAt(r3.Vector{}, 0.5, func(r3.Vector) float64 {
		if count++; count%7 == 0 {
			return math.NaN()
		}
		return 20
	}))
	for azimuth := 0.0; azimuth < 2*math.Pi; azimuth += 0.1 {
		if p := toward(azimuth, 0).Mul(2.5); !edges.has(p.X, p.Y, 0) || !lost.has(p.X, p.Y, 0) {
			t.Fatalf("%v is not free", p)
		}
	}
}

func TestAReturnOutlastsOtherScansUnlessItWasVague(t *testing.T) {
	t.Parallel()
	for _, off := range []float64{0, 0.3} {
		g := newGrid()
		g.Take(vagueScanAt(r3.Vector{}, 0.5, off, every(3)))
		g.Take(scanAt(r3.Vector{}, 0.5, every(20)))
		if p := toward(pitch/2, 0).Mul(3); g.has(p.X, p.Y, 0) != (off > 0) || !g.has(4, 0, 0) {
			t.Errorf("with an error of %g m, the return's cell is free: %v", off, off == 0)
		}
	}
}

func TestAReturnFromFreeSpaceIsReportedOnceAndStays(t *testing.T) {
	t.Parallel()
	g, wire := newGrid(), toward(pitch/2, 0)
	withWire := func(beam r3.Vector) float64 {
		if beam.Distance(wire) < 1e-9 {
			return 3
		}
		return 20
	}
	g.Take(scanAt(r3.Vector{}, 0.5, every(20)))
	cells, ok := g.Take(scanAt(r3.Vector{}, 0.5, withWire)).(*collision.Voxels)
	if !ok || cells.Count() != 1 || !(solid{centre: wire.Mul(3)}).meets(cells.Bounds()) {
		t.Fatalf("the wire was reported as %v", cells)
	}
	if g.Take(scanAt(r3.Vector{}, 0.5, withWire)) != nil || g.Take(scanAt(r3.Vector{}, 0.5, every(20))) != nil || g.BoxFree(around(wire.Mul(3), 0)) {
		t.Error("the wire was reported again, or freed")
	}
	if hits := g.Hits(1).(*collision.Voxels); hits.Count() != 27 || hits.Bounds().Min.Distance(grown(cells.Bounds(), 0.2).Min) > 1e-9 {
		t.Errorf("the hits are %d cells in %v", hits.Count(), hits.Bounds())
	}
}

func TestAFullMapForgetsTheOldest(t *testing.T) {
	t.Parallel()
	for _, limit := range []int{3, 100} {
		g := newGrid()
		g.limit = limit
		for x := 0.0; x <= 300; x += 10 {
			if g.Take(scanAt(r3.Vector{X: x}, 0.5, every(5))); len(g.tiles) > limit {
				t.Fatalf("%d tiles are over the limit of %d", len(g.tiles), limit)
			}
		}
		if g.has(3, 0, 0) || g.has(303, 0, 0) != (limit == 100) || g.has(293, 0, 0) != (limit == 100) {
			t.Errorf("with %d tiles, the wrong ones were kept", limit)
		}
	}
}

// One cell is closed. The hull must be free only where the keepout is clear of it, and not much less often.
func TestTheHullHoldsTheKeepout(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 8 {
		planar, turns := trial%4 == 3, trial%2 == 0
		envelope := collision.Envelope{
			Position: collision.Ellipsoid{Center: direction(rng).Mul(0.1), Axes: [3]r3.Vector{direction(rng).Mul(0.6), direction(rng).Mul(0.5), {Z: 0.3}}},
			Attitude: collision.Ellipsoid{Axes: [3]r3.Vector{{X: 0.4}, {Y: 0.4}}},
		}
		keepout := collision.NewKeepout(envelope, r3.Vector{X: 0.7, Y: 0.5, Z: 0.3}, r3.Vector{})
		hull, g := NewHull(keepout, planar, turns), NewGrid(around(r3.Vector{}, 5), r3.Vector{}, 0.15, planar)
		var w collision.World
		g.Survey(&w, r3.Vector{}, 9)
		one := g.cellsOf(around(r3.Vector{X: 0.3, Y: -0.3}, 0))
		closed := g.tileFor(one.lo)
		closed.hit[columnOf(one.lo[0], one.lo[1])], closed.rows[one.lo[0]&(side-1)] = one.heights(), 1<<(one.lo[1]&(side-1))
		g.hits = one
		open, free := 0, 0
		for range 1500 {
			at, heading := direction(rng).Mul(0.5+1.3*rng.Float64()), 0.0
			if turns {
				heading = 7 * rng.Float64()
			}
			gap, fits := g.Gap(&hull, around(at, 0), 3), g.Free(&hull, around(at, 0))
			// A keepout may be called blocked with 13 mm to spare.
			w.Reset(collision.Space{Obstacles: []collision.Obstacle{{Shape: grown(g.boxOf(one), gap*0.15/2-0.02)}}, Planar: planar})
			isClear := w.PoseFree(keepout, at, heading)
			if fits != (gap > 0) || fits && !isClear {
				t.Fatalf("trial %d at %v: free %v, with a gap of %g cells, and clear %v", trial, at, fits, gap, isClear)
			}
			if isClear {
				open++
			}
			if fits {
				free++
			}
		}
		if open == 1500 || 2*free < open {
			t.Errorf("trial %d: %d poses are clear, and %d free", trial, open, free)
		}
	}
}

func TestAWindowHasItsExtremes(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(3, 4))
	var p pyramid
	for _, rows := range []int{1, 3, 50} {
		depths := p.reset(70, rows)
		for i := range depths {
			depths[i] = uint16(rng.Uint32())
		}
		p.build()
		for range 1000 {
			left, bottom, want := rng.IntN(70), rng.IntN(rows), noDepths
			right, top := left+rng.IntN(70-left), bottom+rng.IntN(rows-bottom)
			for row := bottom; row <= top; row++ {
				for _, d := range depths[row*70+left : row*70+right+1] {
					want = extremes{min(want.least, d), max(want.most, d)}
				}
			}
			if got := p.window(left, right, bottom, top); got != want {
				t.Fatalf("columns %d to %d of rows %d to %d: %v, want %v", left, right, bottom, top, got, want)
			}
		}
	}
}

func TestTheAnglesKeepTheirBounds(t *testing.T) {
	t.Parallel()
	for i := -100_000; i <= 100_000; i++ {
		sin, cos := math.Sincos(math.Pi * float64(i) / 100_000)
		if off := math.Abs(atan2(sin, cos) - math.Atan2(sin, cos)); !(off < 0.7*angleSlack) {
			t.Fatalf("atan2(%g, %g) is off by %g", sin, cos, off)
		}
		if x := math.Abs(sin); asinAbove(x) < math.Asin(x)-1e-15 {
			t.Fatalf("asinAbove(%g) is too small", x)
		}
	}
}
