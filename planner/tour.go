package planner

import (
	"fmt"
	"math"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
)

// arrival is a state in which a route reached one of the goals.
type arrival struct {
	steer.State
	goal int
}

const (
	// firstBudget is the work that a stage gets before the arrival that it sets
	// out from is doubted. Each doubt adds a quarter, so a stage that is merely
	// hard is solved in the end, at about five times its cost.
	firstBudget = 4096
	// firstTries is the arrivals tried in a goal before the one before is doubted.
	// It grows whenever there is no goal before to doubt.
	firstTries = 12
)

// findFirst sets p.best to a route through every goal, or says why there is none.
func (p *Planner) findFirst() (Status, string) {
	t := &p.task
	if !t.poseFree(t.start.Position, t.start.Heading) {
		return StartBlocked, "the start is blocked: " + t.blockage(t.start.Position, t.start.Heading)
	}
	for i := range t.goals {
		s := &p.stage
		s.begin(t, &t.start, &t.goals[i], nil)
		if middle, heading := s.goalPose(0); !t.poseFree(middle, heading) &&
			(t.space.FitsNowhere(collision.Box(s.goal.Box)) || !s.draw()) {
			return GoalBlocked, t.goalName(i) + " is blocked: " + t.blockage(middle, heading)
		}
	}
	return p.tour()
}

// tour joins the goals one by one. A vehicle that cannot stop may reach a goal
// facing a wall, so when a stage fails the tour goes back, and reaches the goal
// before in another way.
func (p *Planner) tour() (Status, string) {
	t := &p.task
	p.best, p.rejected = p.best[:0], p.rejected[:0]
	budget, tries, furthest := firstBudget, firstTries, 0
	for i := 0; i < len(t.goals); {
		from := &t.start
		if i > 0 {
			from = &p.best[len(p.best)-1].End
		}
		rejected := p.rejectedAt(i)
		p.stage.begin(t, from, &t.goals[i], rejected)
		final, limit := len(rejected) == 0 && !t.hasChoice(i-1), math.MaxInt
		if !final {
			limit = t.work + budget
		}
		end := exhausted
		if len(rejected) < tries {
			end = p.explore(limit)
		}
		switch {
		case end == arrived:
			if i++; i > furthest {
				budget, tries, furthest = firstBudget, firstTries, i
			}
		case final || end >= late:
			if end == late {
				i = furthest
			}
			return p.failure(end, i)
		default:
			if end == marching {
				budget += budget / 4
			}
			if !t.hasChoice(i - 1) {
				tries += firstTries
			}
			i = p.retreat(i)
		}
	}
	return Solved, ""
}

// hasChoice reports whether how a route reaches a goal can decide whether it can
// go on. It cannot for a vehicle that stops there, or in a goal of one state.
func (t *problem) hasChoice(goal int) bool {
	return goal >= 0 && !t.steering.Stops() && (!t.goals[goal].Headed || t.goals[goal].Min != t.goals[goal].Max)
}

// rejectedAt returns the rejected arrivals in a goal. They are kept in order of goal.
func (p *Planner) rejectedAt(goal int) []arrival {
	first := len(p.rejected)
	for first > 0 && p.rejected[first-1].goal == goal {
		first--
	}
	return p.rejected[first:]
}

// retreat gives up the stage that leads to a goal, and returns the goal to make for next.
func (p *Planner) retreat(goal int) int {
	p.rejected = p.rejected[:len(p.rejected)-len(p.rejectedAt(goal))]
	if !p.task.hasChoice(goal - 1) {
		return goal
	}
	last := len(p.best) - 1
	p.rejected = append(p.rejected, arrival{p.best[last].End, goal - 1})
	for last > 0 && p.best[last-1].goal == nil {
		last--
	}
	p.best = p.best[:last]
	return goal - 1
}

// failure says why the stage that leads to a goal has no route.
func (p *Planner) failure(end progress, goal int) (Status, string) {
	from, to := "the start", p.task.goalName(goal)
	if goal > 0 {
		from = p.task.goalName(goal - 1)
	}
	const walledIn = "%s is walled in: no gap towards %s is wide enough for the vehicle and its bound"
	switch end {
	case startEnclosed:
		return NoPath, fmt.Sprintf(walledIn, from, to)
	case goalEnclosed:
		return NoPath, fmt.Sprintf(walledIn, to, from)
	case exhausted:
		finest := p.roadmap.layers[len(p.roadmap.layers)-1]
		return NoPath, fmt.Sprintf("there is no path from %s to %s on the finest roadmap, whose motions are %.2g m long", from, to, finest.Step)
	}
	within := fmt.Sprintf("within the time limit of %v", p.clock.limit)
	if end == outOfMemory {
		within = "within the search's memory"
	} else if err := p.clock.ctx.Err(); err != nil {
		within = "before the search was stopped: " + err.Error()
	}
	return Timeout, fmt.Sprintf("no path from %s to %s was found %s", from, to, within)
}
