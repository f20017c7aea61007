package merge

import (
	"fmt"
	"path/filepath"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/maps/internal/advice"
	"github.com/tubeplan/tubeplan/maps/internal/footprint"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/option"
)

const (
	// cropMargin is how far beyond a crop, in metres, obstacles are kept, besides
	// the body and the clearance. The bound is not known yet; the widest published one reaches 5.6 m.
	cropMargin = 50
	// maxBend is how far, in metres, an edge may be from its course in degrees.
	maxBend = 0.002
)

// survey is what the placing of the layers learns for the choice of a region.
type survey struct {
	// crop is the region on the ground, and reach what is kept; both are empty without a crop.
	crop, reach r2.Rect
	// extent and heights hold every obstacle but the fences' outsides, cropped or not.
	extent  r2.Rect
	heights r1.Interval
	// covered holds the heights that the layers describe, where they say.
	covered r1.Interval
	fences  []fence
	points  int
}

func (m *merger) placeLayers() error {
	for _, l := range m.layers {
		if l.Build != nil {
			if err := l.Build(m.view()); err != nil {
				return err
			}
		}
		for _, f := range l.Features {
			if err := m.place(l, f); err != nil {
				return fmt.Errorf("%s: %s: %w", l.Path, f.Name, err)
			}
			if len(m.scene.Obstacles) > layer.MaxObstacles || m.survey.points > layer.MaxPoints {
				return fmt.Errorf("%s: more than the limit of %d obstacles or %d points in a scene; %s", l.Path,
					layer.MaxObstacles, layer.MaxPoints, advice.Crop)
			}
		}
		if l.Adrift > 0 && l.Placed == 0 && m.survey.crop.IsEmpty() {
			return fmt.Errorf("%s: all of it lies off the terrain; the two may be in different coordinates ({{Origin}}, "+
				"{{TerrainCRS}})", l.Path)
		}
		l.Features = nil
		if l.Covers != nil {
			extent, z := geom.Bounds(*l.Covers)
			m.survey.extent, m.survey.covered = m.survey.extent.Union(extent), m.survey.covered.Union(z)
		}
	}
	return nil
}

func (m *merger) view() layer.View {
	v := layer.View{Planar: m.scene.Planar, Reach: m.survey.reach, Margin: m.margin()}
	if v.Route, v.RouteHeights = m.routeBounds(); m.draft.HasStart {
		v.Start = &m.scene.Start.Position
	}
	return v
}

func (m *merger) chooseCrop() error {
	m.survey = survey{crop: r2.EmptyRect(), reach: r2.EmptyRect(), extent: r2.EmptyRect(), heights: r1.EmptyInterval(),
		covered: r1.EmptyInterval()}
	crop := m.opts.Crop
	if !crop.Given() {
		return nil
	}
	n := crop.Numbers
	for _, corner := range [][]float64{{n[0], n[1]}, {n[0], n[3]}, {n[2], n[1]}, {n[2], n[3]}} {
		p, err := m.locate(crop.Mention("Crop"), option.Place{Numbers: corner, Geographic: crop.Geographic})
		if err != nil {
			return err
		}
		m.survey.crop = m.survey.crop.AddPoint(p)
	}
	m.survey.reach = m.survey.crop.ExpandedByMargin(m.margin())
	return nil
}

// margin is how far from the planned position the vehicle may touch anything.
func (m *merger) margin() float64 { return cropMargin + m.scene.Body.Norm() + m.scene.Clearance.Norm() }

func (m *merger) place(l *layer.Layer, f layer.Feature) error {
	if f.Water && !m.scene.Planar {
		l.Notes.Add(note.Skipped, f.Name, "water, which lies on the ground")
		return nil
	}
	if f.Form == layer.Fixed {
		m.add(l, f, f.Shape)
		return nil
	}
	inclusion := f.Form == layer.KeptIn || f.Form == layer.KeptNear
	if far := m.farthest(l, f.Rings); far > geom.MaxRange {
		if inclusion || !m.surelyCropped(f) {
			return fmt.Errorf("it reaches %.0f km from the origin, and the limit is %d km; "+
				"it may be misplaced, or in metres and not degrees; "+
				"otherwise %s", far/1000, geom.MaxRange/1000, advice.Crop)
		}
		l.Notes.Add(note.Skipped, f.Name, layer.BeyondCrop)
		return nil
	}
	rings := make([][]r2.Point, len(f.Rings))
	for i, ring := range f.Rings {
		if rings[i] = ring; l.Geographic {
			rings[i] = m.project(ring, f.Form != layer.Wall)
		}
	}
	switch {
	case inclusion:
		return m.addFence(l, f, rings[0])
	case f.Form == layer.Spot:
		m.add(l, f, geom.Stand(f.Shape, rings[0][0], f.Z))
	case f.Form == layer.Wall:
		m.add(l, f, walls(rings[0], f.Width, f.Z)...)
	default:
		m.addArea(l, f, rings)
	}
	return nil
}

func (m *merger) addArea(l *layer.Layer, f layer.Feature, rings [][]r2.Point) {
	polygons, lines, repairs := footprint.Repair(rings)
	var shapes []collision.Shape
	for _, p := range polygons {
		shapes = append(shapes, collision.Prism{Outline: p.Outline, Holes: p.Holes, Z: f.Z})
	}
	for _, line := range lines {
		shapes = append(shapes, walls(line, layer.WallWidth, f.Z)...)
	}
	if !m.add(l, f, shapes...) {
		return
	}
	for _, repair := range []struct {
		count int
		text  string
	}{
		{repairs.Tangled, "ring that crosses or retraces itself: its convex hull"},
		{repairs.Repeated, "ring given twice: kept once"},
		{repairs.Stray, "inner ring that is no proper hole: solid"},
		{len(lines), "ring with no area: a wall"},
	} {
		for range repair.count {
			l.Notes.Add(note.Repaired, f.Name, repair.text)
		}
	}
}

// walls returns a prism for each stretch of a line.
func walls(line []r2.Point, width float64, z r1.Interval) []collision.Shape {
	var shapes []collision.Shape
	for i, from := range line {
		to := line[min(i+1, len(line)-1)]
		if from == to && (shapes != nil || i < len(line)-1) {
			continue
		}
		outline := footprint.Wall(from, to, max(width, 0.01))
		for k, p := range outline {
			outline[k] = geom.RoundPoint(p)
		}
		shapes = append(shapes, collision.Prism{Outline: outline, Z: z})
	}
	return shapes
}

// add puts those of a feature's shapes that the vehicle could touch into the
// scene, whole, and reports whether there were any.
func (m *merger) add(l *layer.Layer, f layer.Feature, shapes ...collision.Shape) bool {
	before, adrift := l.Placed, false
	for _, shape := range shapes {
		if m.ground != nil && layer.IsField(f) {
			m.append(l, f.Name, shape)
			continue
		}
		extent, _ := geom.Bounds(shape)
		if l.Covers == nil {
			m.survey.extent = m.survey.extent.Union(extent)
		}
		cropped := !m.survey.reach.IsEmpty() && !m.survey.reach.Intersects(extent)
		shape, stands := m.standOnGround(l, f, shape)
		if _, z := geom.Bounds(shape); z != geom.EveryHeight && l.Covers == nil {
			m.survey.heights = m.survey.heights.Union(z)
		}
		if adrift = adrift || !stands && !cropped; cropped || !stands {
			continue
		}
		if prism, ok := shape.(collision.Prism); ok {
			m.survey.points += len(prism.Outline)
		}
		m.append(l, f.Name, shape)
	}
	switch {
	case adrift:
		l.Adrift++
		l.Notes.Add(note.Warning, f.Name, offTerrain)
	case l.Placed == before:
		l.Notes.Add(note.Skipped, f.Name, layer.BeyondCrop)
	}
	return l.Placed > before
}

func (m *merger) append(l *layer.Layer, name string, shape collision.Shape) {
	if len(m.layers) > 1 && l.Format != layer.FormatScene {
		name = filepath.Base(l.Path) + ": " + name
	}
	l.Placed++
	m.scene.Obstacles = append(m.scene.Obstacles, collision.Obstacle{Name: name, Shape: shape})
}
