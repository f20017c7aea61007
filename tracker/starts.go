package tracker

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/tubeplan/tubeplan/bounds"
)

// Starts draws n relative states from a bound, for Options.Start. They are
// uniform over a bound that is an ellipsoid, and spread through any other.
func Starts(b *bounds.Bound, n int, seed uint64) (starts [][]float64) {
	_, sys := b.Model().Dynamics()
	law, rng := b.Candidate(), rand.New(rand.NewPCG(seed, 0))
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
