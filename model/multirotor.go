package model

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
)

// A multirotor's file gives its numbers, and these are the rest.
var (
	multirotorStates   = []string{"x", "y", "z", "vx", "vy", "vz", "roll", "pitch"}
	multirotorControls = []string{"roll_c", "pitch_c", "thrust_c"}
	// multirotorEquations take the controls that are in effect: the direction and size of the force that is
	// delivered. The last two only give the trim, since the attitude is that direction.
	multirotorEquations = []string{
		"vx", "vy", "vz",
		"(error_x - thrust_c*cos(roll_c)*sin(pitch_c) - drag*(vx - wind_x))/mass",
		"(error_y - thrust_c*sin(roll_c) - drag*(vy - wind_y))/mass",
		"(error_z + thrust_c*cos(roll_c)*cos(pitch_c) - drag*vz)/mass - g",
		"attitude_gain*(roll_c - roll)", "attitude_gain*(pitch_c - pitch)",
	}
	multirotorDisturbances = []string{"wind_x", "wind_y", "error_x", "error_y", "error_z"}
)

const multirotorDrag = "linear + quadratic*sqrt((vx - wind_x)^2 + (vy - wind_y)^2 + vz^2 + 1e-18)"

// multirotorStages stand in for those of a file with equations.
func (r *reader) multirotorStages() []func() {
	return []func(){
		r.readName, r.readConstants, r.declareMultirotor, r.readConditions, r.readPlanner, r.readMultirotor,
		r.derive, r.applyConditions, r.limitMultirotor, r.followRanges, r.setLag,
	}
}

func (r *reader) declareMultirotor() {
	for _, key := range []string{"states", "controls", "definitions", "equations", "attitude", "trim", "feedforward", "control_limits", "state_limits", "bounded_state"} {
		if at := r.file.Optional(key); at.Present() {
			at.Failf("a multirotor has its own %s: leave out this, or the multirotor", key)
		}
	}
	r.vehicle.States, r.vehicle.Controls = multirotorStates, multirotorControls
	for _, name := range slices.Concat(multirotorStates, multirotorControls) {
		r.declare(r.file.Required("multirotor"), name, expr.Variable(name))
	}
}

func (r *reader) readMultirotor() {
	at := r.file.Required("multirotor")
	fields := at.Fields("mass", "drag", "attitude_gain", "rate_gain", "rotor_lag", "tilt", "thrust")
	pair := func(key, example string) []document.Node {
		list := fields.Required(key)
		if !list.IsList() || list.Len() != 2 {
			list.Failf("it reads like %s", example)
			return []document.Node{list, list}
		}
		return list.List()
	}
	m, scope := &dynamics.Multirotor{}, expr.Scope{"g": expr.Number(dynamics.Gravity)}
	scope["mass"], m.Masses = r.ranged(fields.Required("mass"), 1e-3, 1e6)
	m.Mass = r.constant(fields.Required("mass"))
	drag := pair("drag", "[0.25, 0.02], for newtons per m/s and per (m/s)^2")
	scope["linear"], m.Drag[0] = r.ranged(drag[0], 0, 1e6)
	scope["quadratic"], m.Drag[1] = r.ranged(drag[1], 0, 1e6)
	m.AttitudeGain, m.RateGain = r.exact(fields.Required("attitude_gain"), 0.1, 100), r.exact(fields.Required("rate_gain"), 1, 300)
	m.Tilt = r.exact(fields.Required("tilt"), 0.01, 80*math.Pi/180)
	if lag := fields.Optional("rotor_lag"); lag.Present() {
		m.RotorLag = r.exact(lag, 0, 0.5)
	}
	thrust := pair("thrust", "[0, 34], for the least and the most newtons")
	m.Thrust = interval.Interval{Lo: r.exact(thrust[0], 0, 1e9), Hi: r.exact(thrust[1], 0, 1e9)}
	if weight := m.Mass * dynamics.Gravity; !(m.Thrust.Lo < weight && weight < m.Thrust.Hi) {
		fields.Required("thrust").Failf("the vehicle must be able to hover, at %.4g N", weight)
	}
	m.Wind, m.LevelError, m.VerticalError = r.largest("wind_x", "wind_y"), r.largest("error_x", "error_y"), r.largest("error_z")
	r.checkMultirotorConditions()
	if at.Err() != nil || r.fault != nil {
		return
	}

	scope["attitude_gain"] = expr.Number(m.AttitudeGain)
	for _, name := range slices.Concat(multirotorStates, multirotorControls, multirotorDisturbances) {
		if scope[name] = expr.Variable(name); slices.Contains(multirotorDisturbances, name) && r.largest(name) == 0 {
			scope[name] = expr.Number(0)
		}
	}
	v := r.vehicle
	variables := slices.Concat(v.States, v.Controls, v.UnknownVariables())
	scope["drag"] = r.parseIn(scope, at, multirotorDrag, variables)
	for _, text := range multirotorEquations {
		r.equations, v.Equations = append(r.equations, at), append(v.Equations, r.parseIn(scope, at, text, variables))
	}
	v.Attitude, r.attitude = [3]*expr.Expr{scope["roll"], scope["pitch"], expr.Number(0)}, [3]document.Node{at, at, at}
	v.Multirotor = m
}

// ranged reads a constant that may depend on those with a range, and encloses its true value.
func (r *reader) ranged(at document.Node, least, most float64) (*expr.Expr, interval.Interval) {
	e := r.parseIn(r.actual, at, at.Text(), slices.Sorted(maps.Keys(r.conditions.Ranges)))
	values := r.enclose(e)
	if !(values.Lo >= least*(1-enclosureRounding)-1e-300 && values.Hi <= most*(1+enclosureRounding)) {
		at.Failf("it must be from %.4g to %.4g, and may be from %.4g to %.4g", least, most, values.Lo, values.Hi)
	}
	return e, values
}

// exact reads a constant that has no range.
func (r *reader) exact(at document.Node, least, most float64) float64 {
	e, _ := r.ranged(at, least, most)
	value, ok := e.Constant()
	if !ok {
		at.Failf("only a multirotor's mass and drag may have a range. State the effect of this one in the disturbances error_x, error_y and error_z")
	}
	return value
}

// largest bounds the norm of those disturbances together. One that is not declared is zero.
func (r *reader) largest(names ...string) float64 {
	var norms []float64
	for _, d := range r.disturbances {
		if slices.ContainsFunc(d.Names, func(name string) bool { return slices.Contains(names, name) }) {
			norms = append(norms, d.Norm)
		}
	}
	if norms = append(norms, 0, 0); norms[1] == 0 {
		return norms[0]
	}
	return math.Hypot(norms[0], norms[1]) * (1 + 1e-12)
}

func (r *reader) checkMultirotorConditions() {
	v, planner := r.vehicle, r.file.Required("planner")
	if r.planning.Kind != DoubleIntegrator || r.planning.Speed == 0 || !slices.Equal(v.Position, []int{0, 1, 2}) || !slices.Equal(v.Velocity, []int{3, 4, 5}) {
		planner.Failf("a multirotor follows a double-integrator with a speed, position: [x, y, z] and velocity: [vx, vy, vz]")
	}
	for _, d := range r.disturbances {
		for _, name := range d.Names {
			if !slices.Contains(multirotorDisturbances, name) {
				r.file.Required("conditions").Failf("a multirotor has no disturbance %s, only %v%s", name, multirotorDisturbances, document.DidYouMean(name, multirotorDisturbances))
			}
		}
	}
	if r.conditions.Wind > 0 {
		r.fault = errors.New("a multirotor feels the wind through its drag: state it as the disturbance wind_x, wind_y (x500 has --set wind=)")
	}
}

// limitMultirotor gives the system its trim and the limits of its controls.
func (r *reader) limitMultirotor() {
	sys, m := r.system, r.vehicle.Multirotor
	sys.Multirotor, sys.Trim, sys.TrimControls = m, make([]float64, len(sys.States)), []float64{0, 0, m.Mass * dynamics.Gravity}
	for j, within := range []interval.Interval{interval.Symmetric(m.Tilt), interval.Symmetric(m.Tilt), m.Thrust} {
		control, trim := expr.Variable(sys.Controls[j]), sys.TrimControls[j]
		room := func(edge float64) *expr.Expr { return control.Minus(expr.Number(edge)).Over(expr.Number(trim - edge)) }
		sys.Feedforward = append(sys.Feedforward, expr.Number(trim))
		sys.Limits = append(sys.Limits,
			dynamics.Limit{Name: fmt.Sprintf("%.4g <= %s", within.Lo, sys.Controls[j]), Room: room(within.Lo), OnControls: true},
			dynamics.Limit{Name: fmt.Sprintf("%s <= %.4g", sys.Controls[j], within.Hi), Room: room(within.Hi), OnControls: true})
	}
}
