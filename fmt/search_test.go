package fmtstar_test

import (
	"math"
	"math/rand/v2"
	"testing"

	fmtstar "github.com/tubeplan/tubeplan/fmt"
)

type arc struct {
	from, to fmtstar.Node
	cost     float64
	blocked  bool
}

// listed is a graph given by its arcs. An arc's label is its place in the list.
type listed struct {
	arcs    []arc
	out, in [][]fmtstar.Edge
	toGo    []float64
	checks  int
}

// randomGraph has parallel arcs, many equal costs, and nodes that no free arc enters.
func randomGraph(rng *rand.Rand, nodes int) *listed {
	g := &listed{out: make([][]fmtstar.Edge, nodes), in: make([][]fmtstar.Edge, nodes)}
	for i := range int32(6 * nodes) {
		a := arc{from: fmtstar.Node(rng.IntN(nodes)), to: fmtstar.Node(rng.IntN(nodes)), cost: float64(rng.IntN(5))}
		a.blocked = rng.IntN(2) == 0 || !g.Usable(a.to)
		g.arcs = append(g.arcs, a)
		g.out[a.from] = append(g.out[a.from], fmtstar.Edge{Node: a.to, Cost: a.cost, Label: i})
		g.in[a.to] = append(g.in[a.to], fmtstar.Edge{Node: a.from, Cost: a.cost, Label: i})
	}
	// The cost to node 1 with nothing blocked is consistent, and stays so when capped.
	g.toGo = g.bellmanFord(1, func(a arc) arc { return arc{from: a.to, to: a.from, cost: a.cost} })
	return g
}

func (g *listed) Forward(dst []fmtstar.Edge, n fmtstar.Node) []fmtstar.Edge {
	return append(dst, g.out[n]...)
}

func (g *listed) Backward(dst []fmtstar.Edge, n fmtstar.Node) []fmtstar.Edge {
	return append(dst, g.in[n]...)
}

func (g *listed) Free(from, to fmtstar.Node, label int32) bool {
	g.checks++
	a := g.arcs[label]
	return a.from == from && a.to == to && !a.blocked
}

func (g *listed) Usable(n fmtstar.Node) bool       { return n%7 != 6 }
func (g *listed) CostToGo(n fmtstar.Node) float64  { return min(g.toGo[n], 20) }
func (g *listed) Cell(n fmtstar.Node) fmtstar.Node { return n / 8 }

func (g *listed) bellmanFord(root fmtstar.Node, view func(arc) arc) []float64 {
	cost := make([]float64, len(g.out))
	for i := range cost {
		cost[i] = math.Inf(1)
	}
	cost[root] = 0
	for changed := true; changed; {
		changed = false
		for _, a := range g.arcs {
			if a = view(a); !a.blocked && cost[a.from]+a.cost < cost[a.to] {
				cost[a.to], changed = cost[a.from]+a.cost, true
			}
		}
	}
	return cost
}

// grow runs a search to its end, checks each node's path, and returns the costs.
func grow(t *testing.T, s *fmtstar.Search, g *listed, settings fmtstar.Settings) map[fmtstar.Node]float64 {
	t.Helper()
	costs := map[fmtstar.Node]float64{0: 0}
	s.Start(g, 0, settings)
	for {
		n, cost, outcome := s.Step()
		if outcome == fmtstar.Exhausted {
			return costs
		}
		if outcome == fmtstar.Blocked {
			continue
		}
		if _, twice := costs[n]; twice {
			t.Fatalf("node %d joined twice", n)
		}
		costs[n] = cost
		at, sum := fmtstar.Node(0), 0.0
		for _, e := range s.Path(nil, n) {
			if a := g.arcs[e.Label]; a != (arc{from: at, to: e.Node, cost: e.Cost}) {
				t.Fatalf("the path to %d takes %+v as %+v from %d", n, a, e, at)
			}
			at, sum = e.Node, sum+e.Cost
		}
		if at != n || sum != cost {
			t.Fatalf("the path to %d at %g ends at %d at %g", n, cost, at, sum)
		}
	}
}

func TestSearchMatchesBellmanFord(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var s fmtstar.Search
	for range 200 {
		g := randomGraph(rng, 2+rng.IntN(1000))
		best := g.bellmanFord(0, func(a arc) arc { return a })
		exact, greedy := grow(t, &s, g, fmtstar.Settings{}), grow(t, &s, g, fmtstar.Settings{Greed: 1})
		crowded, limited := grow(t, &s, g, fmtstar.Settings{Greed: 1, Crowding: 3}), grow(t, &s, g, fmtstar.Settings{Limit: 15})
		for i, want := range best {
			n, reachable := fmtstar.Node(i), !math.IsInf(want, 1)
			if got, ok := exact[n]; ok != reachable || ok && got != want {
				t.Fatalf("node %d costs %g (%v), want %g", n, got, ok, want)
			}
			if got, ok := greedy[n]; ok != reachable || got > 2*want {
				t.Fatalf("with greed, node %d costs %g (%v), want at most twice %g", n, got, ok, want)
			}
			if _, ok := crowded[n]; ok != reachable {
				t.Fatalf("with crowding, node %d is reached: %v", n, ok)
			}
			if _, ok := limited[n]; n != 0 && ok != (want+g.CostToGo(n) < 15) {
				t.Fatalf("with a limit, node %d at %g + %g is reached: %v", n, want, g.CostToGo(n), ok)
			}
		}
	}
}

func TestOneCheckANodeWhenNothingIsBlocked(t *testing.T) {
	g := randomGraph(rand.New(rand.NewPCG(3, 4)), 500)
	for i := range g.arcs {
		g.arcs[i].blocked = false
	}
	if joined := len(grow(t, new(fmtstar.Search), g, fmtstar.Settings{})) - 1; joined < 400 || g.checks != joined {
		t.Errorf("%d checks for %d nodes", g.checks, joined)
	}
}

func TestWarmSearchAllocatesNothing(t *testing.T) {
	g := randomGraph(rand.New(rand.NewPCG(5, 6)), 3000)
	var s fmtstar.Search
	allocs := testing.AllocsPerRun(3, func() {
		s.Start(g, 0, fmtstar.Settings{Crowding: 1})
		for outcome := fmtstar.Joined; outcome != fmtstar.Exhausted; {
			_, _, outcome = s.Step()
		}
	})
	if allocs != 0 || s.Seen() < 1000 {
		t.Errorf("%g allocations for %d nodes", allocs, s.Seen())
	}
}
