package fmtstar

import (
	"math"
	"math/bits"
	"slices"
)

type stage uint8

const (
	waiting stage = iota // outside the tree
	retried              // outside the tree, and known to be usable
	joined
	ruledOut
)

// vertex is what a search knows of a node. Until the node joins the tree,
// parent is its best unchecked one, or none with an infinite cost.
type vertex struct {
	node       Node
	cost, toGo float64
	parent     int32
	label      int32
	ticket     uint32 // of its newest entry in the queue; older ones are stale
	stage      stage
	crowd      uint8 // doublings that the newest entry was delayed by
	rivals     bool  // whether it has been offered more than one parent
}

// Search is one tree and its frontier. The zero value is ready for Start. It is
// not safe for concurrent use.
type Search struct {
	graph    Graph
	settings Settings
	vertices []vertex
	index    table // node → place in vertices
	cells    table // cell → nodes of the tree in it
	queue    queue
	edges    []Edge
	last     int32 // the vertex that joined last, if it is yet to offer itself as a parent
}

// Start begins a new tree at root, and forgets the old one.
func (s *Search) Start(g Graph, root Node, settings Settings) {
	if settings.Limit <= 0 {
		settings.Limit = math.Inf(1)
	}
	s.graph, s.settings, s.last = g, settings, 0
	s.index.clear()
	s.cells.clear()
	s.queue = s.queue[:0]
	s.index.slot(root)
	s.vertices = append(s.vertices[:0], vertex{node: root, parent: -1, stage: joined})
}

// Seen returns how many nodes the search holds, in the tree or beside it.
func (s *Search) Seen() int { return len(s.vertices) }

// Tighten lowers Settings.Limit for the rest of the search.
func (s *Search) Tighten(limit float64) { s.settings.Limit = min(s.settings.Limit, limit) }

// Outcome is what a step did.
type Outcome uint8

// The outcomes of a step.
const (
	// Joined says that a node joined the tree.
	Joined Outcome = iota
	// Blocked says that an edge was not free.
	Blocked
	// Exhausted says that the tree can grow no more.
	Exhausted
)

// Step checks one edge, the best on the frontier. When it is free, Step returns
// the node that joined the tree and its cost from the root.
func (s *Search) Step() (Node, float64, Outcome) {
	if s.last >= 0 {
		s.offer(s.last)
		s.last = -1
	}
	for len(s.queue) > 0 {
		e := s.queue.pop()
		v := &s.vertices[e.vertex]
		if e.ticket != v.ticket || v.cost+v.toGo >= s.settings.Limit {
			continue
		}
		var peers *int32
		if s.settings.Crowding > 0 || s.settings.Capacity > 0 {
			peers, _ = s.cells.slot(s.graph.Cell(v.node))
			if s.full(*peers) {
				continue
			}
			if crowd := uint8(bits.Len32(uint32(*peers))); crowd > v.crowd && s.settings.Crowding > 0 {
				v.crowd = crowd
				s.enqueue(e.vertex)
				continue
			}
		}
		if !s.graph.Free(s.vertices[v.parent].node, v.node, v.label) {
			s.retry(e.vertex)
			return 0, 0, Blocked
		}
		if peers != nil {
			*peers++
		}
		v.stage, s.last = joined, e.vertex
		return v.node, v.cost, Joined
	}
	return 0, 0, Exhausted
}

func (s *Search) full(peers int32) bool {
	return s.settings.Capacity > 0 && int(peers) >= s.settings.Capacity
}

// offer makes a vertex of the tree the parent of each forward neighbour that
// has no better one.
func (s *Search) offer(parent int32) {
	base := s.vertices[parent].cost
	s.edges = s.graph.Forward(s.edges[:0], s.vertices[parent].node)
	for _, e := range s.edges {
		if s.settings.Capacity > 0 {
			if peers, _ := s.cells.get(s.graph.Cell(e.Node)); s.full(peers) {
				continue
			}
		}
		place, fresh := s.index.slot(e.Node)
		if fresh {
			*place = int32(len(s.vertices))
			s.vertices = append(s.vertices, vertex{node: e.Node, cost: math.Inf(1), toGo: s.graph.CostToGo(e.Node)})
		}
		v := &s.vertices[*place]
		v.rivals = !fresh
		if c := (choice{base + e.Cost, parent, e.Label}); v.stage <= retried && c.before(v.choice()) {
			s.propose(*place, c)
		}
	}
}

// retry moves a vertex whose best edge is blocked on to its next best parent.
func (s *Search) retry(child int32) {
	v := &s.vertices[child]
	if !v.rivals {
		v.cost = math.Inf(1)
		return
	}
	if v.stage == waiting && !s.graph.Usable(v.node) {
		v.stage = ruledOut
		return
	}
	v.stage = retried
	failed, next := v.choice(), choice{cost: math.Inf(1)}
	s.edges = s.graph.Backward(s.edges[:0], v.node)
	for _, e := range s.edges {
		parent, seen := s.index.get(e.Node)
		if !seen || s.vertices[parent].stage != joined {
			continue
		}
		if c := (choice{s.vertices[parent].cost + e.Cost, parent, e.Label}); failed.before(c) && c.before(next) {
			next = c
		}
	}
	s.propose(child, next)
}

// choice is a way into a vertex. Choices are totally ordered, so that retries
// neither skip nor repeat one of equal cost.
type choice struct {
	cost          float64
	parent, label int32
}

func (v *vertex) choice() choice { return choice{v.cost, v.parent, v.label} }

func (c choice) before(d choice) bool {
	if c.cost != d.cost {
		return c.cost < d.cost
	}
	return c.parent < d.parent || c.parent == d.parent && c.label < d.label
}

func (s *Search) propose(child int32, c choice) {
	v := &s.vertices[child]
	v.cost, v.parent, v.label = c.cost, c.parent, c.label
	if v.cost+v.toGo < s.settings.Limit {
		s.enqueue(child)
	}
}

func (s *Search) enqueue(i int32) {
	v := &s.vertices[i]
	v.ticket++
	key := v.cost + (1+s.settings.Greed)*v.toGo + s.settings.Crowding*float64(v.crowd)
	s.queue.push(entry{key, i, v.ticket})
}

// Path appends the edges from the root to n, each with the node that it leads
// to. It appends none if n is not in the tree.
func (s *Search) Path(dst []Edge, n Node) []Edge {
	i, seen := s.index.get(n)
	if !seen || s.vertices[i].stage != joined {
		return dst
	}
	first := len(dst)
	for v := &s.vertices[i]; v.parent >= 0; v = &s.vertices[v.parent] {
		dst = append(dst, Edge{v.node, v.cost - s.vertices[v.parent].cost, v.label})
	}
	slices.Reverse(dst[first:])
	return dst
}
