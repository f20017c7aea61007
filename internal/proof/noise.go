package proof

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
	"github.com/tubeplan/tubeplan/internal/proof/taylor"
)

// errorBall is an error in some measured relative states, of norm up to radius.
type errorBall struct {
	states []int
	radius float64
}

// errorBalls covers the error of any measurement of a state in the bound.
func (c *Candidate) errorBalls(sys *dynamics.System) (balls []errorBall) {
	for i, e := range sys.Noise.States {
		if e != 0 {
			balls = append(balls, errorBall{[]int{i}, e})
		}
	}
	// A frame that is turned wrongly by θ moves the position p by at most θ‖p‖.
	if sys.Noise.Turn == 0 && sys.Noise.Level == 0 {
		return balls
	}
	level := sys.Position[:2]
	far := interval.Norm(c.Extent(level[0]), c.Extent(level[1]))
	return append(balls, errorBall{level, far.Mul(interval.Point(sys.Noise.Turn)).Add(interval.Point(sys.Noise.Level)).Hi})
}

// NoiseRadius bounds the distance in w between a state in the bound and its measurement.
//
// With Cₖ for the columns that ball k adds to w, the squared distance is at most
// Σ ‖CₖᵀCₗ‖, and a matrix's norm is at most the root of its largest row sum times its largest column sum.
func (c *Candidate) NoiseRadius(sys *dynamics.System) float64 {
	inverse, balls := c.Inverse(), c.errorBalls(sys)
	inner := func(i, j int) (sum interval.Interval) {
		for _, row := range inverse[max(i, j):] {
			sum = sum.Add(row[i].Mul(row[j]))
		}
		return interval.Point(sum.Mag())
	}
	largestSum := func(rows, columns []int) (largest float64) {
		for _, i := range rows {
			var sum interval.Interval
			for _, j := range columns {
				sum = sum.Add(inner(i, j))
			}
			largest = max(largest, sum.Hi)
		}
		return largest
	}
	var square interval.Interval
	for _, a := range balls {
		for _, b := range balls {
			size := interval.Point(largestSum(a.states, b.states)).Mul(interval.Point(largestSum(b.states, a.states)))
			square = square.Add(interval.Point(size.Hi).Sqrt().Mul(interval.Point(a.radius)).Mul(interval.Point(b.radius)))
		}
	}
	return interval.Point(square.Hi).Sqrt().Hi
}

// controlNoise bounds how far each control at a measurement is from that at the
// true state, by its largest slope on the way between the two.
func (e *expansion) controlNoise() []float64 {
	n, balls := len(e.state), e.c.errorBalls(e.sys)
	measured := slices.Clone(e.state)
	for _, b := range balls {
		for _, i := range b.states {
			measured[i] = measured[i].Widened(b.radius)
		}
	}
	forward := expr.Enclose(e.feedforwardSlopes, e.low, measured)
	// The way may leave the ball, and a polynomial's terms grow by this to the power of their degree.
	farthest := interval.Point(1).Add(interval.Point(e.c.NoiseRadius(e.sys)))
	noise := make([]float64, len(e.c.Feedback))
	for j, feedback := range e.c.Feedback {
		growth, grad := farthest.Pow(max(feedback.Degree(n)-1, 0)), e.gradient(feedback)
		// Each ball adds its radius times the size of a constant slope, and of a varying one.
		var parts []interval.Interval
		for _, b := range balls {
			var constant, varying []interval.Interval
			for _, i := range b.states {
				constant = append(constant, interval.Point(grad[i].Poly.At(0)).Add(interval.Point(forward[j*n+i].Poly.At(0))))
				varying = append(varying, interval.Point(e.high.Tail(grad[i], 0)).Mul(growth).Add(interval.Point(e.low.Tail(forward[j*n+i], 0))))
			}
			parts = append(parts, interval.Norm(constant...).Mul(interval.Point(b.radius)), interval.Norm(varying...).Mul(interval.Point(b.radius)))
		}
		// A little is added to each in quadrature. That leaves the sum no corners for a search to stick at.
		var sum interval.Interval
		little := interval.Norm(parts...).Mul(interval.Point(0.02))
		for _, part := range parts {
			sum = sum.Add(interval.Norm(part, little))
		}
		noise[j] = sum.Hi
	}
	return noise
}

// widened returns each model with its error added to the remainder. No errors add nothing.
func widened(models []taylor.Model, errors []float64) []taylor.Model {
	out := slices.Clone(models)
	for j, e := range errors {
		out[j] = out[j].Widened(e)
	}
	return out
}

// Blur bounds how far V at a measurement is from V at the true state.
type Blur struct {
	// Radius is the NoiseRadius, and Norms[d] bounds V's terms of degree d on the unit sphere.
	Radius float64
	Norms  []float64
}

// Blur returns that of the system's noise.
func (c *Candidate) Blur(sys *dynamics.System) Blur {
	const roundUp = 1 + 1e-9
	b := Blur{Radius: c.NoiseRadius(sys) * roundUp, Norms: []float64{0, 0, 1}}
	if !c.IsBall() {
		b.Norms = make([]float64, c.Degree()+1)
		for d := range b.Norms {
			b.Norms[d] = c.Space().Basis.Norm(c.V, d) * roundUp
		}
	}
	return b
}

// Spread returns the bound at a measured w: Σ Norms[d] ((‖w‖ + Radius)ᵈ − ‖w‖ᵈ). It does not allocate.
func (b Blur) Spread(w []float64) (spread float64) {
	if b.Radius == 0 {
		return 0
	}
	near, inner, outer := floats.Norm(w, 2), 1.0, 1.0
	for _, norm := range b.Norms {
		spread += norm * (outer - inner)
		inner, outer = inner*near, outer*(near+b.Radius)
	}
	return spread
}
