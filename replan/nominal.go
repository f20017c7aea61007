package replan

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

// nominalPlan is a plan to the goals that takes unseen space to be free.
type nominalPlan struct {
	motion
	mission *mission
	// visits has the time of every goal of the mission, past ones too.
	visits []float64
	// The course follows the nominal plan until leaves. It ends at ends, which is after the last
	// visit if the nominal plan goes on to show that there is a backup trajectory from there.
	leaves, ends float64
	goesOn       bool
}

func (n *nominalPlan) arrival() float64 { return n.visits[len(n.visits)-1] }

// hoped returns the part that the course does not follow.
func (n *nominalPlan) hoped() (segments []planner.Segment) {
	for _, piece := range n.between(n.leaves, n.ends) {
		segments = append(segments, planner.Segment(piece))
	}
	return segments
}

// search plans from the course at a time through the goals that remain, and on to
// a terminal state if one is given. It returns no nominal plan, and why, if there is none.
func (p *Pilot) search(ctx context.Context, join float64, terminal *model.Reference, deadline time.Time) (*nominalPlan, planner.Result, error) {
	course, scene := p.Course(), p.knowledge.setting
	at := course.at(join)
	scene.Start = scenarios.Start{Position: p.space.region.Nearest(at.Position), Heading: at.Heading}
	if padded := p.space.region.Padded(); !padded.Contains(at.Position) { // it needs room to come back
		room := r3.Vector{X: 2 * p.space.Steering.Radius(), Y: 2 * p.space.Steering.Radius()}
		around := steer.Box{Min: at.Position.Sub(room), Max: at.Position.Add(room)}
		low, high := &scene.Region.Min, &scene.Region.Max
		low.X, low.Y, high.X, high.Y = min(low.X, around.Min.X), min(low.Y, around.Min.Y), max(high.X, around.Max.X), max(high.Y, around.Max.Y)
		scene.Start.Position = (*steer.Box)(&scene.Region).Nearest(at.Position)
	}
	if p.space.Steering.HasVelocity() {
		scene.Start.Velocity = at.Velocity
	}
	n := &nominalPlan{mission: p.known.mission, visits: course.visited(p.known.mission, join), leaves: join, goesOn: terminal != nil}
	goals := slices.Clip(n.mission.goals[len(n.visits):])
	if terminal != nil {
		point := p.space.region.Nearest(terminal.Position)
		goals = append(goals, scenarios.Goal{Min: point, Max: point, Heading: &terminal.Heading})
	}
	scene.Via, scene.Goal = goals[:len(goals)-1], goals[len(goals)-1]

	opts := p.opts.Search
	if terminal != nil { // a mere second thought, which should leave time for others
		opts.TimeLimit /= mostSearches
	}
	opts.TimeLimit = max(min(opts.TimeLimit, time.Until(deadline)).Round(time.Millisecond), time.Millisecond)
	result, err := p.solve(ctx, &scene, opts, 2)
	if p.mapped != nil && (result.Status == planner.StartBlocked || result.Status == planner.GoalBlocked) {
		result, err = p.solve(ctx, &scene, opts, 0)
	}
	if err != nil || result.Plan == nil {
		return nil, result, err
	}
	for _, s := range result.Plan.Segments() {
		n.extend(join, []steer.Piece{steer.Piece(s)})
		join += s.Duration
	}
	n.ends = join
	for _, t := range result.Visits {
		n.visits = append(n.visits, min(n.leaves+t, n.ends))
	}
	if terminal == nil {
		n.visits = append(n.visits, n.ends)
	}
	return n, result, nil
}

// solve plans a scene that lacks its obstacles, among the known and the virtual ones. It keeps a margin, in cells, from what scans have hit.
func (p *Pilot) solve(ctx context.Context, scene *scenarios.Scene, opts planner.Options, margin int) (planner.Result, error) {
	m := &p.obstacles
	name := "a passage with no way out"
	if p.mapped != nil {
		name = "what was scanned, or " + name
	}
	name = m.unusedName(name)
	virtual := p.virtual.named(name)
	if p.mapped != nil {
		if hits := p.mapped.grid.Hits(margin); hits != nil {
			virtual = append(virtual, collision.Obstacle{Name: name, Shape: hits})
		}
	}
	switch {
	case m.fault != nil:
		return planner.Result{}, m.fault
	case scene.Region != p.knowledge.setting.Region:
		scene.Obstacles = append(m.search.Obstacles(), virtual...)
		return p.outside.Solve(ctx, scene, opts)
	case len(virtual) > 0:
		if err := m.search.Update(nil, virtual); err != nil {
			return planner.Result{}, err
		}
		defer func() { m.fault = m.search.Update([]string{name}, nil) }()
	}
	return m.search.Solve(ctx, planner.QueryOf(scene), opts)
}

// bestBranch returns the first branch past the last goal, or else the last before it,
// among those that a nominal plan reaches in sight from a time.
func (p *Pilot) bestBranch(n *nominalPlan, from float64, seen sight) branch {
	horizon := seen.horizon(&n.motion, from, n.ends)
	step := p.space.branchStep(horizon - from)
	if arrival := max(n.arrival(), from); horizon >= arrival {
		for excursion := confined; excursion <= p.allowed(unconfined); excursion++ {
			after := seen
			after.excursion = excursion
			if b := p.space.firstBranch(&n.motion, arrival, horizon, step, after); b.pieces != nil {
				return b
			}
			if pieces := p.space.backup(n.at(horizon), after); pieces != nil {
				return branch{horizon, pieces}
			}
		}
		horizon = arrival
	}
	// Whole steps from the start, so that what is tried does not shift with the horizon.
	return p.space.firstBranch(&n.motion, from+step*math.Floor((horizon-from)/step), from+step/2, -step, seen)
}

// progresses reports whether a vehicle could go further along a nominal plan once it had
// looked about from a branch and from its hold, were nothing new to be found.
func (p *Pilot) progresses(n *nominalPlan, leaves float64, hold steer.Piece, seen sight) bool {
	const looks = 8
	if p.space.Steering.Stops() { // it can creep along any path
		return true
	}
	if seen.mapped != nil { // as if nothing hid anything
		seen.mapped, seen.views, seen.reach = nil, nil, max(p.known.reach, seen.reach)
	}
	seen.views = append(slices.Clip(seen.views), n.at(leaves).Position)
	for k := range looks {
		seen.views = append(seen.views, hold.At(hold.Duration*float64(k)/looks).Position)
	}
	return p.bestBranch(n, leaves, seen).pieces != nil
}

// deadEndAfter returns the middle of the stretch after a time in which a nominal plan has no
// branch, seen or not. It reports whether that stretch runs on to the last goal.
func (p *Pilot) deadEndAfter(n *nominalPlan, from float64) (middle r3.Vector, atGoal bool) {
	step, to := p.space.branchStep(0), n.ends
	if p.opts.Range > 0 {
		to = min(to, from+2*p.opts.Range/p.space.Steering.Speed())
	}
	if b := p.space.firstBranch(&n.motion, from+step, to, step, sight{}); b.pieces != nil {
		to = b.time
	}
	return n.at((from + min(to, max(n.arrival(), from))) / 2).Position, to >= n.arrival()
}
