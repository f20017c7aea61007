package offboard

import (
	"fmt"
	"math"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/num/quat"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
	"github.com/tubeplan/tubeplan/internal/geometry/angle"
)

// A reset that the autopilot does not count shows as a jump. These are the most that is
// put down to anything else, beyond the bound's noise.
const (
	positionSlack, peakAccel      = 0.1, 20.0 // m, m/s²
	headingSlack, peakHeadingRate = 0.15, 2.0 // rad, rad/s
)

// estimate follows the autopilot's estimator, by whichever messages it sends. It has the scene's axes and the autopilot's origin.
type estimate struct {
	axes axes
	// noise is the most that the position is off, in metres.
	noise            float64
	motion, attitude series
	// counter is the count of resets in the latest odometry, which was at countedAt.
	counter   uint8
	countedAt float64
	// reset says how the estimator was seen to reset, once it has.
	reset string
}

// take returns the timestamp of a message that reports the state.
func (e *estimate) take(message mavlink.Message) (time float64, ok bool) {
	switch m := message.(type) {
	case mavlink.LocalPositionNED:
		time = float64(m.TimeBootMS) / 1e3
		e.moved(time, vector(m.Position), vector(m.Velocity))
	case mavlink.Attitude:
		time = float64(m.TimeBootMS) / 1e3
		e.turned(time, fromAngles(vector(m.Angles)), vector(m.Rates))
	case mavlink.AttitudeQuaternion:
		time = float64(m.TimeBootMS) / 1e3
		e.turned(time, unit(m.Q), vector(m.Rates))
	case mavlink.Odometry:
		if m.EstimatorType == mavlink.EstimatorVision { // an echo of the estimator's input
			return 0, false
		}
		time = float64(m.TimeUS) / 1e6
		e.odometry(time, &m)
	default:
		return 0, false
	}
	return time, true
}

func (e *estimate) odometry(time float64, m *mavlink.Odometry) {
	if m.Frame == mavlink.FrameLocalNED {
		q := unit(m.Q)
		e.turned(time, q, vector(m.Rates))
		switch m.ChildFrame {
		case mavlink.FrameLocalNED:
			e.moved(time, vector(m.Position), vector(m.Velocity))
		case mavlink.FrameBodyFRD, mavlink.FrameBodyNED:
			e.moved(time, vector(m.Position), rotate(q, vector(m.Velocity)))
		}
	}
	if time > e.countedAt {
		if e.countedAt > 0 && m.ResetCounter != e.counter {
			e.reset = fmt.Sprintf("its reset counter went from %d to %d", e.counter, m.ResetCounter)
		}
		e.counter, e.countedAt = m.ResetCounter, time
	}
}

func (e *estimate) moved(time float64, position, velocity r3.Vector) {
	jump, dt := e.motion.add(point{time, e.axes.vector(position), e.axes.vector(velocity)})
	if jump.Norm() > 2*e.noise+positionSlack+peakAccel*dt*dt/4 {
		e.reset = fmt.Sprintf("its position jumped by %.2f m", jump.Norm())
	}
}

func (e *estimate) turned(time float64, q quat.Number, spin r3.Vector) {
	angles, rates := e.axes.attitude(q, spin)
	last := e.attitude.last().value.Z
	angles.Z = last + wrap(angles.Z-last) // so that it can be interpolated
	if jump, dt := e.attitude.add(point{time, angles, rates}); math.Abs(jump.Z) > headingSlack+peakHeadingRate*dt {
		e.reset = fmt.Sprintf("its heading jumped by %.0f°", angle.Degrees(math.Abs(jump.Z)))
	}
}

// time is the latest at which the whole state is known, or −Inf.
func (e *estimate) time() float64 { return min(e.motion.last().time, e.attitude.last().time) }

// measurement is the whole state at one time.
type measurement struct {
	time               float64
	position, velocity r3.Vector
	// angles are roll, pitch and heading.
	angles, rates r3.Vector
}

// latest needs a time that is finite.
func (e *estimate) latest() measurement {
	motion, attitude := e.motion.at(e.time()), e.attitude.at(e.time())
	return measurement{e.time(), motion.value, motion.rate, attitude.value, attitude.rate}
}
