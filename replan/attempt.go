package replan

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
)

// mostSearches bounds the searches in a row of one replan. Their virtual obstacles carry over to the next.
const mostSearches = 8

// attempt is the state of one replan's searches.
type attempt struct {
	*searcher
	join     float64
	deadline time.Time
	// terminal is a state with a backup trajectory, to plan on to after the last goal.
	// If that fails, a virtual obstacle is put at deadEnd instead.
	terminal       *model.Reference
	terminalFailed bool
	deadEnd        r3.Vector
	result         Result
}

const narrowReason = "every way on that was found has a stretch with no way out, too narrow to turn in and too long to see through"

func lateReason(join float64) string {
	return fmt.Sprintf("the clock passed the join at %.3f s before the plan was ready", join)
}

// persist searches until a plan leads on, or there is no use or no time for another search.
func (a *attempt) persist(ctx context.Context) error {
	for range mostSearches {
		if done, err := a.try(ctx); done || time.Now().After(a.deadline) {
			return err
		}
	}
	return nil
}

// try searches once, and reports whether there is no use in another search.
func (a *attempt) try(ctx context.Context) (done bool, err error) {
	a.opened = false
	n, found, err := a.search(ctx, a.join, a.terminal, a.deadline)
	if a.result.Search = found.Status; err != nil {
		return true, err
	}
	if n == nil {
		if a.result.Reason == "" {
			if a.result.Reason = found.Reason; len(a.virtual) > 0 && found.Status != planner.Timeout {
				a.result.Reason = narrowReason
			}
		}
		if a.terminal != nil && ctx.Err() == nil {
			a.virtual.add(a.deadEnd, a.space.Steering.Radius())
			a.terminal, a.terminalFailed = nil, true
			return false, nil
		}
		return ctx.Err() != nil || found.Status == planner.Timeout || !a.shrink(), ctx.Err()
	}
	// News that came during the search may spoil its plan, or call for a backup trajectory.
	if a.learn(); a.known.mission != n.mission || a.opened || len(a.known.newest) > 0 && !a.survives(n) {
		a.result.Reason = "the goals or the obstacles changed during the replan"
		return true, nil
	}
	return a.follow(*n)
}

// shrink shrinks the virtual obstacles near the vehicle or a goal, and reports whether there were any.
func (a *attempt) shrink() bool {
	radius, at := a.space.Steering.Radius(), a.course().at(a.join).Position
	near := 3*radius + a.space.margin
	changed := a.virtual.shrink(collision.Box{Min: at, Max: at}, near, radius/5)
	for _, g := range a.known.mission.goals {
		changed = a.virtual.shrink(collision.Box{Min: g.Min, Max: g.Max}, near, radius/5) || changed
	}
	return changed
}

// follow commits to a nominal plan as far as its best branch. If the nominal plan would come to a
// stop there, it arranges for the next search to differ, and reports that it is not done.
func (a *attempt) follow(n nominalPlan) (done bool, err error) {
	course, from := a.course(), n.leaves
	b, hold, progresses := a.assess(&n, a.inSight())
	if !progresses && a.mayLeaveRegion {
		b, hold, progresses = a.assess(&n, a.lastResort())
	}
	if b.pieces != nil {
		n.leaves = b.time
	}
	arrives := b.pieces != nil && b.time >= n.arrival()
	if a.arrives() && math.IsInf(a.danger, 1) && !(arrives && n.arrival() < course.Arrival()) {
		a.result.Status = Arriving
		return true, nil
	}
	if !progresses {
		a.avoid(&n, b.pieces != nil || a.nominal != nil, hold)
		return false, nil
	}
	switch {
	case b.pieces != nil && !(from <= a.danger):
		return true, nil
	case b.pieces != nil:
		a.result.Status, err = a.commit(from, append(n.between(from, b.time), b.pieces...), &n)
	case a.nominal != nil:
		a.result.Status = Advancing
	default:
		a.result.Reason = "the way on has no way out in sight yet"
	}
	switch a.result.Status {
	case Late:
		a.result.Reason = lateReason(from)
	case Advancing:
		a.result.Reason, a.result.Hoped = "", n.hoped()
	}
	return true, err
}

// assess returns a nominal plan's best branch, the hold that the course would then end in, and
// whether that branch is past the last goal or would let the vehicle see a further one.
func (a *attempt) assess(n *nominalPlan, seen scope) (b branch, hold steer.Piece, progresses bool) {
	leaves, hold := n.leaves, a.course().hold()
	if b = a.bestBranch(n, leaves, seen); b.pieces != nil {
		leaves, hold = b.time, b.pieces[len(b.pieces)-1]
	}
	return b, hold, b.pieces != nil && leaves >= n.arrival() || a.progresses(n, leaves, hold, seen)
}

// avoid keeps the next search from the stretch at which a nominal plan comes to a stop. If that
// ends at the last goal, it first asks for a plan that comes back out, to the last branch.
func (a *attempt) avoid(n *nominalPlan, hasBranch bool, hold steer.Piece) {
	middle, atGoal := a.deadEndAfter(n, n.leaves)
	if a.result.Reason = narrowReason; atGoal {
		a.result.Reason = "no way to the goal was found that has a way out after it, in the region and in sight"
	}
	if a.deadEnd = middle; !atGoal || n.goesOn || a.terminalFailed {
		a.virtual.add(middle, a.space.Steering.Radius())
	}
	if atGoal && !a.terminalFailed {
		if a.terminal = &hold.Start; hasBranch {
			a.terminal = new(n.at(n.leaves))
		}
	}
}
