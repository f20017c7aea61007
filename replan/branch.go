package replan

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/planning/steer"
)

// bestBranch returns the first branch past the last goal, or else the last before it,
// among those that a nominal plan reaches in sight from a time.
func (s *searcher) bestBranch(n *nominalPlan, from float64, seen scope) branch {
	horizon := seen.horizon(&n.motion, from, n.ends)
	step := s.space.branchStep(horizon - from)
	if arrival := max(n.arrival(), from); horizon >= arrival {
		for excursion := confined; excursion <= s.allowed(unconfined); excursion++ {
			after := seen
			after.excursion = excursion
			if b := s.space.firstBranch(&n.motion, arrival, horizon, step, after); b.pieces != nil {
				return b
			}
			if pieces := s.space.backup(n.at(horizon), after); pieces != nil {
				return branch{horizon, pieces}
			}
		}
		horizon = arrival
	}
	// Whole steps from the start, so that what is tried does not shift with the horizon.
	return s.space.firstBranch(&n.motion, from+step*math.Floor((horizon-from)/step), from+step/2, -step, seen)
}

// progresses reports whether a vehicle could go further along a nominal plan once it had
// looked about from a branch and from its hold, were nothing new to be found.
func (s *searcher) progresses(n *nominalPlan, leaves float64, hold steer.Piece, seen scope) bool {
	const looks = 8
	if s.space.Steering.Stops() { // it can creep along any path
		return true
	}
	places := []r3.Vector{n.at(leaves).Position}
	for k := range looks {
		places = append(places, hold.At(hold.Duration*float64(k)/looks).Position)
	}
	seen.sight = s.seen.prospect(&s.known, places)
	return s.bestBranch(n, leaves, seen).pieces != nil
}

// deadEndAfter returns the middle of the stretch after a time in which a nominal plan has no
// branch, seen or not. It reports whether that stretch runs on to the last goal.
func (s *searcher) deadEndAfter(n *nominalPlan, from float64) (middle r3.Vector, atGoal bool) {
	step, to := s.space.branchStep(0), min(n.ends, from+2*s.seen.radius()/s.space.Steering.Speed())
	if b := s.space.firstBranch(&n.motion, from+step, to, step, anywhere); b.pieces != nil {
		to = b.time
	}
	return n.at((from + min(to, max(n.arrival(), from))) / 2).Position, to >= n.arrival()
}
