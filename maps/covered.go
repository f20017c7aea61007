package maps

import (
	"fmt"
	"slices"
	"strings"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/collision"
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
	given := []bool{o.Resolution > 0, o.Spacing > 0, o.Unit != "", o.Up != "", o.Hollow, o.Unknown == "free"}
	for i, flag := range []string{"--resolution", "--spacing", "--unit", "--up", "--hollow", "--unknown"} {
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
