package replan

import (
	"math"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
	"github.com/tubeplan/tubeplan/model"
)

// Each splice errs the same way, by what would pass for rounding on its own.
func TestAMillionSplicesAreOneUnbrokenMotion(t *testing.T) {
	t.Parallel()
	far := r3.Vector{X: 5e5, Y: 5e6}
	for name, c := range map[string]struct {
		limits  model.Planning
		start   model.Reference
		err     model.Reference
		splices int
	}{
		"position": {
			model.Planning{Kind: model.SingleIntegrator, Dims: 2, Speed: 1},
			model.Reference{Position: far, Velocity: r3.Vector{X: 0.3}}, model.Reference{Position: r3.Vector{Y: 2e-8}}, 1_000_000,
		},
		"heading": {
			model.Planning{Kind: model.DubinsCar, Dims: 2, Speed: 1, TurnRate: 0.1},
			model.Reference{Position: far, Velocity: r3.Vector{X: 1}, TurnRate: 0.1}, model.Reference{Heading: 5e-10}, 50_000,
		},
		"velocity": {
			model.Planning{Kind: model.DoubleIntegrator, Dims: 2, Accel: 1},
			model.Reference{Position: far, Accel: r3.Vector{X: 1e-3}}, model.Reference{Velocity: r3.Vector{Y: 5e-10}}, 50_000,
		},
	} {
		s, err := steer.New(c.limits)
		if err != nil {
			t.Fatal(err)
		}
		course := &Course{drifts: make([]steer.Drift, 1)}
		course.extend(0, []steer.Piece{{Start: c.start, Duration: math.Inf(1)}})
		const period = 0.01
		for i := 1; i <= c.splices; i++ {
			join := period * float64(i)
			at := course.at(join)
			at.Position, at.Velocity, at.Heading = at.Position.Add(c.err.Position), at.Velocity.Add(c.err.Velocity), at.Heading+c.err.Heading
			piece := steer.Piece{Start: at, Duration: 1}
			next := course.spliced(join+history, join, []steer.Piece{piece})
			next.pieces[len(next.pieces)-1].Duration = 1
			if err := next.join(&tube.Promise{Steering: s}, course, 1); err != nil {
				t.Fatalf("%s: splice %d: %v", name, i, err)
			}
			course = next
		}
		end := period * float64(c.splices)
		got, want := course.at(end), (&steer.Piece{Start: c.start}).At(end)
		if !(got.Position.Distance(want.Position) < 1e-8 && math.Abs(got.Heading-want.Heading) < 1e-10 && got.Velocity.Distance(want.Velocity) < 1e-10) {
			t.Errorf("%s: the course is at %+v, and the unbroken motion at %+v", name, got, want)
		}
	}
}

func TestASpliceThatJumpsIsRefused(t *testing.T) {
	t.Parallel()
	s, err := steer.New(model.Planning{Kind: model.SingleIntegrator, Dims: 2, Speed: 1})
	if err != nil {
		t.Fatal(err)
	}
	old := &Course{drifts: make([]steer.Drift, 1)}
	old.extend(0, []steer.Piece{{Duration: math.Inf(1)}})
	for _, jump := range []float64{1e-6, math.NaN(), math.Inf(1)} {
		if old.spliced(0, 1, []steer.Piece{{Start: model.Reference{Position: r3.Vector{X: jump}}}}).join(&tube.Promise{Steering: s}, old, 1) == nil {
			t.Errorf("a jump of %g m was accepted", jump)
		}
	}
}
