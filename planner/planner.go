package planner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
	"github.com/tubeplan/tubeplan/planner/internal/disconnection"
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
// obstacles is used by the next: for that, there is [World].
type Planner struct {
	roadmap *Roadmap
	vehicle *tube.Tube // with the body of the last scene
	task    problem
	clock   clock
	stage   stage
	marches []march // one for each way to search each level of the roadmap
	order   []int   // of the layers that they search
	proof   disconnection.Proof
	shorter shortener
	along   corridorSearch
	// cellVisits is what a search for a shorter corridor may take among curved shapes: none unless cells gave the first route.
	cellVisits int
	// These are clock.look and task.free, bound once.
	stopped func() bool
	free    func(*steer.Path) bool
	// best is the cheapest route so far, and candidate the one being shortened.
	best, candidate route
	section         route      // the part of best that is being refined
	pinned          steer.Goal // where section ends
	rejected        []arrival
}

// New returns a planner on a roadmap.
func New(r *Roadmap) *Planner {
	if r == nil {
		return &Planner{}
	}
	p := &Planner{roadmap: r, vehicle: r.vehicle, marches: make([]march, len(r.layers))}
	p.stopped, p.free = p.clock.look, p.task.free
	return p
}

// Solve plans a scene, as the function [Solve] does. A body or clearance other
// than the last scene's costs a few milliseconds more.
func (p *Planner) Solve(ctx context.Context, scene *scenarios.Scene, opts Options) (Result, error) {
	if len(p.marches) == 0 {
		return Result{}, errors.New("the planner has no roadmap")
	}
	if err := p.begin(ctx, opts); err != nil {
		return Result{}, err
	}
	defer p.release()
	if err := p.fit(scene); err != nil {
		return Result{}, err
	}
	p.task.index(scene, p.vehicle)
	p.task.pose(QueryOf(scene))
	return p.answer(opts), nil
}

// fit checks that a scene is one for the vehicle, and takes its body and clearance.
func (p *Planner) fit(scene *scenarios.Scene) error {
	vehicle, err := p.vehicle.In(scene)
	if err == nil {
		p.vehicle = vehicle
	}
	return err
}

// begin starts the clock of a query.
func (p *Planner) begin(ctx context.Context, opts Options) error {
	if opts.TimeLimit < 0 {
		return fmt.Errorf("the time limit of %v is negative", opts.TimeLimit)
	}
	p.clock = clock{ctx: ctx, began: time.Now(), limit: cmp.Or(opts.TimeLimit, DefaultTimeLimit)}
	return nil
}

// answer solves the query that has been posed.
func (p *Planner) answer(opts Options) Result {
	var result Result
	p.cellVisits = 0
	if result.Status, result.Reason = p.findFirst(); result.Status == Solved {
		result.FirstTime, result.FirstLength = p.clock.elapsed(), p.task.length(p.best)
		if !opts.First {
			p.refine()
		}
		result.Plan, result.Visits = p.task.plan(p.best)
	}
	result.Time = p.clock.elapsed()
	return result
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
