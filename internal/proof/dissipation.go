package proof

import (
	"github.com/tubeplan/tubeplan/internal/proof/interval"
	"github.com/tubeplan/tubeplan/internal/proof/taylor"
)

// This file is the argument for a sampled or late control that charges its error
// to the state's own motion. The package comment has the proof in full.
//
// Write y = K(r). The control that acts is y + δ + ν, where δ is the change of y
// since the measurement, reversed, and ν is the effect of noise. With the weight
// e^(2αt), the integral of δ² is at most γ² times that of ẏ², for the γ of lagGain.
// So V stays at or below 1 if, all through the bound and for every δ and input,
//
//	½ dV/dt + α (V − 1) + Σ (γ² ẏⱼ² − δⱼ²) / 4bⱼ < 0.
//
// Here α is the candidate's Decay, and bⱼ its weight for the lag of control j.

// lagGain returns γ.
//
// The last D seconds of the measurement's age count as a convolution with e^(αt)
// over [0, D]. What is older lies in disjoint spans of at most a period h, on each
// of which it is a Volterra operator. That has the norm 2h/π, by Wirtinger's
// inequality, and its weight adds a kernel below (e^(αh) − 1) t/h, of norm under (e^(αh) − 1) h/√12.
func (e *expansion) lagGain() interval.Interval {
	one, alpha := interval.Point(1), interval.Point(e.c.Decay)
	h, d := e.c.Period(), interval.Point(e.Delay())
	late := alpha.Mul(d).Exp()
	hold := interval.Point(2).Div(interval.Pi).Add(alpha.Mul(h).Exp().Sub(one).Div(interval.Point(12).Sqrt())).Mul(h)
	gain := late.Sub(one).Div(alpha).Add(late.Mul(hold))
	return interval.Point(gain.Mul(one.Add(interval.Point(e.c.Reserve)).Sqrt()).Hi)
}

// dissipation returns the inequality above at each corner of the inputs, with the
// worst δ and the worst point of each ball put in.
func (e *expansion) dissipation(halfGrad []taylor.Model) []Claim {
	s := e.high
	q := quadratic{high: s, low: e.low, guessDegree: max((e.c.Order-1)/2, 1)}
	var columns [][]taylor.Model
	var scales []interval.Interval // √weight, for each column
	var floor taylor.Model
	for _, b := range e.motion.balls {
		floor = s.Add(floor, b.floor(s))
		for _, column := range b.columns {
			scale := b.weight.Add(b.lagWeight).Sqrt()
			columns, scales, q.g = append(columns, column), append(scales, scale), append(q.g, s.Scale(scale, s.Dot(halfGrad, column)))
		}
	}
	gain := e.lagGain()
	var rates [][]corner // of each scaled control
	for j, weight := range e.c.LagWeights(e.sys) {
		grad, factor := e.controlGradient(j), gain.Div(interval.Point(weight).Sqrt().Mul(interval.Point(2)))
		for i := range grad {
			grad[i] = e.low.Scale(factor, grad[i])
		}
		row := make([]taylor.Model, len(columns))
		for k, column := range columns {
			row[k] = e.low.Scale(scales[k].Mul(interval.Point(2)), e.low.Dot(grad, column))
		}
		rates, q.coupling = append(rates, e.motion.rates(e.low, grad, taylor.Model{})), append(q.coupling, row)
	}

	rest := s.Add(s.Scale(interval.Point(e.c.Decay), s.Sub(taylor.Exact(e.c.V), one)), floor)
	largest := q.maximiser()
	var claims []Claim
	for i, corner := range e.motion.rates(s, halfGrad, rest) {
		z := make([]taylor.Model, len(rates))
		for j := range z {
			z[j] = rates[j][i].rate
		}
		claims = append(claims, corner.invariance(s.Sub(taylor.Model{}, s.Add(corner.rate, largest(z)))))
	}
	return claims
}

// waitingCosts returns a number cⱼ for each control. A start r may run on the
// trim controls until its first control acts, if V(r) + Σ cⱼ (Kⱼ(r) − trimⱼ)² < 1.
func (e *expansion) waitingCosts() []interval.Interval {
	one, d, reserve := interval.Point(1), interval.Point(e.Delay()), interval.Point(e.c.Reserve)
	costs := make([]interval.Interval, len(e.c.Feedback))
	for j := range costs {
		if e.c.Dissipative() {
			// The gap to trim adds to δ for D seconds, and (a + b)² ≤ (1 + η) a² + (1 + 1/η) b².
			weight := interval.Point(2 * e.c.Decay).Mul(d).Exp().Mul(d).Mul(one.Add(one.Div(reserve)))
			costs[j] = weight.Div(interval.Point(2 * e.c.LagWeights(e.sys)[j]))
		} else {
			// The gap must fit in what D seconds leave of the hold error.
			costs[j] = one.Div(one.Sub(d.Div(e.longestAge())).Mul(interval.Point(e.c.HoldError[j])).Pow(2))
		}
	}
	return costs
}
