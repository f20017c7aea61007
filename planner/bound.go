package planner

import (
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/model"
)

// Bound is what planning needs of a tracking error bound. A type that wraps one, and passes on these methods, is as safe.
//
// A vehicle that runs behind its plans must start at rest. Its Planning has a Lag, or else it has a method Lag() float64.
type Bound interface {
	// ModelName names the vehicle. A scene for another is refused.
	ModelName() string
	// Planning returns the planning model, with the limits that the bound holds for.
	Planning() model.Planning
	// Envelope returns the bound projected to space.
	Envelope() collision.Envelope
}
