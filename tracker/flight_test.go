package tracker_test

import (
	"context"
	"encoding/csv"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

func fly(t *testing.T, scene *scenarios.Scene, b *bounds.Bound, path tracker.Path, opts tracker.Options) tracker.Flight {
	t.Helper()
	flight, err := tracker.Fly(t.Context(), scene, b, path, opts)
	if err != nil {
		t.Fatal(err)
	}
	return flight
}

func kinds(f tracker.Flight) (list []tracker.ViolationKind) {
	for _, v := range f.Violations {
		list = append(list, v.Kind)
	}
	return list
}

// level returns a straight plan along +x from the origin.
func level(t *testing.T, b *bounds.Bound, seconds float64) *planner.Plan {
	t.Helper()
	start := model.Reference{Velocity: r3.Vector{X: b.Planning().Speed}}
	plan, err := planner.NewPlan(b.Planning(), []planner.Segment{{Start: start, Duration: seconds}})
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestTheLogHasARowEvery10msAndAtTheEnd(t *testing.T) {
	scene, b, plan := planned(t, "forest")
	var text strings.Builder
	log := tracker.NewLog(&text, b.Model())
	flight := fly(t, scene, b, plan, tracker.Options{Observe: log.Observe})
	if err := log.Flush(); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(text.String())).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	if header := strings.Join(rows[0], ","); header != "t,plan_x,plan_y,plan_z,plan_psi,x,y,z,psi,v,gamma,phi,alpha,u_a,u_phi,u_alpha,V" {
		t.Errorf("the header is %s", header)
	}
	if want := int(math.Ceil(plan.Duration()*100)) + 1; len(rows)-1 != want {
		t.Errorf("%d rows for %g s", len(rows)-1, plan.Duration())
	}
	for k, row := range rows[1:] {
		var x [17]float64
		for i := range x {
			if x[i], err = strconv.ParseFloat(row[i], 64); err != nil {
				t.Fatal(err)
			}
		}
		ref := plan.At(x[0])
		if math.Abs(x[0]-min(float64(k)/100, plan.Duration())) > 1e-9 || (r3.Vector{X: x[1], Y: x[2], Z: x[3]}) != ref.Position || x[4] != ref.Heading ||
			x[16] > flight.PeakV || math.Abs(x[7]-x[3]) > flight.PeakError[2] {
			t.Fatalf("row %d is %v, at the reference %+v", k, row, ref)
		}
	}
}

func TestTheLeastDistanceIsTheBodys(t *testing.T) {
	b := load(t, "plane8")
	scene := emptySky(b)
	scene.Body = r3.Vector{X: 2, Y: 2, Z: 0.5}
	scene.Obstacles = []collision.Obstacle{
		{Shape: collision.Sphere{Center: r3.Vector{X: 5, Y: -9}, Radius: 1}},
		{Name: "wall", Shape: collision.Box{Min: r3.Vector{X: 10, Y: 3, Z: -5}, Max: r3.Vector{X: 11, Y: 4, Z: 5}}},
	}
	if f := fly(t, scene, b, level(t, b, 4), tracker.Options{}); math.Abs(f.LeastDistance-2) > 1e-4 || !strings.Contains(f.Nearest, "wall") || f.Violations != nil {
		t.Errorf("%+v", f)
	}
	if f := fly(t, emptySky(b), b, level(t, b, 0), tracker.Options{}); !math.IsInf(f.LeastDistance, 1) || f.Duration != 0 {
		t.Errorf("%+v", f)
	}
}

func TestAPointCannotJumpAThinSheet(t *testing.T) {
	b := load(t, "plane8")
	scene := emptySky(b)
	scene.Body = r3.Vector{X: 1e-9, Y: 1e-9, Z: 1e-9}
	for _, x := range []float64{3, 3.0071, 3.0133} {
		scene.Obstacles = []collision.Obstacle{{Shape: collision.Box{Min: r3.Vector{X: x, Y: -1, Z: -1}, Max: r3.Vector{X: x, Y: 1, Z: 1}}}}
		f := fly(t, scene, b, level(t, b, 1), tracker.Options{})
		if !slices.Equal(kinds(f), []tracker.ViolationKind{tracker.Contact}) || f.LeastDistance != 0 || math.Abs(f.Violations[0].Time-x/6.46) > 0.02 {
			t.Errorf("a sheet at %g: %+v", x, f)
		}
	}
}

func TestAStartOutsideTheBoundIsReported(t *testing.T) {
	b := load(t, "plane8")
	start := tracker.Starts(b, 1, 1)[0]
	start[6] = 0.9 // of roll
	f := fly(t, emptySky(b), b, level(t, b, 3), tracker.Options{Start: start})
	for _, kind := range []tracker.ViolationKind{tracker.BoundBroken, tracker.ControlLimit, tracker.StateLimit} {
		if !slices.Contains(kinds(f), kind) {
			t.Errorf("no %s in %+v", kind, f)
		}
	}
	start[0] = 1e8
	if f := fly(t, emptySky(b), b, level(t, b, 3), tracker.Options{Start: start}); !slices.Contains(kinds(f), tracker.Diverged) {
		t.Errorf("%+v", f)
	}
}

func TestARateHoldsTheControl(t *testing.T) {
	b := load(t, "quad10")
	var controls []float64
	observe := func(s tracker.Sample) { controls = append(controls, s.Control[0]) }
	fly(t, emptySky(b), b, level(t, b, 0.995), tracker.Options{Rate: 20, Observe: observe})
	for k := 1; k < 100; k++ {
		if changed := controls[k] != controls[k-1]; changed != (k%5 == 0) {
			t.Fatalf("at sample %d the control goes from %v to %v", k, controls[k-1], controls[k])
		}
	}
}

// The quadrotor's position moves at its velocity plus the wind, which shows the wind.
func TestEachWindKeepsToItsSpeed(t *testing.T) {
	b := load(t, "quad10")
	for _, kind := range []tracker.WindKind{tracker.Steady, tracker.Gusting, tracker.Hostile} {
		var last []float64
		var speeds, northward []float64
		fly(t, emptySky(b), b, level(t, b, 20), tracker.Options{Wind: tracker.Wind{Kind: kind, Speed: 0.1, Towards: math.Pi / 2}, Observe: func(s tracker.Sample) {
			if blown := func(i int) float64 { return (s.State[i]-last[i])/0.01 - (s.State[i+1]+last[i+1])/2 }; last != nil {
				speeds, northward = append(speeds, r3.Vector{X: blown(0), Y: blown(4), Z: blown(8)}.Norm()), append(northward, blown(4))
			}
			last = slices.Clone(s.State)
		}})
		least, most := slices.Min(speeds), slices.Max(speeds)
		if math.Abs(most-0.1) > 1e-3 || (least < 0.08) != (kind == tracker.Gusting) || (slices.Min(northward) > 0.099) != (kind == tracker.Steady) {
			t.Errorf("a %s wind blows at %g to %g", kind, least, most)
		}
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	b := load(t, "car5")
	for want, opts := range map[string]tracker.Options{
		"rate": {Rate: -1}, "speed": {Wind: tracker.Wind{Speed: math.NaN()}}, "breezy": {Wind: tracker.Wind{Kind: "breezy"}}, "start": {Start: []float64{1}},
	} {
		if _, err := tracker.Fly(t.Context(), emptySky(b), b, level(t, b, 1), opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: the error is %v", opts, err)
		}
	}
	if _, err := tracker.Fly(t.Context(), emptySky(load(t, "bicycle6")), b, level(t, b, 1), tracker.Options{}); err == nil {
		t.Error("another model's scene was taken")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := tracker.Fly(ctx, emptySky(b), b, level(t, b, 1), tracker.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("after its context ended, the flight gave %v", err)
	}
}
