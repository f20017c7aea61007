package planner

import (
	fmtstar "github.com/tubeplan/tubeplan/fmt"
	"github.com/tubeplan/tubeplan/internal/tune"
)

// Sizes of the shortener's moves: a rough pass ranks routes, and a fine one polishes the best.
var (
	largestMove = 0.5
	roughMove   = tune.F("rough", 0.06)
	finestMove  = tune.F("fine", 0.002)
)

// refine shortens the first route, and looks for routes that pass obstacles on other sides.
func (p *Planner) refine() {
	t := &p.task
	p.shorter.task, p.shorter.clock = t, &p.clock
	budget := min(int(tune.F("budget", 150))*(len(t.scene.Obstacles)+50)+4*t.work, 1<<20)
	p.best = p.shorter.shorten(p.best, largestMove, roughMove)
	floor := t.steering.Estimate(&t.start, &t.goal)
	levels := min(len(p.marches), int(tune.F("levels", 2)))
	from := int(tune.F("from", 0))
	for i := range levels {
		if p.best.cost() > floor*1.005 {
			p.seek(min(i+from, len(p.marches)-1), t.work+budget/levels)
		}
	}
	p.best = p.shorter.shorten(p.best, largestMove, finestMove)
}

// seek searches one lattice for cheaper routes, until the work reaches a budget.
func (p *Planner) seek(i, budget int) {
	t, m, level := &p.task, &p.marches[i], p.roadmap.levels[i]
	m.start(t, &p.aims, level, fmtstar.Settings{
		Greed: tune.F("greed2", 0.15), Crowding: tune.F("crowd2", 0.3) * level.Stride * level.Pace, Limit: p.best.cost() * tune.F("slack", 1.08),
	})
	m.lift = tune.F("lift2", 0.3)
	for t.work < budget && !p.clock.expired(t.work) {
		switch m.step() {
		case exhausted:
			return
		case arrived:
			p.candidate = m.route(p.candidate)
			m.tighten(p.candidate.cost() * tune.F("tight", 0.997))
			if p.candidate = p.shorter.shorten(p.candidate, largestMove, roughMove); p.candidate.cost() < p.best.cost() {
				p.best, p.candidate = p.candidate, p.best
			}
		}
	}
}
