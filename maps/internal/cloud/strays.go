package cloud

import (
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
)

// StrayGap is the gap, in metres, that a stray point's solid should close: the widest within any surface.
const StrayGap = widestGap

// Strays parts from a cloud the few points that lie kilometres from all the rest, as a
// fault of a sensor leaves them. They would make the cloud too wide to measure its spacing.
// The points are in a unit, in metres. It reuses the slice, and gives each stray once.
func Strays(points []r3.Vector, unit float64) (bulk, strays []r3.Vector) {
	const (
		nearest   = 2500 // m; the lattice holds a cloud of twice that at the finest spacing
		maxStrays = 10_000
		share     = 10 // at most one point in so many is a stray, and it lies so many times as far out as the rest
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
	isStray := func(p r3.Vector) bool { return p.Distance(middle) > limit }
	seen := map[r3.Vector]bool{}
	for _, p := range points {
		if isStray(p) && !seen[p] {
			if seen[p], strays = true, append(strays, p); len(strays) > maxStrays {
				return points, nil
			}
		}
	}
	return slices.DeleteFunc(points, isStray), strays
}
