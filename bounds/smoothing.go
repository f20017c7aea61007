package bounds

import (
	"math"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/mat"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
)

// Smoothing returns how a plan is smoothed, for tubeplan's own packages. Its
// result's type is internal, and may change in any release.
func (b *Bound) Smoothing() dynamics.Smoothing {
	vehicle, _ := b.Model().Dynamics()
	return vehicle.Smoothing
}

// Lag returns how many seconds the vehicle runs behind its plan. It is zero unless the model smooths its plans.
func (b *Bound) Lag() float64 { return b.Planning().Lag }

// Stray returns the farthest that the smoothed reference is from the plan of one Lag before, in metres.
func (b *Bound) Stray() float64 {
	if b.Smoothing().Window == 0 {
		return 0
	}
	return b.Smoothing().Limits(b.Model().Planner()).Stray
}

// TrackingPoses is Poses about the reference that is tracked, and so without the Stray.
func (b *Bound) TrackingPoses() collision.Poses { return b.envelope }

// withStray returns poses about the reference as poses about the plan of one Lag before.
func (b *Bound) withStray(poses collision.Poses) collision.Poses {
	poses.Position = widened(poses.Position, b.Stray(), b.Planning().Dims)
	if poses.Within != (collision.RoundedCylinder{}) {
		poses.Within.Rounding = interval.Up(poses.Within.Rounding + b.Stray())
	}
	return poses
}

// widened returns an ellipsoid around the sum of e and a ball in the first dims axes.
func widened(e collision.Ellipsoid, radius float64, dims int) collision.Ellipsoid {
	if radius == 0 {
		return e
	}
	q := mat.NewSymDense(3, nil)
	for _, axis := range e.Axes {
		q.SymRankOne(q, 1, mat.NewVecDense(3, []float64{axis.X, axis.Y, axis.Z}))
	}
	var ball [3]float64
	for i := range dims {
		ball[i] = radius * radius
	}
	if sum, ok := aroundSum(e.Center, q, ball); ok {
		return sum
	}
	return collision.Ellipsoid{Center: r3.Vector{X: math.NaN()}} // which is blocked everywhere
}
