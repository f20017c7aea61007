package offboard

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/golang/geo/r3"

	loops "github.com/tubeplan/tubeplan/internal/autopilot"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/model"
)

// The names that a model may use. It needs the first eight states.
var (
	stateNames   = []string{"x", "y", "z", "vx", "vy", "vz", "roll", "pitch", "roll_rate", "pitch_rate", "thrust"}
	controlNames = []string{"roll_c", "pitch_c", "thrust_c"}
)

const neededStates = 8

// vehicle matches a model's states and controls with what an autopilot reports and takes.
type vehicle struct {
	// states has the place of each of the model's in stateNames, and controls the model's place for each of controlNames.
	states, controls []int
	trim             []float64 // of the controls
	noise            noise
	assumed          loops.Assumptions

	// No autopilot measures the thrust, so it is found from the model's equation and the controls that were sent.
	// thrustAt is its place among the states, or −1.
	thrustAt      int
	thrust, since float64
	sent          []sentControl
	equations     *expr.Evaluator
	nominal       []float64
}

type sentControl struct {
	arrives float64
	control []float64
}

func newVehicle(m *model.Model) (*vehicle, error) {
	full, sys := m.Dynamics()
	v := &vehicle{
		trim: sys.TrimControls, noise: newNoise(m.Conditions().Noise),
		thrustAt: slices.Index(full.States, "thrust"), equations: full.Compile(full.Equations...).Evaluator(), nominal: full.Nominal(),
	}
	v.assumed = loops.Assumed(full)
	v.states, v.controls = places(stateNames, full.States), places(full.Controls, controlNames)
	needed := places(full.States, stateNames[:neededStates])
	if slices.Contains(slices.Concat(v.states, v.controls, needed), -1) || len(full.Controls) != len(controlNames) ||
		!slices.Equal(slices.Concat(full.Position, full.Velocity), needed[:6]) {
		return nil, fmt.Errorf("%s is not a model that an autopilot can fly: that has the controls %s, the states %s, perhaps %s, and a double-integrator planner",
			m.Name(), strings.Join(controlNames, " "), strings.Join(stateNames[:neededStates], " "), strings.Join(stateNames[neededStates:], " "))
	}
	if v.thrust = v.trim[v.controls[2]]; v.thrustAt >= 0 {
		v.thrust = m.Absolute(sys.Trim, model.Reference{})[v.thrustAt]
	}
	if !v.hasOurSigns(needed[3], needed[4]) {
		return nil, fmt.Errorf("%s does not have the signs that an autopilot is given: its thrust_c must be positive at trim, a positive pitch must drive it towards -x, and a positive roll towards -y", m.Name())
	}
	return v, nil
}

// places returns the place in a list of each of the names, or −1.
func places(list, names []string) (found []int) {
	for _, name := range names {
		found = append(found, slices.Index(list, name))
	}
	return found
}

// hasOurSigns tries a steady roll and a steady pitch.
func (v *vehicle) hasOurSigns(vx, vy int) bool {
	const nudge = 0.05
	ratesAt := func(roll, pitch float64) []float64 {
		rates, control := make([]float64, len(v.states)), slices.Clone(v.trim)
		control[v.controls[0]], control[v.controls[1]] = roll, pitch
		v.equations.Eval(rates, v.state(measurement{angles: r3.Vector{X: roll, Y: pitch}}), control, v.nominal)
		return rates
	}
	rolled, pitched := ratesAt(nudge, 0), ratesAt(0, nudge)
	return v.trim[v.controls[2]] > 0 && rolled[vy] < -math.Abs(rolled[vx]) && pitched[vx] < -math.Abs(pitched[vy])
}

// state returns the model's.
func (v *vehicle) state(m measurement) []float64 {
	p, u := m.position, m.velocity
	values, state := [...]float64{p.X, p.Y, p.Z, u.X, u.Y, u.Z, m.angles.X, m.angles.Y, m.rates.X, m.rates.Y, v.thrust}, make([]float64, len(v.states))
	for i, k := range v.states {
		state[i] = values[k]
	}
	return state
}

// setpoint returns a control's roll and pitch, and its thrust as a multiple of that at trim.
func (v *vehicle) setpoint(control []float64) (roll, pitch, load float64) {
	return control[v.controls[0]], control[v.controls[1]], control[v.controls[2]] / v.trim[v.controls[2]]
}

// command notes a control that was sent.
func (v *vehicle) command(arrives float64, control []float64) {
	if v.thrustAt >= 0 {
		v.sent = append(v.sent, sentControl{arrives, slices.Clone(control)})
	}
}

// advance brings the thrust up to the time of a measurement, by Euler's method.
func (v *vehicle) advance(m measurement) {
	const step, memory = 0.001, 1.0 // seconds
	if len(v.sent) == 0 || math.Abs(m.time-v.since) > memory {
		v.since, v.sent = m.time, nil
		return
	}
	state, rates := v.state(m), make([]float64, len(v.states))
	for steps := math.Ceil((m.time - v.since) / step); steps > 0; steps-- {
		for len(v.sent) > 1 && v.sent[1].arrives <= v.since {
			v.sent = v.sent[1:]
		}
		dt := (m.time - v.since) / steps
		v.equations.Eval(rates, state, v.sent[0].control, v.nominal)
		state[v.thrustAt] += dt * rates[v.thrustAt]
		v.since += dt
	}
	v.thrust = state[v.thrustAt]
}
