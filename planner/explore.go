package planner

import (
	"math"
	"slices"

	fmtstar "github.com/tubeplan/tubeplan/fmt"
	"github.com/tubeplan/tubeplan/planner/internal/disconnection"
)

const (
	// firstGreed inflates the cost-to-go in the search for a first plan.
	firstGreed = 1
	// firstCrowding delays a node in a crowded cell, in steps.
	firstCrowding = 8
	// firstCell is the side of a cell in steps, and its height in a step's climbs.
	firstCell       = 1
	firstCellHeight = 2
	// firstTurn is the steps that a search has alone, before the next joins in.
	firstTurn = 256
	// turnGrowth is how much longer each round is than the last, in per cent.
	turnGrowth = 100
)

const (
	// longestTurn is the most steps that a search takes before the next has its turn.
	longestTurn = 1 << 14
	// proofWork is the work after which a proof that there is no path joins in.
	proofWork = 1 << 15
	// mostNodes bounds the nodes in all the searches. Each takes about 130 bytes, and as much
	// again twice over while its tables grow and the collector lags.
	mostNodes = 1 << 19
)

// progress is what a search has come to. From late on, no other arrival in the
// goal before could mend it.
type progress uint8

const (
	marching progress = iota
	arrived
	exhausted
	outOfMemory // for lack of memory
	late
	startEnclosed
	goalEnclosed
)

// exploration is the state of the search for a first route through a stage.
type exploration struct {
	began       int                  // the work before it
	begun       int                  // marches that have been started
	ended       [2 * mostLevels]bool // marches that can go no further
	outOfMemory bool                 // whether one was ended for lack of memory
	proving     bool
}

// explore appends a route through the stage to p.best, or stops once the work
// passes a limit. A coarse lattice may lack a path that a fine one has, and may
// be too large to exhaust, so they take turns: each round is longer than the
// last, and brings in one more.
func (p *Planner) explore(limit int) progress {
	s := &p.stage
	if p.clock.expired(s.work) {
		return late
	}
	if s.arrive(&s.path, &s.from, s.goal.Nearest(s.from.Position), math.Inf(1)) {
		p.best = append(p.best, leg{s.path, s.goal})
		return arrived
	}
	e, turns := exploration{began: s.work}, s.firstCellTurn()
	distance := s.goal.Nearest(s.from.Position).Distance(s.from.Position)
	p.order = p.roadmap.order(p.order[:0], max(distance, 2*math.Pi*s.steering.Radius(), 8*s.space.Keepout.Radius()))
	if stop := s.steering.Brake(s.from); s.steering.HasVelocity() && (stop.N == 0 || s.free(&stop)) {
		p.order = slices.DeleteFunc(p.order, func(i int) bool { return !p.roadmap.layers[i].stops })
	}
	for steps := firstTurn; s.work < limit; steps = min(steps+steps*turnGrowth/100, longestTurn) {
		if p.tryCells(&turns) {
			return arrived
		}
		p.densify(&e)
		live := 0
		for i := range e.begun {
			if e.ended[i] {
				continue
			}
			switch p.advance(&p.marches[i], steps) {
			case arrived:
				p.best = p.marches[i].route(p.best)
				return arrived
			case exhausted:
				e.ended[i] = true
			default:
				live++
			}
			p.makeRoom(&e)
		}
		switch end := p.prove(&e, steps*(1+live/2)); {
		case end != marching:
			return end
		case p.clock.expired(s.work):
			return late
		case live > 0 || e.begun < len(p.order):
		case turns.due != math.MaxInt:
			turns.due = s.work
		case e.outOfMemory:
			return outOfMemory
		default:
			return exhausted
		}
	}
	return marching
}

// densify starts the next search, if there is one.
func (p *Planner) densify(e *exploration) {
	if e.begun == len(p.order) {
		return
	}
	w := p.roadmap.layers[p.order[e.begun]]
	p.marches[e.begun].start(&p.stage, w, firstCell, firstCellHeight, fmtstar.Settings{
		Greed: firstGreed, Crowding: firstCrowding * w.Step * w.UnitCost, Limit: math.Inf(1),
	})
	e.begun++
}

// advance takes up to the given number of steps of a march.
func (p *Planner) advance(m *march, steps int) progress {
	for ; steps > 0 && !p.clock.expired(p.task.work); steps-- {
		if state := m.step(); state != marching {
			return state
		}
	}
	return marching
}

// makeRoom ends the largest search if together they hold too many nodes.
func (p *Planner) makeRoom(e *exploration) {
	total, largest, most := 0, 0, 0
	for i := range e.begun {
		seen := p.marches[i].search.Seen()
		if total += seen; seen > most {
			largest, most = i, seen
		}
	}
	if total > mostNodes {
		e.outOfMemory = e.outOfMemory || !e.ended[largest]
		p.marches[largest], e.ended[largest] = march{}, true
	}
}

// prove takes steps of a proof that there is no path, once the search has gone
// on for long enough to suggest it.
func (p *Planner) prove(e *exploration, steps int) progress {
	s := &p.stage
	if s.work-e.began < proofWork {
		return marching
	}
	if !e.proving {
		e.proving = true
		p.proof.Start(disconnection.Problem{World: &s.space.Solids, Keepout: s.space.Keepout, Region: s.region, Goal: s.goal.Box, Start: s.from.Position})
	}
	for ; steps > 0 && !p.clock.expired(s.work); steps-- {
		s.work += 2
		switch p.proof.Step() {
		case disconnection.StartEnclosed:
			return startEnclosed
		case disconnection.GoalEnclosed:
			return goalEnclosed
		case disconnection.NoProof:
			return marching
		}
	}
	return marching
}
