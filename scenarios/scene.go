package scenarios

import (
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// Scene is one planning problem. Lengths are metres, z is up, and headings are
// radians anticlockwise from +x.
type Scene struct {
	Name string
	// Model names the vehicle. A bound for another model is refused.
	Model string
	// Planar marks a scene with two numbers a point. They are X and Y, the Z of
	// every point is zero, and the heights of obstacles are ignored.
	Planar bool
	// Region holds the planned position. Its sides are not walls.
	Region collision.Box
	// Floor and Ceiling are solid planes, where set.
	Floor, Ceiling *float64
	// Body is the vehicle's length, width and height. A planar scene may give
	// two numbers, the extents along its two axes, and Z is then zero.
	Body r3.Vector
	// Clearance holds the semi-axes of an ellipsoid about the planned pose,
	// turning with it, that stays clear as well. Zero asks for none.
	Clearance r3.Vector
	Start     Start
	// Via holds goals to visit in order before Goal, where the plan ends. A file
	// lists them all, with Goal last, as "goals".
	Via       []Goal
	Goal      Goal
	Obstacles []collision.Obstacle
	// Origin places (0, 0) on WGS84, where set.
	Origin *Origin
}

// Start is where the vehicle begins, at trim and with no tracking error.
type Start struct {
	Position r3.Vector
	Heading  float64
	// Velocity is for planning models whose state has one.
	Velocity r3.Vector
}

// Goal is a box that a plan ends in or passes through. It may have no volume.
type Goal struct {
	Min, Max r3.Vector
	// Heading is the heading that the plan has there, where set.
	Heading *float64
}
