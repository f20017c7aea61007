// Package features reads geometries in degrees that carry tags: GeoJSON and OpenStreetMap.
package features

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/option"
)

// tagged makes solids of geometries in degrees that carry tags, as those of
// GeoJSON and of OpenStreetMap do.
type tagged struct {
	*layer.Layer
	opts    *option.Set
	tags    tags
	heights heights
	// Of the feature in hand: its name and nature, and its highest third coordinate.
	name     string
	nature   nature
	highestZ float64
	// sizeCandidates are keys like a size's that have widened a default.
	sizeCandidates []string
	// sizeDoubts are those that are larger than a size which was given.
	sizeDoubts []string
	// fault is the first size that could not be read.
	fault error
}

func newTagged(l *layer.Layer, opts *option.Set) *tagged {
	l.Geographic = true
	return &tagged{Layer: l, opts: opts, heights: newHeights(l, opts)}
}

// element reads the feature whose tags are in hand. Its geometry, of some kind,
// calls addPolygon, addLine or addPoint for each part.
func (g *tagged) element(name, kind string, geometry func()) error {
	g.Read++
	g.name, g.highestZ, g.nature = name, 0, g.tags.nature(kind)
	if g.nature.skip != "" && !g.heights.stated(&g.tags) {
		g.Notes.Add(note.Skipped, g.name, g.nature.skip)
		return nil
	}
	first := len(g.Features)
	geometry()
	switch {
	case len(g.Features) > layer.MaxFeatures:
		return fmt.Errorf("more than the limit of %d shapes in a file", layer.MaxFeatures)
	case len(g.Features) == first:
		g.Notes.Add(note.Skipped, g.name, "no geometry")
	case g.nature.water && !g.heights.stated(&g.tags):
		for i := range g.Features[first:] {
			g.Features[first+i].Water = true
		}
	default:
		if rotor := g.tags.rotor(); rotor.radius > 0 && g.Features[first].Form != layer.Spot { // the outline is the tower's
			g.addCircle(geom.ExtentInDegrees(g.Features[first].Rings).Center(), rotor.radius)
		}
		g.heights.assign(first, &g.tags, g.nature.class, g.highestZ)
	}
	if g.tags.has("tainted") {
		g.Notes.Add(note.Warning, g.name, "marked by the exporter as incomplete")
	}
	return g.fault
}

func (g *tagged) finish() error {
	if g.Read == 0 {
		return fmt.Errorf("%s: there are no features; the export may have failed", g.Path)
	}
	seen := g.tags.seen()
	g.heights.finish(seen)
	checkNamed(g.Layer, "{{RadiusProperty}}", g.opts.RadiusProperty, seen)
	for _, key := range g.sizeDoubts {
		g.Notes.Add(note.Warning, "", fmt.Sprintf("the property %.40q may be a size, "+
			"and a solid then wider than it is read; if it is a radius, give {{RadiusProperty}}", key))
	}
	for _, key := range g.sizeCandidates {
		g.Notes.Add(note.Warning, "", fmt.Sprintf("the property %.40q may be a size in metres, "+
			"and is taken so where that is more than the default; give {{RadiusProperty}} or {{DefaultRadius}}", key))
	}
	return nil
}

func (g *tagged) addPolygon(rings [][]r2.Point) {
	if rings = slices.DeleteFunc(rings, func(ring []r2.Point) bool { return len(ring) == 0 }); len(rings) == 0 {
		return
	}
	for _, ring := range rings {
		if ring[0] != ring[len(ring)-1] {
			g.Notes.Add(note.Repaired, g.name, "open ring, closed")
		}
	}
	g.Features = append(g.Features, layer.Feature{Name: g.name, Form: layer.Area, Rings: rings})
}

func (g *tagged) addLine(line []r2.Point) {
	if len(line) == 0 {
		return
	}
	f := layer.Feature{Name: g.name, Form: layer.Wall, Rings: [][]r2.Point{line}}
	if g.nature.building && len(line) > 2 || geom.IsClosed(line) && !g.nature.linear {
		f.Form = layer.Area
		g.Notes.Add(note.Repaired, g.name, "outline given as a line, filled")
	} else {
		f.Width = g.lineWidth()
		g.doubtSize(f.Width/2, false)
	}
	g.Features = append(g.Features, f)
}

func (g *tagged) addPoint(p r2.Point) {
	radius := max(g.statedRadius(), g.size(diameterKeys...)/2, g.tags.rotor().radius)
	otherwise := cmp.Or(g.opts.DefaultRadius, g.nature.radius)
	if round := g.osmDiameter() / 2; round > cmp.Or(radius, otherwise) {
		radius = round
	}
	if radius == 0 {
		if radius = otherwise; g.opts.DefaultRadius == 0 {
			radius = g.widened(otherwise, true)
		}
		if radius == otherwise {
			g.Notes.Add(note.Assumed, g.name, fmt.Sprintf("point with no size: a radius of %v m ({{DefaultRadius}})", radius))
		}
	}
	g.doubtSize(radius, true)
	g.addCircle(p, radius)
}

func (g *tagged) addCircle(p r2.Point, radius float64) {
	g.Features = append(g.Features, layer.Feature{Name: g.name, Form: layer.Spot, Rings: [][]r2.Point{{p}},
		Shape: collision.Cylinder{Radius: geom.Tidy(radius)}})
}
