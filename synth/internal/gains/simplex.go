package gains

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// minimise runs the simplex method of Nelder and Mead from a start, with first steps of that size.
func minimise(ctx context.Context, cost func([]float64) float64, start []float64, size float64) []float64 {
	const mostSteps, flat = 150, 1e-3
	type vertex struct {
		x    []float64
		cost float64
	}
	at := func(x []float64) vertex { return vertex{x, cost(x)} }
	// towards returns the point that is a share of the way from one to another.
	towards := func(from, to []float64, share float64) vertex {
		x := floats.ScaleTo(make([]float64, len(from)), 1-share, from)
		floats.AddScaled(x, share, to)
		return at(x)
	}
	simplex := []vertex{at(start)}
	for i := range start {
		x := slices.Clone(start)
		x[i] += size
		simplex = append(simplex, at(x))
	}
	for step := 0; ; step++ {
		slices.SortStableFunc(simplex, func(a, b vertex) int { return cmp.Compare(a.cost, b.cost) })
		best, worst := simplex[0], &simplex[len(start)]
		if step == mostSteps || ctx.Err() != nil || !(worst.cost-best.cost > flat) {
			return best.x
		}
		centre := make([]float64, len(start))
		for _, v := range simplex[:len(start)] {
			floats.AddScaled(centre, 1/float64(len(start)), v.x)
		}
		next := towards(centre, worst.x, -1)
		if next.cost < best.cost {
			if farther := towards(centre, worst.x, -2); farther.cost < next.cost {
				next = farther
			}
		} else if !(next.cost < simplex[len(start)-1].cost) {
			next = towards(centre, worst.x, 0.5)
		}
		if next.cost < worst.cost {
			*worst = next
			continue
		}
		for i := 1; i < len(simplex); i++ {
			simplex[i] = towards(best.x, simplex[i].x, 0.5)
		}
	}
}
