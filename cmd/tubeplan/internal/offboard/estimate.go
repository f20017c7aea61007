package offboard

import (
	"math"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/num/quat"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
)

// estimate follows the autopilot's estimator, by whichever messages it sends. It has the scene's axes and the autopilot's origin.
type estimate struct {
	axes             axes
	motion, attitude series
	resets           resets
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
	q, velocity := unit(m.Q), r3.Vector{X: math.NaN()}
	if m.Frame == mavlink.FrameLocalNED {
		switch m.ChildFrame {
		case mavlink.FrameLocalNED:
			velocity = vector(m.Velocity)
		case mavlink.FrameBodyFRD, mavlink.FrameBodyNED:
			velocity = rotate(q, vector(m.Velocity))
		}
		e.turned(time, q, vector(m.Rates))
		e.moved(time, vector(m.Position), velocity)
	}
	angles, rates := e.axes.attitude(q, vector(m.Rates))
	e.resets.counted(m.ResetCounter, measurement{time, e.axes.vector(vector(m.Position)), e.axes.vector(velocity), angles, rates})
}

func (e *estimate) moved(time float64, position, velocity r3.Vector) {
	e.resets.moved(e.motion.add(point{time, e.axes.vector(position), e.axes.vector(velocity)}))
}

func (e *estimate) turned(time float64, q quat.Number, spin r3.Vector) {
	angles, rates := e.axes.attitude(q, spin)
	last := e.attitude.last().value.Z
	angles.Z = last + wrap(angles.Z-last) // so that it can be interpolated
	off, dt := e.attitude.add(point{time, angles, rates})
	e.resets.turned(time, off.Z, dt)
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

// tilt is the angle of the thrust from the vertical.
func (m measurement) tilt() float64 { return math.Acos(math.Cos(m.angles.X) * math.Cos(m.angles.Y)) }

// latest needs a time that is finite.
func (e *estimate) latest() measurement {
	motion, attitude := e.motion.at(e.time()), e.attitude.at(e.time())
	return measurement{e.time(), motion.value, motion.rate, attitude.value, attitude.rate}
}
