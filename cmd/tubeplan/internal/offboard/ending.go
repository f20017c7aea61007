package offboard

import (
	"fmt"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
)

// Cause names why a session ended.
type Cause string

// The causes.
const (
	Held        Cause = "held"
	ModeChanged Cause = "mode_changed"
	Interrupted Cause = "interrupted"
	Disarmed    Cause = "disarmed"
	Stale       Cause = "stale"
	Slow        Cause = "slow"
	Reset       Cause = "reset"
	LeftBound   Cause = "outside_bound"
	NoPlan      Cause = "no_plan"
	Unsupported Cause = "unsupported"
	LinkFailed  Cause = "link_failed"
)

// Ending is why a session ended.
type Ending struct {
	Cause  Cause
	Detail string
}

func (s *Session) ended() bool { return s.ending.Cause != "" }

// fault says why no further step may be taken, if that is so.
func (s *Session) fault() (Cause, string) {
	a, now := &s.autopilot, s.clock.now()
	switch {
	case !a.mode.Offboard():
		return ModeChanged, "the mode changed to " + a.mode.String()
	case !a.armed:
		return Disarmed, "the vehicle was disarmed"
	case s.estimate.reset != "":
		return Reset, "the estimator reset: " + s.estimate.reset
	case s.stale():
		return Stale, fmt.Sprintf("the state went stale: the newest is %.0f ms old", 1e3*(now-s.estimate.time()))
	case now-s.steppedAt > s.opts.Stale:
		return Slow, fmt.Sprintf("no setpoint was sent for %.0f ms", 1e3*(now-s.steppedAt))
	case s.slow():
		return Slow, s.tooSlow()
	}
	return "", ""
}

// end stops the steps. Only the first cause counts.
func (s *Session) end(cause Cause, detail string) {
	if s.ended() {
		return
	}
	s.ending = Ending{cause, detail}
	if s.standby.relieved {
		s.opts.Say("handing back to the autopilot: " + detail)
	}
}

// handBack returns the last datagrams, which are sent a little apart.
//
// PX4's way to take over is its failsafe for the loss of setpoints. Until that acts, it flies the last
// one, which may be steep. So the last ones level the vehicle, and then have PX4's own velocity loop stop it.
func (s *Session) handBack() [][]byte {
	const copies = 3 // since any may be lost
	a, heading := &s.autopilot, s.standby.heading
	a.outbox = nil
	switch {
	case !a.armed, !s.standby.relieved && !s.offering(), s.standby.relieved && !a.mode.Offboard():
		return nil
	case s.flight != nil:
		heading = s.flight.heading
	}
	if s.ending.Cause == Reset { // the old heading may now be another direction
		heading = s.estimate.attitude.last().value.Z
	}
	for range copies {
		s.command(s.vehicle.trim, heading)
	}
	for range copies {
		a.send(mavlink.SetPositionTargetLocalNED{TimeBootMS: milliseconds(s.clock.now()), Target: a.address, Frame: mavlink.FrameLocalNED, TypeMask: mavlink.OnlyVelocity})
	}
	return a.outbox
}
