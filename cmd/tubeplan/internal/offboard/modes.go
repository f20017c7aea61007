package offboard

import "github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"

// heartbeatLife is how long the mode is taken to be known after a heartbeat, in seconds. One comes each second.
const heartbeatLife = 5.5

// modes follows who has the vehicle, and what its pilot last chose. Its times are by our own clock.
//
// A failsafe changes PX4's mode, and not the one that it intends. It goes back to that once the cause
// is gone. So after any program has stopped sending, one setpoint puts the vehicle in offboard mode again.
type modes struct {
	// current is from the newest report, which had the sequence and came at currentAt.
	current   mavlink.Mode
	sequence  uint8
	currentAt float64
	// intended is zero unless the autopilot tells it.
	intended mavlink.Mode

	heartbeat   mavlink.Heartbeat
	heartbeatAt float64
	landed      uint8
}

func (m *modes) take(f mavlink.Frame, now float64) {
	switch report := f.Message.(type) {
	case mavlink.Heartbeat:
		m.heartbeat, m.heartbeatAt = report, now
		m.takeMode(report.CustomMode, f.Sequence, now)
	case mavlink.CurrentMode:
		if m.takeMode(report.CustomMode, f.Sequence, now) {
			m.intended = report.Intended
		}
	case mavlink.ExtendedSysState:
		m.landed = report.LandedState
	}
}

// takeMode drops a report that the last one has overtaken. A report has no timestamp,
// and the sequence soon wraps, so only one that comes close behind the last is doubted.
func (m *modes) takeMode(mode mavlink.Mode, sequence uint8, now float64) bool {
	const seconds, frames = 0.2, 64
	if behind := m.sequence - sequence; now-m.currentAt < seconds && behind > 0 && behind <= frames {
		return false
	}
	m.current, m.sequence, m.currentAt = mode, sequence, now
	return true
}

func (m *modes) armed() bool { return m.heartbeat.Armed() }

func (m *modes) onGround() bool { return m.landed == mavlink.LandedOnGround }

// aloft reports whether the vehicle is armed, and is not known to be on the ground, taking off or landing.
func (m *modes) aloft() bool {
	return m.armed() && (m.landed == mavlink.LandedInAir || m.landed == mavlink.LandedUnknown)
}

// unasked says why a setpoint could now be flown with no act of the pilot's, if that is so. The heartbeat
// must agree with any newer report, since only it tells of a failsafe where the intended mode is not told.
func (m *modes) unasked() string {
	switch {
	case m.current.Offboard() || m.heartbeat.CustomMode.Offboard():
		return "leave offboard mode, which was not entered for this flight"
	case m.intended.Offboard():
		return "choose another mode: PX4 still intends offboard, and would go back to it"
	case m.heartbeat.Failsafe():
		return "choose another mode: PX4 is in a failsafe, and may go back to offboard"
	}
	return ""
}
