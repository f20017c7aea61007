// Package audit says whether a logged run kept to a model's conditions.
//
// Between two rows it encloses each state's rate, for every noise, delay, constant
// and disturbance that is stated. A state that changes by more than that allows,
// over any stretch of the log, shows that the conditions were passed. A run with
// no such stretch is consistent with them, which is evidence and no proof.
package audit

import (
	"context"
	"math"
	"slices"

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
	a := newAuditor(m, steps)
	for k := range steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		a.judgeTimes(k)
		if k > 0 {
			a.judgeMotion(k)
		}
	}
	return a.findings, nil
}

type auditor struct {
	model.Conditions
	steps     []Step
	names     []string
	equations *expr.Program
	heading   int
	// judged is how many of the states are.
	judged int
	// lags is nil but for a multirotor.
	lags *lags
	// By state: its noise, and what the wind adds to its rate.
	noise, wind []float64
	unknowns    []interval.Interval
	// oldest is the first row whose control may still act.
	oldest int
	// rising and falling have, for each state, the stretch up to now that it has gained most on its limit over.
	rising, falling []stretch
	findings        []Finding
}

type stretch struct{ from, gain float64 }

func newAuditor(m *model.Model, steps []Step) *auditor {
	v, _ := m.Dynamics()
	n := len(v.States)
	a := &auditor{
		Conditions: m.Conditions(), steps: steps, names: v.States, equations: v.Compile(v.Equations...), heading: v.Heading,
		wind: make([]float64, n), rising: make([]stretch, n), falling: make([]stretch, n),
	}
	for _, name := range v.States {
		a.noise = append(a.noise, a.Noise[name])
	}
	for _, i := range v.Position {
		a.wind[i] = a.Wind
	}
	for _, u := range v.Unknowns {
		a.unknowns = append(a.unknowns, slices.Repeat([]interval.Interval{u.Values()}, len(u.Variables))...)
	}
	if a.judged = n; v.Multirotor != nil { // no proof rests on its measured attitude
		a.judged = dynamics.MultirotorRoll
		if len(steps) > 0 {
			a.lags = newLags(v.Multirotor, steps[0], a.noise)
		}
	}
	return a
}

// note keeps a finding if it is the worst of its kind.
func (a *auditor) note(f Finding) {
	switch k := slices.IndexFunc(a.findings, func(g Finding) bool { return g.Kind == f.Kind && g.State == f.State }); {
	case k < 0:
		a.findings = append(a.findings, f)
	case f.Excess > a.findings[k].Excess:
		a.findings[k] = f
	}
}

func (a *auditor) judgeTimes(k int) {
	s := a.steps[k]
	rounding := 2 * (interval.Up(math.Abs(s.Time)) - math.Abs(s.Time))
	if age := s.Time - s.MeasuredAt; age > a.Delay*(1+proof.Jitter)+rounding {
		a.note(Finding{Kind: Late, From: s.MeasuredAt, To: s.Time, Line: s.Line, Excess: age - a.Delay})
	}
	if last := a.steps[max(k-1, 0)].Time; s.Time-last > (1+proof.Jitter)/a.Rate+rounding {
		a.note(Finding{Kind: Gap, From: last, To: s.Time, Line: s.Line, Excess: s.Time - last - 1/a.Rate})
	}
}

// judgeMotion takes the change from the row before row k.
func (a *auditor) judgeMotion(k int) {
	last, now := a.steps[k-1], a.steps[k]
	dt, change := now.MeasuredAt-last.MeasuredAt, make([]float64, len(a.names))
	box := make([]interval.Interval, len(a.names))
	for i, x := range last.State {
		if change[i] = now.State[i] - x; i == a.heading {
			change[i] = math.Remainder(change[i], 2*math.Pi)
		}
		box[i] = interval.Point(x).Hull(interval.Point(x + change[i])).Add(interval.Symmetric(a.noise[i]))
	}
	controls := a.controls(k)
	if a.lags != nil {
		controls = a.lags.through(controls, dt)
	}
	box = slices.Concat(box, controls, a.unknowns)
	// A curve strays from its chord by at most a quarter of the time, times the range of its slope.
	for i, rate := range expr.Enclose(a.equations, expr.Intervals{}, box) {
		box[i] = box[i].Add(interval.Symmetric(dt / 4 * (rate.Hi - rate.Lo + 2*a.wind[i])))
	}
	for i, rate := range expr.Enclose(a.equations, expr.Intervals{}, box)[:a.judged] {
		if !rate.Finite() {
			a.note(Finding{Kind: Undefined, State: a.names[i], From: last.MeasuredAt, To: now.MeasuredAt, Line: now.Line})
			a.rising[i], a.falling[i] = stretch{}, stretch{}
			continue
		}
		a.extend(&a.rising[i], Rose, i, k, change[i]-dt*(rate.Hi+a.wind[i]))
		a.extend(&a.falling[i], Fell, i, k, dt*(rate.Lo-a.wind[i])-change[i])
	}
}

// controls encloses those that may act between rows k − 1 and k. That of a row
// acts from no sooner than the row before, to the delay after the next.
func (a *auditor) controls(k int) []interval.Interval {
	for a.oldest+1 < k && a.steps[a.oldest+1].Time+a.Delay < a.steps[k-1].MeasuredAt {
		a.oldest++
	}
	hull := make([]interval.Interval, len(a.steps[k].Control))
	for j := range hull {
		hull[j] = interval.Point(a.steps[a.oldest].Control[j])
		for row := a.oldest + 1; row <= k && a.steps[row-1].Time < a.steps[k].MeasuredAt; row++ {
			hull[j] = hull[j].Hull(interval.Point(a.steps[row].Control[j]))
		}
	}
	return hull
}

// extend adds a row's gain to a stretch, or starts a new one, as in Kadane's algorithm. The noise at its two ends may explain a part.
func (a *auditor) extend(s *stretch, kind Kind, state, k int, gain float64) {
	now := a.steps[k]
	if !(s.gain > 0) {
		*s = stretch{from: a.steps[k-1].MeasuredAt}
	}
	rounding := 1e-9 * (1 + math.Abs(now.State[state]))
	if s.gain += gain; s.gain > 2*a.noise[state]+rounding {
		a.note(Finding{Kind: kind, State: a.names[state], From: s.from, To: now.MeasuredAt, Line: now.Line, Excess: s.gain - 2*a.noise[state]})
	}
}
