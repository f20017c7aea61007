package tracker

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/floats"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/scenarios"
)

const (
	samplesPerSecond = 100
	// instant is the time within which two events count as one, in seconds.
	instant = 1e-9
)

// Simulator flies a vehicle a stretch at a time, for a reference that is decided
// as the flight goes. It integrates by the classical Runge–Kutta method.
type Simulator struct {
	opts       Options
	vehicle    *dynamics.Vehicle
	controller *Controller
	equations  *expr.Evaluator
	watch      *watch
	wind       windField
	adversary  *adversary
	link       link
	attitude   *attitudeLoop // or nil
	longest    float64       // step, in seconds

	now             float64
	state           []float64
	ref             model.Reference // at now
	samples         int             // how many have been taken
	sampled         float64         // the time of the last sample
	stages          [4][]float64
	trial, measured []float64
	// uphill is the gradient of V by the state, at now, if a flight at its worst needs it.
	uphill []float64
}

// NewSimulator places the vehicle at a reference, at time zero. The scene holds
// every solid that is really there.
func NewSimulator(scene *scenarios.Scene, b *bounds.Bound, start model.Reference, opts Options) (*Simulator, error) {
	if scene == nil || b == nil {
		return nil, errors.New("a flight needs a scene and a bound")
	}
	if err := errors.Join(opts.Validate(), scene.Validate()); err != nil {
		return nil, err
	}
	plant, err := opts.plant(b)
	if err != nil {
		return nil, err
	}
	vehicle, sys := plant.Dynamics()
	if scene.Model != "" && scene.Model != b.ModelName() {
		return nil, fmt.Errorf("the scene is for the model %q, and the bound for %q", scene.Model, b.ModelName())
	}
	if opts.Start == nil {
		opts.Start = sys.Trim
	}
	if len(opts.Start) != len(sys.States) || !finite(floats.Sum(opts.Start)) {
		return nil, fmt.Errorf("a start needs a finite number for each of %v", sys.States)
	}
	if b.Lag() > 0 {
		if b.Planning().Kind == model.DoubleIntegrator && start.Velocity != (r3.Vector{}) {
			return nil, errors.New("the bound smooths its plans, so a flight must start at rest")
		}
		start = model.Reference{Position: start.Position}
	}
	facing := start
	if vehicle.OwnFrame {
		facing.Heading = scene.Start.Heading
	}
	s := &Simulator{
		opts: opts, vehicle: vehicle, controller: NewController(b, waiting(start)),
		equations: vehicle.Compile(vehicle.Equations...).Evaluator(),
		watch:     newWatch(scene, b), wind: newWindField(opts.Wind, b.Planning().Dims), longest: longestStep(b),
		state: b.Model().Absolute(opts.Start, facing), ref: start,
		adversary: newAdversary(opts, plant, vehicle), trial: make([]float64, len(vehicle.States)),
	}
	if s.attitude = newAttitudeLoop(vehicle.Multirotor, s.state); s.attitude != nil && opts.Rate == 0 && opts.Delay == 0 {
		opts.Rate = 1000 // which stands for continuous control, as a multirotor's is always held
	}
	s.link, s.measured, s.uphill = newLink(opts, s.longest), slices.Clone(s.trial), slices.Clone(s.trial)
	for k := range s.stages {
		s.stages[k] = slices.Clone(s.trial)
	}
	s.arrive()
	return s, nil
}

// waiting is the source of a flight that has not begun.
type waiting model.Reference

func (w waiting) At(float64) model.Reference { return model.Reference(w) }

// State returns a copy of the vehicle's state.
func (s *Simulator) State() []float64 { return slices.Clone(s.state) }

// Advance flies on to a time. The source's input should not jump on the way, or
// the integrator loses its order there. A flight that has diverged stays put.
func (s *Simulator) Advance(ctx context.Context, source Source, until float64) error {
	if !finite(until) {
		return fmt.Errorf("a flight cannot go on until %g s", until)
	}
	s.controller.reference.continueOn(source)
	for s.now < until && !s.watch.diverged {
		if err := ctx.Err(); err != nil {
			return err
		}
		next := float64(s.samples) / samplesPerSecond
		if s.link.sampled() {
			next = min(next, s.link.next())
		}
		if next > until-instant {
			next = until
		}
		for steps := math.Ceil((next - s.now) / s.longest); steps > 0 && !s.watch.diverged; steps-- {
			s.step(next - (next-s.now)*(steps-1)/steps)
			s.arrive()
		}
	}
	return nil
}

// Finish takes the last sample, and sums up the flight.
func (s *Simulator) Finish() Flight {
	if s.now > s.sampled && !s.watch.diverged {
		s.sample(s.command())
	}
	flight := s.watch.flight
	flight.Duration = s.now
	flight.PeakError, flight.Violations = slices.Clone(flight.PeakError), slices.Clone(flight.Violations)
	return flight
}

func (s *Simulator) step(to float64) {
	h, k := to-s.now, &s.stages
	wind := s.wind.at(s.now+h/2, s.windward)
	s.adversary.chooseUnknowns(s.now+h/2, func() float64 { return s.rise(s.acting(s.ref, s.state, 0)) })
	middle, end := s.controller.reference.At(s.now+h/2), s.controller.reference.At(to)
	s.rates(k[0], 0, s.ref, s.state, wind)
	s.rates(k[1], h/2, middle, floats.AddScaledTo(s.trial, s.state, h/2, k[0]), wind)
	s.rates(k[2], h/2, middle, floats.AddScaledTo(s.trial, s.state, h/2, k[1]), wind)
	s.rates(k[3], h, end, floats.AddScaledTo(s.trial, s.state, h, k[2]), wind)
	for i := range s.state {
		s.state[i] += h / 6 * (k[0][i] + 2*k[1][i] + 2*k[2][i] + k[3][i])
	}
	if s.attitude != nil {
		s.attitude.advance(s.state, s.link.acting.control, h)
	}
	s.now, s.ref = to, end
}

// rates are those of a state that is so many seconds into a step.
func (s *Simulator) rates(out []float64, after float64, ref model.Reference, state []float64, wind [3]float64) {
	s.equations.Eval(out, state, s.acting(ref, state, after), s.adversary.values)
	for axis, i := range s.vehicle.Position {
		out[i] += wind[axis]
	}
}

// measure returns the controller's answer to a state with the noise on it.
func (s *Simulator) measure(ref model.Reference, state []float64) Command {
	return s.controller.follow(s.now, ref, floats.AddTo(s.measured, state, s.adversary.errors))
}

// acting returns the control that is in effect.
func (s *Simulator) acting(ref model.Reference, state []float64, after float64) []float64 {
	switch {
	case s.attitude != nil:
		return s.attitude.after(s.link.acting.control, after)
	case s.link.sampled():
		return s.link.acting.control
	}
	return s.measure(ref, state).Control
}

// command takes any sample that is due. It returns V at the true state, with the control that is in force.
func (s *Simulator) command() Command {
	if s.opts.seeksHarm() {
		s.findUphill()
	}
	var seen Command
	if !s.link.sampled() || s.now >= s.link.due()-instant {
		s.adversary.chooseNoise(func() float64 { return s.rise(s.measure(s.ref, s.state).Control) })
		seen = s.measure(s.ref, s.state)
	}
	if s.link.sampled() {
		if seen.Control != nil {
			s.link.send(s.now, s.adversary.delay(s.link.delay), seen)
		}
		seen.Saturated = s.link.deliver(s.now)
		seen.Control = s.link.acting.control
	}
	if seen.V = s.controller.value(s.ref, s.state); !finite(seen.V) {
		seen.V = math.Inf(1)
	}
	return seen
}

// arrive judges the present instant, and does what is due at it.
func (s *Simulator) arrive() {
	command := s.command()
	s.watch.judge(s.now, s.state, s.controller, command)
	if s.now >= float64(s.samples)/samplesPerSecond-instant && !s.watch.diverged {
		s.samples++
		s.sample(command)
	}
}

func (s *Simulator) sample(command Command) {
	if s.sampled = s.now; s.opts.Observe != nil {
		if s.attitude != nil {
			command.Control = s.attitude.asSent(command.Control)
		}
		s.opts.Observe(Sample{s.now, s.ref, s.state, s.controller.relative, command.Control, command.V})
	}
}
