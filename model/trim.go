package model

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
)

// trimTolerance is the largest rate at trim, which leaves room for rounded
// constants. The proof does not rely on it.
const trimTolerance = 1e-3

func isStill(rate float64) bool { return math.Abs(rate) <= trimTolerance }

func (r *reader) trimNode() document.Node {
	if at := r.file.Optional("trim"); at.Present() {
		return at
	}
	return r.file.Node
}

// indices returns the places among the system's variables of the names that pass a test.
func (r *reader) indices(keep func(name string) bool) (found []int) {
	for i, name := range r.system.Variables() {
		if keep(name) {
			found = append(found, i)
		}
	}
	return found
}

// readTrim takes a state that is not listed as 0, and a control as its feed-forward.
func (r *reader) readTrim() {
	sys := r.system
	own := slices.DeleteFunc(slices.Clone(sys.States), func(name string) bool { return !slices.Contains(r.vehicle.States, name) })
	values := byName(r.file.Optional("trim"), slices.Concat(own, sys.Controls), "a control, or a state that the planner lacks")
	sys.Trim = make([]float64, len(sys.States))
	fill := func(dst []float64, names []string) {
		for i, name := range names {
			if at, ok := values[name]; ok {
				dst[i] = r.constant(at)
			}
		}
	}
	fill(sys.Trim, sys.States)
	sys.TrimControls = expr.Compile(sys.States, sys.Feedforward...).At(sys.Trim)
	fill(sys.TrimControls, sys.Controls)
	r.solveControls(values)
}

// solveControls sets the controls that the file's trim leaves out, if their defaults do not hold it.
func (r *reader) solveControls(given map[string]document.Node) {
	sys := r.system
	free := r.indices(func(name string) bool {
		_, isGiven := given[name]
		return !isGiven && slices.Contains(sys.Controls, name)
	})
	if point := r.solveTrim(free); point != nil {
		sys.TrimControls = point[len(sys.States):]
	}
}

func (r *reader) checkTrim() {
	sys := r.system
	for i, rate := range sys.Compile(sys.Drift...).At(sys.Trim, sys.TrimControls) {
		if !isStill(rate) {
			r.trimNode().Failf("the trim is wrong: there %s changes at %.4g a second, where it must stay still while the planner goes straight on%s",
				sys.States[i], rate, r.trimAdvice())
			return
		}
	}
}

// trimAdvice names values that hold the trim. It frees the controls, then one state more, and then all.
func (r *reader) trimAdvice() string {
	sys := r.system
	controls := r.indices(func(name string) bool { return slices.Contains(sys.Controls, name) })
	states := r.indices(func(name string) bool { return slices.Contains(r.vehicle.States, name) })
	choices := [][]int{controls}
	for _, i := range states {
		choices = append(choices, append([]int{i}, controls...))
	}
	for _, free := range append(choices, slices.Concat(states, controls)) {
		point := r.solveTrim(free)
		if point == nil {
			continue
		}
		var changes []string
		for i, was := range slices.Concat(sys.Trim, sys.TrimControls) {
			if !(math.Abs(point[i]-was) <= 1e-7) {
				changes = append(changes, fmt.Sprintf("%s: %.7g", sys.Variables()[i], point[i]))
			}
		}
		return "; it does with " + strings.Join(changes, ", ") + " in the trim"
	}
	return ""
}

// solveTrim returns the states and controls of a trim that differs from the
// system's only in the free ones, or nil. It returns the system's own if that holds.
func (r *reader) solveTrim(free []int) []float64 {
	sys := r.system
	drift := sys.Compile(sys.Drift...)
	// A rate may have no slope or no value at the default, as with a rotor's speed squared.
	for _, shift := range []float64{0, 1, -1} {
		point := slices.Concat(sys.Trim, sys.TrimControls)
		for _, i := range free {
			point[i] += shift
		}
		still := func() bool { return isStill(floats.Norm(drift.At(point), math.Inf(1))) }
		if shift == 0 && still() {
			return point
		}
		r.descend(drift, point, free)
		for _, i := range free {
			if math.Abs(point[i]) < 1e-14 { // rounding, which would hide a symmetry
				point[i] = 0
			}
		}
		if still() {
			return point
		}
	}
	return nil
}

// descend moves the free entries of a point towards a zero of the rates, by the
// Gauss–Newton method. Each step is the shortest, so what need not move does not.
func (r *reader) descend(drift *expr.Program, point []float64, free []int) {
	const mostSteps, mostHalvings = 40, 30
	evaluator, trial := drift.Evaluator(), slices.Clone(point)
	after := func(rates, step []float64) {
		copy(trial, point)
		for k, i := range free {
			trial[i] += step[k]
		}
		evaluator.Eval(rates, trial)
	}
	for range mostSteps {
		if len(free) == 0 || !r.afford(drift.Len()*(2*len(free)+mostHalvings)/10) {
			return
		}
		rates, step := drift.At(point), make([]float64, len(free))
		slopes := mat.NewDense(len(rates), len(free), nil)
		fd.Jacobian(slopes, after, step, &fd.JacobianSettings{Formula: fd.Central})
		var svd mat.SVD
		if sum := mat.Sum(slopes) + floats.Sum(rates); sum-sum != 0 || !svd.Factorize(slopes, mat.SVDThin) || svd.Rank(1e-9) == 0 {
			return
		}
		svd.SolveVecTo(mat.NewVecDense(len(step), step), mat.NewVecDense(len(rates), rates), svd.Rank(1e-9))
		floats.Scale(-1, step)
		before := floats.Norm(rates, 2)
		for halvings := 0; ; halvings++ {
			if after(rates, step); floats.Norm(rates, 2) < before {
				break
			}
			if floats.Scale(0.5, step); halvings == mostHalvings {
				return
			}
		}
		copy(point, trial)
	}
}
