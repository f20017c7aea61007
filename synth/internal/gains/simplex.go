package gains

import (
	"context"

	"gonum.org/v1/gonum/optimize"
)

// minimise runs the simplex method of Nelder and Mead from a start, with first steps of that size. It stays
// at a start that has no finite cost. The cost is called from the caller's goroutine, as a search's progress must be.
func minimise(ctx context.Context, cost func([]float64) float64, start []float64, size float64) []float64 {
	points, costs := make(chan []float64), make(chan float64)
	problem := optimize.Problem{
		Func: func(x []float64) float64 {
			points <- x
			return <-costs
		},
		Status: func() (optimize.Status, error) { return optimize.NotTerminated, ctx.Err() },
	}
	settings := &optimize.Settings{MajorIterations: 150, Converger: &optimize.FunctionConverge{Absolute: 1e-3, Iterations: 25}}
	method := &optimize.NelderMead{SimplexSize: size, Expansion: 2, Contraction: 0.5, Shrink: 0.5}
	best := start
	go func() {
		defer close(points)
		if result, err := optimize.Minimize(problem, start, settings, method); err == nil {
			best = result.X
		}
	}()
	for x := range points {
		costs <- cost(x)
	}
	return best
}
