package merge

import (
	"fmt"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/scenarios"
)

// sliced reports whether a range of heights has a meaning in a planar scene.
func (m *merger) sliced() bool {
	return slices.ContainsFunc(m.layers, func(l *layer.Layer) bool { return l.Spatial })
}

// onlyCovered reports whether every layer says what space it describes.
func (m *merger) onlyCovered() bool {
	return !slices.ContainsFunc(m.layers, func(l *layer.Layer) bool { return l.Covers == nil })
}

// checkCovered refuses a map that cannot be in the scene's coordinates, and warns of options that no file takes.
func (m *merger) checkCovered() error {
	for _, l := range m.layers {
		if l.Takes == nil {
			continue
		}
		switch extent, _ := geom.Bounds(*l.Covers); {
		case m.scene.Origin != nil && extent.ClampPoint(r2.Point{}).Norm() > geom.MaxRange:
			return fmt.Errorf("%s: it lies over %d km from the origin, so its coordinates are of a projected grid, "+
				"and not the scene's; "+
				"a terrain in the same grid keeps them with {{TerrainCRS local}}", l.Path, geom.MaxRange/1000)
		case m.ground != nil && m.survey.crop.IsEmpty() && !m.ground.extent.Intersects(extent):
			return fmt.Errorf("%s: all of it lies off the terrain; the two may be in different coordinates ({{Origin}}, "+
				"{{TerrainCRS}})", l.Path)
		}
	}
	o := m.opts
	given := []bool{o.Resolution > 0, o.Spacing > 0, o.Unit > 0, o.Up != "", o.Hollow, o.DropZeros, o.UnknownFree}
	for i, name := range []string{"{{Resolution}}", "{{Spacing}}", "{{Unit}}", "{{Up}}", "{{Hollow}}", "{{DropZeros}}",
		"{{UnknownFree}}"} {
		if given[i] && !slices.ContainsFunc(m.layers, func(l *layer.Layer) bool { return slices.Contains(l.Takes, name) }) {
			m.notes.Add(note.Warning, "", name+" is for none of these files, and changes nothing")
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
	if a := m.opts.Altitude; a != nil && a.Lo < floor || m.draft.HasStart && m.scene.Start.Position.Z <= floor ||
		slices.ContainsFunc(m.goals(), low) {
		return nil
	}
	m.scene.Floor = &floor
	m.notes.Add(note.Assumed, "", fmt.Sprintf("nothing is free below z = %.10g m ({{Altitude}})", floor))
	return nil
}
