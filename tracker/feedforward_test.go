package tracker_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/tracker"
)

func sledgeBound(t *testing.T) *bounds.Bound {
	t.Helper()
	b, err := bounds.Load("../bounds/testdata/version2-feedforward.json")
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// sledge is the vehicle of that bound, written out apart from its model.
type sledge struct{ position, velocity, force r3.Vector }

func (s sledge) after(dt, mass float64, command r3.Vector) sledge {
	drag := s.velocity.Mul(0.25 + 0.05*math.Sqrt(s.velocity.Norm2()+0.25))
	accel := s.force.Sub(drag).Mul(1 / mass)
	return sledge{s.position.Add(s.velocity.Mul(dt)).Add(accel.Mul(dt * dt / 2)), s.velocity.Add(accel.Mul(dt)), command.Add(s.force.Sub(command).Mul(math.Exp(-dt / 0.15)))}
}

func (s sledge) state() []float64 {
	return []float64{s.position.X, s.position.Y, s.velocity.X, s.velocity.Y, s.force.X, s.force.Y}
}

func planOf(t *testing.T, b *bounds.Bound, segments ...planner.Segment) *planner.Plan {
	t.Helper()
	plan, err := planner.NewPlan(b.Planning(), segments)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// thrash is a plan from rest that takes its whole acceleration, first up to its speed, and then this way and that.
func thrash(t *testing.T, b *bounds.Bound, rng *rand.Rand) *planner.Plan {
	t.Helper()
	var segments []planner.Segment
	at, seconds := model.Reference{Accel: r3.Vector{X: 1.2, Y: 1.6}}, 2.999
	for len(segments) < 25 {
		if end := at.Velocity.Add(at.Accel.Mul(seconds)); end.Norm() < 6 {
			segments = append(segments, planner.Segment{Start: at, Duration: seconds})
			at.Position, at.Velocity = at.Position.Add(at.Velocity.Add(end).Mul(seconds/2)), end
		}
		if at.Accel, seconds = at.Accel.Mul(-1), 1.5*rng.Float64(); rng.IntN(3) == 0 {
			at.Accel = r3.Vector{X: rng.NormFloat64(), Y: rng.NormFloat64()}.Normalize().Mul(1.999999)
		}
	}
	return planOf(t, b, segments...)
}

// ride flies the sledge with the longest delay and noise at its corners. It returns the peak of the true V,
// and the farthest that the sledge was from the delayed plan. A share of the control's feed-forward is left out.
func ride(t *testing.T, b *bounds.Bound, seed uint64, omitted float64) (peakV, farthest float64) {
	t.Helper()
	const dt, ticksPerStep = 0.001, 20
	rng := rand.New(rand.NewPCG(seed, 1))
	plan, mass := thrash(t, b, rng), []float64{1.95, 2.05}[seed%2]
	controller, judge := tracker.NewController(b, plan), tracker.NewController(b, plan)
	var s sledge
	sent := make([]r3.Vector, 2) // trim, until the first control arrives
	for tick := 0; float64(tick)*dt < plan.Duration()+b.Lag(); tick++ {
		now := float64(tick) * dt
		if tick%ticksPerStep == 0 {
			measured := s.state()
			for i, limit := range []float64{0.005, 0.005, 0.01, 0.01} {
				measured[i] += math.Copysign(limit, math.Sin(now*float64(1+seed)+float64(i)))
			}
			c := controller.Step(now, measured)
			if omitted == 0 && (c.Saturated || c.Status == tracker.Outside) {
				t.Fatalf("at %g s the command is %+v", now, c)
			}
			sent = append(sent, r3.Vector{X: c.Control[0], Y: c.Control[1]}.Sub(c.Reference.Velocity.Mul(0.5).Add(c.Reference.Accel.Mul(2)).Mul(omitted)))
		}
		peakV, farthest = max(peakV, judge.Step(now, s.state()).V), max(farthest, s.position.Distance(plan.At(now-b.Lag()).Position))
		s = s.after(dt, mass, sent[len(sent)-3])
	}
	return peakV, farthest
}

func TestFeedforwardHoldsASledgeThatIsCodedApart(t *testing.T) {
	b := sledgeBound(t)
	for seed := range uint64(6) {
		if peakV, farthest := ride(t, b, seed, 0); !(peakV <= 1 && farthest <= b.Envelope().Position.Axes[0].X && farthest > b.Stray()/2) {
			t.Errorf("seed %d: V reaches %g, at up to %g m from the plan", seed, peakV, farthest)
		}
	}
	if peakV, _ := ride(t, b, 0, 2); !(peakV > 1) {
		t.Errorf("with the feed-forward reversed V reaches only %g", peakV)
	}
}

// watched is a source that notes the latest time that it is asked for.
type watched struct {
	tracker.Source
	latest float64
}

func (w *watched) At(t float64) model.Reference {
	w.latest = max(w.latest, t)
	return w.Source.At(t)
}

func TestASmoothedStepReadsNothingAheadAndDoesNotAllocate(t *testing.T) {
	b := sledgeBound(t)
	source := &watched{Source: thrash(t, b, rand.New(rand.NewPCG(1, 1)))}
	c, state, now := tracker.NewController(b, source), make([]float64, 6), 0.0
	allocations := testing.AllocsPerRun(600, func() {
		now += 1.0 / 60
		if c.StepMeasured(now, now-0.03, state); source.latest != now {
			t.Fatalf("at %v s the source is read at %v s", now, source.latest)
		}
	})
	if allocations > 0 {
		t.Errorf("a step allocates %g times", allocations)
	}
	for _, never := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		if got := c.Step(never, state); got.Status != tracker.Invalid {
			t.Errorf("at %g s the command is %+v", never, got)
		}
	}
}

func TestASmoothedFlightEndsWhenItsReferenceArrives(t *testing.T) {
	b := sledgeBound(t)
	away := planner.Segment{Start: model.Reference{Accel: r3.Vector{X: 2}}, Duration: 2.05}
	stop := planner.Segment{Start: model.Reference{Position: r3.Vector{X: 2.05 * 2.05}, Velocity: r3.Vector{X: 4.1}, Accel: r3.Vector{X: -2}}, Duration: 2.05}
	for _, c := range []struct {
		plan            *planner.Plan
		duration, slack float64
	}{{planOf(t, b, away), 2.05 + 0.75, b.Stray()}, {planOf(t, b, away, stop), 4.1 + 1.5, 1e-12}} {
		var last model.Reference
		opts := tracker.Covered(b)
		opts.Worst, opts.Observe = true, func(s tracker.Sample) {
			if last = s.Reference; last.Accel.Norm() > 2+1e-9 {
				t.Fatalf("at %g s the reference is %+v", s.Time, last)
			}
		}
		flight, end := fly(t, emptySky(b), b, c.plan, opts), c.plan.At(99)
		if math.Abs(flight.Duration-c.duration) > 1e-9 || len(flight.Violations) > 0 || !(last.Position.Distance(end.Position) <= c.slack) {
			t.Errorf("the flight is %+v, and ends at %+v", flight, last)
		}
		if breaks := tracker.Flown(b, c.plan).Breaks(); !slices.IsSorted(breaks) || breaks[0] <= 0 || breaks[len(breaks)-1] >= c.duration {
			t.Errorf("the breaks are %v", breaks)
		}
	}
	if _, err := tracker.Fly(t.Context(), emptySky(b), b, planOf(t, b, stop), tracker.Options{}); err == nil || !strings.Contains(err.Error(), "at rest") {
		t.Errorf("a moving start gives %v", err)
	}
}

func TestAStateLimitIsJudgedFromItsOwnZero(t *testing.T) {
	b := sledgeBound(t)
	// A planner far past its limit asks for 24 N, of which the error is little.
	rush := &stretch{}
	rush.steerBy(0, b.Planning(), []float64{9, 0}, 0)
	sim, err := tracker.NewSimulator(emptySky(b), b, model.Reference{}, tracker.Options{Observe: func(s tracker.Sample) {
		if math.Abs(s.Relative[4]) > 22 {
			t.Fatalf("at %g s the relative force is %g", s.Time, s.Relative[4])
		}
	}})
	if err == nil {
		err = sim.Advance(t.Context(), resting{rush}, 2)
	}
	if flight := sim.Finish(); err != nil || !slices.Contains(kinds(flight), tracker.StateLimit) {
		t.Errorf("the flight is %+v, with the error %v", flight, err)
	}
}

// resting is a source that waits at its start until time zero.
type resting struct{ tracker.Source }

func (r resting) At(t float64) model.Reference { return r.Source.At(max(t, 0)) }
