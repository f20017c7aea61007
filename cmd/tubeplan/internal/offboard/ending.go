package offboard

import "github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"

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

// end stops the steps. Only the first cause counts.
func (s *Session) end(cause Cause, detail string) {
	if s.ended() {
		return
	}
	s.ending = Ending{cause, detail}
	if s.switched() || s.flight != nil {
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
	case !a.armed, s.flight == nil && !s.offering(), s.flight != nil && !a.mode.Offboard():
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
