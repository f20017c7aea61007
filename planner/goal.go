package planner

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/steer"
)

// goalSamples is how many poses of the goal must be blocked for it to count as blocked.
const goalSamples = 4096

// aims deals out free points of the goal to steer for.
type aims struct {
	points [32]r3.Vector
	found  int
	drawn  int
	dealt  int
}

// goalPose returns the i-th of a sequence of poses that fills the goal evenly.
// It draws from a box a little too large, so that faces and corners get their share.
func (t *problem) goalPose(i int) (position r3.Vector, heading float64) {
	// Roberts' sequence: the powers of 1/x for x⁵ = x + 1.
	at := func(step float64) float64 {
		x := 0.5 + step*float64(i)
		return x - math.Floor(x)
	}
	wide := func(step float64) float64 { return 1.2*at(step) - 0.1 }
	heading = t.goal.Facing.Heading
	if t.steering.Turns() && !t.goal.Headed {
		heading = 2 * math.Pi * at(0.5385972572236101)
	}
	return t.goal.At(wide(0.8566748838545029), wide(0.733891856627126), wide(0.6287067210378087)), heading
}

// draw looks for one more free point of the goal, and reports whether it found one.
func (a *aims) draw(t *problem) bool {
	for a.drawn < goalSamples && a.found < len(a.points) {
		position, heading := t.goalPose(a.drawn)
		a.drawn++
		if t.poseFree(position, heading) {
			a.points[a.found] = position
			a.found++
			return true
		}
	}
	return false
}

// next returns each free point in turn. One must have been drawn.
func (a *aims) next(t *problem) r3.Vector {
	if a.dealt == a.found && !a.draw(t) {
		a.dealt = 0
	}
	a.dealt++
	return a.points[a.dealt-1]
}

// arrive steers from a state to a point of the goal, and reports whether that
// costs less than limit and is free.
func (t *problem) arrive(dst *steer.Path, from *steer.State, point r3.Vector, limit float64) bool {
	t.work++
	return t.steering.Arrive(dst, from, &t.goal, point, limit) && t.free(dst)
}

// guide returns the cost-to-go that orders a search.
func (t *problem) guide(from *steer.State, pace float64) float64 {
	nearest := t.goal.Nearest(from.Position)
	if !t.steering.Turns() {
		return pace * nearest.Distance(from.Position)
	}
	// The estimate is blind to the loop that a heading or a small goal can call for.
	radius, size := t.steering.Radius(), t.goal.Size()
	if t.goal.Headed {
		return t.steering.Guess(from, &t.goal, nearest)
	}
	if max(size.X, size.Y) < radius/4 && nearest.Sub(from.Position).Norm2() < 4*radius*radius {
		return t.steering.Guess(from, &t.goal, nearest)
	}
	return t.steering.Estimate(from, &t.goal)
}
