// Package footprint turns the rings and lines of a map into polygons that are
// solid wherever any reading of the map is. Its cost is close to linear in the
// number of points, whatever their order.
package footprint

import (
	"cmp"
	"slices"

	"github.com/golang/geo/r2"
)

// Ring is a closed line that does not repeat its first point.
type Ring = []r2.Point

// Polygon is an outline with holes inside it. No two of its edges cross.
type Polygon struct {
	Outline Ring
	Holes   []Ring
}

// Repairs counts what Repair changed.
type Repairs struct {
	// Tangled outlines crossed or retraced themselves, and became their convex hulls.
	Tangled int
	// Repeated rings were given twice, and are kept once.
	Repeated int
	// Stray inner rings were no proper holes, and became solid.
	Stray int
}

// maxHoles bounds the times that an outline is searched for a point.
const maxHoles = 1000

// Repair reads the rings of one polygon, the outline first. They may wind either
// way and repeat points. What has no area is returned as lines.
func Repair(rings []Ring) (polygons []Polygon, lines [][]r2.Point, repairs Repairs) {
	var kept []Ring
	for _, ring := range rings {
		switch ring = Clean(ring); {
		case len(ring) == 0:
		case len(ring) < 3 || collinear(ring):
			lines = append(lines, []r2.Point{slices.MinFunc(ring, compare), slices.MaxFunc(ring, compare)})
		default:
			kept = append(kept, ring)
		}
	}
	if len(kept) == 0 {
		return nil, lines, repairs
	}
	rings = distinct(kept)
	repairs.Repeated = len(kept) - len(rings)

	solid := func(ring Ring) (Polygon, bool) {
		if Simple(ring) {
			return Polygon{Outline: ring}, true
		}
		repairs.Tangled++
		return Polygon{Outline: hull(ring)}, false
	}
	outer, simple := solid(rings[0])
	polygons = []Polygon{outer}
	if len(rings) == 1 {
		return polygons, lines, repairs
	}
	crossed, extent := crossings(rings), r2.RectFromPoints(rings[0]...)
	for i, ring := range rings[1:] {
		own := r2.RectFromPoints(ring...)
		if simple && i < maxHoles && !crossed[i+1] && own != extent && extent.Contains(own) && inside(ring, rings[0]) {
			polygons[0].Holes = append(polygons[0].Holes, ring)
			continue
		}
		repairs.Stray++
		part, _ := solid(ring)
		polygons = append(polygons, part)
	}
	return polygons, lines, repairs
}

// Clean drops, in place, each point that repeats the one before it or closes the ring.
func Clean(ring Ring) Ring {
	ring = slices.Compact(ring)
	if last := len(ring) - 1; last > 0 && ring[last] == ring[0] {
		return ring[:last]
	}
	return ring
}

// Simple reports whether a clean ring has an area, and neither crosses nor
// retraces itself. It may touch itself.
func Simple(ring Ring) bool {
	return len(ring) >= 3 && !collinear(ring) && !crossings([]Ring{ring})[0]
}

// Wall returns a rectangle that holds every point within half a width of a segment.
func Wall(from, to r2.Point, width float64) Ring {
	along := r2.Point{X: width / 2}
	if from != to {
		along = to.Sub(from).Normalize().Mul(width / 2)
	}
	from, to = from.Sub(along), to.Add(along)
	left := along.Ortho()
	return Ring{from.Sub(left), to.Sub(left), to.Add(left), from.Add(left)}
}

func compare(a, b r2.Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) }

// turn is positive where a, b, c turn left.
func turn(a, b, c r2.Point) float64 { return b.Sub(a).Cross(c.Sub(a)) }

func collinear(ring Ring) bool {
	return !slices.ContainsFunc(ring[2:], func(p r2.Point) bool { return turn(ring[0], ring[1], p) != 0 })
}

// distinct drops each ring that repeats an earlier one, from any point and in either direction.
func distinct(rings []Ring) []Ring {
	if len(rings) == 1 {
		return rings
	}
	var kept []Ring
	seen := map[r2.Rect]Ring{}
	for _, ring := range rings {
		least := slices.Index(ring, slices.MinFunc(ring, compare))
		canonical := slices.Concat(ring[least:], ring[:least])
		if compare(canonical[1], canonical[len(ring)-1]) > 0 {
			slices.Reverse(canonical[1:])
		}
		if extent := r2.RectFromPoints(ring...); !slices.Equal(seen[extent], canonical) {
			seen[extent] = canonical
			kept = append(kept, ring)
		}
	}
	return kept
}

// inside reports whether a ring that does not cross an outline lies within it.
// It asks at the middles of edges, since a corner may touch the outline.
func inside(ring, outline Ring) bool {
	const samples = 8
	for i := 0; i < len(ring); i += 1 + len(ring)/samples {
		if winding(outline, ring[i].Add(ring[(i+1)%len(ring)]).Mul(0.5)) == 0 {
			return false
		}
	}
	return true
}

func winding(ring Ring, p r2.Point) int {
	count, from := 0, ring[len(ring)-1]
	for _, to := range ring {
		switch {
		case from.Y <= p.Y && to.Y > p.Y && turn(from, to, p) > 0:
			count++
		case from.Y > p.Y && to.Y <= p.Y && turn(from, to, p) < 0:
			count--
		}
		from = to
	}
	return count
}

// hull returns the convex hull, by Andrew's monotone chain.
func hull(ring Ring) Ring {
	points := slices.SortedFunc(slices.Values(ring), compare)
	var chain Ring
	for range 2 {
		base := len(chain)
		for _, p := range points {
			for len(chain) >= base+2 && turn(chain[len(chain)-2], chain[len(chain)-1], p) <= 0 {
				chain = chain[:len(chain)-1]
			}
			chain = append(chain, p)
		}
		chain = chain[:len(chain)-1]
		slices.Reverse(points)
	}
	if len(chain) < 3 {
		return ring // it is a line but for rounding, and its edges are solid
	}
	return chain
}
