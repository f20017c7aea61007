package figure

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording/recordingtest"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/scenery"
	"github.com/tubeplan/tubeplan/tracker"
)

func TestProjectionsSpanTheBound(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"plane8", "car5"} {
		b, err := bounds.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		_, sys := b.Model().Dynamics()
		shown := map[int]bool{}
		for _, plane := range planesOf(b.Candidate(), sys.Position) {
			i, j := plane[0], plane[1]
			shown[i], shown[j] = true, true
			shadow := newProjection(b.Candidate(), i, j)
			extent := r2.RectFromPoints(shadow.ellipse()...)
			for k, got := range map[int]r1.Interval{i: extent.X, j: extent.Y} {
				if want := b.Extents()[k]; max(math.Abs(got.Lo-want.Lo), math.Abs(got.Hi-want.Hi)) > want.Length()/1000 {
					t.Errorf("%s: %s is drawn over %v, want %v", name, sys.States[k], got, want)
				}
			}
			outline := [][]r2.Point{shadow.outline(r2.Point{X: sys.Trim[i], Y: sys.Trim[j]})}
			for _, state := range tracker.Starts(b, 100, 1) {
				if !encloses(outline, r2.Point{X: state[i], Y: state[j]}) {
					t.Fatalf("%s: %v is in the bound, but not in its projection on %v", name, state, plane)
				}
			}
		}
		if len(shown) != len(sys.States) {
			t.Errorf("%s: %d of %d states are shown", name, len(shown), len(sys.States))
		}
	}
}

func TestTheSweptTubeHoldsTheFlightAndMissesTheObstacles(t *testing.T) {
	t.Parallel()
	r, plan := recordingtest.Plan(t, "town", 1)
	recordingtest.Fly(t, r, plan, nil, nil)
	rings := swept(r.Track, r.Tube.Clear...)
	covered := func(p r2.Point) bool {
		return slices.ContainsFunc(rings, func(ring []r2.Point) bool { return encloses([][]r2.Point{ring}, p) })
	}
	for time := 0.0; time < plan.Duration(); time += 0.1 {
		if !covered(flat(r.Position(r.Runs[0], time))) {
			t.Fatalf("the vehicle is outside the tube at %v s", time)
		}
	}
	// The plan shaves corners, and the drawing may cut inside a turn by 1.2% of the tube's reach of 2.5 m.
	const slack = 0.03
	deep := func(p r2.Point) bool {
		for k := 0; k < projectionSides; k += 5 {
			if !covered(p.Add(bearing(k).Mul(slack))) {
				return false
			}
		}
		return true
	}
	for _, b := range r.Blocks() {
		if slices.ContainsFunc(b.Rings[0], deep) {
			t.Errorf("the tube covers a corner of %s", b.Name)
		}
	}
}

func TestHeightsShowWhatOnlyTheTubesSidePassesOver(t *testing.T) {
	t.Parallel()
	r := &recording.Recording{
		Track: recording.Track{{Position: r3.Vector{Z: 9}}, {Time: 10, Position: r3.Vector{Y: 10, Z: 9}}},
		Tube:  recording.Tube{Clear: []recording.Solid{{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}}}},
	}
	for left, want := range map[float64]int{-2.5: 1, 0.5: 1, 1.5: 0} {
		square := []r2.Point{{X: left, Y: 4}, {X: left + 2, Y: 4}, {X: left + 2, Y: 6}, {X: left, Y: 6}}
		var cuts []area
		for _, knots := range sightLines(r) {
			cuts = append(cuts, section(recording.Block{Rings: [][]r2.Point{square}, Z: r1.Interval{Hi: 5}}, knots)...)
		}
		if len(cuts) != want {
			t.Fatalf("a block from x = %v is cut %d times, want %d", left, len(cuts), want)
		}
		for _, cut := range cuts {
			if got := r2.RectFromPoints(cut.rings[0]...); math.Abs(got.X.Lo-4) > 0.02 || math.Abs(got.X.Hi-6) > 0.02 || got.Y.Hi != 5 {
				t.Errorf("the cut is %v, want 4 to 6 s and 5 m", got)
			}
		}
	}
}

func TestTicksSayWhereTheyAre(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		low, length := random.NormFloat64()*math.Pow(10, 7*random.Float64()), math.Pow(10, 9*random.Float64()-4)
		ticks := roundTicks(low, low+length)
		if len(ticks) < 3 {
			t.Fatalf("%v from %v has the ticks %v", length, low, ticks)
		}
		for _, tick := range ticks {
			if read, err := strconv.ParseFloat(strings.Replace(tick.Label, "−", "-", 1), 64); err != nil || math.Abs(read-tick.Value) > length/1000 {
				t.Fatalf("%v is labelled %s", tick.Value, tick.Label)
			}
		}
	}
}

func TestEachStoreyHasItsOwnWallsAndItsOwnPartOfThePlan(t *testing.T) {
	t.Parallel()
	r, _ := recordingtest.Plan(t, "office", 0)
	floors := floorsOf(r, scenery.NewCutaway(r))
	if len(floors) != 3 {
		t.Fatalf("the office has %d storeys", len(floors))
	}
	for i, f := range floors {
		own := fmt.Sprintf("storey-%d-partition", len(floors)-i)
		for _, b := range r.Blocks() {
			shape, shown := f.drawn(b)
			tall := strings.Contains(b.Name, "partition") && b.Z.Length() > 2
			if wall := shown && shape.fill == wallColour; tall && wall != strings.HasPrefix(b.Name, own) {
				t.Errorf("in the %s, %s is drawn as a wall: %v", f.title, b.Name, wall)
			}
		}
		if parts := f.stretches(r.Track); len(parts) != 1 || len(parts[0]) > len(r.Track)*2/3 {
			t.Errorf("the %s has %d parts of the plan, or too long a one", f.title, len(parts))
		}
	}
}
