package merge

import (
	"errors"
	"fmt"
	"math"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/note"
)

const (
	// headroom is the region's height above the tallest obstacle, in metres, and
	// openCeiling its top where nothing has a height.
	headroom    = 10
	openCeiling = 120
)

// chooseRegion keeps the vehicle over mapped ground, unless it is told otherwise:
// beyond a map's edge nothing is known, and so nothing is in the scene.
func (m *merger) chooseRegion() error {
	ground, heights, err := m.defaultRegion()
	if err != nil {
		return err
	}
	if m.ground != nil {
		if ground, heights, err = m.overTerrain(ground, heights); err != nil {
			return err
		}
	}
	switch a := m.opts.Altitude; {
	case a != nil && m.scene.Planar && !m.sliced():
		return errors.New("{{Altitude}} is not for a planar scene")
	case m.scene.Planar:
		heights = r1.Interval{}
	case a != nil:
		heights = *a
	}
	if m.scene.Origin != nil && !geom.EveryHeight.Expanded(-m.margin()).ContainsInterval(heights) {
		return fmt.Errorf("the region passes %d km above or below the ground, where fences end; "+
			"give {{Altitude LOW,HIGH}}", geom.Sky/1000)
	}
	m.scene.Region = geom.Extrude(ground, heights)
	if reach := geom.Radius(ground); m.scene.Origin != nil && reach > exactRange {
		m.notes.Add(note.Warning, "", fmt.Sprintf("the region reaches %.0f km from the origin; "+
			"past %d km, distances from it are over a centimetre short", reach/1000, exactRange/1000))
	}
	return nil
}

func (m *merger) defaultRegion() (ground r2.Rect, heights r1.Interval, err error) {
	route, routeHeights := m.routeBounds()
	heights = m.defaultHeights(routeHeights)
	mapped := m.survey.extent
	if m.base != nil {
		ground, heights = geom.Bounds(m.base.Draft.Scene.Region)
		mapped = mapped.Union(ground)
	} else if !m.onlyCovered() {
		heights = outward(heights)
	}

	switch {
	case !m.survey.crop.IsEmpty():
		ground = m.survey.crop
		if m.ground != nil && !m.ground.extent.ExpandedByMargin(1).Contains(ground) {
			m.notes.Add(note.Warning, "", "the crop reaches beyond the terrain, and the region stops at its edge")
		}
		if m.survey.fences == nil && (m.ground == nil || !mapped.IsEmpty()) && !mapped.ExpandedByMargin(1).Contains(ground) {
			m.notes.Add(note.Warning, "",
				"the crop reaches beyond the maps' obstacles; whatever stands there is not in the scene")
		}
		return ground, heights, nil
	case m.base != nil:
		return ground, heights, nil
	case m.survey.fences != nil:
		ground = m.fenced().Union(route)
	case m.ground != nil && (route.IsEmpty() || !mapped.Contains(route)):
		if ground = m.ground.extent; !mapped.IsEmpty() && !mapped.ExpandedByMargin(1).Contains(ground) {
			m.notes.Add(note.Warning, "", "the region is the whole terrain, of which the other maps cover a part; "+
				"whatever stands on the rest is not in the scene ({{Crop}})")
		}
	case mapped.IsEmpty() && route.IsEmpty():
		return ground, heights, fmt.Errorf("the maps hold no obstacle%s, so the scene has no extent; "+
			"give a crop, or a start and a goal", m.skippedItems())
	case m.onlyCovered() && mapped.Contains(route):
		// Rounded outward, the region would leave a way round the end of a wall.
		m.notes.Add(note.Assumed, "", "the region is the space that the maps describe ({{Crop}}, {{Altitude}})")
		return mapped, heights, nil
	case mapped.Contains(route):
		ground = mapped
		m.notes.Add(note.Assumed, "", "the region is the extent of the obstacles ({{Crop}}, {{Altitude}})")
	default:
		// Whoever starts or ends off the map knows of the ground round it.
		ground = mapped.Union(route)
		ground = ground.ExpandedByMargin(m.roomToPass(ground))
		m.notes.Add(note.Warning, "", "the start or a goal is beyond the maps' obstacles, so the region is too; "+
			"whatever stands there is not in the scene ({{Crop}})")
	}
	return r2.Rect{X: outward(ground.X), Y: outward(ground.Y)}, heights, nil
}

// defaultHeights reach from the ground to above every obstacle, and hold the route.
func (m *merger) defaultHeights(route r1.Interval) r1.Interval {
	solids, covered := m.survey.heights, m.survey.covered
	if solids.IsEmpty() && !covered.IsEmpty() {
		return covered.Union(route)
	}
	heights := r1.Interval{Hi: openCeiling}
	if !solids.IsEmpty() {
		heights.Hi = min(solids.Hi+headroom, geom.Sky/2)
	}
	if m.scene.Floor == nil && !solids.IsEmpty() {
		heights.Lo = max(solids.Lo, -geom.Sky/2)
	}
	if !route.IsEmpty() {
		heights = heights.AddPoint(route.Lo).AddPoint(route.Hi + headroom)
	}
	return heights.Union(covered)
}

func (m *merger) routeBounds() (r2.Rect, r1.Interval) {
	ground, heights := r2.EmptyRect(), r1.EmptyInterval()
	if p := m.scene.Start.Position; m.draft.HasStart {
		ground, heights = ground.AddPoint(geom.Flat(p)), heights.AddPoint(p.Z)
	}
	for _, g := range m.goals() {
		own, z := geom.Bounds(collision.Box{Min: g.Min, Max: g.Max})
		ground, heights = ground.Union(own), heights.Union(z)
	}
	return ground, heights
}

func (m *merger) fenced() r2.Rect {
	within := r2.RectFromPoints(m.survey.fences[0].ring...)
	for _, f := range m.survey.fences[1:] {
		within = within.Intersection(r2.RectFromPoints(f.ring...))
	}
	return within
}

// roomToPass is the room, in metres, to go round an extent and to turn about beside it.
func (m *merger) roomToPass(extent r2.Rect) float64 {
	room := max(2, 0.05*max(extent.X.Length(), extent.Y.Length())) + m.scene.Body.Norm() + m.scene.Clearance.Norm()
	if m.planning != nil {
		room += 2 * m.steering.Radius()
	}
	return room
}

// outward rounds to a decimetre. Adding zero turns −0 into 0.
func outward(i r1.Interval) r1.Interval {
	return r1.Interval{Lo: min(i.Lo, math.Floor(i.Lo*10)/10) + 0, Hi: max(i.Hi, math.Ceil(i.Hi*10)/10) + 0}
}
