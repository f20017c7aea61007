package planner

import (
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/planning/steer"
)

// shortener lowers the cost of a route by local moves. A move replaces some
// legs by steered ones that cost less and are free, so the route is safe throughout.
type shortener struct {
	task  *problem
	clock *clock
	legs  route
	trial route
	// gain is the least saving that is worth a move.
	gain float64
	// rough says that the pass only ranks routes.
	rough   bool
	changes []steer.State // a buffer
}

// prune drops waypoints, skipping from each as far ahead as a halving search finds free.
func (s *shortener) prune() {
	for i := 0; i+1 < len(s.legs) && !s.clock.expired(s.task.work); i++ {
		for skip := s.toVisit(i); skip >= 2; {
			if !s.replace(i, i+skip, -s.gain/64) {
				skip = min(skip-1, (skip+1)/2)
			} else {
				skip = min(skip, s.toVisit(i))
			}
		}
	}
}

// straighten only drops waypoints.
func (s *shortener) straighten(legs route) route {
	s.legs, s.gain = legs, 0
	s.prune()
	return s.legs
}

// toVisit returns the number of legs from i up to the next that visits a goal, but no more
// than are worth skipping at once.
func (s *shortener) toVisit(i int) int {
	const most = 256
	n := 1
	for n < most && s.legs[i+n-1].goal == nil {
		n++
	}
	return n
}

const (
	// shrink is the ratio of one size of move to the last.
	shrink = 0.5
	// leastGain is what a move must save, as a share of the cost times the last size.
	leastGain = 0.002
	// leastProgress is what a sweep must save to be repeated, as a share of the cost times its size.
	leastProgress = 0.01
	// A new waypoint slows every later sweep, so it has to save cutPenalty times as much.
	cutPenalty = 8
)

// shorten improves a route with moves whose size falls from largestMove to last,
// as shares of the legs that they change.
func (s *shortener) shorten(legs route, last float64) route {
	s.legs, s.rough = legs, last >= roughMove
	total := legs.cost()
	s.gain = total * last * leastGain
	s.prune()
	for size := largestMove; size >= last; {
		before := total
		for i := 1; i < len(s.legs) && !s.clock.expired(s.task.work); i++ {
			s.improve(i, size)
		}
		s.moveEnd(size)
		// Stay at a size for as long as it pays.
		if total = s.legs.cost(); before-total <= leastProgress*size*total {
			size *= shrink
		}
	}
	return s.legs
}

// probe improves a few of the waypoints of a long route, and reports whether doing so to them all promises
// to pay. The taut line through a maze has a thousand corners, and little to gain at each.
func (s *shortener) probe(legs route) (route, bool) {
	const long, every, leastShare = 256, 16, 0.005
	if len(legs) < long {
		return legs, true
	}
	total := legs.cost()
	s.legs, s.rough, s.gain = legs, false, total*finestMove*leastGain
	for i := every; i < len(s.legs) && !s.clock.expired(s.task.work); i += every {
		for size := largestMove; size >= roughMove && i < len(s.legs); size *= shrink {
			s.improve(i, size)
		}
	}
	return s.legs, every*(total-s.legs.cost()) >= leastShare*total
}

// improve tries every move on the waypoint where leg i starts.
func (s *shortener) improve(i int, size float64) {
	if s.replace(i-1, i+1, -s.gain/64) {
		return
	}
	if !s.replace(i-1, i+1, s.gain, s.along(i-1, 1-size)) {
		s.replace(i-1, i+1, s.gain, s.along(i, size))
	}
	s.nudge(i, size)
	s.replace(i-1, i+1, cutPenalty*s.gain, s.along(i-1, 1-size), s.along(i, size))
}

// along returns the state at a share of a leg's duration.
func (s *shortener) along(leg int, share float64) steer.State {
	path := &s.legs[leg]
	return s.task.steering.State(path.At(share * path.Duration()))
}

// nudge moves a waypoint either way along each of its coordinates.
func (s *shortener) nudge(i int, size float64) {
	steering := s.task.steering
	before, after := s.legs[i-1].Start.Position, s.legs[i].End.Position
	at := s.legs[i].Start.Position
	reach := size * max(min(at.Distance(before), at.Distance(after)), after.Distance(before)/8) / 2
	s.changes = steering.Perturbations(s.changes[:0], frame(after.Sub(before)), reach, size, s.rough)
	for _, change := range s.changes {
		s.eitherWay(i, change)
	}
}

// frame returns three axes: level and square to d, along d, and square to both.
func frame(d r3.Vector) [3]r3.Vector {
	side, ahead := r3.Vector{X: -d.Y, Y: d.X}.Normalize(), r3.Vector{X: d.X, Y: d.Y}.Normalize()
	if side == (r3.Vector{}) {
		side, ahead = r3.Vector{Y: 1}, r3.Vector{X: 1}
	}
	return [3]r3.Vector{side, ahead, {Z: 1}}
}

func (s *shortener) eitherWay(i int, step steer.State) {
	room := &s.task.region
	if goal := s.legs[i-1].goal; goal != nil {
		room = &goal.Box
	}
	for _, sign := range [2]float64{1, -1} {
		w := s.legs[i-1].End
		w.Position = room.Nearest(w.Position.Add(step.Position.Mul(sign)))
		w.Velocity = w.Velocity.Add(step.Velocity.Mul(sign))
		if step.Heading != 0 {
			w = s.task.steering.Pose(w.Position, w.Heading+sign*step.Heading)
		}
		if s.replace(i-1, i+1, s.gain, w) {
			return
		}
	}
}

// moveEnd moves the route's end about in the goal.
func (s *shortener) moveEnd(size float64) {
	last := len(s.legs) - 1
	goal := s.legs[last].goal
	s.replace(last, last+1, s.gain)
	reach := size * goal.Size().Norm()
	for _, step := range [...]r3.Vector{{X: reach}, {X: -reach}, {Y: reach}, {Y: -reach}, {Z: reach}, {Z: -reach}} {
		old := s.legs[last].End.Position
		if end := (steer.State{Position: goal.Nearest(old.Add(step))}); end.Position != old {
			s.rejoin(last, last+1, s.gain, nil, &end)
		}
	}
}
