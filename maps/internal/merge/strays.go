package merge

import (
	"fmt"
	"math"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/maps/internal/cloud"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/note"
)

// placeStrays makes a solid of each stray point that the vehicle could touch from the region.
func (m *merger) placeStrays() error {
	ground, heights := geom.Bounds(m.scene.Region)
	half := max(cloud.StrayGap, m.opts.Spacing) / math.Sqrt2
	ground, heights = ground.ExpandedByMargin(m.margin()+half), heights.Expanded(m.margin()+half)
	for _, l := range m.layers {
		for _, p := range l.Strays {
			where := note.Tuple(geom.Coordinates(p, false))
			if !ground.ContainsPoint(geom.Flat(p)) || !heights.Contains(p.Z) && (!m.scene.Planar || math.Abs(p.Z) > geom.Sky) {
				l.Notes.Add(note.Skipped, where, "point far from all the rest, and from the region")
				continue
			}
			l.Notes.Add(note.Assumed, where, fmt.Sprintf("point far from all the rest: a cube %.2g m wide", 2*half))
			square := r2.RectFromPoints(geom.Flat(p)).ExpandedByMargin(half)
			z := r1.IntervalFromPoint(p.Z).Expanded(half)
			if m.scene.Planar {
				z = r1.Interval{}
			}
			m.append(l, "stray point", geom.Extrude(square, z))
		}
	}
	return nil
}
