package offboard

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r3"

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

	steps    []Step
	timing   Timing
	breaches []string
}

// enter begins the flight if a state is inside the bound about its own position, whatever the noise. Until then it holds the vehicle still.
func (s *Session) enter(ctx context.Context, m measurement, b beat) {
	command := tracker.NewController(s.bound, &course{start: m.position}).StepMeasured(b.time, b.measuredAt, s.vehicle.state(m))
	motion := fmt.Sprintf("at %.2f m/s and tilted by %.0f°", m.velocity.Norm(), angle.Degrees(math.Acos(math.Cos(m.angles.X)*math.Cos(m.angles.Y))))
	switch {
	case command.Status == tracker.Inside:
		s.engage(ctx, m)
	case command.V > 1:
		s.end(LeftBound, fmt.Sprintf("the vehicle is not hovering inside the bound: V is %.3g, %s", command.V, motion))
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
	f := &flight{epoch: m.time, origin: s.opts.Origin, heading: m.angles.Z, found: make(chan Route, 1)}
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
		f.steps = append(f.steps, step)
		s.end(LeftBound, fmt.Sprintf("V passed 1: it is %.4g, at %.2f m from the reference", command.V, m.position.Distance(step.Reference)))
		return
	}
	if step.Control = slices.Clone(command.Control); !f.arrived || step.Time < f.arrivesAt+holdLogged {
		f.steps = append(f.steps, step)
	}
	reached, strayed := s.command(command.Control, f.heading), 0.0
	if !s.router.anyHeading {
		strayed = math.Abs(wrap(step.Heading - f.heading))
	}
	s.breach(b.late, "a state was older than the bound's delay")
	s.breach(b.overdue && f.timing.Steps > 1, "two setpoints were farther apart than the bound's rate allows")
	s.breach(!reached, "the controller asked for more thrust than the autopilot has")
	s.breach(f.course.plan != nil && strayed > headingRoom, "the heading strayed farther than the plan leaves room for")
	if f.course.plan == nil {
		s.prepare(step.Time, b.time-s.steppedAt, command, strayed)
	} else {
		s.follow(step.Time)
	}
}

// breach warns, the first time, of something that the proof does not cover. The flight goes on.
func (s *Session) breach(happened bool, what string) {
	if f := s.flight; happened && !slices.Contains(f.breaches, what) {
		f.breaches = append(f.breaches, what)
		s.opts.Say("warning: " + what + ", so the guarantee does not cover this flight")
	}
}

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
	case command.Status == tracker.Inside && strayed < headingRoom/2 && s.recent.telling():
		duration := tracker.Flown(s.bound, f.route.Plan).Duration()
		f.course.plan, f.course.begins, f.arrivesAt = f.route.Plan, t, t+duration
		s.opts.Say(fmt.Sprintf("flying %.1f m, in %.1f s", f.route.Plan.Length(), duration))
	case t > f.readyAt+patience:
		s.end(LeftBound, fmt.Sprintf("the vehicle did not settle inside the bound: V may be %.3g, and the heading is off by %.0f°", command.WorstV, angle.Degrees(strayed)))
	}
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
