package offboard

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
)

// hoverGauge finds the thrust at which the autopilot's own loop hovers. A vehicle
// that is spooling up is still too, so the thrust itself must also be steady.
type hoverGauge struct {
	// stretch is the time since the vehicle was last not still.
	stretch []hoverSample
	// found has the thrust of each steady stretch.
	found  []float64
	warned bool
}

// hoverSample has the upward parts of the thrust and the velocity.
type hoverSample struct{ time, lift, climb float64 }

// add reports whether the sample ends a steady stretch.
func (g *hoverGauge) add(sample hoverSample) bool {
	const seconds, fewest, trend = 2.0, 4, 0.02 // the last is between the halves, as a share
	g.stretch = append(g.stretch, sample)
	first, count := g.stretch[0], len(g.stretch)
	if sample.time-first.time < seconds || count < fewest {
		return false
	}
	lifts := make([]float64, count)
	for i, h := range g.stretch {
		lifts[i] = h.lift
	}
	early, late := stat.Mean(lifts[:count/2], nil), stat.Mean(lifts[count/2:], nil)
	if !(math.Abs(late/early-1) < trend) {
		g.stretch = slices.Delete(g.stretch, 0, 1)
		return false
	}
	load := 1 + (sample.climb-first.climb)/(sample.time-first.time)/dynamics.Gravity
	g.stretch, g.found = nil, append(g.found, stat.Mean(lifts, nil)/load)
	return true
}

// compareHover takes the thrust that the autopilot commands itself. It warns, once, if that is not the stated one in a hover.
func (s *Session) compareHover(thrust float64) {
	const levelSpeed, verticalSpeed, tolerance = 0.5, 0.2, 0.05 // m/s, m/s, a share
	g := &s.standby.hover
	if g.warned || s.stale() || s.modes.landed != mavlink.LandedInAir || !s.modes.armed() || s.modes.current.Offboard() {
		g.stretch = nil
		return
	}
	m := s.estimate.latest()
	if !(math.Hypot(m.velocity.X, m.velocity.Y) < levelSpeed && math.Abs(m.velocity.Z) < verticalSpeed && thrust > 0) {
		g.stretch = nil
		return
	}
	if !g.add(hoverSample{m.time, thrust * math.Cos(m.tilt()), m.velocity.Z}) {
		return
	}
	if hover := stat.Mean(g.found, nil); math.Abs(hover/s.opts.Hover-1) > tolerance {
		text := fmt.Sprintf("the autopilot hovers at a thrust of %.3f, and --hover is %.3f", hover, s.opts.Hover)
		g.warned, s.standby.remarks = true, append(s.standby.remarks, concern{advice, text})
	}
}
