package dynamics

import (
	"slices"

	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
)

// System is ṙ = Drift(r, u) + Σ Inputs, with r the States and u the Controls.
// It is not changed once built.
type System struct {
	States, Controls []string
	// Trim is the state at zero error, and TrimControls holds it there.
	Trim, TrimControls []float64
	Drift              []*expr.Expr
	Inputs             []Input
	// ActualDrift is the Drift before its unknowns are given their nominal values. Nil means that it has none.
	ActualDrift []*expr.Expr
	// inLimits has the unknowns that are not in the ActualDrift.
	inLimits []Unknown
	// Planned has the unknowns that are a smoothed reference's derivatives, if the system is Scheduled.
	Planned []Unknown
	// offsets has how far the trim of each state and control moves, over those.
	offsets []*expr.Expr
	// Split lists the states whose rates have a residual, and semiAxes has its size in each.
	Split    []int
	semiAxes []float64
	// Noise is the error of a measurement, and Delay the most seconds from one until its control acts.
	Noise Noise
	Delay float64
	// Feedforward is the part of each control that is fixed before synthesis, over the States.
	Feedforward []*expr.Expr
	Limits      []Limit
	// Position lists the states that are the position error, axis by axis.
	Position []int
	// Wrapped lists the states that a controller wraps to ±π: the heading error, if there is one.
	Wrapped []int
	// Attitude is the body's roll, pitch and yaw against the planner's frame, over the States.
	Attitude [3]*expr.Expr
	// ActualAttitude is over the Planned unknowns too. It is set if there are any.
	ActualAttitude [3]*expr.Expr
	// Bounded is the map c(r) that the alternate method writes V over. Nil means the States.
	Bounded []*expr.Expr
	// Multirotor is the Vehicle's. The Drift leaves out its lag, so no proof about the Drift alone is a proof about it.
	Multirotor *Multirotor
}

// Input is a signal d that the controller cannot choose or foresee. It adds
// Σ dₖ Columns[k](r) to ṙ, and may jump at will within ‖d‖ ≤ Radius.
type Input struct {
	Name    string
	Radius  float64
	Columns [][]*expr.Expr
	// Velocity marks an input whose columns are the position axes, as the wind's are.
	Velocity bool
	// Unknown is set for an input that stands in the ActualDrift. Its Columns are
	// then only the slopes at its middle, which guide a search and prove nothing.
	Unknown *Unknown
	// Slopes, unless nil, takes the place of the ActualDrift's slopes by the Unknown. It leaves out the Split rates.
	Slopes [][]*expr.Expr
	// Residual marks the input that holds the residual of those.
	Residual bool
}

// Limit is a condition that must hold everywhere in a bound.
type Limit struct {
	// Name is the condition as a user reads it, such as "u_a <= 8".
	Name string
	// Room is 1 at trim and 0 at the limit.
	Room *expr.Expr
	// Actual is the Room before its unknowns are given their nominal values. Nil means that it has none.
	Actual *expr.Expr
	// OnControls marks a Room that is affine, or a concave quadratic, in the Controls. The others are over the States.
	OnControls bool
}

// Variables returns the states and then the controls.
func (s *System) Variables() []string { return slices.Concat(s.States, s.Controls) }

// Compile returns a program of the states and then the controls.
func (s *System) Compile(outputs ...*expr.Expr) *expr.Program {
	return expr.Compile(s.Variables(), outputs...)
}

// Column returns a column that is zero but for the given states.
func (s *System) Column(entries map[int]*expr.Expr) []*expr.Expr {
	column := slices.Repeat([]*expr.Expr{expr.Number(0)}, len(s.States))
	for i, e := range entries {
		column[i] = e
	}
	return column
}

// Axes returns a column for each of the states, that moves it alone at the given rate.
func (s *System) Axes(states []int, rate float64) [][]*expr.Expr {
	columns := make([][]*expr.Expr, len(states))
	for k, i := range states {
		columns[k] = s.Column(map[int]*expr.Expr{i: expr.Number(rate)})
	}
	return columns
}

// Jacobian returns the derivatives of the functions, a column for each name.
func Jacobian(functions []*expr.Expr, names []string) [][]*expr.Expr {
	columns := make([][]*expr.Expr, len(names))
	for k, name := range names {
		for _, f := range functions {
			columns[k] = append(columns[k], f.Derivative(name))
		}
	}
	return columns
}

// Rooms returns the Room of each limit.
func (s *System) Rooms() []*expr.Expr {
	rooms := make([]*expr.Expr, len(s.Limits))
	for i, limit := range s.Limits {
		rooms[i] = limit.Room
	}
	return rooms
}

// WithWind returns s with a disturbance of the position rates, of norm up to speed.
func (s *System) WithWind(speed float64) *System {
	if speed == 0 {
		return s
	}
	windy := *s
	windy.Inputs = slices.Clone(s.Inputs)
	for i, in := range windy.Inputs {
		if in.Velocity { // the sum of two balls is a ball
			windy.Inputs[i].Name += " and wind"
			windy.Inputs[i].Radius = (in.Radius + speed) * (1 + 0x1p-50)
			return &windy
		}
	}
	windy.Inputs = append(windy.Inputs, Input{Name: "wind", Radius: speed, Columns: s.Axes(s.Position, 1), Velocity: true})
	return &windy
}

// unlimited stands for the range of a variable that no limit holds.
const unlimited = 1e6

// Box bounds each state and control by the limits that are linear in it alone, and then each unknown.
func (s *System) Box() []interval.Interval {
	names, trim := s.Variables(), slices.Concat(s.Trim, s.TrimControls)
	box := slices.Repeat([]interval.Interval{interval.Symmetric(unlimited)}, len(names))
	for _, limit := range s.Limits {
		used := limit.Room.Variables()
		slope, linear := limit.Room.Derivative(used[0]).Constant()
		if len(used) > 1 || !linear {
			continue
		}
		i := slices.Index(names, used[0])
		// The room is 1 at trim. The edge moves out a little, so that rounding cannot hide a zero on it.
		if edge := trim[i] - (1+1e-9)/slope; slope > 0 {
			box[i].Lo = max(box[i].Lo, edge)
		} else if slope < 0 {
			box[i].Hi = min(box[i].Hi, edge)
		}
	}
	return append(box, s.UnknownRanges()...)
}
