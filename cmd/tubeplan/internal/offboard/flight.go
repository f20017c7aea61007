package offboard

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/audit"
	"github.com/tubeplan/tubeplan/internal/geometry/angle"
	"github.com/tubeplan/tubeplan/tracker"
)

const (
	// turnRate is how fast the vehicle is turned before a plan that needs it, in rad/s.
	turnRate = 0.35
	// patience is how long a vehicle may take to settle, after the switch and before its plan, in seconds.
	patience = 5.0
	// holdLogged is how much of the hold at the goal is logged, in seconds.
	holdLogged = 600.0
)

// flight is the time within the bound. The vehicle holds its place while a route is found, flies that, and holds at the goal.
type flight struct {
	// epoch is the autopilot's time at the flight's time zero, and origin its local origin in the scene.
	epoch  float64
	origin r3.Vector
	// heading is the one that is commanded.
	heading    float64
	course     course
	controller *tracker.Controller

	found chan Route
	route *Route
	// readyAt is when the route was found and any turn commanded, and arrivesAt when the reference comes to rest at the goal.
	readyAt, arrivesAt float64
	arrived            bool

	steps  []Step
	timing Timing
	// The auditor has made that many findings. left says that the last step was outside the bound.
	auditor  *audit.Auditor
	findings int
	breaches []string
	left     bool
	// bestAccuracy is the least that the estimator has given.
	bestAccuracy accuracy
}

// enter begins the flight if a state is inside the bound about its own position, whatever the noise. Until then it holds the vehicle still.
func (s *Session) enter(ctx context.Context, m measurement, b beat) {
	command := tracker.NewController(s.bound, &course{start: m.position}).StepMeasured(b.time, b.measuredAt, s.vehicle.state(m))
	motion := fmt.Sprintf("at %.2f m/s and tilted by %.0f°", m.velocity.Norm(), angle.Degrees(m.tilt()))
	switch {
	case command.Status == tracker.Inside:
		s.engage(ctx, m)
	case command.V > 1:
		s.end(LeftBound, fmt.Sprintf("the vehicle is not hovering inside the bound: V is %s, %s", aboveOne(command.V), motion))
	case b.time < s.standby.relievedAt+patience:
		s.hold(m, b)
	case s.recent.alwaysLate():
		s.end(Slow, s.tooSlow())
	default:
		s.end(LeftBound, "the vehicle did not come to a hover that the bound may be entered from: it is "+motion)
	}
}

// engage begins the flight from where the vehicle is.
func (s *Session) engage(ctx context.Context, m measurement) {
	f := &flight{
		epoch: m.time, origin: s.opts.Origin, heading: m.angles.Z, found: make(chan Route, 1),
		auditor: audit.New(s.bound.Model()), bestAccuracy: s.health.accuracy(),
	}
	if f.course.start = f.origin.Add(m.position); s.opts.AtStart {
		f.course.start = s.router.scene.Start.Position
		f.origin = f.course.start.Sub(m.position)
	}
	f.controller, s.flight = tracker.NewController(s.bound, &f.course), f
	start := f.course.start
	s.opts.Say("in offboard: planning from " + place(start))
	go func() { f.found <- s.router.find(ctx, start, m.angles.Z) }()
}

// fly takes one step, or ends the flight.
func (s *Session) fly(m measurement, b beat) {
	f := s.flight
	m.position = m.position.Add(f.origin)
	step := Step{Time: b.time - f.epoch, MeasuredAt: m.time - f.epoch, State: s.vehicle.state(m), Heading: wrap(m.angles.Z)}
	command := f.controller.StepMeasured(step.Time, step.MeasuredAt, step.State)
	step.V, step.Reference = command.V, command.Reference.Position
	f.timing.add(b)
	if command.V > 1 || command.Status == tracker.Outside { // an invalid state has an infinite V
		step.Control = s.vehicle.trim
		f.steps, f.left = append(f.steps, step), true
		s.watch(step, b)
		s.end(LeftBound, departure(command.V, m.position.Distance(step.Reference)))
		return
	}
	if step.Control = slices.Clone(command.Control); !f.arrived || step.Time < f.arrivesAt+holdLogged {
		f.steps = append(f.steps, step)
	}
	reached, strayed := s.command(command.Control, f.heading), 0.0
	if !s.router.anyHeading {
		strayed = math.Abs(wrap(step.Heading - f.heading))
	}
	s.watch(step, b)
	s.breach(command.Saturated, "the controller had to hold its command within the model's limits")
	s.breach(!reached, "the controller asked for more thrust than the autopilot has")
	s.breach(f.course.plan != nil && strayed > headingRoom, "the heading strayed farther than the plan leaves room for")
	if f.course.plan == nil {
		s.prepare(step.Time, b.time-s.steppedAt, command, strayed)
	} else {
		s.follow(step.Time)
	}
}

// departure says how the vehicle left the bound. The tube may be narrower than V ≤ 1, in its corners.
func departure(v, distance float64) string {
	if v > 1 {
		return fmt.Sprintf("V passed 1: it is %s, at %.2f m from the reference", aboveOne(v), distance)
	}
	return fmt.Sprintf("the vehicle left its tube, at %.2f m from the reference", distance)
}

// aboveOne rounds up, so that a V above 1 never reads as 1.
func aboveOne(v float64) string { return fmt.Sprintf("%.4g", max(v, 1.001)) }

// prepare waits for the route and turns to its heading. The plan begins only from a state that is inside the bound whatever the noise.
func (s *Session) prepare(t, dt float64, command tracker.Command, strayed float64) {
	f := s.flight
	if f.route == nil {
		select {
		case route := <-f.found:
			f.route, f.readyAt = &route, t
		default:
			return
		}
		if f.route.Plan != nil && f.route.Heading != f.heading {
			s.opts.Say(fmt.Sprintf("turning by %.0f°, since no plan was found for the body at its heading", angle.Degrees(math.Abs(f.route.Heading-f.heading))))
		}
	}
	switch most := turnRate * dt; {
	case f.route.Plan == nil:
		s.end(NoPlan, f.route.Status.String()+": "+f.route.Reason)
	case f.heading != f.route.Heading:
		f.heading, f.readyAt = min(max(f.route.Heading, f.heading-most), f.heading+most), t
	case command.Status == tracker.Inside && strayed < headingRoom/2 && s.recent.telling() && s.health.doubt() == "":
		duration := tracker.Flown(s.bound, f.route.Plan).Duration()
		f.course.plan, f.course.begins, f.arrivesAt = f.route.Plan, t, t+duration
		s.opts.Say(fmt.Sprintf("flying %.1f m, in %.1f s", f.route.Plan.Length(), duration))
	case t > f.readyAt+patience:
		s.end(s.unsettled(command, strayed))
	}
}

// unsettled says what kept the plan from beginning.
func (s *Session) unsettled(command tracker.Command, strayed float64) (Cause, string) {
	switch {
	case s.health.doubt() != "":
		return Invalid, s.health.doubt()
	case command.Status == tracker.Uncertain:
		return LeftBound, "the vehicle did not settle: it is so near the edge of the bound that the noise may hide that it is outside"
	case strayed >= headingRoom/2:
		return LeftBound, fmt.Sprintf("the vehicle did not settle: its heading is off by %.0f°", angle.Degrees(strayed))
	}
	return Slow, s.tooSlow()
}

// follow watches for the arrival, and for the end of the hold.
func (s *Session) follow(t float64) {
	switch f := s.flight; {
	case !f.arrived && t >= f.arrivesAt:
		f.arrived = true
		s.opts.Say("arrived: holding at the goal")
	case f.arrived && s.opts.Hold > 0 && t >= f.arrivesAt+s.opts.Hold:
		s.end(Held, fmt.Sprintf("it held at the goal for %g s", s.opts.Hold))
	}
}
