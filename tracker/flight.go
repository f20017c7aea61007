package tracker

import (
	"context"
	"fmt"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Path is a Source that ends, and that knows when its input jumps. A *planner.Plan is one.
type Path interface {
	Source
	Duration() float64
	Breaks() []float64
}

// Sample is one instant of a flight. Its slices are overwritten by the next.
type Sample struct {
	Time      float64
	Reference model.Reference
	// State, Relative and Control follow the model's States, RelativeStates and Controls.
	State, Relative, Control []float64
	V                        float64
}

// Flight sums up a simulated flight. Its peaks are over every step of the integrator.
type Flight struct {
	Duration float64
	PeakV    float64
	// PeakError is the largest error on each position axis, in metres.
	PeakError []float64
	// PeakControl is the largest share of any control limit that was used.
	PeakControl float64
	// LeastDistance is from the body, at its true attitude, to any solid, in
	// metres. It is +Inf in an empty scene. Nearest names that solid.
	LeastDistance float64
	Nearest       string
	// Violations has the first of each kind. There are none if the bound held.
	Violations []Violation
}

// ViolationKind names something that the proof rules out.
type ViolationKind string

// The kinds of violation.
const (
	BoundBroken  ViolationKind = "bound_broken"
	ControlLimit ViolationKind = "control_limit"
	StateLimit   ViolationKind = "state_limit"
	Contact      ViolationKind = "contact"
	// Diverged ends a flight whose state is no longer finite.
	Diverged ViolationKind = "diverged"
)

// Violation is a fault of a flight.
type Violation struct {
	Kind   ViolationKind
	Time   float64
	Detail string
}

func (v Violation) String() string { return fmt.Sprintf("at %.3f s %s", v.Time, v.Detail) }

// Fly simulates the bound's vehicle along a path through a scene, until it is Flown. An error
// means bad input or the end of ctx; a flight that goes wrong has Violations.
func Fly(ctx context.Context, scene *scenarios.Scene, b *bounds.Bound, path Path, opts Options) (Flight, error) {
	s, err := NewSimulator(scene, b, path.At(0), opts)
	if err != nil {
		return Flight{}, err
	}
	flown := Flown(b, path)
	for _, until := range append(flown.Breaks(), flown.Duration()) {
		if err := s.Advance(ctx, path, until); err != nil {
			return Flight{}, err
		}
	}
	return s.Finish(), nil
}
