package replan

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Replan acts on the updates so far, and commits to as much of the way to the goals
// as is safe. Call it after each update, and now and then while the vehicle holds.
// It searches only if the last plan no longer serves.
//
// If ctx ends, it returns that error. The course stands as the Status says even then.
func (p *Pilot) Replan(ctx context.Context) (Result, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.learn()
	result, err := Result{Status: Holding, Reason: "the replan failed"}, p.evade()
	if err == nil {
		result, err = p.advance(ctx, p.join())
	}
	if p.learn(); err == nil {
		err = p.evade() // what came during a search
	}
	switch unsafe := p.Check(); {
	case unsafe != nil:
		result.Status, result.Reason, result.Hoped = Endangered, unsafe.Error(), nil
	case p.arrives():
		result.Status, result.Reason, result.Hoped = Arriving, "", nil
	case result.Status == Arriving || result.Status == Advancing && p.nominal == nil:
		result.Status, result.Reason, result.Hoped = Holding, "the goals or the obstacles changed during the replan", nil
	}
	return result, err
}

func (p *Pilot) arrives() bool { return !math.IsInf(p.Course().arrivalFor(p.known.mission), 1) }

// join returns the earliest time at which the course may change. That is zero until the clock starts.
func (p *Pilot) join() float64 { return max(p.handover.now()+p.opts.Lead.Seconds(), 0) }

// learn takes the news, and judges the nominal plan by it. Only the new
// obstacles are tried, since part of a motion that grazes an old one may be
// called blocked though the whole was proven clear.
func (p *Pilot) learn() {
	n := p.knowledge.take(p.known.views)
	if n.mission != p.known.mission || len(n.gone) > 0 {
		p.nominal, p.virtual, p.opened = nil, nil, true
	}
	if p.nominal != nil && p.mapped != nil && !(math.IsInf(n.danger, 1) && p.missesHits(p.nominal)) {
		p.nominal = nil
	}
	if p.known, p.danger = n, n.danger; len(n.newest)+len(n.gone) == 0 {
		return
	}
	p.obstacles.apply(edit{slices.Sorted(maps.Keys(n.gone)), n.newest})
	p.recent.Reset(&scenarios.Scene{Obstacles: n.newest, Planar: p.obstacles.setting.Planar})
	if p.nominal != nil && !(math.IsInf(p.danger, 1) && p.survives(p.nominal)) {
		p.nominal = nil
	}
}

// survives reports whether the newest obstacles leave the rest of a nominal plan clear.
func (p *Pilot) survives(n *nominalPlan) bool {
	return math.IsInf(p.recent.ClearUntil(n.between(n.leaves, n.ends), n.leaves), 1)
}

// missesHits reports whether the returns of scans leave the rest of a nominal plan open.
func (p *Pilot) missesHits(n *nominalPlan) bool {
	const margin = 0.1 // cells
	return p.mapped.along(n.between(n.leaves, n.ends), func(positions collision.Box) bool { return p.mapped.missesHits(positions, margin) })
}

// evade turns an endangered course to the first backup trajectory. It is quick, so it comes before any search.
func (p *Pilot) evade() error {
	const tries = 3 // each after the last was late
	for range tries {
		if math.IsInf(p.danger, 1) {
			break
		}
		if status, err := p.cutShort(p.join()); status != Late || err != nil {
			return err
		}
	}
	return nil
}

// cutShort takes the first backup trajectory from the course after a time.
func (p *Pilot) cutShort(join float64) (Status, error) {
	course := p.Course()
	begins, lap := course.Hold()
	last := min(max(begins, join)+lap, p.danger)
	b := p.space.firstBranch(&course.motion, join, last, p.space.branchStep(last-join), p.sight())
	if b.pieces == nil && !math.IsInf(p.danger, 1) {
		b = p.space.firstBranch(&course.motion, join, last, p.space.branchStep(last-join), p.widestSight())
	}
	if b.pieces == nil {
		return Holding, nil
	}
	return p.commit(b.time, b.pieces, nil)
}

// commit replaces the course from a time on, with pieces that end in a hold. They
// follow a nominal plan up to its leaves, if there is one. The status is Late if that time has passed.
func (p *Pilot) commit(join float64, pieces []steer.Piece, n *nominalPlan) (Status, error) {
	old := p.Course()
	next, status := old.spliced(p.handover.now(), join, pieces), Holding
	if err := next.join(&p.space.Promise, old, len(pieces)); err != nil {
		return Holding, fmt.Errorf("a new course was refused: %w", err)
	}
	next.mission, next.visits = p.known.mission, old.visited(p.known.mission, join)
	if n != nil {
		next.visits, status = upTo(n.visits, n.leaves), Advancing
	}
	if !p.knowledge.replace(next, join) {
		return Late, nil
	}
	p.nominal, p.danger = n, math.Inf(1)
	return status, nil
}
