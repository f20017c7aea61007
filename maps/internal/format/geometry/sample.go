package geometry

import (
	"math/rand/v2"
	"slices"

	"github.com/golang/geo/r3"
)

// Sample returns up to about a thousand of the points, from all over the list. It
// leaves out those that may stand for no return: what is not finite, and (0, 0, 0).
func Sample(points []r3.Vector) (sample []r3.Vector) {
	const size = 1000
	rng, stride := rand.New(rand.NewPCG(1, 1)), max(1, len(points)/size)
	for at := 0; at+stride <= len(points); at += stride {
		if p := points[at+rng.IntN(stride)]; Finite(p) && p != (r3.Vector{}) {
			sample = append(sample, p)
		}
	}
	return sample
}

// Middle returns about the median of each coordinate, which stray points do not move.
func Middle(points []r3.Vector) r3.Vector {
	var axes [3][]float64
	for _, p := range Sample(points) {
		axes = [3][]float64{append(axes[0], p.X), append(axes[1], p.Y), append(axes[2], p.Z)}
	}
	if axes[0] == nil {
		return r3.Vector{}
	}
	median := func(xs []float64) float64 { slices.Sort(xs); return xs[len(xs)/2] }
	return r3.Vector{X: median(axes[0]), Y: median(axes[1]), Z: median(axes[2])}
}
