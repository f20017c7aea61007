package replan

import (
	"math"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/scenarios"
)

// space judges motions against the region and the known obstacles.
type space struct {
	tube.Space
	terminal steer.Terminal
	region   steer.Box
	margin   float64 // the radius of a ball about the planned position that holds the keepout
	nearby   balls   // a buffer
}

// marginOf includes what the collision checks may give away, so that an obstacle out
// of sight is never taken to touch a keepout that is in sight.
func marginOf(k *collision.Keepout, scene *scenarios.Scene) float64 {
	height := 0.0
	if !scene.Planar {
		height = max(k.Bounds().Max.Z, -k.Bounds().Min.Z)
	}
	return math.Hypot(k.Radius(), height) + scene.Body.Norm()/100 + 0.005
}

// allows reports whether a piece is in the region, clear and in sight.
func (s *space) allows(p *steer.Piece, seen scope) bool {
	padded := s.region.Padded()
	return (seen.excursion == unconfined || p.Within(&padded)) && s.safe(p, seen)
}

// safe reports whether a piece is clear and in sight.
func (s *space) safe(p *steer.Piece, seen scope) bool {
	if !s.Clear(p, tube.AnyTime) {
		return false
	}
	_, whole := seen.span(p)
	return whole
}

// backup returns pieces from a state to a hold, or nil. The last is one lap of the hold.
func (s *space) backup(from model.Reference, seen scope) []steer.Piece {
	seen.sight = seen.near(from.Position, s.terminal.Reach, &s.nearby)
	pieces := s.Steering.Backup(from, func(p steer.Piece) bool { return s.allows(&p, seen) })
	if pieces == nil && seen.excursion == returning { // only a terminal set that begins here comes back here
		pieces = s.Steering.Backup(from, func(p steer.Piece) bool { return p.Duration == s.terminal.Lap && s.safe(&p, seen) })
	}
	return pieces
}

// inRegion returns t, unless the course is then outside the region on a circle that
// began inside. It then returns the time at which that circle closes.
func (s *space) inRegion(c *Course, t float64) float64 {
	i, padded := c.index(t), s.region.Padded()
	lap := lapOf(c.pieces[i].Start)
	if lap == 0 || padded.Contains(c.at(t).Position) || !padded.Contains(c.pieces[i].Start.Position) {
		return t
	}
	return c.starts[i] + min(lap*math.Ceil((t-c.starts[i])/lap), c.pieces[i].Duration)
}

// branch is a backup trajectory that leaves a motion at a time. It has no pieces if there is none.
type branch struct {
	time   float64
	pieces []steer.Piece
}

// firstBranch returns the first branch that it finds at the times from, from + step, … to.
// The step may be negative.
func (s *space) firstBranch(m *motion, from, to, step float64, seen scope) branch {
	for t := from; (to-t)*step >= 0; t += step {
		if pieces := s.backup(m.at(t), seen); pieces != nil {
			return branch{t, pieces}
		}
		if t+step == t {
			break
		}
	}
	return branch{}
}

// branchStep returns the time between the branches that are tried along so many seconds of a motion.
func (s *space) branchStep(seconds float64) float64 {
	if s.terminal.Lap > 0 {
		return s.terminal.Lap / (8 * math.Pi) // a quarter of a radian
	}
	return max(seconds/64, 1e-6)
}
