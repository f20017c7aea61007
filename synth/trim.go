package synth

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/model"
)

// secantShare is how far out the secant of x|x| is its best linear fit, as a share of the range.
const secantShare = 2 * (math.Sqrt2 - 1)

// trimming finds how a trim must move for a vehicle to follow the reference's derivatives.
type trimming struct {
	sys *dynamics.System
	// rates is a program of the states, the controls and the signals, with the other unknowns nominal.
	rates *expr.Program
	rest  []float64
	// free lists the states and controls that may move.
	free []int
}

// trimGains returns the gains on that many derivatives of the reference, for a model whose
// Schedule is empty. Each holds the rates still, or does so in the sense of least squares.
func trimGains(m *model.Model, derivatives int) map[string][]float64 {
	v, sys := m.Dynamics()
	dims, first := len(v.Position), len(sys.Variables())
	t := trimming{
		sys: sys, rates: expr.Compile(slices.Concat(sys.Variables(), v.Signals()), sys.Nominal().ActualDrift...),
		rest: slices.Concat(sys.Trim, sys.TrimControls, make([]float64, 3*dims)),
	}
	for i := range first {
		if !slices.Contains(v.Followed(), i) {
			t.free = append(t.free, i)
		}
	}
	limits := dynamics.Smoothing{Window: m.Smoothing()}.Limits(m.Planner())
	gains := map[string][]float64{}
	for axis := range dims {
		// As the reference moves, the trim of one derivative changes at the rate of the next.
		moving := make([]float64, len(sys.States))
		for order, largest := range []float64{limits.Speed, limits.Accel}[:derivatives] {
			if largest == 0 {
				continue
			}
			moves := t.solve(first+order*dims+axis, secantShare*largest, moving)
			for i, name := range sys.Variables() {
				if moves[i] != 0 && gains[name] == nil {
					gains[name] = make([]float64, 2*dims)
				}
				if moves[i] != 0 {
					gains[name][order*dims+axis] = moves[i]
				}
			}
			moving = moves[:len(sys.States)]
		}
	}
	return gains
}

// solve returns how far each state and control moves for a unit of one signal, if the states are to have
// those rates. It takes the odd part of the equations at that size of the signal, by the Gauss–Newton method.
func (t trimming) solve(signal int, size float64, wanted []float64) []float64 {
	const steps, nudge = 20, 1e-6
	moves := make([]float64, len(t.rest))
	moves[signal] = 1
	miss := func(moves []float64) []float64 {
		at := func(x float64) []float64 {
			return t.rates.At(floats.AddScaledTo(slices.Clone(moves), t.rest, x, moves))
		}
		rates := at(size)
		floats.Sub(rates, at(-size))
		floats.Scale(0.5/size, rates)
		floats.Sub(rates, wanted)
		return rates
	}
	// A control is moved in units of its authority, so that the shortest step shares the work fairly.
	units := slices.Concat(slices.Repeat([]float64{1}, len(t.sys.States)), t.sys.Authority())
	best := moves
	for range steps {
		missed, slopes := miss(moves), mat.NewDense(len(wanted), len(t.free), nil)
		for k, i := range t.free {
			up, down := slices.Clone(moves), slices.Clone(moves)
			up[i], down[i] = moves[i]+nudge*units[i], moves[i]-nudge*units[i]
			column := floats.SubTo(slices.Clone(missed), miss(up), miss(down))
			floats.Scale(0.5/nudge, column)
			slopes.SetCol(k, column)
		}
		var svd mat.SVD
		if sum := mat.Sum(slopes) + floats.Sum(missed); sum-sum != 0 || !svd.Factorize(slopes, mat.SVDThin) || svd.Rank(1e-7) == 0 {
			break
		}
		var step mat.VecDense
		svd.SolveVecTo(&step, mat.NewVecDense(len(missed), missed), svd.Rank(1e-7))
		next := slices.Clone(moves)
		for k, i := range t.free {
			next[i] -= step.AtVec(k) * units[i]
		}
		// A step may rise, as the first does where drag has no slope at rest.
		if moves = next; floats.Norm(miss(moves), 2) < floats.Norm(miss(best), 2) {
			best = moves
		}
	}
	moves = best
	for _, i := range t.free {
		if math.Abs(moves[i]*size) < 1e-7*units[i] { // rounding, which would hide a symmetry
			moves[i] = 0
		}
	}
	return moves
}
