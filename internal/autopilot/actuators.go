package autopilot

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
)

// Actuators stand between the controls that are sent and those that a vehicle's equations take.
type Actuators interface {
	// Through advances by dt under any commands in the ranges given, and returns the ranges that were in effect.
	Through(commands []interval.Interval, dt float64) []interval.Interval
}

// NewActuators returns a vehicle's, as they are at a state that is measured with some noise, under a control.
func NewActuators(v *dynamics.Vehicle, state, noise, control []float64) Actuators {
	if v.Multirotor == nil {
		return direct{}
	}
	return newLags(v.Multirotor, state, noise, control)
}

// direct is for equations that have any lag among their own states.
type direct struct{}

func (direct) Through(commands []interval.Interval, _ float64) []interval.Interval { return commands }

// lags encloses what a multirotor makes of its commands: the roll and pitch through the attitude loop, and the
// thrust through the rotors' lag. An uneven delay holds some commands for longer than others, and so moves their
// mean. So it is the least and the greatest of those that may act that go through the lags, and not those sent.
type lags struct {
	vehicle *dynamics.Multirotor
	// Each of angles has the low end as X and the high end as Y.
	angles [2]Loop
	thrust interval.Interval
	// The loop's response to an impulse has negative lobes of the area undershoot. So an angle
	// may pass its two ends by that much of the widest range that its command has had.
	undershoot float64
	widest     [2]float64
}

// newLags starts from the attitude that was first measured.
func newLags(m *dynamics.Multirotor, state, noise, control []float64) *lags {
	l := &lags{vehicle: m, thrust: interval.Point(control[2])}
	for i, k := range []int{dynamics.MultirotorRoll, dynamics.MultirotorPitch} {
		l.angles[i].Value = r3.Vector{X: state[k] - noise[k], Y: state[k] + noise[k]}
	}
	if square := 4*m.AttitudeGain/m.RateGain - 1; square > 0 {
		l.undershoot = 1 / math.Expm1(math.Pi/math.Sqrt(square))
	}
	return l
}

func (l *lags) Through(commands []interval.Interval, dt float64) []interval.Interval {
	effect := make([]interval.Interval, len(commands))
	for i, before := range l.angles {
		u := commands[i]
		after := before.After(l.vehicle, r3.Vector{X: u.Lo, Y: u.Hi}, dt)
		l.angles[i], l.widest[i] = after, max(l.widest[i], u.Hi-u.Lo)
		bend := after.Rate.Sub(before.Rate).Abs()
		effect[i] = ends(before).Hull(ends(after)).Add(interval.Symmetric(dt/4*max(bend.X, bend.Y) + l.undershoot*l.widest[i]))
	}
	before, u, left := l.thrust, commands[2], 0.0
	if l.vehicle.RotorLag > 0 {
		left = math.Exp(-dt / l.vehicle.RotorLag)
	}
	l.thrust = interval.Interval{Lo: u.Lo + (before.Lo-u.Lo)*left, Hi: u.Hi + (before.Hi-u.Hi)*left}
	effect[2] = before.Hull(l.thrust)
	return effect
}

func ends(l Loop) interval.Interval {
	return interval.Point(l.Value.X).Hull(interval.Point(l.Value.Y))
}
