package fmtstar

// Node names a node. Its meaning is the graph's own.
type Node uint64

// Edge leads to, or comes from, a neighbour.
type Edge struct {
	// Node is the neighbour.
	Node Node
	// Cost is not negative.
	Cost float64
	// Label is the graph's own, and tells apart edges between the same two nodes.
	Label int32
}

// Graph is a directed graph whose edges are cheap to list and dear to check.
type Graph interface {
	// Forward appends the edges that leave n.
	Forward(dst []Edge, n Node) []Edge
	// Backward appends the edges that enter n, with the costs and labels that
	// Forward gives them.
	Backward(dst []Edge, n Node) []Edge
	// Free reports whether an edge can be travelled.
	Free(from, to Node, label int32) bool
	// Usable reports whether any edge into n might be free. It is asked once,
	// when one is found blocked, to spare checking the others.
	Usable(n Node) bool
	// CostToGo estimates the cost from n to the goal. Infinity rules n out.
	CostToGo(n Node) float64
	// Cell names the group of like nodes that n is in. It is asked only when
	// Settings.Crowding or Settings.Capacity is set.
	Cell(n Node) Node
}

// Settings order a search. The zero value gives cheapest paths.
type Settings struct {
	// Greed inflates the cost-to-go by the factor 1 + Greed. Paths come sooner,
	// and cost up to that factor more.
	Greed float64
	// Crowding is a cost that delays a node, once for each doubling of the tree's
	// nodes in its cell. It makes the tree spread before it thickens.
	Crowding float64
	// Capacity, if positive, is the most nodes of the tree in a cell. The search
	// then ends far sooner, and may miss nodes that free edges lead to.
	Capacity int
	// Limit, if positive, rules out a node whose cost plus cost-to-go reaches it.
	Limit float64
}
