// Package audit says whether a logged run kept to a model's conditions.
//
// Between two rows it encloses each state's rate, for every noise, delay, constant
// and disturbance that is stated. A state that changes by more than that allows,
// over any stretch of the log, shows that the conditions were passed. A run with
// no such stretch is consistent with them, which is evidence and no proof.
//
// The controls that may be in force between two rows are all those that the delay
// allows. Their least and greatest go through the vehicle's actuators first.
package audit

import (
	"context"
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/internal/autopilot"
	"github.com/tubeplan/tubeplan/internal/proof"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
	"github.com/tubeplan/tubeplan/model"
)

// Kind names what a run passed.
type Kind string

// The kinds of finding.
const (
	// Gap is two rows farther apart than the rate allows, and Late a measurement older than the delay. Both are in seconds.
	Gap  Kind = "gap"
	Late Kind = "late"
	// Rose and Fell are a state that went farther that way than the equations and conditions allow.
	Rose Kind = "rose"
	Fell Kind = "fell"
	// Undefined is a row at which a state's equation has no value.
	Undefined Kind = "undefined"
)

// Finding is the worst breach of one kind, for one state if it is about any.
type Finding struct {
	Kind  Kind   `json:"kind"`
	State string `json:"state,omitempty"`
	// From and To are the times of the stretch, and Line that of its last row.
	From float64 `json:"from"`
	To   float64 `json:"to"`
	Line int     `json:"line"`
	// Excess is by how much, beyond all that is allowed.
	Excess float64 `json:"excess"`
}

// Check returns the findings of a run, which has none if it is consistent with the model's conditions.
func Check(ctx context.Context, m *model.Model, steps []Step) ([]Finding, error) {
	a := New(m)
	for _, step := range steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		a.Add(step)
	}
	return a.Findings(), nil
}

// Auditor judges a run step by step, so it can do that while the run goes on.
type Auditor struct {
	conditions model.Conditions
	vehicle    *dynamics.Vehicle
	equations  *expr.Program
	// By state: its noise, and what the wind adds to its rate.
	noise, wind []float64
	unknowns    []interval.Interval

	// steps runs from the first whose control may still act to the latest.
	steps     []Step
	actuators autopilot.Actuators
	// rising and falling have, for each state, the stretch up to now that it has gained most on its limit over.
	rising, falling []stretch
	findings        []Finding
}

type stretch struct{ from, gain float64 }

// New returns an auditor for one run of a model.
func New(m *model.Model) *Auditor {
	v, _ := m.Dynamics()
	n := len(v.States)
	a := &Auditor{
		conditions: m.Conditions(), vehicle: v, equations: v.Compile(v.Equations...),
		wind: make([]float64, n), rising: make([]stretch, n), falling: make([]stretch, n),
	}
	for _, name := range v.States {
		a.noise = append(a.noise, a.conditions.Noise[name])
	}
	for _, i := range v.Position {
		a.wind[i] = a.conditions.Wind
	}
	for _, u := range v.Unknowns {
		a.unknowns = append(a.unknowns, slices.Repeat([]interval.Interval{u.Values()}, len(u.Variables))...)
	}
	return a
}

// Add judges the next step. It keeps the step's slices.
func (a *Auditor) Add(now Step) {
	a.steps = append(a.steps, now)
	if len(a.steps) == 1 {
		a.actuators = autopilot.NewActuators(a.vehicle, now.State, a.noise, now.Control)
		a.judgeTimes(now, now)
		return
	}
	last := a.steps[len(a.steps)-2]
	a.judgeTimes(last, now)
	a.judgeMotion(last, now)
}

// Findings returns those so far, in the order in which they were first seen.
func (a *Auditor) Findings() []Finding { return a.findings }

// note keeps a finding if it is the worst of its kind.
func (a *Auditor) note(f Finding) {
	switch k := slices.IndexFunc(a.findings, func(g Finding) bool { return g.Kind == f.Kind && g.State == f.State }); {
	case k < 0:
		a.findings = append(a.findings, f)
	case f.Excess > a.findings[k].Excess:
		a.findings[k] = f
	}
}

func (a *Auditor) judgeTimes(last, now Step) {
	delay, period := a.conditions.Delay, 1/a.conditions.Rate
	rounding := 2 * (interval.Up(math.Abs(now.Time)) - math.Abs(now.Time))
	if age := now.Time - now.MeasuredAt; age > delay*(1+proof.Jitter)+rounding {
		a.note(Finding{Kind: Late, From: now.MeasuredAt, To: now.Time, Line: now.Line, Excess: age - delay})
	}
	if gap := now.Time - last.Time; gap > period*(1+proof.Jitter)+rounding {
		a.note(Finding{Kind: Gap, From: last.Time, To: now.Time, Line: now.Line, Excess: gap - period})
	}
}

func (a *Auditor) judgeMotion(last, now Step) {
	dt, change := now.MeasuredAt-last.MeasuredAt, make([]float64, len(a.vehicle.States))
	box := make([]interval.Interval, len(a.vehicle.States))
	for i, x := range last.State {
		if change[i] = now.State[i] - x; i == a.vehicle.Heading {
			change[i] = math.Remainder(change[i], 2*math.Pi)
		}
		box[i] = interval.Point(x).Hull(interval.Point(x + change[i])).Add(interval.Symmetric(a.noise[i]))
	}
	box = slices.Concat(box, a.actuators.Through(a.controls(last, now), dt), a.unknowns)
	// A curve strays from its chord by at most a quarter of the time, times the range of its slope.
	for i, rate := range expr.Enclose(a.equations, expr.Intervals{}, box) {
		box[i] = box[i].Add(interval.Symmetric(dt / 4 * (rate.Hi - rate.Lo + 2*a.wind[i])))
	}
	for i, rate := range expr.Enclose(a.equations, expr.Intervals{}, box)[:a.vehicle.Tracked()] {
		if !rate.Finite() {
			a.note(Finding{Kind: Undefined, State: a.vehicle.States[i], From: last.MeasuredAt, To: now.MeasuredAt, Line: now.Line})
			a.rising[i], a.falling[i] = stretch{}, stretch{}
			continue
		}
		a.extend(&a.rising[i], Rose, i, last, now, change[i]-dt*(rate.Hi+a.wind[i]))
		a.extend(&a.falling[i], Fell, i, last, now, dt*(rate.Lo-a.wind[i])-change[i])
	}
}

// controls encloses those that may act between the last two steps. That of a step
// acts from no sooner than the step before, to the delay after the next.
func (a *Auditor) controls(last, now Step) []interval.Interval {
	for len(a.steps) > 2 && a.steps[1].Time+a.conditions.Delay < last.MeasuredAt {
		a.steps = a.steps[1:]
	}
	hull := make([]interval.Interval, len(now.Control))
	for j := range hull {
		hull[j] = interval.Point(a.steps[0].Control[j])
		for k := 1; k < len(a.steps) && a.steps[k-1].Time < now.MeasuredAt; k++ {
			hull[j] = hull[j].Hull(interval.Point(a.steps[k].Control[j]))
		}
	}
	return hull
}

// extend adds a step's gain to a stretch, or starts a new one, as in Kadane's algorithm.
// The noise at its two ends may explain a part.
func (a *Auditor) extend(s *stretch, kind Kind, state int, last, now Step, gain float64) {
	if !(s.gain > 0) {
		*s = stretch{from: last.MeasuredAt}
	}
	rounding := 1e-9 * (1 + math.Abs(now.State[state]))
	if s.gain += gain; s.gain > 2*a.noise[state]+rounding {
		name, excess := a.vehicle.States[state], s.gain-2*a.noise[state]
		a.note(Finding{Kind: kind, State: name, From: s.from, To: now.MeasuredAt, Line: now.Line, Excess: excess})
	}
}
