package model

import "github.com/golang/geo/r3"

// Kind names a planning model: the simple system that the planner steers.
type Kind string

// The planning models.
const (
	// DubinsAirplane flies at a fixed ground speed, with bounded turn and climb rates.
	DubinsAirplane Kind = "dubins-airplane"
	// DubinsCar drives at a fixed speed in a plane, with a bounded turn rate.
	DubinsCar Kind = "dubins-car"
	// SingleIntegrator picks any velocity up to a norm, at any instant.
	SingleIntegrator Kind = "single-integrator"
	// DoubleIntegrator picks any acceleration up to a norm, at any instant.
	DoubleIntegrator Kind = "double-integrator"
)

// Planning is a planning model with its limits. A bound holds for every
// reference that keeps to them. A limit that the Kind lacks is zero.
type Planning struct {
	Kind Kind
	// Dims is 2 or 3. A planar model moves in the X and Y of a vector, with Z = 0.
	Dims int
	// Upright marks a planar model whose second coordinate points up, so that a
	// scene's floor and ceiling bound Y.
	Upright bool
	// Speed is the exact horizontal speed of a Dubins model, and the largest
	// norm of an integrator's velocity, in m/s. A double integrator may have none.
	Speed float64
	// TurnRate bounds the heading rate of a Dubins model, in rad/s.
	TurnRate float64
	// ClimbRate bounds the vertical speed of the Dubins airplane both ways, and
	// that of an integrator upwards, in m/s. An integrator may have none but its Speed.
	ClimbRate float64
	// Accel bounds the norm of the double integrator's acceleration, in m/s².
	Accel float64
	// SinkRate bounds an integrator's speed downwards, in m/s. It may have none but its Speed.
	SinkRate float64
	// Lag is how many seconds the vehicle runs behind a plan, which it does if it smooths
	// its plans. A plan must then start at rest. It is no part of a plan's file.
	Lag float64
}

// Turns reports whether the model has a heading that its frame turns with.
func (p Planning) Turns() bool { return p.Kind == DubinsAirplane || p.Kind == DubinsCar }

// Reference is the planner's state and input at one instant, in the scene's frame.
type Reference struct {
	Position r3.Vector
	Velocity r3.Vector
	// Accel is the double integrator's input. It is zero for the other models, unless their plan is smoothed.
	Accel r3.Vector
	// Heading and TurnRate belong to the Dubins models, and are zero for the
	// others. Heading is continuous along a plan: it is not wrapped.
	Heading, TurnRate float64
}
