package planner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/seal"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Solve plans one scene under a bound. An error means bad input; a sound
// question with no answer gives a Result that says why.
func Solve(ctx context.Context, scene *scenarios.Scene, b Bound, opts Options) (Result, error) {
	roadmap, err := NewRoadmap(scene, b, 0)
	if err != nil {
		return Result{}, err
	}
	return New(roadmap).Solve(ctx, scene, opts)
}

// Planner is the memory for queries on a roadmap, one at a time. Once warm, a
// query allocates nothing but its result. Nothing that one query learns about
// obstacles is used by the next.
type Planner struct {
	roadmap *Roadmap
	vehicle vehicle
	task    problem
	clock   clock
	aims    aims
	marches []march // one for each level of the roadmap
	proof   seal.Proof
	shorter shortener
	// best is the cheapest route so far, and candidate the one being shortened.
	best, candidate route
}

// New returns a planner on a roadmap.
func New(r *Roadmap) *Planner {
	if r == nil {
		return &Planner{}
	}
	return &Planner{roadmap: r, vehicle: r.vehicle, marches: make([]march, len(r.levels))}
}

// Solve plans a scene, as the function [Solve] does. A body or clearance other
// than the last scene's costs a few milliseconds more.
func (p *Planner) Solve(ctx context.Context, scene *scenarios.Scene, opts Options) (Result, error) {
	if len(p.marches) == 0 {
		return Result{}, errors.New("the planner has no roadmap")
	}
	if opts.TimeLimit < 0 {
		return Result{}, fmt.Errorf("the time limit of %v is negative", opts.TimeLimit)
	}
	p.clock = clock{ctx: ctx, began: time.Now(), limit: cmp.Or(opts.TimeLimit, DefaultTimeLimit)}
	defer p.release()
	if err := p.vehicle.fit(scene); err != nil {
		return Result{}, err
	}
	p.task.pose(scene, &p.vehicle)
	var result Result
	if result.Status, result.Reason = p.findFirst(); result.Status == Solved {
		result.FirstTime, result.FirstLength = p.clock.elapsed(), p.task.length(p.best)
		if !opts.First {
			p.refine()
		}
		result.Plan = p.task.plan(p.best)
	}
	result.Time = p.clock.elapsed()
	return result, nil
}

// keptNodes is the largest search whose memory is kept for the next query.
const keptNodes = 1 << 18

// release lets go of the caller's data, and of the memory of a rare, vast search.
func (p *Planner) release() {
	p.clock.ctx, p.task.scene = nil, nil
	for i := range p.marches {
		if m := &p.marches[i]; m.search.Seen() > keptNodes {
			*m = march{}
		}
	}
}

// findFirst sets p.best to a route, or says why there is none.
func (p *Planner) findFirst() (Status, string) {
	t := &p.task
	if !t.poseFree(t.start.Position, t.start.Heading) {
		return StartBlocked, "the start is blocked: " + t.blockage(t.start.Position, t.start.Heading)
	}
	if p.clock.expired(t.work) {
		return Timeout, p.lateness()
	}
	if p.connectDirectly() {
		return Solved, ""
	}
	p.aims = aims{}
	if t.world.Buries(t.keepout, collision.Box(t.goal.Box)) || !p.aims.draw(t) {
		return GoalBlocked, "the goal is blocked: " + t.blockage(t.goalPose(0))
	}
	return p.explore()
}

func (p *Planner) lateness() string {
	if err := p.clock.ctx.Err(); err != nil {
		return "no path was found before the search was stopped: " + err.Error()
	}
	return fmt.Sprintf("no path was found within the time limit of %v", p.clock.limit)
}
