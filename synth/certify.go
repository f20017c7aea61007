package synth

import (
	"context"
	"math"

	"github.com/tubeplan/tubeplan/internal/poly"
	"github.com/tubeplan/tubeplan/internal/proof"
	"github.com/tubeplan/tubeplan/internal/sdp"
	"github.com/tubeplan/tubeplan/internal/sos"
)

// trial is a candidate with the best certificates that the solver found for it.
type trial struct {
	*proof.Candidate
	claims  []proof.Claim
	images  []image
	proof   proof.Proof
	margins []float64 // of each claim, as the checker finds them
}

// proven reports whether the checker accepts every claim.
func (t *trial) proven() bool {
	for _, margin := range t.margins {
		if !(margin > 0) {
			return false
		}
	}
	return true
}

// sosDegree returns the degree of a claim's certificate. Its terms above that are bounded by a constant.
func (s *search) sosDegree(c *proof.Candidate, kind proof.Kind) int {
	switch kind {
	case proof.Containment:
		return 0
	case proof.Invariance:
		return s.degree
	}
	return c.Degree()
}

// domain returns the set on which a claim must hold.
func domain(c *proof.Candidate, kind proof.Kind) sos.Set {
	if kind == proof.Enclosure {
		return sos.Set{G: poly.SquaredNorm(len(c.Center)).Plus(-1, poly.Poly{1})}
	}
	return sos.Set{G: poly.Poly{1}.Plus(-1, c.V), Boundary: kind == proof.Invariance}
}

// certify proves as much of each claim about c as it can. It returns nil if
// the equations may be singular in c's ball.
func (s *search) certify(ctx context.Context, c *proof.Candidate) *trial {
	space := c.Space()
	t := &trial{Candidate: c, claims: s.expander.Claims(c), proof: proof.Proof{}}
	for _, claim := range t.claims {
		if !space.Range(claim.Target).Finite() {
			return nil
		}
	}
	t.images, t.margins = s.symmetry.images(space.Basis, t.claims), make([]float64, len(t.claims))
	certs := make([]proof.Certificate, len(t.claims))
	inParallel(len(t.claims), func(i int) {
		if claim := t.claims[i]; t.images[i].of == i && claim.Kind != proof.Containment {
			certs[i] = lowerBound(ctx, space.Basis, claim.Target.Poly, s.sosDegree(c, claim.Kind), domain(c, claim.Kind))
		}
	})
	for i, claim := range t.claims {
		if claim.Kind != proof.Containment {
			t.proof[claim.Name] = certs[t.images[i].of].Mirror(space.Basis, t.images[i].mask)
		}
	}
	inParallel(len(t.claims), func(i int) { t.margins[i] = c.Margin(t.claims[i], t.proof[t.claims[i].Name]) })
	for _, margin := range t.margins {
		if math.IsInf(margin, -1) {
			return nil
		}
	}
	return t
}

// lowerBound certifies the greatest constant below the terms of p up to a
// degree. The solver's status does not matter, since the checker judges the result.
func lowerBound(ctx context.Context, b *poly.Basis, p poly.Poly, degree int, on sos.Set) proof.Certificate {
	var problem sdp.Problem
	least := problem.NewFree()
	f := sos.Affine{Const: b.Truncate(p, degree)}.Plus(least, poly.Poly{-1})
	constraint := sos.Nonnegative(&problem, b.Vars(), degree, f, on)
	problem.Minimize([]sdp.Term{{Var: least, Coef: -1}})
	return constraint.Certificate(sdp.Solve(ctx, &problem, sdp.Settings{Tolerance: 1e-5}))
}
