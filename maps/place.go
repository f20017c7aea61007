package maps

import (
	"fmt"
	"path/filepath"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/maps/internal/footprint"
)

const (
	// cropMargin is how far beyond a crop, in metres, obstacles are kept, besides
	// the body and the clearance. The bound is not known yet; the widest published one reaches 5.6 m.
	cropMargin = 50
	// maxBend is how far, in metres, an edge may be from its course in degrees.
	maxBend = 0.002
	// These two are a little over what a scene's file holds, and end the work early.
	maxObstacles = document.MaxObstacles
	maxPoints    = 4_000_000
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
		if l.build != nil {
			if err := l.build(m.view()); err != nil {
				return err
			}
		}
		for _, f := range l.features {
			if err := m.place(l, f); err != nil {
				return fmt.Errorf("%s: %s: %w", l.path, f.name, err)
			}
			if len(m.scene.Obstacles) > maxObstacles || m.survey.points > maxPoints {
				return fmt.Errorf("%s: more than the limit of %d obstacles or %d points in a scene; %s", l.path, maxObstacles, maxPoints, cropAdvice)
			}
		}
		if l.adrift > 0 && l.placed == 0 && m.survey.crop.IsEmpty() {
			return fmt.Errorf("%s: all of it lies off the terrain; the two may be in different coordinates (--origin, --terrain-crs)", l.path)
		}
		l.features = nil
		if l.covers != nil {
			extent, z := bounds(*l.covers)
			m.survey.extent, m.survey.covered = m.survey.extent.Union(extent), m.survey.covered.Union(z)
		}
	}
	return nil
}

func (m *merger) view() view {
	v := view{planar: m.scene.Planar, reach: m.survey.reach, margin: m.margin()}
	if v.route, v.routeHeights = m.routeBounds(); m.draft.HasStart {
		v.start = &m.scene.Start.Position
	}
	return v
}

func (m *merger) chooseCrop() error {
	m.survey = survey{crop: r2.EmptyRect(), reach: r2.EmptyRect(), extent: r2.EmptyRect(), heights: r1.EmptyInterval(), covered: r1.EmptyInterval()}
	crop := m.opts.Crop
	if !crop.given() {
		return nil
	}
	n := crop.Numbers
	for _, corner := range [][]float64{{n[0], n[1]}, {n[0], n[3]}, {n[2], n[1]}, {n[2], n[3]}} {
		p, err := m.locate(crop.flag("--crop"), Place{corner, crop.Geographic})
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

const beyondCrop = "too far from the crop to be touched"

func (m *merger) place(l *layer, f feature) error {
	if f.water && !m.scene.Planar {
		l.notes.add(Skipped, f.name, "water, which lies on the ground")
		return nil
	}
	if f.form == fixed {
		m.add(l, f, f.shape)
		return nil
	}
	inclusion := f.form == keptIn || f.form == keptNear
	if far := m.farthest(l, f.rings); far > maxRange {
		if inclusion || !m.surelyCropped(f) {
			return fmt.Errorf("it reaches %.0f km from the origin, and the limit is %d km; it may be misplaced, or in metres and not degrees; "+
				"otherwise %s", far/1000, maxRange/1000, cropAdvice)
		}
		l.notes.add(Skipped, f.name, beyondCrop)
		return nil
	}
	rings := make([][]r2.Point, len(f.rings))
	for i, ring := range f.rings {
		if rings[i] = ring; l.geographic {
			rings[i] = m.project(ring, f.form != wall)
		}
	}
	switch {
	case inclusion:
		return m.addFence(l, f, rings[0])
	case f.form == spot:
		m.add(l, f, stand(f.shape, rings[0][0], f.z))
	case f.form == wall:
		m.add(l, f, walls(rings[0], f.width, f.z)...)
	default:
		m.addArea(l, f, rings)
	}
	return nil
}

func (m *merger) addArea(l *layer, f feature, rings [][]r2.Point) {
	polygons, lines, repairs := footprint.Repair(rings)
	var shapes []collision.Shape
	for _, p := range polygons {
		shapes = append(shapes, collision.Prism{Outline: p.Outline, Holes: p.Holes, Z: f.z})
	}
	for _, line := range lines {
		shapes = append(shapes, walls(line, wallWidth, f.z)...)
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
			l.notes.add(Repaired, f.name, repair.text)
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
			outline[k] = roundPoint(p)
		}
		shapes = append(shapes, collision.Prism{Outline: outline, Z: z})
	}
	return shapes
}

// add puts those of a feature's shapes that the vehicle could touch into the
// scene, whole, and reports whether there were any.
func (m *merger) add(l *layer, f feature, shapes ...collision.Shape) bool {
	before, adrift := l.placed, false
	for _, shape := range shapes {
		if m.ground != nil && isField(f) {
			m.append(l, f.name, shape)
			continue
		}
		extent, _ := bounds(shape)
		if l.covers == nil {
			m.survey.extent = m.survey.extent.Union(extent)
		}
		cropped := !m.survey.reach.IsEmpty() && !m.survey.reach.Intersects(extent)
		shape, stands := m.standOnGround(l, f, shape)
		if _, z := bounds(shape); z != everyHeight && l.covers == nil {
			m.survey.heights = m.survey.heights.Union(z)
		}
		if adrift = adrift || !stands && !cropped; cropped || !stands {
			continue
		}
		if prism, ok := shape.(collision.Prism); ok {
			m.survey.points += len(prism.Outline)
		}
		m.append(l, f.name, shape)
	}
	switch {
	case adrift:
		l.adrift++
		l.notes.add(Warning, f.name, offTerrain)
	case l.placed == before:
		l.notes.add(Skipped, f.name, beyondCrop)
	}
	return l.placed > before
}

func (m *merger) append(l *layer, name string, shape collision.Shape) {
	if len(m.layers) > 1 && l.format != formatScene {
		name = filepath.Base(l.path) + ": " + name
	}
	l.placed++
	m.scene.Obstacles = append(m.scene.Obstacles, collision.Obstacle{Name: name, Shape: shape})
}
