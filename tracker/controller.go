// Package tracker runs a bound's controller, on a vehicle or in simulation.
//
// A Controller is what a control loop calls. It never allocates, never returns a
// control past the model's limits, and says when the guarantee no longer holds.
// Fly integrates the vehicle's full nonlinear equations under that controller,
// in the scene's frame, and reports whatever the proof says cannot happen.
package tracker

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/proof"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/model"
)

// Source gives the planner's state at each time. A *planner.Plan is one.
//
// For a bound that smooths its plans, it must be at rest until time zero, and what it has
// said of the past must stand. One that ends in motion must be a Path.
type Source interface {
	At(t float64) model.Reference
}

// law is a bound's V and K. It does not allocate.
type law interface {
	// value returns V at a relative state. The other methods are about the last state that it was given.
	value(relative []float64) float64
	// bracket returns the least and the most that V is at the true state, if that one was measured.
	bracket(v float64) (least, most float64)
	// control fills u with K, for a reference, at the time of the step. It reports whether it had to hold K within the limits.
	control(u []float64, ref model.Reference, t float64) (limited bool)
	// strain is what a flight at its worst drives up.
	strain(relative []float64) float64
}

// Controller evaluates a bound's V and K along a reference. It belongs to one goroutine.
//
// A multirotor's controller remembers its steps. A step at an earlier time than the last begins a new flight.
type Controller struct {
	reference *reference
	model     *model.Model
	states    int
	trim      []float64 // of the controls
	law       law
	// multirotor is the law, if it is one.
	multirotor *multirotorLaw
	limits     dynamics.ControlLimits
	// period and delay are the longest that the bound covers, and last the time of the last step.
	period, delay, last float64

	relative, control []float64
}

// NewController returns the controller of a bound, for following a source.
func NewController(b *bounds.Bound, source Source) *Controller {
	vehicle, sys := b.Model().Dynamics()
	c := &Controller{
		reference: newReference(b, source), model: b.Model(), states: len(vehicle.States), trim: sys.TrimControls, limits: sys.ControlLimits(),
		period: (1 + proof.Jitter) / b.Rate(), delay: (1 + proof.Jitter) * sys.Delay, last: math.NaN(),
		relative: make([]float64, len(sys.States)), control: make([]float64, len(sys.Controls)),
	}
	if sys.Multirotor == nil {
		c.law = newPolynomialLaw(b)
	} else {
		c.multirotor = newMultirotorLaw(b, c.reference)
		c.law = c.multirotor
	}
	return c
}

// Step returns the control for a state that is measured at time t. The state
// has a value for each of the model's States, in the scene's frame.
func (c *Controller) Step(t float64, state []float64) Command { return c.StepMeasured(t, t, state) }

// StepMeasured is Step at time t, for a state that was true at an earlier time.
// The state is compared with the reference of that time.
func (c *Controller) StepMeasured(t, measuredAt float64, state []float64) Command {
	now := c.reference.At(t)
	if len(state) != c.states || !finite(t-measuredAt) || measuredAt > t {
		if c.multirotor != nil {
			c.multirotor.entered = false // trim is not the control that its proof is about
		}
		return c.fallBack(now, math.Inf(1), Invalid)
	}
	then := now
	if measuredAt != t {
		then = c.reference.At(measuredAt)
	}
	command := c.follow(t, then, state)
	if c.multirotor != nil {
		c.multirotor.send(&command, t, then)
	}
	command.Reference, command.Overdue, c.last = now, t-c.last > c.period, t
	if t-measuredAt > c.delay && (command.Status == Inside || command.Status == Uncertain) {
		command.Status = Late
	}
	return command
}

// follow answers a state that was measured against a reference, at the time t. It changes no memory.
func (c *Controller) follow(t float64, ref model.Reference, state []float64) Command {
	v := c.value(ref, state)
	if !finite(floats.Sum(c.relative)) {
		return c.fallBack(ref, math.Inf(1), Invalid)
	}
	limited := c.law.control(c.control, ref, t)
	if !finite(v) {
		v = math.Inf(1)
	}
	if !finite(floats.Sum(c.control)) { // K overflows, or is singular, this far out
		return c.fallBack(ref, v, Outside)
	}
	least, most := c.law.bracket(v)
	command := Command{Control: c.control, Reference: ref, V: v, WorstV: most, Status: Outside, Saturated: c.saturate() || limited}
	if most <= 1 {
		command.Status = Inside
	} else if least <= 1 {
		command.Status = Uncertain
	}
	return command
}

// value returns V, and leaves the relative state in c.
func (c *Controller) value(ref model.Reference, state []float64) float64 {
	c.model.Relative(c.relative, state, ref)
	return c.law.value(c.relative)
}

func (c *Controller) fallBack(ref model.Reference, v float64, status Status) Command {
	copy(c.control, c.trim)
	return Command{Control: c.control, Reference: ref, V: v, WorstV: math.Inf(1), Status: status, Saturated: true}
}

// usage returns the largest share of any control limit's room that u takes.
func (c *Controller) usage(u []float64) float64 { return c.limits.Usage(u, c.trim) }

// saturate draws the control towards trim until it keeps every limit, and reports whether it had to.
func (c *Controller) saturate() bool {
	used := c.usage(c.control)
	if used <= dynamics.FullUsage {
		return false
	}
	share := 0.0
	if finite(used) {
		share = dynamics.FullUsage / used
	}
	for j, trim := range c.trim {
		c.control[j] = trim + share*(c.control[j]-trim)
	}
	return true
}

func finite(x float64) bool { return x-x == 0 }
