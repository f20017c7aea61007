package dynamics

import (
	"slices"

	"github.com/tubeplan/tubeplan/internal/proof/expr"
)

// Vehicle is the full model in the scene's frame, as it is simulated.
type Vehicle struct {
	States, Controls []string
	// Equations has the rate of each state, over the states, controls and Unknowns.
	Equations []*expr.Expr
	Unknowns  []Unknown
	// Attitude is roll, pitch and yaw over the states. In a planar model only yaw turns the body.
	Attitude [3]*expr.Expr
	// Position and Velocity list the states that follow the planner's, axis by axis.
	Position, Velocity []int
	// Heading is the state that the horizontal error turns with, or −1.
	Heading int
	// OwnFrame says that the planner has no heading to follow. The error is then
	// taken in the vehicle's frame, and Heading is not among the relative states.
	OwnFrame bool
	// Multirotor is set for one. The Equations then take the controls that are in effect, which lag those that are sent.
	Multirotor *Multirotor
	// Smoothing makes the reference from a plan.
	Smoothing Smoothing
	Ranges    RangeUse
}

// RangeUse says what becomes of the constants that have a range.
type RangeUse struct {
	// Uncovered, unless nil, says why no proof would cover one of them.
	Uncovered error
	// NotInPlant lists those that no equation or limit depends on, and Idle those of them that no condition does either.
	NotInPlant, Idle []string
}

// Followed lists the states that the planner has too, in the vehicle's order.
func (v *Vehicle) Followed() []int {
	followed := slices.Concat(v.Position, v.Velocity)
	if v.Heading >= 0 && !v.OwnFrame {
		followed = append(followed, v.Heading)
	}
	slices.Sort(followed)
	return followed
}

// RelativeIndex returns the place of state i among the relative states, or −1.
func (v *Vehicle) RelativeIndex(i int) int {
	switch {
	case !v.OwnFrame || i < v.Heading:
		return i
	case i == v.Heading:
		return -1
	}
	return i - 1
}

// RelativeStates names the relative states. The error in a followed state x is x_r.
func (v *Vehicle) RelativeStates() []string {
	names := slices.Clone(v.States)
	for _, i := range v.Followed() {
		names[i] += "_r"
	}
	if v.OwnFrame {
		names = slices.Delete(names, v.Heading, v.Heading+1)
	}
	return names
}

// UnknownVariables lists the variables of the Unknowns in order.
func (v *Vehicle) UnknownVariables() []string { return variablesOf(v.Unknowns) }

// Nominal returns the value that each of the UnknownVariables has in an ideal flight.
func (v *Vehicle) Nominal() (values []float64) {
	for _, u := range v.Unknowns {
		values = append(values, slices.Repeat([]float64{u.Nominal}, len(u.Variables))...)
	}
	return values
}

// Compile returns a program of the states, then the controls, and then the UnknownVariables.
func (v *Vehicle) Compile(outputs ...*expr.Expr) *expr.Program {
	return expr.Compile(slices.Concat(v.States, v.Controls, v.UnknownVariables()), outputs...)
}
