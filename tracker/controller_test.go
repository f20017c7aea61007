package tracker_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/floats"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/testkit/truth"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

func load(tb testing.TB, name string) *bounds.Bound {
	tb.Helper()
	b, err := bounds.Load(name)
	if err != nil {
		tb.Fatal(err)
	}
	return b
}

func eachBuiltin(t *testing.T, test func(t *testing.T, b *bounds.Bound, l truth.Loop)) {
	for _, name := range bounds.Names() {
		if strings.HasPrefix(name, "x500") { // multirotor_test.go has those
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := load(t, name)
			v, k := b.Expressions()
			test(t, b, truth.NewLoop(b.ModelName(), v, k, b.Wind()))
		})
	}
}

func planned(tb testing.TB, name string) (*scenarios.Scene, *bounds.Bound, *planner.Plan) {
	tb.Helper()
	scene, err := scenarios.Load(name)
	if err != nil {
		tb.Fatal(err)
	}
	b := load(tb, scene.Model)
	result, err := planner.Solve(tb.Context(), scene, b, planner.Options{First: true})
	if err != nil || result.Plan == nil {
		tb.Fatal(err, result.Reason)
	}
	return scene, b, result.Plan
}

type fixed model.Reference

func (f fixed) At(float64) model.Reference { return model.Reference(f) }

var somewhere = fixed{Position: r3.Vector{X: 30, Y: -4}, Velocity: r3.Vector{X: 1, Y: 2}, Heading: 9}

func TestInsideTheBoundStepIsVAndK(t *testing.T) {
	eachBuiltin(t, func(t *testing.T, b *bounds.Bound, l truth.Loop) {
		c, highest := tracker.NewController(b, somewhere), 0.0
		for _, r := range tracker.Starts(b, 200, 1) {
			got := c.Step(0, b.Model().Absolute(r, somewhere.At(0)))
			if got.Status != tracker.Inside || got.Saturated || got.Reference != somewhere.At(0) ||
				math.Abs(got.V-l.V(r)) > 1e-8 || !floats.EqualApprox(got.Control, l.Control(r), 1e-8) {
				t.Fatalf("at %v: %+v, want V %v and K %v", r, got, l.V(r), l.Control(r))
			}
			highest = max(highest, got.V)
		}
		if highest < 0.95 {
			t.Errorf("the starts reach only V = %g", highest)
		}
	})
}

func TestOutsideTheBoundTheControlKeepsItsLimits(t *testing.T) {
	eachBuiltin(t, func(t *testing.T, b *bounds.Bound, l truth.Loop) {
		c, rng := tracker.NewController(b, somewhere), rand.New(rand.NewPCG(1, 1))
		for k := range 3000 {
			state := b.Model().Absolute(l.Trim, somewhere.At(0))
			size, want := []float64{30, 1e4, 1e100, 1e200, 1e307, math.NaN(), math.Inf(1)}[k%7], tracker.Outside
			if k%7 >= 5 {
				want = tracker.Invalid
			}
			state[0] += size
			state[1+rng.IntN(len(state)-1)] += size * rng.Float64()
			got := c.Step(0, state)
			if got.Status != want || !(got.V > 1) || !l.Keeps(l.Trim, got.Control) {
				t.Fatalf("at %v: %+v", state, got)
			}
		}
		trim := b.Model().Absolute(l.Trim, somewhere.At(0))
		for i := range trim {
			state := b.Model().Absolute(l.Trim, somewhere.At(0))
			if state[i] = math.Inf(-1); c.Step(0, state).Status != tracker.Invalid {
				t.Errorf("an infinite state %d is not invalid", i)
			}
		}
		if c.Step(0, nil).Status != tracker.Invalid || c.Step(math.NaN(), trim).Status != tracker.Invalid {
			t.Error("a missing state or time is not invalid")
		}
	})
}

func TestStepDoesNotAllocate(t *testing.T) {
	_, b, plan := planned(t, "forest")
	c, state := tracker.NewController(b, plan), b.Model().Absolute(tracker.Starts(b, 1, 1)[0], plan.At(3))
	if allocations := testing.AllocsPerRun(100, func() { c.Step(3, state); c.Step(9, state) }); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkStep(b *testing.B) {
	for _, name := range []string{"forest", "yard", "warehouse", "stand"} {
		_, bound, plan := planned(b, name)
		b.Run(bound.ModelName(), func(b *testing.B) {
			const count = 1024
			c, states := tracker.NewController(bound, plan), tracker.Starts(bound, count, 1)
			at := func(k int) float64 { return plan.Duration() * float64(k) / count }
			for k, r := range states {
				states[k] = bound.Model().Absolute(r, plan.At(at(k)))
			}
			b.ReportAllocs()
			for k := 0; b.Loop(); k = (k + 1) % count {
				c.Step(at(k), states[k])
			}
		})
	}
}
