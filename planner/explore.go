package planner

import (
	"fmt"
	"math"

	fmtstar "github.com/tubeplan/tubeplan/fmt"
	"github.com/tubeplan/tubeplan/internal/seal"
	"github.com/tubeplan/tubeplan/internal/steer"
)

const (
	// firstLift is what a metre of height is worth to it, in metres.
	firstLift = 1
	// firstGreed inflates the cost-to-go in the search for a first plan.
	firstGreed = 1
	// firstCrowding delays a node in a crowded cell, in strides.
	firstCrowding = 4
	// firstTurn is the steps that a lattice has alone, before the next joins in.
	firstTurn = 256
)

const (
	// longestTurn is the most steps that a lattice takes before the next has its turn.
	longestTurn = 1 << 14
	// proofWork is the work after which a proof that there is no path joins in.
	proofWork = 1 << 15
	// mostNodes bounds the nodes in all the searches, at about 100 bytes each.
	mostNodes = 1 << 21
)

// connectDirectly steers from the start to the nearest point of the goal.
func (p *Planner) connectDirectly() bool {
	t := &p.task
	p.best = append(p.best[:0], steer.Path{})
	return t.arrive(&p.best[0], &t.start, t.goal.Nearest(t.start.Position), math.Inf(1))
}

// exploration is the state of the search for a first plan.
type exploration struct {
	begun   int              // levels that have been started
	ended   [mostLevels]bool // levels that can go no further
	cramped bool             // whether one was ended for lack of memory
	proving bool
}

// explore searches for a first route. A coarse lattice may lack a path that a
// fine one has, and may be too large to exhaust, so they take turns: each round
// is twice as long as the last, and brings in one finer lattice.
func (p *Planner) explore() (Status, string) {
	var e exploration
	for steps := firstTurn; ; steps = min(2*steps, longestTurn) {
		p.densify(&e)
		live := false
		for i := range e.begun {
			if e.ended[i] {
				continue
			}
			switch p.advance(&p.marches[i], steps) {
			case arrived:
				p.best = p.marches[i].route(p.best)
				return Solved, ""
			case exhausted:
				e.ended[i] = true
			default:
				live = true
			}
			p.makeRoom(&e)
		}
		if reason := p.prove(&e, steps); reason != "" {
			return NoPath, reason
		}
		switch {
		case p.clock.expired(p.task.work):
			return Timeout, p.lateness()
		case live || e.begun < len(p.marches):
		case e.cramped:
			return Timeout, "no path was found within the search's memory"
		default:
			finest := p.roadmap.levels[e.begun-1]
			return NoPath, fmt.Sprintf("there is no path on the finest roadmap, whose samples are %.2g m apart", finest.Spacing())
		}
	}
}

// densify starts the search of the next finer lattice, if there is one.
func (p *Planner) densify(e *exploration) {
	if e.begun == len(p.marches) {
		return
	}
	level := p.roadmap.levels[e.begun]
	p.marches[e.begun].start(&p.task, &p.aims, level, fmtstar.Settings{
		Greed: firstGreed, Crowding: firstCrowding * level.Stride * level.Pace, Limit: math.Inf(1),
	})
	p.marches[e.begun].lift = firstLift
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
		e.cramped = e.cramped || !e.ended[largest]
		p.marches[largest], e.ended[largest] = march{}, true
	}
}

// prove takes steps of a proof that there is no path, once the search has gone
// on for long enough to suggest it. It returns the reason if the proof is done.
func (p *Planner) prove(e *exploration, steps int) string {
	t := &p.task
	if t.work < proofWork {
		return ""
	}
	if !e.proving {
		e.proving = true
		p.proof.Start(seal.Problem{World: &t.world, Keepout: t.keepout, Region: t.region, Goal: t.goal.Box, Start: t.start.Position})
	}
	for ; steps > 0 && !p.clock.expired(t.work); steps-- {
		t.work += 2
		switch p.proof.Step() {
		case seal.StartSealed:
			return "the start is walled in: no gap towards the goal is wide enough for the vehicle and its bound"
		case seal.GoalSealed:
			return "the goal is walled in: no gap towards the start is wide enough for the vehicle and its bound"
		case seal.NoProof:
			return ""
		}
	}
	return ""
}
