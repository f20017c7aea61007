package planner

import (
	fmtstar "github.com/tubeplan/tubeplan/fmt"
)

// Sizes of the shortener's moves: a rough pass ranks routes, and a fine one polishes the best.
const (
	largestMove = 0.5
	roughMove   = 0.06
	finestMove  = 0.002
)

// Settings of the search for cheaper routes.
const (
	seekWork     = 150 // for each obstacle
	seekLevels   = 2
	seekGreed    = 0.15
	seekCrowding = 0.3
	seekLift     = 0.3
	seekSlack    = 1.08
	seekTighten  = 0.997
)

// refine shortens the first route, and looks for routes that pass obstacles on other sides.
func (p *Planner) refine() {
	t := &p.task
	p.shorter.task, p.shorter.clock = t, &p.clock
	budget := min(seekWork*(len(t.scene.Obstacles)+50)+4*t.work, 1<<20)
	p.best = p.shorter.shorten(p.best, largestMove, roughMove)
	floor := t.steering.Estimate(&t.start, &t.goal)
	levels := min(len(p.marches), seekLevels)
	for i := range levels {
		if p.best.cost() > floor*1.005 {
			p.seek(i, t.work+budget/levels)
		}
	}
	p.best = p.shorter.shorten(p.best, largestMove, finestMove)
}

// seek searches one lattice for cheaper routes, until the work reaches a budget.
func (p *Planner) seek(i, budget int) {
	t, m, level := &p.task, &p.marches[i], p.roadmap.levels[i]
	m.start(t, &p.aims, level, fmtstar.Settings{
		Greed: seekGreed, Crowding: seekCrowding * level.Stride * level.Pace, Limit: p.best.cost() * seekSlack,
	})
	m.lift = seekLift
	for t.work < budget && !p.clock.expired(t.work) {
		switch m.step() {
		case exhausted:
			return
		case arrived:
			p.candidate = m.route(p.candidate)
			m.tighten(p.candidate.cost() * seekTighten)
			if p.candidate = p.shorter.shorten(p.candidate, largestMove, roughMove); p.candidate.cost() < p.best.cost() {
				p.best, p.candidate = p.candidate, p.best
			}
		}
	}
}
