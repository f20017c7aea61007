package footprint

import "github.com/golang/geo/r2"

// Disjoint reports whether it is sure that no point lies inside all of some
// simple rings. It gives up, with false, on rings of very many points.
func Disjoint(rings []Ring) bool {
	const maxWork = 200_000_000 // pairs of a point or an edge, and an edge
	if len(rings) < 2 {
		return false
	}
	common, edges := r2.RectFromPoints(rings[0]...), 0
	for _, ring := range rings {
		common, edges = common.Intersection(r2.RectFromPoints(ring...)), edges+len(ring)
	}
	if common.IsEmpty() {
		return true
	}
	// What all hold has a corner: one of a ring's, or a crossing of two rings.
	work := 0
	inAllBut := func(p r2.Point, a, b int) bool {
		work += edges
		for i, ring := range rings {
			if i != a && i != b && !surrounds(ring, p) {
				return false
			}
		}
		return true
	}
	for a, ring := range rings {
		for i, from := range ring {
			if work > maxWork || inAllBut(from, a, a) {
				return false
			}
			work += edges
			along := ring[(i+1)%len(ring)].Sub(from)
			for b, other := range rings[:a] {
				for k, start := range other {
					across := other[(k+1)%len(other)].Sub(start)
					s, t := start.Sub(from).Cross(across)/along.Cross(across), start.Sub(from).Cross(along)/along.Cross(across)
					if 0 <= s && s <= 1 && 0 <= t && t <= 1 && (work > maxWork || inAllBut(from.Add(along.Mul(s)), a, b)) {
						return false
					}
				}
			}
		}
	}
	return true
}

// surrounds reports whether a point lies inside a ring, or within a micrometre of it.
func surrounds(ring Ring, p r2.Point) bool {
	const near = 1e-6
	inside := false
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		if min(a.Y, b.Y)-near > p.Y || max(a.Y, b.Y)+near < p.Y {
			continue
		}
		edge := b.Sub(a)
		if a.Add(edge.Mul(max(0, min(1, p.Sub(a).Dot(edge)/edge.Dot(edge))))).Sub(p).Norm() <= near {
			return true
		}
		if (a.Y > p.Y) != (b.Y > p.Y) && (edge.Cross(p.Sub(a)) > 0) == (edge.Y > 0) {
			inside = !inside
		}
	}
	return inside
}
