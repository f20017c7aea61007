package planner

import (
	"math"

	fmtstar "github.com/tubeplan/tubeplan/fmt"
	"github.com/tubeplan/tubeplan/internal/lattice"
	"github.com/tubeplan/tubeplan/internal/steer"
)

// march is FMT* on one lattice, in one problem.
type march struct {
	lattice.Graph
	task   *problem
	aims   *aims
	search fmtstar.Search
	edges  []fmtstar.Edge
	lift   float64
	limit  float64 // the cost that a route must beat

	// The goal is steered for from each node that comes nearer than any before,
	// and from the others now and then.
	nearest float64
	idle    int

	// A route that was found leaves the tree at exit and ends with finish.
	root, exit fmtstar.Node
	finish     steer.Path
}

func (m *march) start(task *problem, aims *aims, level *lattice.Lattice, settings fmtstar.Settings) {
	m.task, m.aims, m.limit, m.nearest, m.idle = task, aims, settings.Limit, math.Inf(1), 0
	m.root = m.Lay(level, &task.start)
	m.search.Start(m, m.root, settings)
}

// Free checks an edge of the lattice.
func (m *march) Free(from, to fmtstar.Node, label int32) bool {
	var path steer.Path
	m.Edge(&path, from, to, label)
	return m.task.free(&path)
}

// Usable checks a sample.
func (m *march) Usable(n fmtstar.Node) bool {
	var s steer.State
	m.State(&s, n)
	return m.task.poseFree(s.Position, s.Heading)
}

// CostToGo rules out samples beyond the region, and guides the search among the rest.
func (m *march) CostToGo(n fmtstar.Node) float64 {
	var s steer.State
	m.State(&s, n)
	if !m.task.roomy.Contains(s.Position) {
		return math.Inf(1)
	}
	toGo := m.task.guide(&s, m.Pace)
	if slope := m.task.steering.Slope(); slope > 0 {
		toGo -= m.lift * (min(s.Position.Z, m.task.goal.Max.Z+0.7*slope*toGo) - m.task.start.Position.Z)
	}
	return toGo
}

// progress is what a step of a march came to.
type progress uint8

const (
	marching progress = iota
	arrived
	exhausted
)

// step checks one edge of the frontier, and may steer on from it to the goal.
func (m *march) step() progress {
	m.task.work++
	n, cost, outcome := m.search.Step()
	switch {
	case outcome == fmtstar.Exhausted:
		return exhausted
	case outcome == fmtstar.Joined && m.reaches(n, cost):
		m.exit = n
		return arrived
	default:
		return marching
	}
}

// mostIdle is the most nodes that join the tree between two tries for the goal.
const mostIdle = 8

// reaches reports whether a free path leads from a node of the tree to the goal.
func (m *march) reaches(n fmtstar.Node, cost float64) bool {
	var s steer.State
	m.State(&s, n)
	toGo := m.task.guide(&s, m.Pace)
	near := toGo < 2*m.Stride*m.Pace
	m.idle++
	overdue := m.idle >= mostIdle
	if !near && !overdue && toGo >= m.nearest {
		return false
	}
	m.nearest = min(m.nearest, toGo)
	if m.task.arrive(&m.finish, &s, m.task.goal.Nearest(s.Position), m.limit-cost) {
		return true
	}
	if !near && !overdue {
		return false
	}
	m.idle = 0
	return m.task.goal.Min != m.task.goal.Max && m.task.arrive(&m.finish, &s, m.aims.next(m.task), m.limit-cost)
}

// tighten lowers the cost that a route must beat.
func (m *march) tighten(limit float64) {
	m.limit = min(m.limit, limit)
	m.search.Tighten(limit)
}

// route writes out the route that the last step found.
func (m *march) route(dst route) route {
	m.edges = m.search.Path(m.edges[:0], m.exit)
	dst, from := dst[:0], m.root
	for _, e := range m.edges {
		dst = append(dst, steer.Path{})
		m.Edge(&dst[len(dst)-1], from, e.Node, e.Label)
		from = e.Node
	}
	return append(dst, m.finish)
}
