package tube_test

import (
	"math"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// embedded and slowed are wrappers as programs write them. Neither has the bound's other methods.
type embedded struct{ planner.Bound }

type slowed struct{ inner planner.Bound }

func (s slowed) ModelName() string            { return s.inner.ModelName() }
func (s slowed) Envelope() collision.Envelope { return s.inner.Envelope() }
func (s slowed) Planning() model.Planning {
	p := s.inner.Planning()
	p.Speed /= 2
	return p
}

// ownLag is a program's own bound, which tells of its lag by a method.
type ownLag struct {
	planner.Bound
	lag float64
}

func (o ownLag) Lag() float64 { return o.lag }
func (o ownLag) Planning() model.Planning {
	p := o.Bound.Planning()
	p.Lag = 0
	return p
}

func TestAWrappedBoundKeepsItsLagAndItsRuleForAStart(t *testing.T) {
	t.Parallel()
	x500, scene := must(bounds.Load("x500")), must(scenarios.Load("stand"))
	moving := *scene
	moving.Start.Velocity = r3.Vector{X: 1}
	fromMotion := must(planner.Solve(t.Context(), &moving, must(tube.Of(x500)).UnderWay(), planner.Options{First: true})).Plan
	for _, b := range []planner.Bound{x500, embedded{x500}, slowed{x500}, embedded{slowed{x500}}, ownLag{x500, x500.Lag()}} {
		if lag := must(tube.Of(b)).Lag; lag != x500.Lag() || !(lag > 1) {
			t.Errorf("%T has a lag of %g s", b, lag)
		}
		_, errSolve := planner.Solve(t.Context(), &moving, b, planner.Options{})
		_, errPilot := replan.New(t.Context(), &moving, b, replan.Options{})
		for _, err := range []error{errSolve, errPilot, fromMotion.Check(&moving, b)} {
			if err == nil || !strings.Contains(err.Error(), "must start at rest") {
				t.Errorf("%T from 1 m/s: %v", b, err)
			}
		}
	}
}

func TestAWrappedBoundsPlanIsClearForTheBoundItself(t *testing.T) {
	t.Parallel()
	x500, scene := must(bounds.Load("x500")), must(scenarios.Load("stand"))
	result := must(planner.Solve(t.Context(), scene, embedded{x500}, planner.Options{First: true}))
	if err := result.Plan.Check(scene, x500); err != nil {
		t.Errorf("%v: %v", result.Status, err)
	}
}

func TestALagThatIsNoTimeIsRefused(t *testing.T) {
	t.Parallel()
	x500 := must(bounds.Load("x500"))
	for _, lag := range []float64{math.NaN(), math.Inf(1)} {
		if _, err := tube.Of(ownLag{x500, lag}); err == nil {
			t.Errorf("a lag of %g was taken", lag)
		}
	}
	_, err := replan.New(t.Context(), must(scenarios.Load("stand")), ownLag{x500, 11}, replan.Options{})
	if err == nil || !strings.Contains(err.Error(), "remembers only") {
		t.Errorf("a pilot with a lag longer than its memory: %v", err)
	}
}

func TestClearUntilIsJustBeforeTheTubeMeetsAWall(t *testing.T) {
	t.Parallel()
	promise := must(tube.Of(must(bounds.Load("quad10"))))
	space := tube.Space{Tube: must(promise.Around(r3.Vector{}, r3.Vector{X: 2, Y: 2, Z: 2}))}
	wall := collision.Box{Min: r3.Vector{X: 10, Y: -50, Z: -50}, Max: r3.Vector{X: 11, Y: 50, Z: 50}}
	space.Reset(&scenarios.Scene{Obstacles: []collision.Obstacle{{Shape: wall}}})
	leg := func(from float64) steer.Piece {
		return steer.Piece{Start: model.Reference{Position: r3.Vector{X: from}, Velocity: r3.Vector{X: 0.5}}, Duration: 12}
	}
	// The ball of 2 m meets the wall 8 m along, 16 s after the pieces begin.
	if until := space.ClearUntil([]steer.Piece{leg(0), leg(6)}, 100); !(until <= 116 && until > 115.9) {
		t.Errorf("clear until %g s", until)
	}
	if until := space.ClearUntil([]steer.Piece{leg(0)}, 100); !math.IsInf(until, 1) {
		t.Errorf("a clear piece is clear only until %g s", until)
	}
	if at, contact := space.FirstContact(leg(6), 112); contact.Obstacle != 0 || math.Abs(at.X-8) > 0.05 {
		t.Errorf("the first contact is %+v at %v", contact, at)
	}
}
