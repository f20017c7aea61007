package offboard

import (
	"cmp"
	"strings"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
)

// health follows what the estimator says of itself. PX4 needs no position to fly an attitude,
// and goes on reporting one that is not valid, so nothing but this stops a flight without one.
//
// Its times are the autopilot's.
type health struct {
	status mavlink.EstimatorStatus
	// at is the time of the status, or zero, and interval how long that was after the one before.
	at, interval float64
	// trustedAt is the last time at which no sensor was in doubt.
	trustedAt float64
}

func (h *health) take(m mavlink.EstimatorStatus, now float64) {
	at := float64(m.TimeUS) / 1e6
	if at == 0 || at > now { // one from the future must not hide the reports that follow it
		at = now
	}
	if !(at > h.at) {
		return
	}
	h.status, h.at, h.interval = m, at, at-h.at
	if h.doubt() == "" {
		h.trustedAt = at
	}
}

func (h *health) reported() bool { return h.at > 0 }

func (h *health) has(flags uint16) bool { return h.status.Flags&flags != 0 }

// fault says why the estimate may not be flown by, if that is so.
func (h *health) fault(now float64) string {
	const missed, shortest, longest, lasting = 5, 1.5, 5.0, 1.0 // reports, and seconds
	switch {
	case !h.reported():
		return ""
	case now-h.at > min(max(missed*h.interval, shortest), longest):
		return "the estimator no longer reports its status"
	case h.at-h.trustedAt > lasting:
		return cmp.Or(h.invalid(), h.doubt())
	}
	return h.invalid()
}

func (h *health) invalid() string {
	const position = mavlink.ValidRelativePosition | mavlink.ValidAbsolutePosition
	var parts []string
	for _, part := range []struct {
		name  string
		valid bool
	}{
		{"position", h.has(position) && !h.has(mavlink.ConstantPosition)},
		{"height", h.has(mavlink.ValidAltitude)},
		{"velocity", h.has(mavlink.ValidLevelVelocity) && h.has(mavlink.ValidVerticalVelocity)},
		{"attitude", h.has(mavlink.ValidAttitude)},
	} {
		if !part.valid {
			parts = append(parts, part.name)
		}
	}
	if parts == nil {
		return ""
	}
	return "the estimator has no valid " + strings.Join(parts, " or ")
}

// doubt names a sensor that the estimator disbelieves. That may pass with the next sample.
func (h *health) doubt() string {
	switch {
	case h.has(mavlink.GPSGlitch):
		return "the estimator rejects its GPS"
	case h.has(mavlink.AccelerometerError):
		return "the estimator has bad data from its accelerometer"
	}
	return ""
}

// accuracy is the standard deviation that the estimator gives its position, in metres.
type accuracy struct{ level, vertical float64 }

func (h *health) accuracy() accuracy {
	return accuracy{float64(h.status.LevelAccuracy), float64(h.status.VerticalAccuracy)}
}
