package synth

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/model"
)

// withResidual returns the model with those gains and about the least residual that the checker accepts, or nil.
func withResidual(m *model.Model, gains map[string][]float64) *model.Model {
	unsplit, err := m.Scheduled(&dynamics.Schedule{Gains: gains})
	if err != nil {
		return nil
	}
	sizes := sampleResidual(m, unsplit)
	for _, spare := range []float64{1.1, 1.25, 1.5, 2, 3} {
		schedule := &dynamics.Schedule{Gains: gains, Residual: map[string]float64{}}
		for name, size := range sizes {
			schedule.Residual[name] = threeFigures(spare * size)
		}
		if split, err := m.Scheduled(schedule); err == nil {
			// A check on another machine may round otherwise, so most of its budget is left.
			if _, sys := split.Dynamics(); sys.CheckResidual(dynamics.ResidualBudget/10) == nil {
				return split
			}
		}
	}
	return unsplit
}

// sampleResidual returns the semi-axes of an ellipsoid around samples of the residual, for the states
// that gain by having one. Those that the planner pushes always do, so that no bound shrinks to nothing.
func sampleResidual(plain, scheduled *model.Model) map[string]float64 {
	const samples, leastShare = 2000, 0.01
	v, sys := scheduled.Dynamics()
	residuals, rng := sys.Residuals(), rand.New(rand.NewPCG(1, 1))
	program, sizes := expr.Compile(sys.PlannedVariables(), residuals...), make([]float64, len(residuals))
	var seen [][]float64
	for range samples {
		seen = append(seen, program.At(drawSignals(rng, sys.Planned)))
		for i, rate := range seen[len(seen)-1] {
			sizes[i] = max(sizes[i], math.Abs(rate))
		}
	}
	pushed, push := v.Position, plain.Planning().Speed
	if len(v.Velocity) > 0 {
		pushed, push = v.Velocity, plain.Planning().Accel
	}
	for i, rate := range sys.ActualDrift {
		switch linear := isLinear(sys, rate); {
		case slices.Contains(pushed, i) && (!linear || sizes[i] < leastShare*push):
			sizes[i] = max(sizes[i], leastShare*push)
		case linear:
			sizes[i] = math.Inf(1) // its slopes are exact
		default:
			sizes[i] = max(sizes[i], 1e-6)
		}
	}
	scale, named := 1.0, map[string]float64{}
	for _, rates := range seen {
		floats.Div(rates, sizes)
		scale = max(scale, floats.Norm(rates, 2))
	}
	for i, size := range sizes {
		if size < math.Inf(1) {
			named[sys.States[i]] = scale * size
		}
	}
	return named
}

// drawSignals puts each of the signals on the edge of its ball, or now and then inside.
func drawSignals(rng *rand.Rand, planned []dynamics.Unknown) (values []float64) {
	for _, u := range planned {
		d := make([]float64, len(u.Variables))
		for k := range d {
			d[k] = rng.NormFloat64()
		}
		floats.Scale(u.Radius*min(3*rng.Float64(), 1)/floats.Norm(d, 2), d)
		floats.AddConst(u.Middle, d)
		values = append(values, d...)
	}
	return values
}

// isLinear reports whether a rate's slopes by the signals vary with nothing but the other unknowns.
func isLinear(sys *dynamics.System, rate *expr.Expr) bool {
	signals := sys.PlannedVariables()
	return !slices.ContainsFunc(signals, func(name string) bool { return rate.Derivative(name).Uses(slices.Concat(sys.Variables(), signals)...) })
}

func threeFigures(x float64) float64 {
	unit := math.Pow(10, 2-math.Floor(math.Log10(x)))
	return math.Ceil(x*unit) / unit
}
