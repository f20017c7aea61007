package planner

import (
	"math"
	"slices"

	fmtstar "github.com/tubeplan/tubeplan/fmt"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
)

// Sizes of the shortener's moves: a rough pass ranks routes, and a fine one polishes the best.
const (
	largestMove = 0.5
	roughMove   = 0.12
	finestMove  = 0.004
	// leastPolish is the share of the cost that a fine pass must save to be repeated.
	leastPolish = 0.002
)

// Settings of the search for cheaper routes.
const (
	// improveWork is the work for a stage that may save widestGap of the route's cost
	// or more. One that can save less gets less, in proportion.
	improveWork = 30000
	widestGap   = 0.12
	// improveShare is further work, as a multiple of what the first route took.
	improveShare = 4
	// The greed and the sizes of cells are as for the first plan.
	improveGreed      = 0.1
	improveCell       = 0.5
	improveCellHeight = 2
	// freeClimbShare is the share of the work after which the airplane only climbs first.
	freeClimbShare = 0.2
	// improveTighten is how much of the last route's cost the next one may have.
	improveTighten = 0.997
)

// mostImproveWork is about a fifth of a second.
const mostImproveWork = 1 << 19

// refine shortens the first route, and looks for routes that pass obstacles on other sides.
func (p *Planner) refine() {
	t := &p.task
	p.shorter.task, p.shorter.clock = t, &p.clock
	work := min(improveWork+improveShare*float64(t.work), mostImproveWork)
	if len(t.goals) > 1 && !t.steering.HasVelocity() {
		// This settles how each goal is passed. The double integrator's stages are
		// searched from rest to rest, and only then run together.
		p.best = p.shorter.shorten(p.best, roughMove)
	}
	total := p.best.cost()
	for first := 0; first < len(p.best) && !p.clock.expired(t.work); {
		end := first + 1
		for p.best[end-1].goal == nil {
			end++
		}
		p.improveStage(p.best[first:end], end == len(p.best), work/(widestGap*total), work)
		p.best = slices.Replace(p.best, first, end, p.section...)
		first += len(p.section)
	}
	var worthwhile bool
	p.best, worthwhile = p.shorter.probe(p.best)
	for before := math.Inf(1); worthwhile && p.best.cost() < before*(1-leastPolish); {
		before = p.best.cost()
		p.best = p.shorter.shorten(p.best, finestMove)
	}
}

// improveStage sets p.section to the cheapest route that it finds in place of
// the legs of one stage. Unless it is the last, it ends in the same state.
func (p *Planner) improveStage(legs route, last bool, workPerCost, mostWork float64) {
	t, end := &p.task, &legs[len(legs)-1]
	goal := end.goal
	if !last {
		p.pinned = steer.Goal{Box: steer.Box{Min: end.End.Position, Max: end.End.Position}, Headed: true, Facing: end.End}
		goal = &p.pinned
	}
	p.stage.begin(t, &legs[0].Start, goal, nil)
	p.section = append(p.section[:0], legs...)
	p.section[len(legs)-1].goal = goal
	// The shortest corridor is the cheapest too, unless speed must be gained and lost along it.
	if t.steering.Stops() && p.improveByCells() && t.census.boxy() && (!t.steering.HasVelocity() || !t.census.small()) {
		p.section[len(p.section)-1].goal = end.goal
		return
	}
	if t.steering.HasVelocity() {
		p.section = p.shorter.straighten(p.section)
		p.smooth()
	}
	p.section = p.shorter.shorten(p.section, roughMove)

	began, floor := t.work, t.steering.Estimate(p.stage.from, goal)
	share, paid := 1.0, p.section.cost()
	worthwhile := func() bool {
		if cost := p.section.cost(); cost < paid*(1-leastSaving) { // a search that pays earns more work
			paid, mostWork = cost, min(mostWork+improveWork, mostImproveWork)
		}
		return float64(t.work-began) < share*min((p.section.cost()-floor)*workPerCost, mostWork) && !p.clock.expired(t.work)
	}
	for i, w := range p.roadmap.layers {
		// An airplane that may climb as it likes has so many nodes that it would take all the work.
		if share = 1; !w.climbFirst && t.steering.Slope() > 0 {
			share = freeClimbShare
		}
		if !w.stops && worthwhile() {
			p.improveOn(&p.marches[i], w, worthwhile)
		}
	}
	p.section[len(p.section)-1].goal = end.goal
}

// improveOn searches one lattice for cheaper routes, with one node to a cell.
func (p *Planner) improveOn(m *march, w layer, worthwhile func() bool) {
	m.start(&p.stage, w, improveCell, improveCellHeight, fmtstar.Settings{Greed: improveGreed, Capacity: 1, Limit: p.section.cost() * w.Slack})
	for worthwhile() {
		switch p.advance(m, 32) {
		case exhausted:
			return
		case arrived:
			p.candidate = m.route(p.candidate[:0])
			m.tighten(p.candidate.cost() * improveTighten)
			if p.candidate = p.shorter.shorten(p.candidate, roughMove); p.candidate.cost() < p.section.cost() {
				p.section, p.candidate = p.candidate, p.section
				m.tighten(p.section.cost() * w.Slack)
			}
		}
	}
}
