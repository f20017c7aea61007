package tracker

import (
	"math/cmplx"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
)

// longestStep returns an integration step, in seconds, that is short against the
// fastest mode of the closed loop anywhere in the bound. Runge–Kutta's error in
// a step is about (λh)⁵/120 of the motion, under 1e-5 at λh = 0.25.
func longestStep(b *bounds.Bound) float64 {
	const share, shortest, longest = 0.25, 1e-5, 0.01
	_, sys := b.Model().Dynamics()
	if m := sys.Multirotor; m != nil { // its attitude loop is followed exactly, and only drives the rest
		return min(2*share/max(m.RateGain, m.AttitudeGain), longest)
	}
	law, n := b.Candidate(), len(sys.States)
	basis, feedforward, drift := law.Space().Basis, expr.Compile(sys.States, sys.Feedforward...), sys.Compile(sys.Drift...).Evaluator()
	w := make([]float64, n)
	closedLoop := func(rates, r []float64) {
		law.Coordinates(w, r)
		control := feedforward.At(r)
		for j, feedback := range law.Feedback {
			control[j] += basis.Eval(feedback, w)
		}
		drift.Eval(rates, r, control)
	}
	fastest, jacobian := 0.0, mat.NewDense(n, n, nil)
	for _, r := range append(Starts(b, 16, 1), sys.Trim) {
		fd.Jacobian(jacobian, closedLoop, r, nil)
		var modes mat.Eigen
		if finite(mat.Sum(jacobian)) && modes.Factorize(jacobian, mat.EigenNone) {
			for _, mode := range modes.Values(nil) {
				fastest = max(fastest, cmplx.Abs(mode))
			}
		}
	}
	return min(max(share/fastest, shortest), longest)
}
