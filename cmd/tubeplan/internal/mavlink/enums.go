package mavlink

import (
	"fmt"
	"slices"
)

// Values of the common dialect's enums.
const (
	AutopilotNone             = 8 // MAV_AUTOPILOT
	AutopilotPX4              = 12
	TypeGroundStation         = 6 // MAV_TYPE
	TypeOnboardComputer       = 18
	ComponentOnboardComputer  = 191 // MAV_COMPONENT
	StateActive               = 4   // MAV_STATE
	StateCritical             = 5
	LandedUnknown             = 0 // MAV_LANDED_STATE
	LandedOnGround            = 1
	LandedInAir               = 2
	EstimatorVision           = 2   // MAV_ESTIMATOR_TYPE
	CommandSetMessageInterval = 511 // MAV_CMD
	FrameLocalNED             = 1   // MAV_FRAME
	FrameBodyNED              = 8
	FrameBodyFRD              = 12

	// IgnoreRates is the TypeMask of a SetAttitudeTarget that gives attitude and thrust.
	IgnoreRates = 0b111
	// OnlyVelocity is the TypeMask of a SetPositionTargetLocalNED that gives no position, acceleration or yaw.
	OnlyVelocity = 0b1101_1100_0111
	// Version is the protocol's, in a Heartbeat.
	Version = 3
)

// The bits of ESTIMATOR_STATUS_FLAGS. The first seven say that a part of the estimate is valid.
const (
	ValidAttitude = 1 << iota
	ValidLevelVelocity
	ValidVerticalVelocity
	ValidRelativePosition
	ValidAbsolutePosition
	ValidAltitude
	ValidHeightAboveGround
	// ConstantPosition says that the estimator takes the vehicle to be still, and measures no position.
	ConstantPosition
	_
	_
	GPSGlitch
	AccelerometerError
)

// Failsafe reports whether the autopilot has put a mode of its own in the place of the pilot's, or has given up.
func (h Heartbeat) Failsafe() bool { return h.SystemStatus >= StateCritical }

// Armed reports whether the motors may turn.
func (h Heartbeat) Armed() bool { return h.BaseMode&0x80 != 0 }

// FromAutopilot tells an autopilot's heartbeat from that of a ground station, a camera or a computer.
func (h Heartbeat) FromAutopilot() bool {
	return h.Autopilot != AutopilotNone && h.Type != TypeGroundStation
}

// Multirotor reports whether the vehicle has 3, 4, 6 or 8 rotors, for which PX4 takes a setpoint's thrust to point up.
func (h Heartbeat) Multirotor() bool { return slices.Contains([]uint8{15, 2, 13, 14}, h.Type) }

// Mode is PX4's custom_mode. Its third byte is the main mode, and its fourth the sub-mode.
type Mode uint32

const mainAuto, mainOffboard = 4, 6

var (
	mainModes = map[uint8]string{1: "Manual", 2: "Altitude", 3: "Position", 5: "Acro", mainOffboard: "Offboard", 7: "Stabilized", 10: "Termination"}
	autoModes = map[uint8]string{2: "Takeoff", 3: "Hold", 4: "Mission", 5: "Return", 6: "Land"}
)

// Offboard reports whether the autopilot obeys setpoints.
func (m Mode) Offboard() bool { return uint8(m>>16) == mainOffboard }

// String gives the name that PX4's manual has for a common mode, and the numbers of any other.
func (m Mode) String() string {
	main, sub := uint8(m>>16), uint8(m>>24)
	name := mainModes[main]
	if main == mainAuto {
		name = autoModes[sub]
	}
	if name == "" {
		return fmt.Sprintf("mode %d.%d", main, sub)
	}
	return name
}
