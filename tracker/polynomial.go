package tracker

import (
	"gonum.org/v1/gonum/floats"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/proof"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/poly"
	"github.com/tubeplan/tubeplan/model"
)

// polynomialLaw is that of a bound that is proven by sums of squares.
type polynomialLaw struct {
	*proof.Candidate
	basis       *poly.Basis
	feedforward *expr.Evaluator
	// gains has the schedule of each control, if there is one.
	gains [][]float64
	blur  proof.Blur

	relative, w, monomials []float64
}

func newPolynomialLaw(b *bounds.Bound) *polynomialLaw {
	_, sys := b.Model().Dynamics()
	c := b.Candidate()
	l := &polynomialLaw{
		Candidate: c, basis: c.Space().Basis, feedforward: expr.Compile(sys.States, sys.Feedforward...).Evaluator(),
		blur: c.Blur(sys), w: make([]float64, len(sys.States)),
	}
	if schedule := b.Model().Schedule(); schedule != nil {
		for _, name := range sys.Controls {
			l.gains = append(l.gains, schedule.Gains[name])
		}
	}
	terms := len(c.V)
	for _, feedback := range c.Feedback {
		terms = max(terms, len(feedback))
	}
	l.monomials = make([]float64, terms)
	return l
}

func (l *polynomialLaw) value(relative []float64) float64 {
	l.relative = relative
	l.Coordinates(l.w, relative)
	l.basis.Monomials(l.monomials, l.w)
	return floats.Dot(l.V, l.monomials[:len(l.V)])
}

func (l *polynomialLaw) strain(relative []float64) float64 { return l.value(relative) }

func (l *polynomialLaw) bracket(v float64) (least, most float64) {
	spread := l.blur.Spread(l.w)
	return v - spread, v + spread
}

func (l *polynomialLaw) control(u []float64, ref model.Reference, _ float64) bool {
	l.feedforward.Eval(u, l.relative)
	for j, feedback := range l.Feedback {
		u[j] += floats.Dot(feedback, l.monomials[:len(feedback)])
	}
	for j, gains := range l.gains {
		u[j] += dynamics.Moved(gains, ref.Velocity, ref.Accel)
	}
	return false
}
