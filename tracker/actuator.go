package tracker

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/autopilot"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
)

// attitudeLoop is a simulated multirotor's: it stands between the control that is in force and the equations.
type attitudeLoop struct {
	vehicle *dynamics.Multirotor
	force   autopilot.Loop
	effect  [3]float64
}

// newAttitudeLoop starts steady at a state's attitude, bearing the assumed weight. It returns nil for no multirotor.
func newAttitudeLoop(m *dynamics.Multirotor, state []float64) *attitudeLoop {
	if m == nil {
		return nil
	}
	axis := autopilot.Force(state[dynamics.MultirotorRoll], state[dynamics.MultirotorPitch], 1)
	return &attitudeLoop{vehicle: m, force: autopilot.Loop{Value: axis.Mul(m.Mass * dynamics.Gravity / max(math.Abs(axis.Z), 0.5))}}
}

func demandOf(control []float64) r3.Vector {
	return autopilot.Force(control[0], control[1], control[2])
}

// after returns the control that is in effect some seconds on, under one that is in force.
func (a *attitudeLoop) after(control []float64, seconds float64) []float64 {
	a.effect[0], a.effect[1], a.effect[2] = autopilot.Commands(a.force.After(a.vehicle, demandOf(control), seconds).Value)
	return a.effect[:]
}

// advance moves on, and gives the state its attitude.
func (a *attitudeLoop) advance(state, control []float64, seconds float64) {
	a.force = a.force.After(a.vehicle, demandOf(control), seconds)
	state[dynamics.MultirotorRoll], state[dynamics.MultirotorPitch], _ = autopilot.Commands(a.force.Value)
}

// asSent returns a control that is in force with the thrust that a controller sends for it.
func (a *attitudeLoop) asSent(control []float64) []float64 {
	sent := a.after(control, a.vehicle.RotorLag)
	copy(sent, control[:2])
	return sent
}
