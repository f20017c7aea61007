package proof

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/tubeplan/tubeplan/internal/proof/interval"
	"github.com/tubeplan/tubeplan/internal/proof/poly"
	"github.com/tubeplan/tubeplan/internal/proof/taylor"
)

// quadratic is what the weighted inputs ξ add to a dissipation inequality:
//
//	q(ξ) = 2g·ξ + ‖z + Zξ‖² − ‖ξ‖²
//
// Each ξₖ is scaled so that its weight makes it cost ξₖ². Then 2g·ξ is the effect
// on ½ dV/dt, and z + Zξ the controls' scaled rates. All of g, z and Z vary with w.
type quadratic struct {
	high, low   taylor.Space
	guessDegree int
	g           []taylor.Model
	coupling    [][]taylor.Model // Z, a row for each control
}

// maximiser returns a function that bounds q over all ξ, for a given z.
//
// If ‖Z‖ ≤ σ < 1, then at any guess x, with the residual ρ = g + Zᵀ(z + Zx) − x,
//
//	q(ξ) ≤ q(x) + ‖ρ‖² / (1 − σ²).
//
// The guess is a polynomial, and nothing rests on how it is found.
func (q quadratic) maximiser() func(z []taylor.Model) taylor.Model {
	s, size := q.high, len(q.g)
	steepness := interval.Point(1).Sub(q.couplingNorm().Pow(2))
	centre := mat.NewDense(len(q.coupling), size, nil)
	columns := make([][]taylor.Model, size)
	for j, row := range q.coupling {
		for k, entry := range row {
			centre.Set(j, k, entry.Poly.At(0))
			columns[k] = append(columns[k], entry)
		}
	}
	var curvature, inverse mat.Dense
	curvature.Mul(centre.T(), centre)
	curvature.Apply(func(k, l int, x float64) float64 {
		if k == l {
			return 1 - x
		}
		return -x
	}, &curvature)
	if !(steepness.Lo > 0) || inverse.Inverse(&curvature) != nil {
		return func([]taylor.Model) taylor.Model { return taylor.Model{Rem: math.Inf(1)} }
	}

	return func(z []taylor.Model) taylor.Model {
		x := make([]taylor.Model, size)
		rates, residuals := make([]taylor.Model, len(z)), make([]taylor.Model, size)
		evaluate := func(forRates, forResiduals taylor.Space) {
			for j, row := range q.coupling {
				rates[j] = forRates.Add(z[j], forRates.Dot(row, x))
			}
			for k := range residuals {
				residuals[k] = forResiduals.Sub(forResiduals.Add(forResiduals.Mul(one, q.g[k]), forResiduals.Dot(columns[k], rates)), x[k])
			}
		}
		for range 2 { // steps of Newton's method, with the curvature at w = 0
			guess := s.WithOrder(q.guessDegree)
			evaluate(guess, guess)
			for k := range x {
				var change poly.Poly
				for l, residual := range residuals {
					change = change.Plus(inverse.At(k, l), residual.Poly)
				}
				x[k] = taylor.Exact(x[k].Poly.Plus(1, change))
			}
		}
		evaluate(q.low, s.WithOrder(q.guessDegree+1)) // a residual is small, and is squared
		at := s.Sub(s.Add(s.Scale(interval.Point(2), s.Dot(q.g, x)), s.Dot(rates, rates)), s.Dot(x, x))
		return s.Add(at, s.Scale(interval.Point(interval.Point(1).Div(steepness).Hi), s.Dot(residuals, residuals)))
	}
}

// couplingNorm bounds ‖Z‖ all through the bound, by the norm of Z₀ = Z(0) plus the
// Frobenius norm of how far Z varies. The first is at most the 32nd root of the
// trace of (Z₀Z₀ᵀ)¹⁶, which unlike the norm itself has no corner for a search to stick at.
func (q quadratic) couplingNorm() interval.Interval {
	var varying []interval.Interval
	power := make([][]interval.Interval, len(q.coupling))
	for j, row := range q.coupling {
		for _, entry := range row {
			power[j], varying = append(power[j], interval.Point(entry.Poly.At(0))), append(varying, interval.Point(q.low.Tail(entry, 0)))
		}
	}
	const squarings = 4
	for range squarings + 1 {
		power = gram(power)
	}
	var bound interval.Interval
	for j := range power {
		bound = bound.Add(power[j][j])
	}
	for range squarings + 1 {
		bound = interval.Point(bound.Hi).Sqrt()
	}
	return bound.Add(interval.Norm(varying...))
}

// gram returns A Aᵀ.
func gram(a [][]interval.Interval) [][]interval.Interval {
	product := make([][]interval.Interval, len(a))
	for i, row := range a {
		product[i] = make([]interval.Interval, len(a))
		for j, other := range a {
			for k := range row {
				product[i][j] = product[i][j].Add(row[k].Mul(other[k]))
			}
		}
	}
	return product
}
