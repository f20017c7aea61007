package proof_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/offline/sdp"
	"github.com/tubeplan/tubeplan/internal/offline/sos"
	"github.com/tubeplan/tubeplan/internal/proof"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/poly"
	"github.com/tubeplan/tubeplan/internal/testkit/truth"
)

func parse(t *testing.T, text string, names ...string) *expr.Expr {
	t.Helper()
	e, err := expr.Parse(text, expr.NewScope(names...))
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// bestProof asks the solver for the best certificate of each invariance claim about a ball.
func bestProof(t *testing.T, sys *dynamics.System, c *proof.Candidate, degree int) proof.Proof {
	p, n := proof.Proof{}, len(c.Center)
	for _, claim := range proof.NewExpander(sys, c.Wind).Claims(c) {
		if claim.Kind == proof.Invariance {
			var problem sdp.Problem
			least := problem.NewFree()
			f := sos.Affine{Const: c.Space().Basis.Truncate(claim.Target.Poly, degree)}.Plus(least, poly.Poly{-1})
			constraint := sos.Nonnegative(&problem, n, degree, f, sos.UnitSphere(n))
			problem.Minimize([]sdp.Term{{Var: least, Coef: -1}})
			p[claim.Name] = constraint.Certificate(sdp.Solve(t.Context(), &problem, sdp.Settings{}))
		}
	}
	return p
}

func disc(radius float64, order int) *proof.Candidate {
	return &proof.Candidate{Center: []float64{0, 0}, Shape: [][]float64{{radius}, {0, radius}}, V: poly.SquaredNorm(2), Order: order}
}

// In Drake's issue 12876 a solver reported ρ = 0.067 for this system, whose set
// ‖x‖² ≤ ρ is invariant only up to 0.05.
func TestASolversFalseLevelSetIsRefused(t *testing.T) {
	u := parse(t, "((x+2*y)^2 + (3*x+4*y)^2) * ((-x+2*y)^2 + (-3*x+4*y)^2)", "x", "y")
	sys := &dynamics.System{States: []string{"x", "y"}, Trim: []float64{0, 0}}
	for _, name := range sys.States {
		sys.Drift = append(sys.Drift, u.Minus(expr.Number(1)).Times(u.Derivative(name)))
	}
	inside := disc(math.Sqrt(0.0499), 7)
	honest := bestProof(t, sys, inside, 8)
	if _, err := proof.Check(sys, inside, honest); err != nil {
		t.Errorf("0.0499 is invariant, but %v", err)
	}
	for _, rho := range []float64{0.05 + 1e-12, 0.0500001, 0.0501, 0.067, 1} {
		c := disc(math.Sqrt(rho), 7)
		for _, p := range []proof.Proof{bestProof(t, sys, c, 8), honest, nil} {
			if _, err := proof.Check(sys, c, p); !errors.As(err, new(*proof.Failure)) {
				t.Errorf("%v: the error is %v", rho, err)
			}
		}
	}
}

// Under ṙ = −r + d with ‖d‖ ≤ 1, a disc is invariant from radius 1, and from
// 1/cos(π/n) if d may fill the n-gon around its own disc.
func TestEachCoverOfADiscIsSoundAndTight(t *testing.T) {
	sys := &dynamics.System{States: []string{"x", "y"}, Trim: []float64{0, 0}, Position: []int{0, 1}}
	sys.Drift = []*expr.Expr{expr.Variable("x").Negated(), expr.Variable("y").Negated()}
	for sides, least := range map[int]float64{0: 1, 3: 2, 8: 1 / math.Cos(math.Pi/8)} {
		for _, share := range []float64{0.999, 1.001} {
			c := disc(share*least, 1)
			if c.Wind, c.Sides = 1, sides; sides == 0 {
				c.Weights = []float64{0.5}
			}
			if _, err := proof.Check(sys, c, bestProof(t, sys, c, 2)); (err == nil) != (share > 1) {
				t.Errorf("%d sides at %g of the least radius: %v", sides, share, err)
			}
		}
	}
}

// Each invariance claim stands for −½ dV/dt, so the least of them can be no more than the truth.
func TestClaimsBoundTheTrueRateFromBelow(t *testing.T) {
	for _, name := range bounds.Names() {
		b, err := bounds.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		if b.Multirotor() != nil {
			continue
		}
		_, sys := b.Model().Dynamics()
		c, rng := b.Candidate(), rand.New(rand.NewPCG(4, 4))
		v, k := b.Expressions()
		l := truth.NewLoop(b.ModelName(), v, k, b.Wind())
		claims, basis := proof.NewExpander(sys, c.Wind).Claims(c), c.Space().Basis
		for range 200 {
			w := make([]float64, len(c.Center))
			for i := range w {
				w[i] = rng.NormFloat64()
			}
			floats.Scale(1/floats.Norm(w, 2), w)
			least := math.Inf(1)
			for _, claim := range claims {
				if claim.Kind == proof.Invariance {
					least = min(least, basis.Eval(claim.Target.Poly, w)-claim.Target.Rem)
				}
			}
			// The true rate comes from differences, which are right to about 1e-4.
			if rate, _, _ := l.Worst(c.State(w)); least > -rate/2+1e-4*(1+math.Abs(rate)) {
				t.Fatalf("%s claims at least %g at %v, where the truth is %g", name, least, w, -rate/2)
			}
		}
	}
}

func TestSingularEquationsAreNeverProven(t *testing.T) {
	sys := &dynamics.System{States: []string{"x", "y"}, Trim: []float64{0, 0}}
	sys.Drift = []*expr.Expr{parse(t, "-x + 1e-30/(x - 0.5)", "x"), expr.Variable("y").Negated()}
	small := disc(0.1, 4)
	p := bestProof(t, sys, small, 2)
	if _, err := proof.Check(sys, small, p); err != nil {
		t.Errorf("away from the pole: %v", err)
	}
	if _, err := proof.Check(sys, disc(1, 4), p); err == nil || !strings.Contains(err.Error(), "singular") {
		t.Errorf("around the pole: %v", err)
	}
}
