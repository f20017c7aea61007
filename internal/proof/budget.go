package proof

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/poly"
)

// The most that checking one bound may take. No claim rests on the count below, which only refuses.
const (
	MaxOperations   = 5e9
	MaxCoefficients = 5e7 // held at once, at 8 bytes each
)

// ErrOverBudget is wrapped by the error for a bound that would take too much to check.
var ErrOverBudget = errors.New("the proof is over the budget for checking it")

// Work is what a check takes, counted as if every polynomial were dense.
type Work struct{ Operations, Coefficients float64 }

// Err says whether w is over the budget.
func (w Work) Err() error {
	if w.Operations <= MaxOperations && w.Coefficients <= MaxCoefficients {
		return nil
	}
	return fmt.Errorf("%w: it needs %.2g operations and %.2g coefficients, and may have %.0e and %.0e",
		ErrOverBudget, w.Operations, w.Coefficients, MaxOperations, MaxCoefficients)
}

// withinBudget returns the expander for checking a valid candidate, unless that would take too much.
func withinBudget(sys *dynamics.System, c *Candidate, p Proof) (*Expander, error) {
	nodes := 0 // an expander starts with their derivatives
	for _, e := range slices.Concat(sys.Drift, sys.Feedforward) {
		nodes += e.Nodes()
	}
	variables := len(sys.Variables()) + len(sys.UnknownVariables())
	variables *= 1 + len(sys.PlannedVariables()) // and with the derivatives of those by the signals
	if err := (Work{Operations: derivativeCost * float64(nodes*variables)}).Err(); err != nil {
		return nil, err
	}
	x := NewExpander(sys, c.Wind)
	return x, x.Work(c, p).Err()
}

// Work counts the check of a valid candidate from degrees and sizes alone. It follows Claims and Margin.
func (x *Expander) Work(c *Candidate, p Proof) Work {
	n, m := len(c.Center), len(c.Feedback)
	t := newTally(n, c.ClaimDegree())
	low, high := degrees{t, c.Order, 1}, degrees{t, c.ClaimDegree(), 1}
	state := slices.Repeat([]int{1}, n)
	control := expr.Enclose(x.feedforward, low, state)
	for j, feedback := range c.Feedback {
		control[j] = max(control[j], t.degree(feedback))
	}
	inputs := slices.Concat(state, control, make([]int, len(x.sys.UnknownVariables())))
	field := expr.Enclose(x.field.Program, low, inputs)
	for _, room := range expr.Enclose(x.rooms.Program, low, inputs) {
		t.claims(1, max(room, c.Degree()))
	}
	expr.Enclose(expr.Compile(x.sys.States, x.sys.Attitude[:]...), low, state)

	corners, controlSlope := 1, max(highest(control)-1, 0)
	for _, in := range x.sys.Inputs {
		corners *= max(c.Corners(in), 1)
	}
	if c.Lags(x.sys) || x.sys.Noise.Any() {
		expr.Enclose(x.feedforwardSlopes, low.times(2), state)
		slopes := expr.Enclose(x.controlSlopes.Program, low, inputs)
		field = slices.Concat(field, slopes, slopes)
		low.times(2*m).rates(controlSlope, field, 0)
	}
	rate, gains := high.rates(c.Degree()-1, field, corners)
	for _, ranged := range slices.Concat(x.rangedField, x.rangedSlopes) {
		if ranged { // it may get a column of its own
			gains = append(gains, c.Degree()-1)
		}
	}
	for _, v := range []*dynamics.Variation{x.coupling, x.field.variation, x.rooms.variation, x.controlSlopes.variation} {
		if v != nil { // an operation may be a function, which is summed from its series
			t.Operations += 10 * intervalCost * float64(v.Operations())
		}
	}
	for range x.sys.Split {
		gains, rate = append(gains, c.Degree()-1), max(rate, high.times(n+m).addProduct(highest(control), highest(control)))
	}
	switch {
	case c.Dissipative():
		// The quadratic takes two steps of a guess at each corner, and then its value there.
		columns, guess := len(gains), max((c.Order-1)/2, 1)
		controlRate, _ := low.times(m).rates(controlSlope, field, corners)
		rate = high.order
		degrees{t, guess + 1, 5}.times(corners*m*columns).addProduct(controlRate, controlRate)
		degrees{t, guess, 2}.times(corners*columns*columns).pass(1, guess)
		low.times(corners*m*columns).addProduct(controlRate, guess)
		high.times(corners*m).addProduct(c.Order, c.Order)
		high.times(corners*columns).addProduct(guess, highest(gains))
		high.times(2*corners*columns).addProduct(guess+1, guess+1)
	case c.Lags(x.sys):
		held, _ := low.times(m).rates(controlSlope, field, corners)
		t.claims(2*m*corners, max(held, c.Degree()))
		fallthrough
	default:
		for _, gain := range gains {
			rate = max(rate, high.addProduct(gain, gain))
		}
	}
	t.claims(corners, rate)
	t.claims(2+len(c.Contains), c.Degree())
	t.Operations += float64(1+len(c.Contains)) * intervalCost * (float64(m+1)*t.size(max(c.Degree(), highest(control))) + 20*float64(x.feedforward.Len()))
	// Expressions, which describes a bound, multiplies out every monomial of V and K.
	longest := float64(len(slices.MaxFunc(append([]poly.Poly{c.V}, c.Feedback...), func(p, q poly.Poly) int { return len(p) - len(q) })))
	t.Coefficients += longest * longest / 2
	for _, cert := range p {
		high.certificate(cert, c.Degree())
	}
	return t.Work
}

func highest(degrees []int) int { return slices.Max(append([]int{0}, degrees...)) }

// What things cost, against a multiply-add: a pass over one coefficient, an operation
// on intervals, any operation on Taylor models, one node's derivative, and the remainder of a function.
const (
	passCost       = 2
	intervalCost   = 30
	modelCost      = 300
	derivativeCost = 2000
	functionCost   = 200_000
)

// tally sums the work on polynomials in some variables.
type tally struct {
	Work
	vars  int
	sizes []float64 // by degree
}

func newTally(vars, degree int) *tally {
	t := &tally{vars: vars, Work: Work{Operations: 4 * float64(poly.Size(2*vars, degree))}} // the basis's table
	for d := range degree + 1 {
		t.sizes = append(t.sizes, float64(poly.Size(vars, d)))
	}
	return t
}

func (t *tally) size(degree int) float64 { return t.sizes[min(degree, len(t.sizes)-1)] }

func (t *tally) degree(p poly.Poly) int {
	d, _ := slices.BinarySearch(t.sizes, float64(len(p)))
	return min(d, len(t.sizes)-1)
}

// claims counts the targets of some claims, and the passes that Margin makes over each.
func (t *tally) claims(count, degree int) {
	t.Coefficients += float64(count) * (t.size(degree) + modelCost/8)
	t.Operations += float64(count) * 8 * (passCost*t.size(degree) + modelCost)
}
