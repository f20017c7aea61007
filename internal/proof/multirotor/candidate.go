package multirotor

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
)

// Problem is a vehicle, its planner and its conditions.
type Problem struct {
	dynamics.Multirotor
	Planner dynamics.Planner
	// Window is that of the smoothing. Rate, Delay and Noise are as in a model's conditions.
	Window, Rate, Delay float64
	Noise               []float64
}

// Candidate is a controller and the peaks that it is claimed to keep to. Forces are per unit of the assumed mass.
type Candidate struct {
	Level, Vertical Loop
	// Drag is the force that is fed forward for each m/s of planned velocity.
	Drag  float64
	Peaks [Channels]Peaks
}

// Loop is the feedback on the two level axes, or on the vertical one.
type Loop struct {
	Gains Gains
	Entry Entry
}

// Gains is the force that is asked for against a metre of error, and against a metre a second.
type Gains struct{ Position, Velocity float64 }

// Entry is where a flight may begin: how far it may be from the reference on an axis.
// The reference must keep one velocity there. The force and its rate must stay that near the planned ones until the first control acts.
type Entry struct{ Position, Velocity, Force, ForceRate float64 }

// Channel is a set of directions that share their Peaks.
type Channel int

// The channels. Noise is a box, so it is less along an axis than along a diagonal.
const (
	Axis  Channel = iota // x and y
	Level                // every level direction
	Vertical
	Channels = 3
)

// Signal is a quantity of the loop, along one direction.
type Signal int

// The signals.
const (
	Position Signal = iota // the error
	Velocity               // its rate
	Feedback               // the force that the gains ask for, without the noise
	Slew                   // the rate of that
	Push                   // the force that they have caused, less the drag of the error's rate
	Signals  = 5
)

// Peaks bounds the magnitude of each Signal.
type Peaks [Signals]float64

// Names for messages and files.
var (
	ChannelNames = [Channels]string{"axis", "level", "vertical"}
	SignalNames  = [Signals]string{"position", "velocity", "feedback", "slew", "push"}
)

// Loop returns that of a channel.
func (c *Candidate) Loop(channel Channel) Loop {
	if channel == Vertical {
		return c.Vertical
	}
	return c.Level
}

// Validate says why no bound can be put in this form.
func (p *Problem) Validate() error {
	switch {
	case !(p.Planner.Accel > 0 && p.Planner.Speed > 0):
		return errors.New("a multirotor's planner needs a speed and an acceleration")
	case !(p.Window > 0):
		return errors.New("a multirotor's planner needs smoothing, since no attitude loop follows a jump in acceleration")
	case !(newAge(p).mean <= 0.5):
		return errors.New("a multirotor's delay and half its control period must add up to less than 0.9 s")
	case !(p.Lead() <= dynamics.LongestLead):
		return fmt.Errorf("a multirotor's attitude_gain of %g is too low: its controller would read %.3g s ahead, and %g s is the most", p.AttitudeGain, p.Lead(), dynamics.LongestLead)
	}
	return nil
}

func (c *Candidate) validate() error {
	positive := slices.Concat(c.Peaks[Axis][:], c.Peaks[Level][:], c.Peaks[Vertical][:])
	for _, l := range []Loop{c.Level, c.Vertical} {
		positive = append(positive, l.Gains.Position, l.Gains.Velocity, l.Entry.Position, l.Entry.Velocity, l.Entry.Force, l.Entry.ForceRate)
	}
	if !(slices.Min(positive) > 0 && slices.Max(positive) <= 1e6 && c.Drag >= 0 && c.Drag <= 1e6) { // either is NaN if any is
		return errors.New("gains, peaks and the entry must be positive, the drag cannot be negative, and none may pass 1e6")
	}
	return nil
}
