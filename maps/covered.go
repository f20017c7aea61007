package maps

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/maps/internal/cloud"
	"github.com/tubeplan/tubeplan/scenarios"
)

// failed puts the file's path before an error, if there is one and it lacks that.
func (l *layer) failed(err error) error {
	if err == nil || strings.HasPrefix(err.Error(), l.path+":") {
		return err
	}
	return fmt.Errorf("%s: %w", l.path, err)
}

func (l *layer) warn(warnings []string) {
	for _, text := range warnings {
		l.notes.add(Warning, "", text)
	}
}

// cover sets the space that the file describes.
func (l *layer) cover(b collision.Box) {
	l.covers = &collision.Box{Min: tidyVector(b.Min), Max: tidyVector(b.Max)}
}

// slice returns the heights of a map in space that stop a planar vehicle.
func (l *layer) slice(all r1.Interval, opts *Options) r1.Interval {
	a := opts.Altitude
	if a == nil {
		l.notes.add(Warning, "", "the scene is planar, so all that is solid at any height blocks the way, the floor too; give the vehicle's heights as --altitude LOW,HIGH")
		return all
	}
	heights := r1.Interval{Lo: a[0], Hi: a[1]}
	if !heights.Intersects(all) {
		l.notes.add(Warning, "", fmt.Sprintf("--altitude misses the map, whose heights are %.6g to %.6g m", all.Lo, all.Hi))
	}
	l.notes.add(Assumed, "", fmt.Sprintf("the scene is planar, and holds what is solid between z = %v and %v m (--altitude)", a[0], a[1]))
	return heights
}

// sliced reports whether --altitude has a meaning in a planar scene.
func (m *merger) sliced() bool {
	return slices.ContainsFunc(m.layers, func(l *layer) bool { return l.spatial })
}

// onlyCovered reports whether every layer says what space it describes.
func (m *merger) onlyCovered() bool {
	return !slices.ContainsFunc(m.layers, func(l *layer) bool { return l.covers == nil })
}

// checkCovered refuses a map that cannot be in the scene's coordinates, and warns of flags that no file takes.
func (m *merger) checkCovered() error {
	for _, l := range m.layers {
		if l.flags == nil {
			continue
		}
		switch extent, _ := bounds(*l.covers); {
		case m.scene.Origin != nil && extent.ClampPoint(r2.Point{}).Norm() > maxRange:
			return fmt.Errorf("%s: it lies over %d km from the origin, so its coordinates are of a projected grid, and not the scene's; "+
				"a terrain in the same grid keeps them with --terrain-crs local", l.path, maxRange/1000)
		case m.ground != nil && m.survey.crop.IsEmpty() && !m.ground.extent.Intersects(extent):
			return fmt.Errorf("%s: all of it lies off the terrain; the two may be in different coordinates (--origin, --terrain-crs)", l.path)
		}
	}
	o := m.opts
	given := []bool{o.Resolution > 0, o.Spacing > 0, o.Unit != "", o.Up != "", o.Hollow, o.DropZeros, o.Unknown == "free"}
	for i, flag := range []string{"--resolution", "--spacing", "--unit", "--up", "--hollow", "--drop-zeros", "--unknown"} {
		if given[i] && !slices.ContainsFunc(m.layers, func(l *layer) bool { return slices.Contains(l.flags, flag) }) {
			m.notes.add(Warning, "", flag+" is for none of these files, and changes nothing")
		}
	}
	return nil
}

// chooseFloor puts a floor under maps that have their own heights, since a model
// of walls may lack one. It is left out where the user asks to fly as low.
func (m *merger) chooseFloor() error {
	if m.scene.Planar || m.scene.Floor != nil || m.ground != nil || !m.onlyCovered() {
		return nil
	}
	floor := min(m.survey.covered.Lo, 0)
	low := func(g scenarios.Goal) bool { return g.Max.Z <= floor }
	if a := m.opts.Altitude; a != nil && a[0] < floor || m.draft.HasStart && m.scene.Start.Position.Z <= floor || slices.ContainsFunc(m.goals(), low) {
		return nil
	}
	m.scene.Floor = &floor
	m.notes.add(Assumed, "", fmt.Sprintf("nothing is free below z = %.10g m (--altitude)", floor))
	return nil
}

// placeStrays makes a solid of each stray point that the vehicle could touch from the region.
func (m *merger) placeStrays() error {
	ground, heights := bounds(m.scene.Region)
	half := max(cloud.StrayGap, m.opts.Spacing) / math.Sqrt2
	ground, heights = ground.ExpandedByMargin(m.margin()+half), heights.Expanded(m.margin()+half)
	for _, l := range m.layers {
		for _, p := range l.strays {
			where := tuple(coordinates(p, false))
			if !ground.ContainsPoint(flat(p)) || !heights.Contains(p.Z) && (!m.scene.Planar || math.Abs(p.Z) > sky) {
				l.notes.add(Skipped, where, "point far from all the rest, and from the region")
				continue
			}
			l.notes.add(Assumed, where, fmt.Sprintf("point far from all the rest: a cube %.2g m wide", 2*half))
			square := r2.RectFromPoints(flat(p)).ExpandedByMargin(half)
			z := r1.IntervalFromPoint(p.Z).Expanded(half)
			if m.scene.Planar {
				z = r1.Interval{}
			}
			m.append(l, "stray point", extrude(square, z))
		}
	}
	return nil
}

// growClearance keeps the vehicle as much further from everything as any layer's solids may be misplaced.
func (m *merger) growClearance() error {
	more := 0.0
	for _, l := range m.layers {
		more = max(more, l.clearance)
	}
	if more == 0 {
		return nil
	}
	// The ellipsoid that holds the sum of the clearance and a ball, and touches it on the longest axis.
	c := m.scene.Clearance
	longest := max(c.X, c.Y, c.Z)
	grow := func(axis float64) float64 {
		return math.Ceil(1000*math.Sqrt((longest+more)*(axis*axis/cmp.Or(longest, 1)+more))-1e-9) / 1000
	}
	m.scene.Clearance = vector(coordinates(r3.Vector{X: grow(c.X), Y: grow(c.Y), Z: grow(c.Z)}, m.scene.Planar))
	return nil
}
