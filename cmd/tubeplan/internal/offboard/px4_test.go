package offboard

import (
	"math"
	"time"

	"gonum.org/v1/gonum/num/quat"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
)

// PX4's ESTIMATOR_STATUS flags with a GPS, and once that has been lost.
const withGPS, noPosition = 895, 869

// px4 is the rig's autopilot. As the real one does, it goes back to the mode that it intends as soon as a setpoint lets it.
type px4 struct {
	mode, intended   mavlink.Mode
	armed, failsafe  bool
	landed           uint8
	flags            uint16
	accuracy         float32
	resets, sequence uint8
	// power scales the rotors' thrust.
	power      float64
	parameters map[string]mavlink.ParamValue
	// muted has the kinds of message that it never sends. With a signer it signs, and unless lenient it wants signatures.
	muted   map[mavlink.ID]bool
	signer  *mavlink.Signer
	lenient bool

	received []mavlink.Message
	setpoint mavlink.SetAttitudeTarget
	// The pilot switches to offboard at a count of setpoints. The last came at setpointMS.
	setpoints, switchesAfter, setpointMS int
}

func newPX4() px4 {
	p := px4{
		mode: holdMode, intended: holdMode, armed: true, landed: mavlink.LandedInAir, flags: withGPS, power: 1, switchesAfter: 110,
		parameters: map[string]mavlink.ParamValue{}, muted: map[mavlink.ID]bool{},
	}
	for name, value := range map[string]int{"COM_OBL_RC_ACT": 5, "COM_RC_OVERRIDE": 3, "COM_RC_IN_MODE": 3, "MAV_FWDEXTSP": 1, "EKF2_NOAID_TOUT": 5e6} {
		p.setInt(name, value)
	}
	for name, value := range map[string]float32{"COM_OF_LOSS_T": 1, "THR_MDL_FAC": 0.7, "MC_ROLL_P": 6.5, "MC_PITCH_P": 6.5} {
		p.setReal(name, value)
	}
	return p
}

func (p *px4) setInt(name string, value int) {
	p.parameters[name] = mavlink.ParamValue{Name: mavlink.NewName(name), Bits: uint32(value), Type: mavlink.ParamInt32}
}

func (p *px4) setReal(name string, value float32) {
	p.parameters[name] = mavlink.ParamValue{Name: mavlink.NewName(name), Bits: math.Float32bits(value), Type: mavlink.ParamReal32}
}

func (p *px4) mute(kinds ...mavlink.Message) {
	for _, kind := range kinds {
		p.muted[kind.ID()] = true
	}
}

// choose is the pilot's switch.
func (p *px4) choose(mode mavlink.Mode) { p.mode, p.intended, p.failsafe = mode, mode, false }

func (p *px4) write(m mavlink.Message) []byte {
	p.sequence++
	switch frame := (mavlink.Frame{From: px4Address, Sequence: p.sequence, Message: m}); {
	case p.muted[m.ID()]:
		return nil
	case p.signer != nil:
		return p.signer.Sign(frame, time.Time{})
	default:
		return frame.Append(nil)
	}
}

func (p *px4) heartbeat() mavlink.Heartbeat {
	return mavlink.Heartbeat{
		CustomMode: p.mode, Type: 2, Autopilot: mavlink.AutopilotPX4,
		BaseMode: uint8(1 + 0x80*count(p.armed)), SystemStatus: uint8(mavlink.StateActive + count(p.failsafe)),
	}
}

// command runs the failsafe, and reports all but the state. The mode comes seldom, as it does unasked.
func (r *rig) command() {
	if r.intended.Offboard() {
		r.mode, r.failsafe = offboardMode, r.ms-r.setpointMS > 1000
		if r.failsafe {
			r.mode = holdMode
		}
	}
	r.every(1000, r.heartbeat())
	r.every(1300, mavlink.CurrentMode{CustomMode: r.mode, Intended: r.intended})
	r.every(100, mavlink.ExtendedSysState{LandedState: r.landed})
	r.every(100, mavlink.EstimatorStatus{TimeUS: uint64(r.ms) * 1000, Flags: r.flags, LevelAccuracy: r.accuracy})
}

func (r *rig) obey(datagram []byte) {
	for frame, wire := range mavlink.Frames(datagram) {
		if r.signer != nil && !r.signer.Accept(frame, wire) && !r.lenient {
			continue
		}
		r.received = append(r.received, frame.Message)
		switch m := frame.Message.(type) {
		case mavlink.SetAttitudeTarget:
			if quat.IsNaN(unit(m.Q)) || !(m.Thrust >= 0 && m.Thrust <= 1) {
				r.t.Errorf("the autopilot was given the setpoint %+v", m)
			}
			if r.setpoint, r.setpoints, r.setpointMS = m, r.setpoints+1, r.ms; r.setpoints == r.switchesAfter {
				r.choose(offboardMode)
			}
		case mavlink.Timesync:
			if garbage := (mavlink.Address{System: 0xa5, Component: uint8(r.ms)}); m.TC1 == 0 {
				r.every(1, mavlink.Timesync{TC1: int64(r.ms) * 1e6, TS1: m.TS1, Target: garbage})
			}
		case mavlink.ParamRequestRead:
			if value, known := r.parameters[m.Name.String()]; known && m.Index < 0 && m.Target == px4Address {
				r.every(1, value)
			}
		case mavlink.CommandLong:
			if m.Command != mavlink.CommandSetMessageInterval {
				r.t.Errorf("the autopilot was given the command %d", m.Command)
			}
		}
	}
}
