package cloud

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/golang/geo/r3"
)

// These lengths are metres.
const (
	// finestSpacing is the least default: no vehicle has a use for a smaller gap.
	finestSpacing = 0.02
	// widestGap is the distance over which points are not taken to be of one
	// surface, unless the whole cloud is nearly that sparse.
	widestGap = 2
	// scatter is how far a scanner's noise may spread one spot or one scan line.
	scatter = 0.06
)

// neighbours are the steps from a point to the next ones of its surface or wire. One that it lacks is zero.
type neighbours struct {
	// first is the nearest, and back the nearest on the other side.
	first, back r3.Vector
	// side is the nearest off their line, which may be on the next scan line.
	side r3.Vector
}

func (n neighbours) gap() float64 { return max(n.first.Norm(), n.back.Norm(), n.side.Norm()) }

// neighbours looks within a limit. Where points are near enough to be one, blurred by noise, it looks beyond them too.
func (t *tree) neighbours(p r3.Vector, enough, limit float64) neighbours {
	first := t.nearest(p, 0, limit, anywhere, r3.Vector{})
	if blur := scatter / t.step; first.Norm() < blur {
		beyond := t.nearest(p, blur, limit, anywhere, r3.Vector{})
		if n := t.neighboursBeyond(p, beyond, blur, max(enough, 2*blur), limit); n.gap() > 2*blur {
			return n
		}
	}
	return t.neighboursBeyond(p, first, 0, enough, limit)
}

// neighboursBeyond looks beyond some distance. A point further than enough counts only if the
// step to it repeats, and it lies in no denser surface, as the wall beside a wire or a stray point does.
func (t *tree) neighboursBeyond(p, first r3.Vector, least, enough, limit float64) (n neighbours) {
	if first == (r3.Vector{}) {
		return n
	}
	checked := func(step r3.Vector) r3.Vector {
		if d := step.Norm(); d <= enough || t.repeats(p, step) && !t.inSurface(p.Add(step), d) {
			return step
		}
		return r3.Vector{}
	}
	limit = min(limit, max(widestGap/t.step, 4*first.Norm()))
	n.first, n.side = checked(first), checked(t.nearest(p, least, limit, abeam, first))
	if n.side != (r3.Vector{}) {
		limit = min(limit, 1.5*n.gap()) // further than that, the point is at its surface's edge
	}
	n.back = checked(t.nearest(p, least, limit, ahead, first.Mul(-1)))
	return n
}

// repeats reports whether a third point continues a step from p, at either end.
func (t *tree) repeats(p, step r3.Vector) bool {
	for _, at := range []r3.Vector{p.Sub(step), p.Add(step.Mul(2))} {
		// Off the lattice, no point is at an offset of zero.
		if t.nearest(at.Add(r3.Vector{X: 0.01}), 0, step.Norm()/2, anywhere, r3.Vector{}) != (r3.Vector{}) {
			return true
		}
	}
	return false
}

// inSurface reports whether a point has neighbours in two directions that are much nearer than some distance.
func (t *tree) inSurface(p r3.Vector, distance float64) bool {
	least, most := distance/6, distance/3
	first := t.nearest(p, least, most, anywhere, r3.Vector{})
	return first != r3.Vector{} && t.nearest(p, least, most, abeam, first) != r3.Vector{}
}

// spacing returns the gap, in metres, that nine points in ten do not exceed, from a fixed sample.
func (t *tree) spacing() float64 {
	const samples = 2000
	gaps, rng := make([]float64, min(samples, len(t.packed))), rand.New(rand.NewPCG(1, 1))
	for i := range gaps {
		at := i
		if len(t.packed) > samples {
			at = rng.IntN(len(t.packed))
		}
		gaps[i] = t.neighbours(unpack(t.packed[at]), finestSpacing/t.step, math.Inf(1)).gap()
	}
	slices.Sort(gaps)
	return gaps[len(gaps)*9/10] * t.step
}

// roundUp keeps two significant digits.
func roundUp(x float64) float64 {
	scale := math.Pow(10, 1-math.Floor(math.Log10(x)))
	return math.Ceil(x*scale-1e-6) / scale
}
