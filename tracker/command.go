package tracker

import (
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/model"
)

// Status says whether the guarantee holds at a state.
type Status uint8

// The statuses of a Command. Unless it is Invalid, the control is K, drawn towards trim as far as the limits need.
const (
	// Inside is V ≤ 1 at the true state, whatever the noise: the guarantee holds. A multirotor's
	// also needs the flight to have kept to the bound's conditions ever since its entry.
	Inside Status = iota + 1
	// Outside is V > 1 at the true state, whatever the noise. A multirotor is also
	// Outside until a step finds it within its bound's entry, where its guarantee begins,
	// and in the corners of V ≤ 1 that its proof rules out and no plan keeps clear.
	Outside
	// Invalid is a time or state that is not finite, a measurement from the future,
	// or a state of the wrong length. The control is that of trim, and V is +Inf.
	Invalid
	// Uncertain is a measurement so near the edge of the bound that the noise hides which
	// side the true state is on. In a flight that began Inside and keeps to the
	// bound's conditions, it is still inside. Only a bound with noise gives this.
	Uncertain
	// Late is a measurement older than the bound's delay. The guarantee does not cover acting on it.
	Late
)

// String returns inside, outside, invalid, uncertain or late.
func (s Status) String() string {
	switch s {
	case Inside:
		return "inside"
	case Outside:
		return "outside"
	case Uncertain:
		return "uncertain"
	case Late:
		return "late"
	}
	return "invalid"
}

// Command is the controller's answer at one instant.
type Command struct {
	// Control has a value for each of the model's Controls. It is the
	// controller's memory, and is overwritten by its next Step.
	Control []float64
	// Reference is the point that the bound's reach is measured from, at the time of the step.
	Reference model.Reference
	// V is that of the measured state. That of the true one is at most WorstV.
	V      float64
	Status Status
	// Saturated says that K passed a limit, and Control is not K.
	Saturated bool
	WorstV    float64
	// Overdue says that the last step was longer ago than the bound's rate allows.
	Overdue bool
	// Force is what a multirotor is asked for, in newtons in the scene's frame. It is zero for any other vehicle.
	Force r3.Vector
}
