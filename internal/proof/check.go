package proof

import (
	"fmt"
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
	"github.com/tubeplan/tubeplan/internal/proof/poly"
	"github.com/tubeplan/tubeplan/internal/proof/taylor"
)

// Certificate writes a claim's target as
//
//	Σ Squares² + (Σ MultiplierSquares² + Multiplier) · g + a positive remainder,
//
// where g is 1 − V, or ‖w‖² − 1 for an Enclosure. Only a claim that is
// OnBoundary, where g = 0, may have a Multiplier of either sign.
type Certificate struct {
	Squares, MultiplierSquares []poly.Poly
	Multiplier                 poly.Poly
}

// Mirror returns the certificate of the mirror image of a claim.
func (c Certificate) Mirror(b *poly.Basis, mask uint32) Certificate {
	all := func(rows []poly.Poly) (out []poly.Poly) {
		for _, row := range rows {
			out = append(out, b.Mirror(row, mask))
		}
		return out
	}
	return Certificate{all(c.Squares), all(c.MultiplierSquares), b.Mirror(c.Multiplier, mask)}
}

// Proof holds a certificate for each claim, by the claim's name.
type Proof map[string]Certificate

// Result is a lower bound on one claim's target. The claim is proven if it is positive.
type Result struct {
	Name   string
	Kind   Kind
	Margin float64
}

// Failure is a claim that its certificate does not prove.
type Failure Result

func (f *Failure) Error() string {
	if math.IsInf(f.Margin, -1) {
		return fmt.Sprintf("%q is not proven: its certificate is malformed, or the equations are singular inside the bound", f.Name)
	}
	return fmt.Sprintf("%q is not proven: its certificate falls short by %.3g", f.Name, -f.Margin)
}

// Check returns the margin of every claim about c. The error is a *Failure if
// c is well formed and a claim is not proven.
func Check(sys *dynamics.System, c *Candidate, p Proof) ([]Result, error) {
	if err := c.Validate(sys); err != nil {
		return nil, err
	}
	if err := c.CheckWrap(sys); err != nil {
		return nil, err
	}
	if err := sys.CheckResidual(dynamics.ResidualBudget); err != nil {
		return nil, err
	}
	x, err := withinBudget(sys, c, p)
	if err != nil {
		return nil, err
	}
	var results []Result
	for _, claim := range x.Claims(c) {
		result := Result{claim.Name, claim.Kind, c.Margin(claim, p[claim.Name])}
		if !(result.Margin > 0) {
			return nil, (*Failure)(&result)
		}
		results = append(results, result)
	}
	return results, nil
}

// Margin returns the lower bound on the claim's target that the certificate
// proves. It is −Inf if the certificate proves none.
func (c *Candidate) Margin(claim Claim, cert Certificate) float64 {
	s := c.Space()
	degree, g := s.Order, s.Sub(one, taylor.Exact(c.V))
	if claim.Kind == Enclosure {
		degree, g = c.Degree(), s.Sub(taylor.Exact(poly.SquaredNorm(len(c.Center))), one)
	}
	if !cert.fits(s.Basis, claim.Kind, c.OnBoundary(claim.Kind), degree) {
		return math.Inf(-1)
	}
	multiplier := s.Add(sumOfSquares(s, cert.MultiplierSquares), taylor.Exact(cert.Multiplier))
	rest := s.Sub(s.Sub(claim.Target, sumOfSquares(s, cert.Squares)), s.Mul(multiplier, g))
	least := s.Range(rest)
	if claim.Kind == Enclosure {
		least = outside(s, rest, degree)
	}
	if !least.Finite() {
		return math.Inf(-1)
	}
	return least.Lo
}

// fits reports whether the certificate has the form that its kind allows, with
// no term above the degree.
func (c Certificate) fits(b *poly.Basis, kind Kind, onBoundary bool, degree int) bool {
	// On an empty set a multiplier proves anything, and Containment is what shows that it is not empty.
	if kind == Containment && len(c.MultiplierSquares) > 0 {
		return false
	}
	above := func(degree int) func(poly.Poly) bool {
		return func(p poly.Poly) bool { return len(p) > b.Size(degree) }
	}
	return (onBoundary || len(c.Multiplier) == 0) && !above(degree)(c.Multiplier) &&
		!slices.ContainsFunc(c.Squares, above(degree/2)) &&
		!slices.ContainsFunc(c.MultiplierSquares, above(degree/2-1))
}

func sumOfSquares(s taylor.Space, rows []poly.Poly) taylor.Model {
	models := make([]taylor.Model, len(rows))
	for i, row := range rows {
		models[i] = taylor.Exact(row)
	}
	return s.Dot(models, models)
}

// outside encloses p(w)/‖w‖ᵈ on ‖w‖ ≥ 1, for a polynomial p of even degree d
// that is close to δ‖w‖ᵈ. Nothing in p was truncated, so its remainder bounds
// rounding errors that are polynomials of degree ≤ d too. A part of degree k is
// at most its norm times ‖w‖ᵏ ≤ ‖w‖ᵈ.
func outside(s taylor.Space, p taylor.Model, d int) interval.Interval {
	delta := interval.Point(p.Poly.At(s.Basis.Size(d - 1))) // the coefficient of w₁ᵈ
	power := s.Constant(delta)
	for range d / 2 {
		power = s.Mul(power, taylor.Exact(poly.SquaredNorm(s.Basis.Vars())))
	}
	return delta.Add(interval.Symmetric(s.Range(s.Sub(p, power)).Mag()))
}
