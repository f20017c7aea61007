package tracker

import (
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/floats"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/scenarios"
)

// watch judges each instant of a flight. It knows nothing of the plan's keepout.
type watch struct {
	flight   Flight
	diverged bool

	sys      *dynamics.System
	position []int
	attitude *expr.Evaluator
	rooms    *expr.Evaluator
	room     []float64
	// limited is the relative state as the limits see it. own has the place in it of each state that is not followed, or −1.
	limited []float64
	own     []int

	obstacles []collision.Obstacle
	world     collision.World
	body      r3.Vector
	last      pose
	// gap is at most the body's distance to any solid at the last pose. It is NaN before the first.
	gap float64
}

type pose struct{ centre, attitude r3.Vector }

func newWatch(scene *scenarios.Scene, b *bounds.Bound) *watch {
	vehicle, sys := b.Model().Dynamics()
	upright := b.Planning().Upright
	w := &watch{
		flight: Flight{PeakError: make([]float64, len(sys.Position)), LeastDistance: math.Inf(1)},
		sys:    sys, position: vehicle.Position, attitude: expr.Compile(vehicle.States, vehicle.Attitude[:]...).Evaluator(),
		rooms: sys.Compile(sys.Rooms()...).Evaluator(), room: make([]float64, len(sys.Limits)),
		obstacles: scene.Obstacles, body: scene.Body, gap: math.NaN(),
	}
	w.limited = make([]float64, len(sys.States))
	for i := range vehicle.States {
		if w.own = append(w.own, vehicle.RelativeIndex(i)); slices.Contains(vehicle.Followed(), i) {
			w.own[i] = -1
		}
	}
	if upright && w.body.Z != 0 { // seen from the side
		w.body = r3.Vector{X: w.body.X, Y: w.body.Z}
	}
	w.world.Reset(collision.Space{Obstacles: scene.Obstacles, Floor: scene.Floor, Ceiling: scene.Ceiling, Planar: scene.Planar, Upright: upright})
	return w
}

// isNew reports whether the flight has no violation of that kind yet.
func (w *watch) isNew(kind ViolationKind) bool {
	return !slices.ContainsFunc(w.flight.Violations, func(v Violation) bool { return v.Kind == kind })
}

func (w *watch) report(kind ViolationKind, t float64, detail string) {
	w.flight.Violations = append(w.flight.Violations, Violation{kind, t, detail})
}

// judge takes the controller that has just given the command.
func (w *watch) judge(t float64, state []float64, c *Controller, command Command) {
	f := &w.flight
	if w.diverged = !(floats.Norm(c.relative, math.Inf(1)) < 1e7 && finite(command.V)); w.diverged {
		w.report(Diverged, t, "the state diverged")
		return
	}
	f.PeakV, f.PeakControl = max(f.PeakV, command.V), max(f.PeakControl, c.usage(command.Control))
	for axis, i := range w.sys.Position {
		f.PeakError[axis] = max(f.PeakError[axis], math.Abs(c.relative[i]))
	}
	if command.V > 1 && w.isNew(BoundBroken) {
		w.report(BoundBroken, t, "V passed 1")
	}
	copy(w.limited, c.relative)
	for i, k := range w.own {
		if k >= 0 { // feed-forward measures it from a trim that moves, and a limit stays put
			w.limited[k] = state[i]
		}
	}
	w.rooms.Eval(w.room, w.limited, command.Control)
	for l := range w.sys.Limits {
		switch limit := &w.sys.Limits[l]; {
		case limit.OnControls && command.Saturated && w.room[l] < 1e-6 && w.isNew(ControlLimit):
			w.report(ControlLimit, t, "K passed the limit "+limit.Name)
		case !limit.OnControls && !(w.room[l] >= 0) && w.isNew(StateLimit):
			w.report(StateLimit, t, "the state passed the limit "+limit.Name)
		}
	}

	var centre, attitude [3]float64
	for axis, i := range w.position {
		centre[axis] = state[i]
	}
	if w.attitude.Eval(attitude[:], state); !finite(floats.Sum(attitude[:])) { // no distance could be measured
		w.diverged = true
		w.report(Diverged, t, "the attitude is undefined")
		return
	}
	w.moveTo(t, pose{r3.Vector{X: centre[0], Y: centre[1], Z: centre[2]}, r3.Vector{X: attitude[0], Y: attitude[1], Z: attitude[2]}})
}

// moveTo follows the body from the last pose. It measures only where the least
// distance could fall, and halves any move that could have jumped a solid.
func (w *watch) moveTo(t float64, next pose) {
	const touching = 1e-6 // metres
	turn := next.attitude.Sub(w.last.attitude).Abs()
	moved := next.centre.Distance(w.last.centre) + w.body.Norm()/2*(turn.X+turn.Y+turn.Z)
	if w.gap-moved >= w.flight.LeastDistance || w.flight.LeastDistance == 0 {
		w.last, w.gap = next, w.gap-moved
		return
	}
	gap, solid := w.world.BodyDistance(w.body, next.centre, next.attitude)
	if gap > touching && w.gap+gap < moved {
		w.moveTo(t, pose{w.last.centre.Add(next.centre).Mul(0.5), w.last.attitude.Add(next.attitude).Mul(0.5)})
		w.moveTo(t, next)
		return
	}
	if gap <= touching/10 || gap <= touching && w.gap+gap < moved {
		gap = 0
	}
	if w.last, w.gap = next, gap; gap < w.flight.LeastDistance {
		w.flight.LeastDistance, w.flight.Nearest = gap, w.name(solid)
	}
	if gap == 0 {
		w.report(Contact, t, "the body touched "+w.flight.Nearest)
	}
}

func (w *watch) name(solid collision.Contact) string {
	switch i := solid.Obstacle; {
	case i == collision.Floor:
		return "the floor"
	case i == collision.Ceiling:
		return "the ceiling"
	case i < 0:
		return "a solid"
	case w.obstacles[i].Name != "":
		return fmt.Sprintf("obstacles[%d] %q", i, w.obstacles[i].Name)
	}
	return fmt.Sprintf("obstacles[%d]", solid.Obstacle)
}
