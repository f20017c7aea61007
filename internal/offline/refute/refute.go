// Package refute hunts for states that show a V and K not to be a bound. It
// evaluates the true dynamics at points, so what it finds is real, and finding
// nothing proves nothing.
package refute

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/model"
)

// noise is the largest breach that rounding could explain.
const noise = 1e-9

// The size of the search: climbs for a rise of V and for each limit, and the points that each takes.
const (
	risingClimbs, limitClimbs      = 40, 2
	samplesPerClimb, triesPerState = 100, 150
)

// Condition names of a Finding, besides those of the system's limits.
const (
	Falls     = "V falls on V = 1"
	ZeroError = "zero error is inside"
)

// Conjecture is that {V ≤ 1} is invariant under K, and keeps the system's limits.
type Conjecture struct {
	// Model is for naming it. The hunt reads only the System.
	Model  *model.Model
	System *dynamics.System
	V      *expr.Expr
	K      []*expr.Expr
}

// Finding is the worst state that was found for one condition.
type Finding struct {
	Condition string
	// Breach is positive if the condition fails. It is dV/dt in 1/s for Falls,
	// V − 1 for ZeroError, and for a limit the excess as a share of the room at trim.
	Breach float64
	State  []float64
	// Inputs has the value of each input that makes V rise fastest, for Falls.
	Inputs [][]float64
	// Signals has the values of each of the system's Planned unknowns, which are the reference's derivatives.
	Signals [][]float64
}

// Refutes reports whether the finding is a counterexample.
func (f Finding) Refutes() bool { return f.Breach > noise }

// Describe says what happens, and where.
func (f Finding) Describe(sys *dynamics.System) string {
	var where []string
	for i, name := range sys.States {
		where = append(where, fmt.Sprintf("%s=%.9g", name, f.State[i]))
	}
	at := strings.Join(where, " ")
	var inputs []string
	for k, values := range f.Inputs {
		inputs = append(inputs, sys.Inputs[k].Name+" "+strings.Trim(fmt.Sprintf("%.6g", values), "[]"))
	}
	for k, values := range f.Signals {
		inputs = append(inputs, sys.Planned[k].Name+" "+strings.Trim(fmt.Sprintf("%.6g", values), "[]"))
	}
	with := ""
	if inputs != nil {
		with = ", with " + strings.Join(inputs, ", ")
	}
	switch {
	case f.Breach == math.MaxFloat64:
		return "the equations are singular at " + at
	case f.Condition == ZeroError:
		return fmt.Sprintf("V is %.4g at zero error", f.Breach+1)
	case f.Condition != Falls:
		return fmt.Sprintf("%s is passed by %.3g%% of its room at %s", f.Condition, 100*f.Breach, at+with)
	}
	return fmt.Sprintf("V rises at %.4g/s on V = 1 at %s", f.Breach, at+with)
}

// Hunt returns the worst state that it finds for each condition, starting with
// Falls. The same conjecture gives the same findings.
func Hunt(ctx context.Context, c Conjecture) ([]Finding, error) {
	if !(c.work() <= budget) {
		return nil, errOverBudget
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	s, err := newSet(ctx, c, stop)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if err != nil {
		return nil, err
	}
	loop := newClosedLoop(c)
	rng := rand.New(rand.NewPCG(1, 1))
	n := len(c.System.States) + len(loop.signals)

	direction, signals := loop.place(maximise(ctx, rng, n, risingClimbs, func(d []float64) float64 {
		direction, _ := loop.place(d)
		rate, _ := loop.rise(s.edge(direction, 1))
		return rate
	}))
	worst := s.edge(direction, 1)
	rate, inputs := loop.rise(worst)
	findings := []Finding{{Falls, rate, worst, inputs, signals}}

	inside := func(d []float64) (r []float64, signals [][]float64) {
		direction, signals := loop.place(d)
		return s.edge(direction, min(floats.Norm(d, 2), 1)), signals
	}
	for l, limit := range c.System.Limits {
		worst, signals := inside(maximise(ctx, rng, n, limitClimbs, func(d []float64) float64 {
			r, _ := inside(d)
			return loop.excess(r, l)
		}))
		findings = append(findings, Finding{Condition: limit.Name, Breach: loop.excess(worst, l), State: worst, Signals: signals})
	}
	findings = append(findings, Finding{Condition: ZeroError, Breach: defined(s.value(c.System.Trim) - 1), State: c.System.Trim})
	if s.unbounded {
		return nil, errors.New("the set V <= 1 is not bounded")
	}
	return findings, context.Cause(ctx)
}

// defined takes a singular point as the worst of all.
func defined(x float64) float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return math.MaxFloat64
	}
	return x
}

// maximise samples directions, and climbs from the best few by a (1+1) evolution strategy.
func maximise(ctx context.Context, rng *rand.Rand, n, climbs int, f func([]float64) float64) []float64 {
	type point struct {
		d     []float64
		value float64
	}
	near := func(d []float64, spread float64) point {
		next := make([]float64, n)
		for i := range next {
			next[i] = d[i] + spread*rng.NormFloat64()
		}
		floats.Scale(1/max(floats.Norm(next, 2), 1), next)
		return point{next, f(next)}
	}
	points := make([]point, samplesPerClimb*climbs)
	for k := range points {
		if points[k] = near(make([]float64, n), 1); ctx.Err() != nil {
			return points[k].d
		}
	}
	best := func(a, b point) int { return cmp.Compare(b.value, a.value) }
	slices.SortFunc(points, best)
	for k := range points[:climbs] {
		for spread, tries := 0.2, 0; spread > 1e-4 && tries < triesPerState*n && ctx.Err() == nil; tries++ {
			if next := near(points[k].d, spread); next.value > points[k].value {
				points[k], spread = next, min(1.5*spread, 1)
			} else {
				spread *= 0.93
			}
		}
	}
	return slices.MinFunc(points, best).d
}
