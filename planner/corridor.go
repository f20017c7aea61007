package planner

import (
	"math"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	fmtstar "github.com/tubeplan/tubeplan/fmt"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/planner/internal/cells"
)

const (
	// passagesAhead is how many passages on an edge may lead, for a model that cannot stop.
	passagesAhead = 4
	// narrowShare is the width of a narrow portal, in turning radii.
	narrowShare = 0.5
	// stepsPerSample bounds the search of a corridor that the model cannot fly.
	stepsPerSample = 6
)

// corridorSearch is FMT* on samples that are drawn along a corridor of free cells.
type corridorSearch struct {
	stage    *stage
	corridor cells.Corridor
	// stop leads from the stage's start to where the corridor begins.
	stop     steer.Path
	corners  []r3.Vector
	passages []cells.Passage
	states   []steer.State
	samples  []sample
	search   fmtstar.Search
	edges    []fmtstar.Edge
	paths    []steer.Path // into each sample of the tree, or along the corners
}

// sample is a node. Its edges lead to the later samples before end.
type sample struct {
	steer.State
	toGo float64
	end  int
}

// query returns the question to put to the cells about a stage. A model with a velocity of its own first sheds it.
func (c *corridorSearch) query(s *stage, budget int, stop func() bool) cells.Query {
	if c.stage, c.stop = s, s.steering.Brake(s.from); c.stop.N > 0 && !s.free(&c.stop) {
		c.stop = steer.Path{Start: s.from, End: s.from}
	}
	q := cells.Query{From: c.stop.End.Position, Goal: collision.Box(s.goal.Box), Aim: s.goal.Min, Budget: budget, Stop: stop}
	if s.goal.Min != s.goal.Max && (s.found > 0 || s.draw()) {
		q.Aim = s.aims[0].Position
	}
	return q
}

// sampleCorners draws the corners of the corridor's line, at rest.
func (c *corridorSearch) sampleCorners() {
	c.corners = c.corridor.Corners(c.corners[:0])
	c.samples = append(c.samples[:0], sample{State: c.stop.End, end: 2})
	for i := 1; i < len(c.corners)-1; i++ {
		c.samples = append(c.samples, sample{State: steer.State{Position: c.corners[i]}, end: i + 2})
	}
}

// samplePassages draws poses about each bend and each narrow place.
func (c *corridorSearch) samplePassages() {
	s := c.stage
	c.corridor.Tighten(4)
	c.corners = c.corridor.Corners(c.corners[:0])
	c.passages = c.corridor.Passages(c.passages[:0], narrowShare*s.steering.Radius())
	c.samples = append(c.samples[:0], sample{State: s.from, end: -1})
	toGo, last := c.corridor.Length(), s.from.Position
	for i, p := range c.passages {
		toGo, last = toGo-p.At.Distance(last), p.At
		c.states = s.steering.Through(c.states[:0], steer.Passage(p), s.space.Keepout.Radius())
		for _, state := range c.states {
			if s.region.Contains(state.Position) && s.poseFree(state.Position, state.Heading) {
				c.samples = append(c.samples, sample{state, max(toGo-state.Position.Sub(p.At).Dot(p.After.Sub(p.At).Normalize()), 0), i})
			}
		}
	}
	// So far, end has each sample's passage.
	for i, end := 0, 0; i < len(c.samples); i++ {
		for end < len(c.samples) && (end <= i || c.samples[end].end <= c.samples[i].end+passagesAhead) {
			end++
		}
		c.samples[i].end = end
	}
}

// route appends a route along the corridor, if it finds one.
func (c *corridorSearch) route(dst route, clock *clock) (route, bool) {
	s := c.stage
	if s.steering.Stops() {
		c.sampleCorners()
	} else {
		c.samplePassages()
	}
	c.paths = slices.Grow(c.paths[:0], len(c.samples))[:len(c.samples)]
	c.search.Start(c, 0, fmtstar.Settings{Greed: firstGreed})
	n, outcome := fmtstar.Node(0), fmtstar.Joined
	for steps := stepsPerSample * len(c.samples); outcome != fmtstar.Joined || !c.finishes(n); steps-- {
		if n, _, outcome = c.search.Step(); outcome == fmtstar.Exhausted || steps == 0 || clock.expired(s.work) {
			return dst, false
		}
	}
	if c.stop.N > 0 {
		dst = append(dst, leg{Path: c.stop})
	}
	c.edges = c.search.Path(c.edges[:0], n)
	for _, e := range c.edges {
		dst = append(dst, leg{Path: c.paths[e.Node]})
	}
	return append(dst, leg{s.path, s.goal}), true
}

// finishes reports whether a free path, which it leaves in the stage's buffer, leads from one of the last samples to the goal.
func (c *corridorSearch) finishes(n fmtstar.Node) bool {
	s, from := c.stage, &c.samples[n]
	if from.end < len(c.samples) || s.steering.Stops() && from.end == len(c.samples) {
		return false
	}
	return s.arrive(&c.stage.path, &from.State, s.goal.Nearest(c.corners[len(c.corners)-1]), math.Inf(1)) || s.aim(&c.stage.path, &from.State, math.Inf(1))
}

func (c *corridorSearch) connect(dst *steer.Path, from, to fmtstar.Node) {
	c.stage.steering.Connect(dst, &c.samples[from].State, &c.samples[to].State, math.Inf(1))
}

func (c *corridorSearch) cost(from, to fmtstar.Node) float64 {
	if c.stage.steering.Stops() { // corners are in one row, so any measure orders them
		return c.samples[from].Position.Distance(c.samples[to].Position)
	}
	c.connect(&c.stage.path, from, to)
	return c.stage.path.Cost
}

// Forward lists the edges to later samples.
func (c *corridorSearch) Forward(dst []fmtstar.Edge, n fmtstar.Node) []fmtstar.Edge {
	for to := n + 1; int(to) < min(c.samples[n].end, len(c.samples)); to++ {
		dst = append(dst, fmtstar.Edge{Node: to, Cost: c.cost(n, to)})
	}
	return dst
}

// Backward lists the edges from earlier samples.
func (c *corridorSearch) Backward(dst []fmtstar.Edge, n fmtstar.Node) []fmtstar.Edge {
	for from := n; from > 0 && c.samples[from-1].end > int(n); from-- {
		dst = append(dst, fmtstar.Edge{Node: from - 1, Cost: c.cost(from-1, n)})
	}
	return dst
}

// Free checks an edge.
func (c *corridorSearch) Free(from, to fmtstar.Node, _ int32) bool {
	c.connect(&c.paths[to], from, to)
	return c.stage.free(&c.paths[to])
}

// Usable is true, as only free samples are drawn.
func (c *corridorSearch) Usable(fmtstar.Node) bool { return true }

// CostToGo is the distance along the corridor.
func (c *corridorSearch) CostToGo(n fmtstar.Node) float64 { return c.samples[n].toGo }

// Cell puts each sample apart.
func (c *corridorSearch) Cell(n fmtstar.Node) fmtstar.Node { return n }
