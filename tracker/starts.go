package tracker

import (
	"math"
	"math/rand/v2"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/floats"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/autopilot"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/multirotor"
)

// Starts draws n relative states from a bound, for Options.Start. They are
// uniform over a bound that is an ellipsoid, and spread through any other. A multirotor's come from its entry.
func Starts(b *bounds.Bound, n int, seed uint64) (starts [][]float64) {
	_, sys := b.Model().Dynamics()
	law, rng := b.Candidate(), rand.New(rand.NewPCG(seed, 0))
	if law == nil {
		return entries(b.Multirotor(), n, rng)
	}
	basis, trim := law.Space().Basis, make([]float64, len(sys.States))
	law.Coordinates(trim, sys.Trim)
	for range n {
		w := make([]float64, len(trim))
		for i := range w {
			w[i] = rng.NormFloat64()
		}
		floats.Scale(math.Pow(rng.Float64(), 1/float64(len(w)))/floats.Norm(w, 2), w)
		for basis.Eval(law.V, w) > 1-1e-9 && floats.Distance(w, trim, 2) > 1e-12 { // trim is inside
			for i := range w {
				w[i] += 0.02 * (trim[i] - w[i])
			}
		}
		starts = append(starts, law.State(w))
	}
	return starts
}

func entries(c *multirotor.Candidate, n int, rng *rand.Rand) (starts [][]float64) {
	within := func(most float64) float64 { return most * (2*rng.Float64() - 1) }
	level, vertical := c.Level.Entry, c.Vertical.Entry
	for range n {
		roll, pitch, _ := autopilot.Commands(r3.Vector{X: within(level.Force), Y: within(level.Force), Z: dynamics.Gravity})
		starts = append(starts, []float64{
			within(level.Position), within(level.Position), within(vertical.Position),
			within(level.Velocity), within(level.Velocity), within(vertical.Velocity), roll, pitch,
		})
	}
	return starts
}
