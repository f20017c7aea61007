package proof

import (
	"slices"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
	"github.com/tubeplan/tubeplan/internal/proof/taylor"
)

// program is functions of the states, the controls and the unknowns. With
// feed-forward it has the signals at their middle, and the variation is what they add.
type program struct {
	*expr.Program
	variation *dynamics.Variation
}

func newProgram(sys *dynamics.System, functions []*expr.Expr) program {
	variables := slices.Concat(sys.Variables(), sys.UnknownVariables())
	if sys.Planned == nil {
		return program{Program: expr.Compile(variables, functions...)}
	}
	return program{expr.Compile(variables, sys.Central(functions)...), sys.Variation(functions)}
}

// enclose runs a program on the state, those controls, and every value of the unknowns.
func (e *expansion) enclose(p program, control []taylor.Model) []taylor.Model {
	inputs := slices.Concat(e.state, control)
	var differences []interval.Interval
	if p.variation != nil {
		box := make([]interval.Interval, len(inputs))
		for j, x := range inputs {
			box[j] = e.low.Range(x)
		}
		differences = p.variation.Enclose(box)
	}
	for _, unknown := range e.sys.UnknownRanges() {
		inputs = append(inputs, e.low.Constant(unknown))
	}
	values := expr.Enclose(p.Program, e.low, inputs)
	for k, difference := range differences {
		if !difference.IsZero() {
			values[k] = e.low.Add(values[k], e.low.Constant(difference))
		}
	}
	return values
}

// addCoupling adds the motion that a reference gives an error, where it gives none at the moved trim.
//
// That is Σ Dⱼ xⱼ in each Split rate, for the distances x of the states and controls from trim, and
// some Dⱼ in a known range. The middle of each range goes to the drift. What is left is an input whose radius
// varies with the state. For the half-widths ρⱼ and any sⱼ > 0, its square is at most (Σ sⱼ) Σ ρⱼ² xⱼ² / sⱼ.
func (e *expansion) addCoupling(control []taylor.Model) {
	s, x := e.high, slices.Concat(e.state, control)
	box, sizes := make([]interval.Interval, len(x)), make([]float64, len(x))
	for j, trim := range slices.Concat(e.sys.Trim, e.sys.TrimControls) {
		box[j], x[j] = s.Range(x[j]).Hull(interval.Point(trim)), s.Sub(x[j], s.Constant(interval.Point(trim)))
		sizes[j] = s.Range(x[j]).Mag()
	}
	share := interval.Point(e.sys.Inputs[e.residual].Radius) // 1, but in an easier system
	for row, changes := range slices.Collect(slices.Chunk(e.coupling.Enclose(box), len(x))) {
		i := e.sys.Split[row]
		var total interval.Interval
		var square taylor.Model
		for j, change := range changes {
			if change.IsZero() {
				continue
			}
			middle, radius := change.MidRad()
			e.motion.drift[i] = e.low.Add(e.motion.drift[i], e.low.Scale(interval.Point(middle), x[j]))
			part := interval.Point(radius*sizes[j] + 1e-12)
			total, square = total.Add(part), s.Add(square, s.Scale(interval.Point(radius).Pow(2).Div(part), s.Mul(x[j], x[j])))
		}
		square = s.Scale(total.Mul(share.Pow(2)), square)
		column := make([]taylor.Model, len(e.state))
		column[i] = one
		e.motion.balls = append(e.motion.balls, ball{
			radius: interval.Point(s.Range(square).Mag()).Sqrt().Hi, square: &square,
			columns: [][]taylor.Model{column}, weight: interval.Point(e.c.Weights[len(e.motion.balls)]),
		})
	}
}

// CouplingRadii returns the largest radius of the input that addCoupling gives each Split rate. It guides a search.
func (x *Expander) CouplingRadii(c *Candidate) (radii []float64) {
	for _, b := range x.expand(c).motion.balls {
		if b.square != nil {
			radii = append(radii, b.radius)
		}
	}
	return radii
}
