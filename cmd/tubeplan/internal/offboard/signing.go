package offboard

import (
	"fmt"
	"net/netip"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
)

// authentic reports whether a frame may be believed. With no key, any may.
func (s *Session) authentic(frame mavlink.Frame, wire mavlink.Wire) bool {
	return s.autopilot.signer == nil || s.autopilot.signer.Accept(frame, wire)
}

// turnAway counts an autopilot's heartbeat that the key does not vouch for. A few, with no other heard, end the session.
func (s *Session) turnAway(socket netip.AddrPort, wire mavlink.Wire) {
	const most = 3
	if s.turnedAway++; s.turnedAway < most {
		return
	}
	if wire.Signed() {
		s.end(Signing, fmt.Sprintf("the autopilot at %s signs with another key than --signing-key", socket))
	} else {
		s.end(Signing, fmt.Sprintf("the autopilot at %s does not sign its messages, and --signing-key is given", socket))
	}
}

// checkHeard ends a session with an autopilot that wants signatures. PX4 drops a frame without one, and says nothing.
func (s *Session) checkHeard() {
	if a := &s.autopilot; a.signs && a.signer == nil && s.gaveUp() && !s.inquiry.answered {
		s.end(Signing, "PX4 signs its messages and ignores ours: give its key with --signing-key")
	}
}
