package replan

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
)

// explorer is the navigator of a vehicle that scans and can stop. Its nominal plan
// follows a guide's route, and ends at rest in the next goal or at a vantage.
type explorer struct {
	*helm
	guide guide
	limit time.Duration // of the search in one replan
}

func newExplorer(h *helm, m *scanMap, limit time.Duration) *explorer {
	setting := &h.obstacles.setting
	return &explorer{h, guide{field: newField(m, &h.space, setting), planar: setting.Planar, lag: h.space.Lag}, limit}
}

// escape has nothing to try, since no route leaves a place at which the vehicle cannot stop.
func (e *explorer) escape(context.Context, model.Reference) error {
	return fmt.Errorf("%w: the vehicle cannot %s in the region, with the map's cell of %.2g m to spare from every obstacle",
		ErrNoWayOut, e.space.terminal.Action, e.guide.field.cell)
}

// advance reads the clock for itself, since a search for a route may come before the join is chosen.
func (e *explorer) advance(ctx context.Context, _ float64) (Result, error) {
	g, course, result := &e.guide, e.course(), Result{Status: Holding}
	opened := e.opened
	if e.opened = false; e.arrives() && math.IsInf(e.danger, 1) {
		return Result{Status: Arriving}, nil
	}
	visits := course.visited(e.known.mission, e.danger)
	if len(visits) == len(e.known.mission.goals) {
		return result, nil
	}
	goal := e.known.mission.goals[len(visits)]
	g.aim(collision.Box{Min: e.space.region.Nearest(goal.Min), Max: e.space.region.Nearest(goal.Max)}, opened)

	join := slices.Max(append(slices.Clip(visits), e.join()))
	at := course.at(join)
	soon := min(join+e.space.Steering.Brake(e.space.Steering.State(at)).Cost/3, e.danger)
	if result.Search = g.update(ctx, at.Position, course.at(soon).Position, e.known.scanned, e.limit); g.route == nil {
		if e.nominal, result.Reason = nil, g.reason(); course.mission != e.known.mission && ctx.Err() == nil {
			_, err := e.cutShort(e.join()) // rather than fly on to a goal that is no longer wanted
			return result, err
		}
		return result, ctx.Err()
	}
	// The vehicle has flown on meanwhile, and the route is joined from where it will be.
	join = max(join, e.join())
	if n := e.nominal; n == nil || n.leaves < join || len(n.visits) != len(visits)+1 || result.Search == planner.Solved {
		e.nominal = e.along(join, visits)
	}
	if err := ctx.Err(); err != nil {
		return stopped, err
	}
	moved, err := e.extend(&result)
	if begins, _ := course.Hold(); moved || begins > join {
		g.waiting = math.Inf(1)
	} else {
		g.wait(course.hold().Start.Position, e.known.scanned)
	}
	return result, err
}

// along returns a nominal plan that leaves the course at a time and follows the route, or nil.
func (e *explorer) along(join float64, visits []float64) *nominalPlan {
	pieces := e.guide.follow(e.space.Steering.State(e.course().at(join)))
	if pieces == nil || !(join <= e.danger) {
		return nil
	}
	n := &nominalPlan{mission: e.known.mission, leaves: join}
	n.extend(join, pieces)
	n.ends = n.starts[len(n.starts)-1]
	if n.visits = append(slices.Clip(visits), n.ends); e.guide.vantage != nil {
		n.visits[len(visits)] = math.Inf(1)
	}
	return n
}

// extend commits to as much of the nominal plan as is in free space with its way to stop. It reports whether there was more of that.
func (e *explorer) extend(result *Result) (moved bool, err error) {
	if e.nominal == nil {
		result.Reason = "the vehicle cannot turn onto the way that was found yet"
		return false, nil
	}
	n, from := *e.nominal, e.nominal.leaves
	b := e.space.lastStop(&n.motion, from, n.ends, e.inSight())
	if moved = b.pieces != nil; moved && b.time < n.arrival() && math.IsInf(e.danger, 1) && e.course().mission == n.mission {
		moved = b.pieces[len(b.pieces)-1].Start.Position.Distance(e.course().hold().Start.Position) > e.guide.field.cell/2
	}
	if result.Status = Advancing; moved {
		n.leaves = b.time
		if result.Status, err = e.commit(from, append(n.between(from, b.time), b.pieces...), &n); result.Status == Late {
			result.Reason = lateReason(from)
		}
	}
	if result.Status == Advancing {
		result.Hoped = n.hoped()
	}
	return moved, err
}
