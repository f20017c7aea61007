package offboard

import (
	"cmp"
	"fmt"
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/geometry/angle"
	"github.com/tubeplan/tubeplan/tracker"
)

// standby is the time before the pilot's switch. PX4 allows the switch only while setpoints come, and
// obeys them at once, but may take a second to tell of it. So they must already hold the vehicle where it is.
type standby struct {
	// controller steers towards anchor, which trails the vehicle until the switch. It is nil while there is no state to steer by.
	controller *tracker.Controller
	anchor     r3.Vector
	heading    float64

	// relieved says that the switch has been heard of, at relievedAt by the autopilot's clock.
	relieved   bool
	relievedAt float64

	// status is the last that the pilot was told, at toldAt.
	status string
	toldAt float64
	// remarks are the concerns that were found by watching the vehicle. greeted says that it has been ready.
	remarks []concern
	greeted bool
	hover   hoverGauge
}

// offering reports whether the autopilot may still count on our setpoints. Until that lapses, the pilot can switch.
func (s *Session) offering() bool { return s.clock.local < s.lapse() }

func (s *Session) lapse() float64 { return s.commandedAt + s.parameters.lossTime() }

// switched reports whether the pilot has handed over. A mode that was offboard before we sent anything is not meant for us.
func (s *Session) switched() bool {
	const told = 1 // seconds for the next heartbeat
	return s.modes.current.Offboard() && s.modes.aloft() && s.clock.local < s.lapse()+told
}

// standBy offers a setpoint, or says what it waits for.
func (s *Session) standBy() {
	s.checkHeard()
	if !s.offering() {
		s.clock.settle()
	}
	if known := s.estimate.time(); s.clock.now()-known > s.opts.Stale+1 && !math.IsInf(known, 0) {
		s.forget() // the autopilot may have restarted, and its clock with it
	}
	if awaited := s.awaited(); awaited != "" {
		s.standby.controller = nil
		s.tell("waiting for "+awaited, "")
	} else if s.surveyed() && !s.ended() {
		s.offer()
	}
}

// awaited names what must change before a setpoint may be sent, if anything must. One could lift
// a vehicle off the ground, or put it in offboard mode unasked, so the mode must be freshly known.
func (s *Session) awaited() string {
	m := &s.modes
	unhealthy := cmp.Or(s.health.fault(s.clock.now()), s.health.doubt())
	switch {
	case s.stale():
		return "a fresh state: ODOMETRY, or LOCAL_POSITION_NED with ATTITUDE or ATTITUDE_QUATERNION"
	case s.forbidden():
		return "PX4's parameters to be put right"
	case !m.aloft():
		return "the pilot to arm and take off"
	case m.unasked() != "":
		return "the pilot to " + m.unasked()
	case unhealthy != "":
		return "a valid estimate: " + unhealthy
	// The pilot may have switched since the last setpoint, and the failsafe have acted since the last heartbeat.
	case s.clock.local-m.heartbeatAt > heartbeatLife, !s.offering() && m.heartbeatAt < s.lapse():
		return "a heartbeat, to know the mode"
	}
	return ""
}

func (s *Session) offer() {
	const trail = 2 // seconds by which the anchor lags
	w := &s.standby
	m, b := s.measure()
	reach := s.bound.Reach()
	offset := m.position.Sub(w.anchor).Mul(math.Exp(-(b.time - s.steppedAt) / trail))
	if w.controller == nil {
		offset = r3.Vector{}
	}
	w.anchor, w.heading = m.position.Sub(offset.Mul(min(1, min(reach[0], reach[1], reach[2])/3/offset.Norm()))), m.angles.Z
	s.hold(m, b)
	switch {
	case s.slow() || s.recent.alwaysLate():
		s.tell("warning: no flight can start", ", since "+s.tooSlow())
	case s.recent.telling():
		s.tell("ready for the pilot to hover and switch to offboard", s.whereabouts()+", with "+s.linkAgainstBound())
		if !w.greeted {
			w.greeted = true
			s.remarkOnAccuracy()
		}
	}
}

// hold steers towards the anchor. Outside the bound nothing is known of K, so there it levels the vehicle.
func (s *Session) hold(m measurement, b beat) {
	w := &s.standby
	if w.controller == nil {
		w.controller = tracker.NewController(s.bound, &course{})
	}
	m.position = m.position.Sub(w.anchor)
	command := w.controller.StepMeasured(b.time, b.measuredAt, s.vehicle.state(m))
	if command.V > 1 {
		command.Control, w.controller = s.vehicle.trim, nil // one with memory starts afresh
	}
	s.command(command.Control, w.heading)
}

// whereabouts lets the pilot check the scene's frame before the switch.
func (s *Session) whereabouts() string {
	m := s.estimate.latest()
	facing := fmt.Sprintf("facing %.0f° from +x", angle.Degrees(wrap(m.angles.Z)))
	if s.opts.AtStart {
		return ", " + facing
	}
	return ", at " + place(m.position.Add(s.opts.Origin)) + " and " + facing
}

func place(p r3.Vector) string { return fmt.Sprintf("(%.2f, %.2f, %.2f)", p.X, p.Y, p.Z) }

// tell says a status when it changes, but at most once a second.
func (s *Session) tell(status, detail string) {
	if w := &s.standby; status != w.status && (w.status == "" || s.clock.local-w.toldAt >= 1) {
		w.status, w.toldAt = status, s.clock.local
		s.opts.Say(status + detail)
	}
}
