package recording_test

import (
	"math"
	"slices"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording/recordingtest"
	"github.com/tubeplan/tubeplan/tracker"
)

func TestTheVehicleIsDrawnWhereItFlew(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"forest", "town", "cave", "warehouse"} {
		t.Run(name, func(t *testing.T) {
			r, plan := recordingtest.Plan(t, name, 1)
			vehicle, _ := r.Bound.Model().Dynamics()
			flew := map[float64]r3.Vector{}
			recordingtest.Fly(t, r, plan, nil, func(s tracker.Sample) {
				var at [3]float64
				for axis, i := range vehicle.Position {
					at[axis] = s.State[i]
				}
				flew[s.Time] = r3.Vector{X: at[0], Y: at[1], Z: at[2]}
			})
			if len(flew) < 100 {
				t.Fatalf("only %d samples", len(flew))
			}
			for time, want := range flew {
				if got := r.Position(r.Runs[0], time); got.Distance(want) > 0.01 {
					t.Fatalf("at %v s it is drawn at %v, but was at %v", time, got, want)
				}
			}
			got := 0.0
			for i, knot := range r.Track[1:] {
				got += knot.Position.Distance(r.Track[i].Position)
			}
			if math.Abs(got/plan.Length()-1) > 1e-3 {
				t.Errorf("the track is %v m long, and the plan %v", got, plan.Length())
			}
		})
	}
}

func TestTheTubeIsAsWideAsTheBoundAndHoldsTheBody(t *testing.T) {
	t.Parallel()
	r, _ := recordingtest.Plan(t, "forest", 0)
	for axis, along := range []r3.Vector{{X: 1}, {Y: 1}, {Z: 1}} {
		want := r.Channels[1+axis].Range
		low, high := r.Tube.Centre.Furthest(along.Mul(-1)).Dot(along), r.Tube.Centre.Furthest(along).Dot(along)
		if math.Abs(low-want.Lo) > 1e-6 || math.Abs(high-want.Hi) > 1e-6 {
			t.Errorf("axis %d is drawn from %v to %v, want %v", axis, low, high, want)
		}
		if kept := r.Tube.Clear[0].Furthest(along).Dot(along); kept < high+r.Scene.Body.Dot(along)/2 {
			t.Errorf("on axis %d, %v m does not hold the body", axis, kept)
		}
	}
}

func TestManyRunsKeepTheWorstAndEveryPeak(t *testing.T) {
	t.Parallel()
	const runs = recording.MaxRuns + 3
	r, plan := recordingtest.Plan(t, "forest", runs)
	var peaks, vs []float64
	for _, start := range tracker.Starts(r.Bound, runs, 1) {
		first := len(vs)
		recordingtest.Fly(t, r, plan, start, func(s tracker.Sample) { vs = append(vs, s.V) })
		peaks = append(peaks, slices.Max(vs[first:]))
	}
	if r.Flown != runs || len(r.Runs) != recording.MaxRuns {
		t.Fatalf("%d of %d runs are kept", len(r.Runs), r.Flown)
	}
	if worst := slices.Index(peaks, slices.Max(peaks)) + 1; r.Runs[0].Number != worst {
		t.Errorf("run %d is first, but %d is the worst", r.Runs[0].Number, worst)
	}
	for _, run := range r.Runs {
		if kept := run.Series.Values[0]; len(kept) > len(vs)/runs/2 || slices.Max(kept) != peaks[run.Number-1] {
			t.Errorf("run %d keeps %d samples and a peak of %v, want %v", run.Number, len(kept), slices.Max(kept), peaks[run.Number-1])
		}
	}
	if least, most := r.Spread(); slices.Min(least.Values[0]) != slices.Min(vs) || slices.Max(most.Values[0]) != slices.Max(vs) {
		t.Error("the spread does not hold every run")
	}
}

func TestTheFirstRunToFailInEachWayIsKept(t *testing.T) {
	t.Parallel()
	const runs, firstUnsafe, firstContact = 3 * recording.MaxRuns, 2, 5
	r, _ := recordingtest.Plan(t, "cave", runs)
	for number := 1; number <= runs; number++ {
		flight := tracker.Flight{PeakV: float64(number)}
		switch {
		case number == firstContact:
			flight.Violations = []tracker.Violation{{Kind: tracker.Contact}}
		case number > firstContact:
			flight.Violations = []tracker.Violation{{Kind: tracker.BoundBroken}, {Kind: tracker.Contact}}
		case number >= firstUnsafe:
			flight.Violations = []tracker.Violation{{Kind: tracker.BoundBroken}}
		}
		r.EndRun(flight)
	}
	for i, want := range []int{firstUnsafe, firstContact, runs, runs - 1} {
		if got := r.Runs[i].Number; got != want {
			t.Errorf("run %d is at place %d, want run %d", got, i, want)
		}
	}
}
