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
	Landed      Cause = "landed"
	Invalid     Cause = "invalid_estimate"
	Stale       Cause = "stale"
	Slow        Cause = "slow"
	Reset       Cause = "reset"
	LeftBound   Cause = "outside_bound"
	NoPlan      Cause = "no_plan"
	Unsupported Cause = "unsupported"
	Signing     Cause = "signing"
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
	m, now := &s.modes, s.clock.now()
	switch {
	case !m.current.Offboard() && m.intended.Offboard():
		return ModeChanged, "a failsafe changed the mode to " + m.current.String()
	case !m.current.Offboard():
		return ModeChanged, "the mode changed to " + m.current.String()
	case !m.armed():
		return Disarmed, "the vehicle was disarmed"
	case m.onGround():
		return Landed, "the vehicle is on the ground"
	case s.estimate.resets.harmful != "":
		return Reset, "the estimator reset: " + s.estimate.resets.harmful
	case s.stale():
		return Stale, fmt.Sprintf("the state went stale: the newest is %.0f ms old", 1e3*(now-s.estimate.time()))
	case s.health.fault(now) != "":
		return Invalid, s.health.fault(now)
	case s.clock.local-m.heartbeatAt > heartbeatLife:
		return Stale, "the heartbeat stopped, so the mode is not known"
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
// Once the failsafe may have acted there are none, since they would take the vehicle from it.
func (s *Session) handBack() [][]byte {
	const copies = 3 // since any may be lost
	a, m, heading := &s.autopilot, &s.modes, s.standby.heading
	a.outbox = nil
	switch {
	case !s.offering(), !m.armed(), m.onGround():
		return nil
	case !m.current.Offboard() && (s.standby.relieved || m.unasked() != ""):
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
		a.send(mavlink.SetPositionTargetLocalNED{
			TimeBootMS: milliseconds(s.clock.now()), Target: a.address, Frame: mavlink.FrameLocalNED, TypeMask: mavlink.OnlyVelocity,
		})
	}
	return a.outbox
}
