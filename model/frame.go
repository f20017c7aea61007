package model

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
)

func components(v r3.Vector) [3]float64 { return [3]float64{v.X, v.Y, v.Z} }

// Relative fills r with the relative state of a vehicle against the reference.
// The heading error is wrapped to ±π. In the model of a bound with feed-forward, each other
// state is less the amount by which its trim moves with the reference. It does not allocate.
func (m *Model) Relative(r, state []float64, ref Reference) {
	v := m.vehicle
	for i, x := range state {
		if k := v.RelativeIndex(i); k >= 0 {
			r[k] = x
		}
	}
	position, velocity := components(ref.Position), components(ref.Velocity)
	for axis, k := range m.system.Position {
		r[k] -= position[axis]
	}
	for axis, i := range v.Velocity {
		r[i] -= velocity[axis]
	}
	for i, gains := range m.offsets {
		r[i] -= dynamics.Moved(gains, ref.Velocity, ref.Accel)
	}
	switch {
	case v.OwnFrame:
		m.turn(r, -state[v.Heading])
	case v.Heading >= 0:
		m.turn(r, -ref.Heading)
		r[v.Heading] = math.Remainder(r[v.Heading]-ref.Heading, 2*math.Pi)
	}
}

// Absolute is the inverse of Relative. A vehicle whose heading the planner
// does not have is given the reference's Heading.
func (m *Model) Absolute(r []float64, ref Reference) []float64 {
	v := m.vehicle
	turned, state := append([]float64(nil), r...), make([]float64, len(v.States))
	if v.Heading >= 0 {
		m.turn(turned, ref.Heading)
		state[v.Heading] = ref.Heading
	}
	for i := range state {
		if k := v.RelativeIndex(i); k >= 0 {
			state[i] += turned[k]
		}
	}
	position, velocity := components(ref.Position), components(ref.Velocity)
	for axis, i := range v.Position {
		state[i] += position[axis]
	}
	for axis, i := range v.Velocity {
		state[i] += velocity[axis]
	}
	for i, gains := range m.offsets {
		state[i] += dynamics.Moved(gains, ref.Velocity, ref.Accel)
	}
	return state
}

// turn rotates the horizontal position error anticlockwise.
func (m *Model) turn(r []float64, angle float64) {
	sin, cos := math.Sincos(angle)
	x, y := &r[m.system.Position[0]], &r[m.system.Position[1]]
	*x, *y = cos**x-sin**y, sin**x+cos**y
}
