package dynamics

import (
	"slices"

	"github.com/tubeplan/tubeplan/internal/proof/expr"
)

// Planner holds the limits of a planning model. Which model it is follows from
// the states that the vehicle has it follow: with a heading it is a Dubins
// model, with velocities a double integrator, and otherwise a single integrator.
// A limit that it lacks is zero.
type Planner struct{ Speed, TurnRate, ClimbRate, SinkRate, Accel float64 }

// PlannedPrefix comes before a followed state's name, for the planner's value of it.
const PlannedPrefix = "plan_"

// Derive returns the relative system of a vehicle that follows a planner, with
// no trim, feed-forward or limits yet. The error is a *PremiseError.
//
// The premises make the vehicle's equations look the same from every state of
// the planner. So the error moves by those equations as seen from the origin,
// less the planner's motion. Only a followed velocity may show through: it is then
// the error plus the planner's own, which is one more unknown.
func Derive(v *Vehicle, p Planner) (*System, error) {
	if err := v.checkPremises(p); err != nil {
		return nil, err
	}
	sys := &System{States: v.RelativeStates(), Controls: v.Controls}
	moving, planned := map[string]*expr.Expr{}, make([]string, len(v.Velocity))
	for axis, i := range v.Velocity {
		planned[axis] = PlannedPrefix + v.States[i]
		moving[v.States[i]] = expr.Variable(v.States[i]).Plus(expr.Variable(planned[axis]))
	}
	for i, e := range v.Equations {
		if !slices.Contains(v.Position, i) { // the planner's velocity cancels in the rate of a position error
			e = e.Substitute(moving)
		}
		if v.RelativeIndex(i) >= 0 {
			sys.Drift = append(sys.Drift, v.FromOrigin(e))
		}
	}
	for _, i := range v.Position {
		sys.Position = append(sys.Position, v.RelativeIndex(i))
	}
	for axis, e := range v.Attitude {
		sys.Attitude[axis] = v.FromOrigin(e)
	}
	unknowns := sys.subtractPlanner(v, p)
	unknowns = append(unknowns, p.plannerVelocity(planned, func(axis int) bool {
		return slices.ContainsFunc(sys.Drift, func(e *expr.Expr) bool { return e.Uses(planned[axis]) })
	})...)
	sys.addUnknowns(slices.Concat(unknowns, v.Unknowns))
	return sys, nil
}

// FromOrigin rewrites an expression over the relative states, as it is seen
// from a planner at rest at the origin.
func (v *Vehicle) FromOrigin(e *expr.Expr) *expr.Expr {
	with := map[string]*expr.Expr{}
	for _, i := range v.Followed() {
		with[v.States[i]] = expr.Variable(v.States[i] + "_r")
	}
	if v.OwnFrame {
		with[v.States[v.Heading]] = expr.Number(0)
	}
	return e.Substitute(with)
}

// subtractPlanner returns any unknowns that it puts in the Drift.
func (s *System) subtractPlanner(v *Vehicle, p Planner) (unknowns []Unknown) {
	x, y := s.Position[0], s.Position[1]
	// A frame that turns at rate ω adds ω (y_r, −x_r) to the rate of the error.
	swingX, swingY := expr.Variable(s.States[y]), expr.Variable(s.States[x]).Negated()
	switch {
	case v.Heading >= 0 && !v.OwnFrame:
		s.Wrapped = []int{v.Heading}
		s.Drift[x] = s.Drift[x].Minus(expr.Number(p.Speed))
		turn := s.Column(map[int]*expr.Expr{x: swingX, y: swingY, v.Heading: expr.Number(-1)})
		s.Inputs = []Input{{Name: "turn rate", Radius: p.TurnRate, Columns: [][]*expr.Expr{turn}}}
		if len(s.Position) == 3 {
			s.Inputs = append(s.Inputs, Input{Name: "climb rate", Radius: p.ClimbRate, Columns: s.Axes(s.Position[2:], -1)})
		}
	case len(v.Velocity) > 0:
		s.Inputs = []Input{{Name: "acceleration", Radius: p.Accel, Columns: s.Axes(v.Velocity, -1)}}
	default:
		axes, up := s.Position, len(s.Position)-1
		if p.hasSlowVertical() {
			climb, sink := p.Vertical()
			name := PlannedPrefix + v.States[v.Position[up]] + "_rate"
			unknowns = []Unknown{Ranged("planned climb rate", name, 0, -sink, climb)}
			s.Drift[axes[up]], axes = s.Drift[axes[up]].Minus(expr.Variable(name)), axes[:up]
		}
		s.Inputs = []Input{{Name: "velocity", Radius: p.Speed, Columns: s.Axes(axes, -1), Velocity: len(axes) > up}}
		if v.OwnFrame {
			turnRate := v.Equations[v.Heading]
			s.Drift[x], s.Drift[y] = s.Drift[x].Plus(turnRate.Times(swingX)), s.Drift[y].Plus(turnRate.Times(swingY))
		}
	}
	return unknowns
}
