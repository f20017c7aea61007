package fmtstar_test

import (
	"fmt"

	fmtstar "github.com/tubeplan/tubeplan/fmt"
)

// stairs has a step of one and a stride of two from each stair. Stair 4 is missing.
type stairs struct{}

func (stairs) Forward(dst []fmtstar.Edge, n fmtstar.Node) []fmtstar.Edge {
	return append(dst, fmtstar.Edge{Node: n + 1, Cost: 2}, fmtstar.Edge{Node: n + 2, Cost: 3})
}

func (stairs) Backward(dst []fmtstar.Edge, n fmtstar.Node) []fmtstar.Edge {
	return append(dst, fmtstar.Edge{Node: n - 1, Cost: 2}, fmtstar.Edge{Node: n - 2, Cost: 3})
}

func (s stairs) Free(_, to fmtstar.Node, _ int32) bool { return s.Usable(to) }
func (stairs) Usable(n fmtstar.Node) bool              { return n != 4 }
func (stairs) CostToGo(n fmtstar.Node) float64         { return 1.5 * max(0, 7-float64(n)) }
func (stairs) Cell(n fmtstar.Node) fmtstar.Node        { return n }

func Example() {
	var search fmtstar.Search
	search.Start(stairs{}, 0, fmtstar.Settings{})
	for {
		if n, cost, outcome := search.Step(); outcome == fmtstar.Joined && n == 7 {
			fmt.Println("cost", cost, "in", len(search.Path(nil, n)), "edges")
			return
		}
	}
	// Output: cost 11 in 4 edges
}
