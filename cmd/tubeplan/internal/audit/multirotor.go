package audit

import (
	"math"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/autopilot"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
)

// inEffect returns the steps with each control replaced by what the model makes of it by then:
// the roll and pitch through the attitude loop, from those first measured, and the thrust through the rotors' lag.
func inEffect(m *dynamics.Multirotor, sent []Step) []Step {
	steps := slices.Clone(sent)
	var angles autopilot.Loop
	var thrust float64
	for k, now := range sent {
		if k == 0 {
			angles.Value, thrust = r3.Vector{X: now.State[dynamics.MultirotorRoll], Y: now.State[dynamics.MultirotorPitch]}, now.Control[2]
		} else {
			u, gap := sent[k-1].Control, now.Time-sent[k-1].Time
			angles, thrust = angles.After(m, r3.Vector{X: u[0], Y: u[1]}, gap), u[2]+(thrust-u[2])*math.Exp(-gap/m.RotorLag)
		}
		steps[k].Control = []float64{angles.Value.X, angles.Value.Y, thrust}
	}
	return steps
}
