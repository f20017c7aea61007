package synth

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/tubeplan/tubeplan/internal/proof"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/poly"
)

// linearStarts returns the best ball that is invariant for the linearised system, as
// far as the limits allow, and then up to three with slower controllers. There are
// none if no linear controller steadies that system.
func (s *search) linearStarts(ctx context.Context) (starts []*linearBound) {
	for found := s.linearBounds(ctx); len(found) > 0 && len(starts) < 4; {
		best := slices.MinFunc(found, func(a, b *linearBound) int {
			return cmp.Compare(s.cost(s.fromLinear(a, 1)), s.cost(s.fromLinear(b, 1)))
		})
		found, starts = slices.DeleteFunc(found, func(b *linearBound) bool { return b.alpha > best.alpha/3 }), append(starts, best)
	}
	return starts
}

// certifyLinear returns a linear bound as a trial, scaled about trim. It is nil if
// the equations may be singular in it, or its controller is too fast for its lag.
func (s *search) certifyLinear(ctx context.Context, b *linearBound, scale float64) *trial {
	c := s.fromLinear(b, scale)
	for tries := 0; tries < 8 && c.Dissipative() && s.expand(c) == nil; tries++ {
		floats.Scale(2, c.LagWeights(s.sys))
	}
	return s.certify(ctx, c)
}

// linearBounds asks for gentle feedback where it can. Feedback far faster than
// the decay makes a set so thin that the nonlinear terms swamp it. And feedback
// that is late by a time T is unstable from a gain of about 1/T, or, if its error
// is taken at its worst, adds gain²·T to dV/dt.
func (s *search) linearBounds(ctx context.Context) []*linearBound {
	gentle := func(alpha float64) float64 {
		gain := min(s.opts.Bandwidth, 12*alpha, 0.45/s.lag())
		if s.method == Alternate {
			gain = min(gain, math.Sqrt(alpha/s.lag()/2))
		}
		return gain
	}
	for _, gain := range []func(float64) float64{gentle, func(float64) float64 { return 0 }} {
		found := linearAtTrim(s.sys, s.template.Contains, gain).bounds(ctx, s.opts.Bandwidth)
		if found = slices.DeleteFunc(found, func(b *linearBound) bool { return s.fromLinear(b, 1) == nil }); len(found) > 0 {
			return found
		}
	}
	return nil
}

// fromLinear returns a linear bound as a candidate, scaled about trim. It is nil for a flat one.
func (s *search) fromLinear(b *linearBound, scale float64) *proof.Candidate {
	n := len(s.sys.States)
	for i := range n { // the mean of a solution's mirror images is a solution
		for j := range i {
			if !s.symmetry.keeps(1<<i ^ 1<<j) {
				b.q.SetSym(i, j, 0)
			}
		}
	}
	var chol mat.Cholesky
	if !chol.Factorize(b.q) {
		return nil
	}
	var shape, inverse mat.TriDense
	chol.LTo(&shape)
	if inverse.InverseTri(&shape) != nil {
		return nil
	}
	// u = Y Q⁻¹ L w = Y L⁻ᵀ w, of which the feed-forward gives a part.
	var gain, given mat.Dense
	gain.Mul(b.y, inverse.T())
	given.Mul(atTrim(s.sys, dynamics.Jacobian(s.sys.Feedforward, s.sys.States)), &shape)
	gain.Sub(&gain, &given)

	shrink := scale * b.fit()
	c := s.template.Clone()
	c.Center, c.V = slices.Clone(s.sys.Trim), poly.SquaredNorm(n)
	for i := range n {
		c.Shape = append(c.Shape, poly.Poly(mat.Row(nil, i, &shape)[:i+1]).Scaled(shrink))
	}
	for j, forward := range expr.Compile(s.sys.States, s.sys.Feedforward...).At(s.sys.Trim) {
		feedback := make(poly.Poly, poly.Size(n, 2))
		feedback[0] = s.sys.TrimControls[j] - forward
		for i := range n {
			if s.symmetry.keeps(1<<i ^ 1<<(n+j)) {
				feedback[1+i] = shrink * gain.At(j, i)
			}
		}
		c.Feedback = append(c.Feedback, feedback)
	}
	s.guessWeights(c, b.alpha)
	return c
}

// push returns the fastest that a unit input along the columns moves w, at trim.
func (s *search) push(c *proof.Candidate, columns [][]*expr.Expr) float64 {
	return pushOf(c, atTrim(s.sys, columns))
}

// largestPush is push at trim or half way along an axis of the bound, since some columns vanish at trim.
func (s *search) largestPush(c *proof.Candidate, columns [][]*expr.Expr) float64 {
	largest, away := s.push(c, columns), *s.sys
	for i := range c.Center {
		w := make([]float64, len(c.Center))
		w[i] = 0.5
		away.Trim, away.TrimControls = c.State(w), slices.Clone(s.sys.TrimControls)
		for j, feedback := range c.Feedback {
			away.TrimControls[j] += w[i] * feedback.At(1+i)
		}
		if push := pushOf(c, atTrim(&away, columns)); push > largest {
			largest = push
		}
	}
	return largest
}

func pushOf(c *proof.Candidate, rates *mat.Dense) float64 {
	origin := c.Clone()
	clear(origin.Center)
	w := make([]float64, len(c.Center))
	for k := range rates.RawMatrix().Cols {
		origin.Coordinates(w, mat.Col(nil, k, rates))
		rates.SetCol(k, w)
	}
	var svd mat.SVD
	if !svd.Factorize(rates, mat.SVDNone) {
		return math.NaN()
	}
	return svd.Values(nil)[0]
}

// pace returns how fast the inputs can move w, in 1/s. It is the natural size of dV/dt.
func (s *search) pace(c *proof.Candidate) float64 {
	pace := 0.0
	for _, in := range s.sys.Inputs {
		pace += in.Radius * s.push(c, in.Columns)
	}
	return pace
}

// lag returns about how late the control is, in seconds.
func (s *search) lag() float64 {
	if s.template.Rate == 0 {
		return s.sys.Delay
	}
	if s.method == Alternate {
		return s.sys.Delay + 1/s.template.Rate
	}
	return s.sys.Delay + 2/math.Pi/s.template.Rate
}

// guessWeights makes ρ‖G‖ ≤ a‖G‖² + ρ²/4a tight at a typical ‖G‖, for a bound with that decay rate.
func (s *search) guessWeights(c *proof.Candidate, alpha float64) {
	const typicalShare, least = 0.2, 1e-9
	c.Weights, c.HoldError = nil, nil
	for _, in := range s.sys.Inputs {
		if c.Corners(in) == 0 {
			c.Weights = append(c.Weights, in.Radius/(1.4*max(s.largestPush(c, in.Columns), least)))
		}
	}
	first := len(c.Weights)
	c.Weights = append(c.Weights, slices.Repeat([]float64{1}, len(s.sys.Split))...)
	var lag, noise []float64
	for j, column := range dynamics.Jacobian(s.sys.Drift, s.sys.Controls) {
		push, scale := max(s.push(c, [][]*expr.Expr{column}), least), s.controlScale(c, j)
		noise = append(noise, max(c.NoiseRadius(s.sys), least)*scale/(2*push))
		if s.method == Alternate {
			c.HoldError, lag = append(c.HoldError, typicalShare*scale), append(lag, scale/push)
		} else { // the control changes about as fast as it moves w, or as the inputs do
			lag = append(lag, s.lag()*scale*max(scale*push, 3*alpha)/push)
		}
	}
	if !c.Lags(s.sys) {
		c.HoldError = nil
	} else if c.Weights = append(c.Weights, lag...); s.method != Alternate {
		c.Decay = alpha
	}
	if s.sys.Noise.Any() {
		c.Weights = append(c.Weights, noise...)
	}
	if s.sys.Delay > 0 {
		c.Reserve = 0.05
	}
	if s.sys.Split != nil { // only a whole candidate has a coupling
		rough := *c
		rough.Order = 2
		for row, radius := range s.expander.CouplingRadii(&rough) {
			c.Weights[first+row] = max(radius, least) / (2 * max(s.push(c, s.sys.Axes(s.sys.Split[row:row+1], 1)), least))
		}
	}
}

// controlScale returns about how much of control j the feedback uses.
func (s *search) controlScale(c *proof.Candidate, j int) float64 {
	b := c.Space().Basis
	return max(b.Norm(c.Feedback[j], 1)+b.Norm(c.Feedback[j], 2), 0.02*s.authority[j])
}
