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
	const seconds, fewest, trend = 3.0, 4, 0.02 // the last is between the halves, as a share
	if n := len(g.stretch); n > 0 && sample.time <= g.stretch[n-1].time {
		return false
	}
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
	// The early half may still hold the end of a change, too small to show as a trend.
	middle := g.stretch[count/2]
	load := 1 + (sample.climb-middle.climb)/(sample.time-middle.time)/dynamics.Gravity
	g.stretch, g.found = nil, append(g.found, late/load)
	return true
}

// compareHover takes the thrust that the autopilot commands itself. It warns, once, if that is not the stated one in a hover.
func (s *Session) compareHover(thrust float64) {
	const levelSpeed, verticalSpeed = 0.5, 0.2 // m/s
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
	if g.add(hoverSample{m.time, thrust * math.Cos(m.tilt()), m.velocity.Z}) {
		if c := s.judgeHover(stat.Mean(g.found, nil)); c.text != "" {
			g.warned, s.standby.remarks = true, append(s.standby.remarks, c)
		}
	}
}

// judgeHover takes the gauged thrust. To be wrong about it is as to be wrong about the weight.
func (s *Session) judgeHover(hover float64) concern {
	const tolerance, gaugeError = 0.05, 0.02 // shares
	text := fmt.Sprintf("the autopilot hovers at a thrust of %.3f, and --hover is %.3f", hover, s.opts.Hover)
	ratio, weight := hover/s.opts.Hover, s.vehicle.assumed.Weight
	if ratio < weight.Lo-gaugeError || ratio > weight.Hi+gaugeError {
		return concern{uncovers, text}
	}
	return advice.unless(math.Abs(ratio-1) <= tolerance, text)
}
