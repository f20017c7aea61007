package autopilot

import (
	"math"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
)

// Assumptions are what a model takes for granted that a real autopilot can confirm.
type Assumptions struct {
	// AttitudeGain is in 1/s. It is zero if the model names none.
	AttitudeGain float64
	// Weight holds the true one, as a multiple of the thrust at trim. It has no limits if the model names none.
	Weight interval.Interval
}

// Assumed returns a vehicle's.
func Assumed(v *dynamics.Vehicle) Assumptions {
	m := v.Multirotor
	if m == nil {
		return Assumptions{Weight: interval.Interval{Hi: math.Inf(1)}}
	}
	return Assumptions{m.AttitudeGain, interval.Interval{Lo: m.Masses.Lo / m.Mass, Hi: m.Masses.Hi / m.Mass}}
}
