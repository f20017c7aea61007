package merge

import (
	"errors"
	"fmt"
	"math"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
)

const offTerrain = "off the terrain, or where it has no data: no plan goes there"

// standOnGround lifts a shape whose heights count from flat ground onto the
// terrain. It then reaches from the lowest ground under it to its height above the
// highest. It reports false where no ground is known.
func (m *merger) standOnGround(l *layer.Layer, f layer.Feature, shape collision.Shape) (collision.Shape, bool) {
	if m.ground == nil || l.OwnHeights || l.Draft != nil {
		return shape, true
	}
	extent, z := geom.Bounds(shape)
	if z == geom.EveryHeight {
		return shape, true
	}
	under := m.ground.Range(extent)
	if under.IsEmpty() {
		return nil, false
	}
	lifted := r1.Interval{Lo: under.Lo + z.Lo, Hi: under.Hi + z.Hi}
	switch f.Datum {
	case geom.AboveSea:
		lifted = r1.Interval{Lo: min(under.Lo, z.Hi), Hi: z.Hi}
	case geom.AboveEither:
		lifted = r1.Interval{Lo: min(lifted.Lo, max(z.Lo, under.Lo)), Hi: max(lifted.Hi, z.Hi)}
		l.Notes.Add(note.Assumed, f.Name, "z that may be an elevation or a height above the ground: solid by both readings")
	}
	lifted = r1.Interval{Lo: math.Floor(lifted.Lo*1000) / 1000, Hi: math.Ceil(lifted.Hi*1000) / 1000}
	switch s := shape.(type) {
	case collision.Cylinder:
		s.Z = lifted
		return s, true
	case collision.Prism:
		s.Z = lifted
		return s, true
	case collision.Box:
		return geom.Extrude(extent, lifted), true
	}
	return shape, true
}

// elevation returns the ground's z at a place: zero, where there is no terrain.
func (m *merger) elevation(what string, p r2.Point) (float64, error) {
	if m.ground == nil {
		return 0, nil
	}
	z := m.ground.At(p)
	switch e := m.ground.extent; {
	case !e.ContainsPoint(p):
		return 0, fmt.Errorf("%s lies off the terrain, at %s; the terrain reaches from %s to %s m",
			what, note.Tuple([]float64{p.X, p.Y}), note.Tuple([]float64{math.Ceil(e.X.Lo), math.Ceil(e.Y.Lo)}),
			note.Tuple([]float64{math.Floor(e.X.Hi), math.Floor(e.Y.Hi)}))
	case math.IsNaN(z):
		return 0, fmt.Errorf("%s lies where the terrain has no data, at %s", what, note.Tuple([]float64{p.X, p.Y}))
	}
	return math.Round(z*1000) / 1000, nil
}

// checkRouteHeights warns of a start or a goal that the ground or its band rules out.
func (m *merger) checkRouteHeights() {
	if m.ground == nil {
		return
	}
	check := func(what string, low, high r3.Vector) {
		at := geom.Flat(low.Add(high).Mul(0.5))
		ground, solid := m.ground.At(at), m.ground.field.HeightAt(at)
		band := m.ground.field.Grid().Band
		switch {
		case math.IsNaN(ground + solid):
			m.notes.Add(note.Warning, what, "place at the edge of the terrain's data, or beyond it: blocked")
		case high.Z < ground:
			m.notes.Add(note.Warning, fmt.Sprintf("%s, where the ground is at %.1f m", what, ground),
				"place under the ground: the Z of {{Start}} and {{Goals}} is an elevation, "+
					"and only that of {{Start in degrees}} and {{Goals in degrees}} counts from the ground")
		case high.Z <= solid:
			m.notes.Add(note.Warning, fmt.Sprintf("%s, which must be over %.1f m up", what, solid-ground),
				"place inside the terrain's solid, which on a slope is above its cells")
		case band != nil && (high.Z < solid+band.Low || low.Z > ground+band.High):
			m.notes.Add(note.Warning, fmt.Sprintf("%s, %.1f m up", what, high.Z-ground),
				"place outside the band of {{Above}}, or at its edge")
		}
	}
	if p := m.scene.Start.Position; m.draft.HasStart {
		check("the start", p, p)
	}
	for i, g := range m.goals() {
		check(fmt.Sprint("goal ", i+1), g.Min, g.Max)
	}
}

// overTerrain keeps a region on the terrain, and gives it heights to suit.
func (m *merger) overTerrain(region r2.Rect, heights r1.Interval) (r2.Rect, r1.Interval, error) {
	region = region.Intersection(r2.Rect{X: outward(m.ground.extent.X), Y: outward(m.ground.extent.Y)})
	under := m.ground.Range(region)
	if region.IsEmpty() || under.IsEmpty() {
		return region, heights, errors.New("the terrain has no data within the region")
	}
	_, route := m.routeBounds()
	switch above, altitude := m.opts.Above, m.opts.Altitude; {
	case altitude != nil && altitude.Hi < under.Lo:
		return region, heights, fmt.Errorf("with terrain, {{Altitude}} gives elevations, "+
			"and the ground is at %.0f m or more; for heights above the ground, give {{Above}}", math.Floor(under.Lo))
	case above != nil:
		heights = r1.Interval{Lo: under.Lo + above.Lo, Hi: under.Hi + above.Hi}.Union(route)
	case m.base == nil:
		if heights = under.AddPoint(under.Hi + openCeiling).Union(m.survey.covered); !route.IsEmpty() {
			heights = heights.AddPoint(route.Lo).AddPoint(route.Hi + headroom)
		}
		if solids := m.survey.heights; !solids.IsEmpty() {
			heights = heights.AddPoint(max(under.Lo, min(solids.Hi+headroom, geom.Sky/2)))
		}
	default:
		return region, heights, nil
	}
	return region, outward(heights), nil
}
