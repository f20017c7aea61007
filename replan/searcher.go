package replan

import (
	"context"
	"fmt"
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

// returnsMargin is how many cells a search keeps from what beams have hit, unless that blocks its start or a goal.
const returnsMargin = 2

// searcher is the navigator that asks the planner for a plan through every goal that remains.
type searcher struct {
	*helm
	opts    planner.Options
	virtual virtualObstacles
	// outside plans from a start beyond the region, for which the obstacles are indexed anew.
	outside *planner.Planner
}

// escape seeks a plan that leads to a backup trajectory, and then a backup trajectory that leaves the region.
func (s *searcher) escape(ctx context.Context, start model.Reference) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	unsafe := s.course()
	result, err := s.advance(ctx, 0)
	if err != nil || s.course() != unsafe {
		return err
	}
	cause := ""
	if result.Search == planner.StartBlocked || result.Search == planner.Timeout {
		cause = "; " + result.Reason
	}
	if pieces := s.space.backup(start, s.lastResort()); pieces != nil {
		_, err := s.commit(0, pieces, nil)
		return err
	}
	return fmt.Errorf("%w: the vehicle cannot %s that is clear, in sight and in the region%s",
		ErrNoWayOut, s.space.terminal.Action, cause)
}

func (s *searcher) advance(ctx context.Context, join float64) (Result, error) {
	if s.opened {
		s.virtual = nil
	}
	settled := s.arrives() && !s.opened && math.IsInf(s.danger, 1)
	if settled || s.course().arrivalFor(s.known.mission) <= join {
		return Result{Status: Arriving}, nil
	}
	a := attempt{searcher: s, join: s.space.inRegion(s.course(), join), deadline: time.Now().Add(s.opts.TimeLimit)}
	a.result.Status = Holding
	if s.nominal != nil && s.nominal.leaves >= join {
		if done, err := a.follow(*s.nominal); done {
			return a.result, err
		}
	}
	s.nominal = nil
	err := a.persist(ctx)
	if err != nil || a.result.Status != Holding {
		return a.result, err
	}
	// An early hold is better than flying on to a goal that is no longer wanted, or out of the region.
	course, padded := s.course(), s.space.region.Padded()
	if hold := course.hold(); course.mission != s.known.mission || !s.arrives() && !hold.Within(&padded) {
		_, err = s.cutShort(s.join())
	}
	return a.result, err
}

// search plans from the course at a time through the goals that remain, and on to
// a terminal state if one is given. It returns no nominal plan, and why, if there is none.
func (s *searcher) search(ctx context.Context, join float64, terminal *model.Reference, deadline time.Time) (*nominalPlan, planner.Result, error) {
	course := s.course()
	scene := s.startingAt(course.at(join))
	n := &nominalPlan{mission: s.known.mission, visits: course.visited(s.known.mission, join), leaves: join, goesOn: terminal != nil}
	goals := slices.Clip(n.mission.goals[len(n.visits):])
	if terminal != nil {
		point := s.space.region.Nearest(terminal.Position)
		goals = append(goals, scenarios.Goal{Min: point, Max: point, Heading: &terminal.Heading})
	}
	scene.Via, scene.Goal = goals[:len(goals)-1], goals[len(goals)-1]

	opts := s.opts
	if terminal != nil { // a mere second thought, which should leave time for others
		opts.TimeLimit /= mostSearches
	}
	opts.TimeLimit = max(min(opts.TimeLimit, time.Until(deadline)).Round(time.Millisecond), time.Millisecond)
	returns := s.seen.returns(returnsMargin)
	result, err := s.solve(ctx, &scene, opts, returns)
	if returns != nil && (result.Status == planner.StartBlocked || result.Status == planner.GoalBlocked) {
		result, err = s.solve(ctx, &scene, opts, s.seen.returns(0))
	}
	if err != nil || result.Plan == nil {
		return nil, result, err
	}
	for _, segment := range result.Plan.Segments() {
		n.extend(join, []steer.Piece{steer.Piece(segment)})
		join += segment.Duration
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

// startingAt returns the scene, without its obstacles, from a state of the course.
func (s *searcher) startingAt(at model.Reference) scenarios.Scene {
	scene := s.knowledge.setting
	scene.Start = scenarios.Start{Position: s.space.region.Nearest(at.Position), Heading: at.Heading}
	if padded := s.space.region.Padded(); !padded.Contains(at.Position) { // it needs room to come back
		room := r3.Vector{X: 2 * s.space.Steering.Radius(), Y: 2 * s.space.Steering.Radius()}
		around := steer.Box{Min: at.Position.Sub(room), Max: at.Position.Add(room)}
		low, high := &scene.Region.Min, &scene.Region.Max
		low.X, low.Y = min(low.X, around.Min.X), min(low.Y, around.Min.Y)
		high.X, high.Y = max(high.X, around.Max.X), max(high.Y, around.Max.Y)
		scene.Start.Position = (*steer.Box)(&scene.Region).Nearest(at.Position)
	}
	if s.space.Steering.HasVelocity() {
		scene.Start.Velocity = at.Velocity
	}
	return scene
}

// solve plans a scene that lacks its obstacles, among the known and the virtual ones, and any returns.
func (s *searcher) solve(ctx context.Context, scene *scenarios.Scene, opts planner.Options, returns collision.Shape) (planner.Result, error) {
	m := &s.obstacles
	name := "a passage with no way out"
	if returns != nil {
		name = "what was scanned, or " + name
	}
	name = m.unusedName(name)
	virtual := s.virtual.named(name)
	if returns != nil {
		virtual = append(virtual, collision.Obstacle{Name: name, Shape: returns})
	}
	switch {
	case m.fault != nil:
		return planner.Result{}, m.fault
	case scene.Region != s.knowledge.setting.Region:
		scene.Obstacles = append(m.search.Obstacles(), virtual...)
		return s.outside.Solve(ctx, scene, opts)
	case len(virtual) > 0:
		if err := m.search.Update(nil, virtual); err != nil {
			return planner.Result{}, err
		}
		defer func() { m.fault = m.search.Update([]string{name}, nil) }()
	}
	return m.search.Solve(ctx, planner.QueryOf(scene), opts)
}
