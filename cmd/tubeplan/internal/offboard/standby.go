package offboard

import (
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
	// offered says that a setpoint has been sent, and offeredAt when the last was, by our own clock.
	offered   bool
	offeredAt float64

	// relieved says that the switch has been heard of, at relievedAt by the autopilot's clock.
	relieved   bool
	relievedAt float64

	// status is the last that the pilot was told, at toldAt.
	status string
	toldAt float64
	// hoverSum adds up the autopilot's own thrust in hoverCount reports.
	hoverSum   float64
	hoverCount int
}

// offering reports whether the autopilot could be acting on a setpoint of the standby.
func (s *Session) offering() bool {
	const seconds = 2 // for PX4 to miss the setpoints, and for its next heartbeat
	return s.standby.offered && s.clock.local-s.standby.offeredAt < seconds
}

// switched reports whether the pilot has handed over. A mode that was offboard before we sent anything is not meant for us.
func (s *Session) switched() bool { return s.autopilot.mode.Offboard() && s.offering() }

// standBy sends no setpoint unless the vehicle is flying, since one could lift it off the ground.
func (s *Session) standBy() {
	a := &s.autopilot
	switch {
	case s.stale():
		s.tell("waiting for a fresh state: ODOMETRY in the local NED frame, or LOCAL_POSITION_NED with ATTITUDE or ATTITUDE_QUATERNION", "")
		if known := s.estimate.time(); s.clock.now()-known > s.opts.Stale+1 && !math.IsInf(known, 0) {
			s.forget() // the autopilot may have restarted, and its clock with it
		}
	case !a.armed || a.onGround:
		s.tell("waiting for the pilot to arm and take off", "")
	case a.mode.Offboard():
		s.tell("waiting for the pilot to leave offboard mode, which was not entered for this flight", "")
	default:
		s.offer()
	}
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
	w.offered, w.offeredAt = true, s.clock.local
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

// compareHover takes the thrust that the autopilot commands itself. It warns, once, if that is not the stated one in a hover.
func (s *Session) compareHover(thrust float64) {
	const still, reports, tolerance = 0.3, 20, 0.05 // m/s, a count, a share
	w := &s.standby
	if !s.offering() || s.autopilot.mode.Offboard() || s.estimate.motion.last().rate.Norm() > still || !(thrust > 0) {
		return
	}
	w.hoverSum, w.hoverCount = w.hoverSum+thrust, w.hoverCount+1
	if mean := w.hoverSum / reports; w.hoverCount == reports && math.Abs(mean/s.opts.Hover-1) > tolerance {
		s.opts.Say(fmt.Sprintf("warning: the autopilot hovers at a thrust of %.3f, and --hover is %.3f", mean, s.opts.Hover))
	}
}
