package offboard

import (
	"math"
	"net/netip"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
)

// autopilot is the other end of the link: who it is, what it last said of itself, and what waits to go to it.
type autopilot struct {
	// socket is not valid until a heartbeat has come.
	socket  netip.AddrPort
	address mavlink.Address

	mode            mavlink.Mode
	armed, onGround bool
	// modeSequence and modeAt are those of the last report of the mode.
	modeSequence uint8
	modeAt       float64

	outbox   [][]byte
	sequence uint8
	// The next heartbeat and TIMESYNC are due at these times. requests counts those for message rates.
	heartbeatDue, timesyncDue float64
	requests                  uint8
}

// self is our address: a computer on the same vehicle.
func (a *autopilot) self() mavlink.Address {
	return mavlink.Address{System: a.address.System, Component: mavlink.ComponentOnboardComputer}
}

func (a *autopilot) send(m mavlink.Message) {
	a.outbox = append(a.outbox, mavlink.Frame{From: a.self(), Sequence: a.sequence, Message: m}.Append(nil))
	a.sequence++
}

// take notes what a frame says of the mode and of being in the air.
func (a *autopilot) take(f mavlink.Frame, now float64) {
	switch m := f.Message.(type) {
	case mavlink.Heartbeat:
		if a.takeMode(m.CustomMode, f.Sequence, now) {
			a.armed = m.Armed()
		}
	case mavlink.CurrentMode:
		a.takeMode(m.CustomMode, f.Sequence, now)
	case mavlink.ExtendedSysState:
		a.onGround = m.LandedState == mavlink.LandedOnGround
	}
}

// takeMode drops a report that the last one has overtaken. A report has no timestamp,
// and the sequence soon wraps, so only one that comes close behind the last is doubted.
func (a *autopilot) takeMode(mode mavlink.Mode, sequence uint8, now float64) bool {
	const seconds, frames = 0.2, 64
	if behind := a.modeSequence - sequence; now-a.modeAt < seconds && behind > 0 && behind <= frames {
		return false
	}
	a.mode, a.modeSequence, a.modeAt = mode, sequence, now
	return true
}

// keepInTouch sends what is due, of which nothing needs an answer. Its first heartbeats go with requests for the state at a rate.
func (a *autopilot) keepInTouch(now, rate float64) {
	const tries, statusRate, timesyncRate = 3, 10, 10
	if now >= a.heartbeatDue {
		a.heartbeatDue = now + 1
		a.send(mavlink.Heartbeat{Type: mavlink.TypeOnboardComputer, Autopilot: mavlink.AutopilotNone, SystemStatus: mavlink.StateActive, Version: mavlink.Version})
		if a.requests < tries {
			a.request(rate, mavlink.Odometry{}, mavlink.LocalPositionNED{}, mavlink.AttitudeQuaternion{})
			a.request(statusRate, mavlink.CurrentMode{}, mavlink.ExtendedSysState{})
			a.requests++
		}
	}
	if now >= a.timesyncDue {
		a.timesyncDue = now + 1.0/timesyncRate
		a.send(mavlink.Timesync{TS1: nanoseconds(now), Target: a.address})
	}
}

func (a *autopilot) request(rate float64, kinds ...mavlink.Message) {
	for _, kind := range kinds {
		params := [7]float32{float32(kind.ID()), float32(1e6 / rate)}
		a.send(mavlink.CommandLong{Command: mavlink.CommandSetMessageInterval, Params: params, Target: a.address, Confirmation: a.requests})
	}
}

// nanoseconds rounds down, so that a time that comes back is not in the future.
func nanoseconds(seconds float64) int64 { return int64(math.Floor(seconds*1e9)) - 1 }

func milliseconds(seconds float64) uint32 { return uint32(int64(seconds * 1e3)) }
