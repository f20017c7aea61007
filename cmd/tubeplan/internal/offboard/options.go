// Package offboard flies a scene on a PX4 multirotor, by streaming attitude and thrust over MAVLink.
//
// A Session is all of the logic, as a state machine that is given datagrams and the time.
// Run puts one on a socket. Nothing here can arm a vehicle, change its mode or write a parameter.
//
// A session has three stages. In its standby it surveys the autopilot, and offers setpoints only while none
// could be flown unasked. The pilot's switch relieves it, and the flight begins once a state is within the
// bound's entry. A fault ends the flight and hands back. A breach of the bound's conditions is only noted.
//
// A step follows each new state. The plan runs on the autopilot's clock, and a step's delay is from its state's
// timestamp until its setpoint reaches the autopilot, which TIMESYNC tells by the median of five replies.
// Position and attitude are interpolated to one time. No autopilot measures a model's thrust, so that
// comes from its equation and the commands that were sent.
package offboard

import (
	"errors"
	"fmt"
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
	"github.com/tubeplan/tubeplan/planner"
)

// Options adjust a flight. Times are in seconds.
type Options struct {
	// Hover is the autopilot's thrust, from 0 to 1, that gives the model's thrust at trim.
	Hover float64
	// Origin is where the origin of the autopilot's local frame lies in the scene. With
	// AtStart, it is wherever puts the vehicle at the scene's start when the flight begins.
	Origin  r3.Vector
	AtStart bool
	// North is the direction of the local frame's north, in radians anticlockwise from the scene's +x.
	North float64
	// Stale is the age of a state at which the flight ends. Zero is the bound's delay and eight of its periods.
	Stale float64
	// Hold is how long to stay at the goal. Zero is until the pilot takes over.
	Hold float64
	// Lockstep takes all time from the autopilot's messages, for a simulator that does not run in real time.
	Lockstep bool
	// Key, unless nil, signs all that is sent, and must have signed all that is believed.
	Key     *mavlink.Key
	Planner planner.Options
	// Say is told of each stage, and of what the pilot should know. It must not block.
	Say func(string)
}

// complete checks the options and the bound, and fills in what comes from the bound.
func (o *Options) complete(b *bounds.Bound) error {
	const remedy = "make one for the link's conditions, as with synth --rate 50 --delay 0.04"
	delay := b.Model().Conditions().Delay
	switch {
	case b.Rate() == 0:
		return errors.New("the bound has no rate, so it holds only under continuous control: " + remedy)
	case b.Rate() < 4:
		return fmt.Errorf("the bound's rate of %g Hz is too near the 2 Hz at which PX4 leaves offboard mode: %s", b.Rate(), remedy)
	case delay == 0:
		return errors.New("the bound has no delay, and every link has some: " + remedy)
	case !(o.Hover >= 0.05 && o.Hover <= 0.95):
		return fmt.Errorf("the hover thrust must be from 0.05 to 0.95, not %g", o.Hover)
	case !(o.Origin.Norm() < 1e9 && math.Abs(o.North) <= 2*math.Pi):
		return errors.New("the origin must be within 1e9 m, and north from -2π to 2π radians")
	case o.Stale == 0:
		o.Stale = delay + 8/b.Rate()
	case o.Stale < max(delay, 1/b.Rate()):
		return fmt.Errorf("a state cannot be stale after %g s, which is within the bound's delay or its period", o.Stale)
	}
	return nil
}
