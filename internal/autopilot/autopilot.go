// Package autopilot is what stands between a controller and a vehicle's equations: a multirotor's attitude loop and
// rotors as its model has them, and the commands that ask them for a force.
package autopilot

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
)

// Commands returns the roll, pitch and thrust of a force. Positive pitch lifts the nose, and positive roll the left side.
func Commands(force r3.Vector) (roll, pitch, thrust float64) {
	return math.Atan2(-force.Y, math.Hypot(force.X, force.Z)), math.Atan2(-force.X, force.Z), force.Norm()
}

// Force is the inverse of Commands.
func Force(roll, pitch, thrust float64) r3.Vector {
	sinRoll, cosRoll := math.Sincos(roll)
	sinPitch, cosPitch := math.Sincos(pitch)
	return r3.Vector{X: -cosRoll * sinPitch, Y: -sinRoll, Z: cosRoll * cosPitch}.Mul(thrust)
}

// Loop is the state of the attitude loop: three values that follow their demands, and their rates.
type Loop struct{ Value, Rate r3.Vector }

// After returns the loop some seconds on, exactly, under a steady demand.
func (l Loop) After(m *dynamics.Multirotor, demand r3.Vector, seconds float64) Loop {
	stiffness, decay := m.AttitudeGain*m.RateGain, m.RateGain/2
	// even and odd are the two free motions: e^(−decay t) times cos ωt and times sin(ωt)/ω, for a real or an imaginary ω.
	var even, odd float64
	if square := stiffness - decay*decay; square > 0 {
		frequency, fade := math.Sqrt(square), math.Exp(-decay*seconds)
		sin, cos := math.Sincos(frequency * seconds)
		even, odd = fade*cos, fade*sin/frequency
	} else {
		split := max(math.Sqrt(-square), 1e-9)
		slow, gap := math.Exp((split-decay)*seconds), -math.Expm1(-2*split*seconds)/2
		even, odd = slow*(1-gap), slow*gap/split
	}
	behind := l.Value.Sub(demand)
	return Loop{
		Value: demand.Add(behind.Mul(even + decay*odd)).Add(l.Rate.Mul(odd)),
		Rate:  l.Rate.Mul(even - decay*odd).Sub(behind.Mul(stiffness * odd)),
	}
}
