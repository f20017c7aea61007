package offboard

import (
	"math"
	"net/netip"
	"time"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
)

// autopilot is the other end of the link: who it is, and what waits to go to it.
type autopilot struct {
	// socket is not valid until a heartbeat has come.
	socket  netip.AddrPort
	address mavlink.Address
	// signer is nil if there is no key. signs says that the autopilot's last frame had a signature.
	signer *mavlink.Signer
	signs  bool

	outbox   [][]byte
	sequence uint8
}

// self is our address: a computer on the same vehicle.
func (a *autopilot) self() mavlink.Address {
	return mavlink.Address{System: a.address.System, Component: mavlink.ComponentOnboardComputer}
}

func (a *autopilot) send(m mavlink.Message) {
	frame := mavlink.Frame{From: a.self(), Sequence: a.sequence, Message: m}
	a.sequence++
	if a.signer != nil {
		a.outbox = append(a.outbox, a.signer.Sign(frame, time.Now()))
	} else {
		a.outbox = append(a.outbox, frame.Append(nil))
	}
}

// request asks for some kinds of message at a rate, in Hz.
func (a *autopilot) request(rate float64, kinds ...mavlink.Message) {
	for _, kind := range kinds {
		params := [7]float32{float32(kind.ID()), float32(1e6 / rate)}
		a.send(mavlink.CommandLong{Command: mavlink.CommandSetMessageInterval, Params: params, Target: a.address})
	}
}

// nanoseconds rounds down, so that a time that comes back is not in the future.
func nanoseconds(seconds float64) int64 { return int64(math.Floor(seconds*1e9)) - 1 }

func milliseconds(seconds float64) uint32 { return uint32(int64(seconds * 1e3)) }
