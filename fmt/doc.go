// Package fmtstar runs the fast marching tree, FMT* (Janson, Schmerling, Clark
// and Pavone), over any directed graph. It knows no geometry.
//
// As in FMT*, the tree grows outwards from the start, a node is joined to the
// best parent among its backward neighbours in the tree, and only that edge is
// checked. Two things differ. Nodes are taken in order of cost plus cost-to-go,
// and a node's edge is checked only when its turn comes. And when that edge is
// blocked, the node waits its turn with the next best parent, where FMT* may
// lose it. So a search reaches every node that free edges lead to, and, with a
// weight of one, no crowding and a consistent cost-to-go, by a cheapest path.
//
// The graph is implicit and may be infinite: memory grows with the nodes seen.
// A Search keeps its memory from one use to the next.
package fmtstar
