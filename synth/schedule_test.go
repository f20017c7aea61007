package synth_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/synth"
	"github.com/tubeplan/tubeplan/tracker"
)

// puck takes velocity commands, which it follows with a lag of a quarter of a second.
const puck = `
version: 2
name: puck
states: [x, y, vx, vy]
controls: [vx_c, vy_c]
equations: {x: vx, y: vy, vx: 4*(vx_c - vx), vy: 4*(vy_c - vy)}
planner: {model: single-integrator, position: [x, y], speed: 1, smoothing: 0.8}
control_limits: [vx_c^2 + vy_c^2 <= 16]
conditions: {rate: 50, delay: 0.06, wind: 0.05}
`

func TestFeedforwardIsDerivedForASingleIntegratorAndHolds(t *testing.T) {
	t.Parallel()
	m, err := model.Parse("puck", []byte(puck), nil)
	if err != nil {
		t.Fatal(err)
	}
	steps := 0
	b, err := synth.Run(t.Context(), m, synth.Options{Progress: func(p synth.Progress) {
		if steps++; p.Step != steps {
			t.Errorf("step %d is numbered %d", steps, p.Step)
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }
	// The acceleration changes too fast for this delay, so only the velocity is fed forward.
	if s := b.Model().Schedule(); s == nil || !slices.EqualFunc(s.Gains["vy"], []float64{0, 1, 0, 0}, near) || !slices.EqualFunc(s.Gains["vx_c"], []float64{1, 0, 0, 0}, near) {
		t.Fatalf("the feed-forward is %v", s)
	}

	// The plan darts about at its full speed. The puck is integrated exactly, in a wind that blows it away from its reference.
	rng, segments, at := rand.New(rand.NewPCG(1, 1)), make([]planner.Segment, 60), model.Reference{Velocity: r3.Vector{X: 1}}
	for k := range segments {
		if at.Velocity = at.Velocity.Mul(-1); k%3 == 2 {
			at.Velocity = r3.Vector{X: rng.NormFloat64(), Y: rng.NormFloat64()}.Normalize().Mul(0.999999)
		}
		segments[k] = planner.Segment{Start: at, Duration: rng.Float64()}
		at.Position = at.Position.Add(at.Velocity.Mul(segments[k].Duration))
	}
	plan, err := planner.NewPlan(b.Planning(), segments)
	if err != nil {
		t.Fatal(err)
	}
	const period = 0.02
	var position, velocity r3.Vector
	controller, sent, farthest := tracker.NewController(b, plan), make([]r3.Vector, 3), 0.0
	for now := 0.0; now < plan.Duration()+2; now += period {
		c := controller.Step(now, []float64{position.X, position.Y, velocity.X, velocity.Y})
		if farthest = max(farthest, position.Distance(plan.At(now-b.Lag()).Position)); c.Status != tracker.Inside || c.Saturated {
			t.Fatalf("at %g s the command is %+v", now, c)
		}
		sent = append(sent, r3.Vector{X: c.Control[0], Y: c.Control[1]})
		command, wind := sent[len(sent)-4], position.Sub(c.Reference.Position).Normalize().Mul(0.05)
		next := command.Add(velocity.Sub(command).Mul(math.Exp(-4 * period)))
		position, velocity = position.Add(command.Add(wind).Mul(period)).Add(velocity.Sub(next).Mul(0.25)), next
	}
	if kept := b.Envelope().Position.Axes[0].X; !(farthest <= kept && farthest > kept/3) {
		t.Errorf("it is up to %g m from its plan, and %g m is kept clear", farthest, kept)
	}
}
