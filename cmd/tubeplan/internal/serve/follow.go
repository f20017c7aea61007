package serve

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/tracker"
)

// maxSamples is the most that one reply holds.
const maxSamples = 100_000

var errNoPlan = errors.New("there is no plan yet")

// sample is the planner's state and input at a time.
type sample struct {
	Time     float64   `json:"t"`
	Position []float64 `json:"position"`
	Velocity []float64 `json:"velocity"`
	Accel    []float64 `json:"accel"`
	Heading  float64   `json:"heading"`
	TurnRate float64   `json:"turn_rate"`
}

// Stepped is the controller's answer. A V is null if it is not finite.
type Stepped struct {
	Control   []float64 `json:"control"`
	V         *float64  `json:"V"`
	WorstV    *float64  `json:"worst_V"`
	Saturated bool      `json:"saturated"`
	Overdue   bool      `json:"overdue,omitempty"`
	Reference sample    `json:"reference"`
	// Force is what a multirotor is asked for.
	Force []float64 `json:"force,omitempty"`
}

func (j *job) dims() int { return j.bound.Planning().Dims }

func (j *job) numbers(v r3.Vector) []float64 { return []float64{v.X, v.Y, v.Z}[:j.dims()] }

func (j *job) sampleOf(t float64, ref model.Reference) sample {
	return sample{t, j.numbers(ref.Position), j.numbers(ref.Velocity), j.numbers(ref.Accel), ref.Heading, ref.TurnRate}
}

// clamped takes a time past the end of a path as its end.
type clamped struct{ tracker.Path }

func (c clamped) At(t float64) model.Reference { return c.Path.At(min(t, c.Duration())) }

// sample reads the reference along the plan, or along the pilot's course without moving its clock.
func (s *server) sample(_ context.Context, r *request) (reply, error) {
	var source tracker.Source
	var from, to float64
	switch {
	case s.pilot != nil:
		course := s.pilot.Course()
		begins, lap := course.Hold()
		source, from, to = tracker.Reference(s.bound, course), s.clock, max(begins+s.bound.Smoothing().Memory(), s.clock)+lap
	case s.plan != nil:
		source, to = clamped{s.plan.flown}, s.plan.flown.Duration()
	default:
		return reply{}, errNoPlan
	}
	var answer reply
	for _, t := range sampleTimes(r, from, to) {
		answer.Samples = append(answer.Samples, s.sampleOf(t, source.At(t)))
	}
	return answer, r.Err()
}

func sampleTimes(r *request, from, to float64) (times []float64) {
	at, every := r.Optional("t"), r.Optional("every")
	switch {
	case at.Present() == every.Present():
		r.Failf(`give one of "t" and "every"`)
	case at.IsList() && (at.Len() == 0 || at.Len() > maxSamples):
		at.Failf("must have from 1 to %d times", maxSamples)
	case at.IsList():
		return at.Numbers()
	case at.Present():
		return []float64{at.Number()}
	case !(every.Number() > 0 && (to-from)/every.Number() < maxSamples):
		every.Failf("must be over %.3g s, for at most %d samples", (to-from)/maxSamples, maxSamples)
	default:
		for k, period := 0.0, every.Number(); k < maxSamples && from+k*period < to; k++ {
			times = append(times, from+k*period)
		}
		return append(times, to)
	}
	return nil
}

func (s *server) step(_ context.Context, r *request) (reply, error) {
	t, state := r.Required("t").Number(), readState(r.Required("state"), s.bound.Model().States())
	measuredAt := t
	if at := r.Optional("measured_at"); at.Present() {
		if measuredAt = at.Number(); measuredAt > t {
			at.Failf("is after t, %g: a state cannot come from the future", t)
		}
	}
	switch {
	case r.Err() != nil:
		return reply{}, r.Err()
	case s.controller == nil:
		return reply{}, errNoPlan
	}
	c := s.controller.StepMeasured(t, measuredAt, state)
	s.clock = max(s.clock, t)
	answer := reply{Status: c.Status.String(),
		Stepped: &Stepped{Control: c.Control, V: ifFinite(c.V), WorstV: ifFinite(c.WorstV), Saturated: c.Saturated, Overdue: c.Overdue, Reference: s.sampleOf(t, c.Reference)}}
	if c.Force != (r3.Vector{}) {
		answer.Force = s.numbers(c.Force)
		if c.Status == tracker.Outside && c.V <= 1 {
			answer.Warning = "the flight has not begun within the bound's entry, or has left the bound since: hover steadily at the reference"
		}
	}
	if c.Status == tracker.Late {
		answer.Warning = fmt.Sprintf("the state is %.4g s old, and the bound covers a delay of %g s", t-measuredAt, s.bound.Model().Conditions().Delay)
	}
	if s.plan != nil {
		if s.plan.stepTo(t); t > s.plan.flown.Duration() {
			answer.Warning = "the plan has ended, and nothing is promised past its end"
		}
	}
	return answer, nil
}

func ifFinite(x float64) *float64 {
	if x-x != 0 {
		return nil
	}
	return &x
}

func readState(n document.Node, names []string) []float64 {
	if n.Len() != len(names) {
		n.Failf("needs %d numbers, %v, and has %d", len(names), names, n.Len())
	}
	state := make([]float64, len(names))
	for i, item := range n.List() {
		state[i] = numberOrNaN(item)
	}
	return state
}

// numberOrNaN takes null as a measurement that is not finite, which JSON cannot write.
func numberOrNaN(n document.Node) float64 {
	if n.IsNull() {
		return math.NaN()
	}
	return n.Number()
}
