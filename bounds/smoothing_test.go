package bounds

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

func TestAWidenedEllipsoidHoldsTheBallAtEveryPoint(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	support := func(e collision.Ellipsoid, way r3.Vector) float64 {
		return way.Dot(e.Center) + r3.Vector{X: way.Dot(e.Axes[0]), Y: way.Dot(e.Axes[1]), Z: way.Dot(e.Axes[2])}.Norm()
	}
	for trial := range 400 {
		dims := 2 + trial%2
		draw := func(size float64) r3.Vector {
			return r3.Vector{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: float64(dims-2) * rng.NormFloat64()}.Mul(size)
		}
		e, radius := collision.Ellipsoid{Center: draw(1), Axes: [3]r3.Vector{draw(1), draw(0.1), draw(1e-6)}}, math.Exp(2*rng.NormFloat64()-2)
		wide := widened(e, radius, dims)
		for range 100 {
			if way := draw(1).Normalize(); !(support(wide, way) >= support(e, way)+radius) {
				t.Fatalf("%v widened by %g is %v, which falls short along %v", e, radius, wide, way)
			}
		}
	}
	ball := widened(collision.Ellipsoid{Axes: [3]r3.Vector{{X: 1}, {Y: 1}, {Z: 1}}}, 0.25, 3)
	if reach := support(ball, r3.Vector{Y: 1}); !(reach < 1.25+1e-8) {
		t.Errorf("a ball of 1 widened by 0.25 has the radius %g", reach)
	}
}
