// Package route finds a line of corners through a map that is still being made, for a vehicle that can stop.
//
// A shortest path grazes what has been seen of an obstacle, so the next scan blocks it, and it runs
// through the strip beside a surface that no beam can show free. So here a metre costs more near
// obstacles, and more upwards or downwards, where a sensor sees least. Nothing that the guarantee rests on comes from a route.
package route

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	fmtstar "github.com/tubeplan/tubeplan/fmt"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
)

const (
	// climbCost is what a metre of height costs, in level metres.
	climbCost = 2.5
	greed     = 0.5
	// mostNodes keeps a search under about 50 MB.
	mostNodes = 1 << 18
	// A node is three indices of so many bits.
	indexBits = 21
	root      = fmtstar.Node(1<<(indexBits-1) | 1<<(2*indexBits-1) | 1<<(3*indexBits-1))
)

// Field says where a vehicle may go, and at what cost.
type Field interface {
	// Weight returns the cost of a metre at a position: one or more, and +Inf where it is blocked.
	Weight(p r3.Vector) float64
	// Passable reports whether all of a line is open.
	Passable(from, to r3.Vector) bool
}

// Outcome is how far a search has come.
type Outcome uint8

// A search that is Unfinished may be continued.
const (
	Unfinished Outcome = iota
	Found
	Exhausted
	OutOfMemory
)

// Search is FMT* on a cubic lattice through the start. It keeps its memory from one use to the next.
type Search struct {
	lattice lattice
	tree    fmtstar.Search
	last    fmtstar.Node
}

// lattice joins each point to the eight around it, and to those above and below.
type lattice struct {
	field   Field
	from    r3.Vector
	goal    steer.Box
	step    float64
	moves   []fmtstar.Edge // from node zero
	weights map[fmtstar.Node]float64
}

// Start begins a search, on a lattice with a step in metres.
func (s *Search) Start(f Field, from r3.Vector, goal collision.Box, step float64, planar bool) {
	l := &s.lattice
	l.field, l.from, l.goal, l.step, l.moves = f, from, steer.Box(goal), step, l.moves[:0]
	for x := -1; x <= 1; x++ {
		for y := -1; y <= 1; y++ {
			if x != 0 || y != 0 {
				l.moves = append(l.moves, fmtstar.Edge{Node: fmtstar.Node(x + y<<indexBits), Cost: step * math.Hypot(float64(x), float64(y))})
			} else if up := fmtstar.Node(1 << (2 * indexBits)); !planar {
				l.moves = append(l.moves, fmtstar.Edge{Node: up, Cost: step * climbCost}, fmtstar.Edge{Node: -up, Cost: step * climbCost})
			}
		}
	}
	if len(l.weights) > mostNodes/16 || l.weights == nil { // to clear a map takes as long as it ever was
		l.weights = map[fmtstar.Node]float64{}
	}
	clear(l.weights)
	s.tree.Start(l, root, fmtstar.Settings{Greed: greed})
	s.last = root
}

// Continue searches until it is done, or told to stop.
func (s *Search) Continue(stop func() bool) Outcome {
	for !s.lattice.finishes(s.last) {
		if s.tree.Seen() > mostNodes {
			return OutOfMemory
		}
		if stop() {
			return Unfinished
		}
		switch n, _, outcome := s.tree.Step(); outcome {
		case fmtstar.Exhausted:
			return Exhausted
		case fmtstar.Joined:
			s.last = n
		}
	}
	return Found
}

// Route returns what was found, pulled taut.
func (s *Search) Route() *Route {
	l := &s.lattice
	points := []r3.Vector{l.from}
	for _, e := range s.tree.Path(nil, s.last) {
		points = append(points, l.at(e.Node))
	}
	return newRoute(l.field, append(points, l.goal.Nearest(l.at(s.last))), l.step)
}

func (l *lattice) at(n fmtstar.Node) r3.Vector {
	index := func(axis int) float64 { return float64(int(n>>(axis*indexBits)&(1<<indexBits-1)) - 1<<(indexBits-1)) }
	return l.from.Add(r3.Vector{X: index(0), Y: index(1), Z: index(2)}.Mul(l.step))
}

// finishes reports whether a short line leads from a node to the goal.
func (l *lattice) finishes(n fmtstar.Node) bool {
	p := l.at(n)
	end := l.goal.Nearest(p)
	return p.Sub(end).Norm2() <= 4*l.step*l.step && l.field.Passable(p, end)
}

func (l *lattice) weight(n fmtstar.Node) float64 {
	w, known := l.weights[n]
	if !known {
		w = l.field.Weight(l.at(n))
		l.weights[n] = w
	}
	return w
}

// Forward lists the edges to neighbours that are not blocked. Each has the weight of its end.
func (l *lattice) Forward(dst []fmtstar.Edge, n fmtstar.Node) []fmtstar.Edge {
	for _, m := range l.moves {
		if w := l.weight(n + m.Node); !math.IsInf(w, 1) {
			dst = append(dst, fmtstar.Edge{Node: n + m.Node, Cost: w * m.Cost})
		}
	}
	return dst
}

// Backward lists the edges from every neighbour.
func (l *lattice) Backward(dst []fmtstar.Edge, n fmtstar.Node) []fmtstar.Edge {
	for _, m := range l.moves {
		dst = append(dst, fmtstar.Edge{Node: n - m.Node, Cost: l.weight(n) * m.Cost})
	}
	return dst
}

// Free checks an edge.
func (l *lattice) Free(from, to fmtstar.Node, _ int32) bool {
	return l.field.Passable(l.at(from), l.at(to))
}

// Usable is true, as no edge leads to a node that is blocked.
func (l *lattice) Usable(fmtstar.Node) bool { return true }

// CostToGo is the level distance, and the cost of the height.
func (l *lattice) CostToGo(n fmtstar.Node) float64 {
	p := l.at(n)
	d := l.goal.Nearest(p).Sub(p).Abs()
	return math.Sqrt(d.X*d.X+d.Y*d.Y) + climbCost*d.Z
}

// Cell puts each node apart.
func (l *lattice) Cell(n fmtstar.Node) fmtstar.Node { return n }
