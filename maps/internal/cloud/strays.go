package cloud

import (
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
)

// StrayGap is the gap, in metres, that a stray point's solid should close: the widest within any surface.
const StrayGap = widestGap

// Strays parts from a cloud the few points that lie alone, kilometres from the rest, as a
// fault of a sensor leaves them. They would make the cloud too wide to measure its spacing.
// A far point that has a neighbour may be of a surface, and stays in the cloud.
// The points are in a unit, in metres. It reuses the slice, and gives each stray once.
func Strays(points []r3.Vector, unit float64) (bulk, strays []r3.Vector) {
	const (
		nearest   = 2500 // m; the lattice holds a cloud of twice that at the finest spacing
		maxStrays = 100
		maxOuter  = 5000 // bounds the search for neighbours
		share     = 10   // at most one point in so many is a stray, and it lies so many times as far out as the rest
	)
	sample := geometry.Sample(points)
	if len(sample) < share || width(Extent(points))*unit <= 2*nearest {
		return points, nil
	}
	middle := geometry.Middle(sample)
	distances := make([]float64, len(sample))
	for i, p := range sample {
		distances[i] = p.Distance(middle)
	}
	slices.Sort(distances)
	limit := max(nearest/unit, share*distances[len(distances)-1-len(distances)/share])
	reach := 2 * limit / share // the width of the rest, and so more than any gap in it
	var outer []r3.Vector
	isStray := map[r3.Vector]bool{}
	for _, p := range points {
		if p.Distance(middle) <= limit-reach {
			continue
		}
		if _, seen := isStray[p]; !seen {
			if isStray[p], outer = false, append(outer, p); len(outer) > maxOuter {
				return points, nil
			}
		}
	}
	for _, p := range outer {
		isNeighbour := func(q r3.Vector) bool { return q != p && q.Distance(p) <= reach }
		if p.Distance(middle) > limit && !slices.ContainsFunc(outer, isNeighbour) {
			if isStray[p], strays = true, append(strays, p); len(strays) > maxStrays {
				return points, nil
			}
		}
	}
	return slices.DeleteFunc(points, func(p r3.Vector) bool { return p.Distance(middle) > limit && isStray[p] }), strays
}
