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
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/poly"
	"github.com/tubeplan/tubeplan/model"
)

// Source gives the planner's state at each time. A *planner.Plan is one.
//
// For a bound that smooths its plans, it must be at rest until time zero, and what it has
// said of the past must stand. One that ends in motion must be a Path.
type Source interface {
	At(t float64) model.Reference
}

// Controller evaluates a bound's V and K along a reference. It belongs to one goroutine.
type Controller struct {
	reference   *reference
	model       *model.Model
	states      int
	trim        []float64 // of the controls
	law         *proof.Candidate
	basis       *poly.Basis
	feedforward *expr.Evaluator
	// gains has the schedule of each control, if there is one.
	gains  [][]float64
	limits dynamics.ControlLimits
	// period and delay are the longest that the bound covers, and last the time of the last step.
	period, delay, last float64
	blur                proof.Blur

	relative, w, monomials, control []float64
}

// NewController returns the controller of a bound, for following a source.
func NewController(b *bounds.Bound, source Source) *Controller {
	vehicle, sys := b.Model().Dynamics()
	law, n := b.Candidate(), len(sys.States)
	c := &Controller{
		reference: newReference(b, source), model: b.Model(), states: len(vehicle.States), trim: sys.TrimControls,
		law: law, basis: law.Space().Basis, feedforward: expr.Compile(sys.States, sys.Feedforward...).Evaluator(),
		limits:   sys.ControlLimits(),
		relative: make([]float64, n), w: make([]float64, n), control: make([]float64, len(sys.Controls)),
	}
	c.period, c.delay, c.last, c.blur = (1+proof.Jitter)/law.Rate, (1+proof.Jitter)*sys.Delay, math.NaN(), law.Blur(sys)
	if schedule := b.Model().Schedule(); schedule != nil {
		for _, name := range sys.Controls {
			c.gains = append(c.gains, schedule.Gains[name])
		}
	}
	terms := len(law.V)
	for _, feedback := range law.Feedback {
		terms = max(terms, len(feedback))
	}
	c.monomials = make([]float64, terms)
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
		return c.fallBack(now, math.Inf(1), Invalid)
	}
	then := now
	if measuredAt != t {
		then = c.reference.At(measuredAt)
	}
	command := c.follow(then, state)
	command.Reference, command.Overdue, c.last = now, t-c.last > c.period, t
	if t-measuredAt > c.delay && (command.Status == Inside || command.Status == Uncertain) {
		command.Status = Late
	}
	return command
}

func (c *Controller) follow(ref model.Reference, state []float64) Command {
	v := c.value(ref, state)
	if !finite(floats.Sum(c.relative)) {
		return c.fallBack(ref, math.Inf(1), Invalid)
	}
	c.feedforward.Eval(c.control, c.relative)
	for j, feedback := range c.law.Feedback {
		c.control[j] += floats.Dot(feedback, c.monomials[:len(feedback)])
	}
	for j, gains := range c.gains {
		c.control[j] += dynamics.Moved(gains, ref.Velocity, ref.Accel)
	}
	if !finite(v) {
		v = math.Inf(1)
	}
	if !finite(floats.Sum(c.control)) { // K overflows, or is singular, this far out
		return c.fallBack(ref, v, Outside)
	}
	spread := c.blur.Spread(c.w)
	command := Command{Control: c.control, Reference: ref, V: v, WorstV: v + spread, Status: Outside, Saturated: c.saturate()}
	if command.WorstV <= 1 {
		command.Status = Inside
	} else if v-spread <= 1 {
		command.Status = Uncertain
	}
	return command
}

// value returns V, and leaves the relative state and its monomials in c.
func (c *Controller) value(ref model.Reference, state []float64) float64 {
	c.model.Relative(c.relative, state, ref)
	c.law.Coordinates(c.w, c.relative)
	c.basis.Monomials(c.monomials, c.w)
	return floats.Dot(c.law.V, c.monomials[:len(c.law.V)])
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
