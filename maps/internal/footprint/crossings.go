package footprint

import (
	"cmp"
	"slices"

	"github.com/golang/geo/r2"
)

// edge runs from left to right.
type edge struct {
	from, to r2.Point
	ring     int
}

// pairsPerEdge bounds the sweep's work. A footprint needs a handful.
const pairsPerEdge = 500

// crossings marks each ring with an edge that crosses or repeats another, of any
// ring. Where that takes too long to tell, it marks every ring.
func crossings(rings []Ring) []bool {
	var edges []edge
	for i, ring := range rings {
		from := ring[len(ring)-1]
		for _, to := range ring {
			if compare(from, to) < 0 {
				edges = append(edges, edge{from, to, i})
			} else {
				edges = append(edges, edge{to, from, i})
			}
			from = to
		}
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(a.from.X, b.from.X) })
	crossed := make([]bool, len(rings))
	budget := pairsPerEdge * len(edges)
	for i, a := range edges {
		for _, b := range edges[i+1:] {
			if b.from.X > a.to.X {
				break
			}
			if budget--; budget < 0 {
				return slices.Repeat([]bool{true}, len(rings))
			}
			if a.from == b.from && a.to == b.to || a.parts(b) && b.parts(a) {
				crossed[a.ring], crossed[b.ring] = true, true
			}
		}
	}
	return crossed
}

// parts reports whether the ends of o lie strictly on either side of e's line.
func (e edge) parts(o edge) bool { return turn(e.from, e.to, o.from)*turn(e.from, e.to, o.to) < 0 }
