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

// Options adjust a simulated flight. The zero value starts at zero error, in
// calm air, under continuous control.
type Options struct {
	// Start is the relative state to start in, such as one from Starts. Nil means trim.
	Start []float64
	Wind  Wind
	// Rate, unless zero, samples the control at that rate in Hz, and holds it in between.
	Rate float64
	// Observe, if set, is called every 10 ms of flight and at its end.
	Observe func(Sample)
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

// Fly simulates the bound's vehicle along a path through a scene. An error means
// bad input or the end of ctx; a flight that goes wrong has Violations.
func Fly(ctx context.Context, scene *scenarios.Scene, b *bounds.Bound, path Path, opts Options) (Flight, error) {
	s, err := NewSimulator(scene, b, path.At(0), opts)
	if err != nil {
		return Flight{}, err
	}
	for _, until := range append(path.Breaks(), path.Duration()) {
		if err := s.Advance(ctx, path, until); err != nil {
			return Flight{}, err
		}
	}
	return s.Finish(), nil
}

// Uncovered says in what ways the options ask for more than a bound is proven for.
func (o Options) Uncovered(b *bounds.Bound) (warnings []string) {
	if o.Wind.Speed > b.Wind() {
		warnings = append(warnings, fmt.Sprintf("the wind of %g m/s is more than the %g m/s that the bound covers", o.Wind.Speed, b.Wind()))
	}
	switch {
	case o.Rate > 0 && b.Rate() == 0:
		warnings = append(warnings, fmt.Sprintf("the bound covers only continuous control, not a rate of %g Hz", o.Rate))
	case o.Rate > 0 && o.Rate < b.Rate():
		warnings = append(warnings, fmt.Sprintf("the bound covers control at %g Hz or faster, not a rate of %g Hz", b.Rate(), o.Rate))
	}
	return warnings
}

// Validate says what is wrong with the wind or the rate.
func (o Options) Validate() error {
	if !(o.Rate == 0 || o.Rate >= 0.01 && o.Rate <= 1e5) {
		return fmt.Errorf("the rate must be from 0.01 to 100000 Hz, or 0 for continuous control, not %g", o.Rate)
	}
	return o.Wind.validate()
}
