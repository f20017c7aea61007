package features

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/maps/internal/clues"
	"github.com/tubeplan/tubeplan/maps/internal/format/osm"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/option"
	"github.com/tubeplan/tubeplan/maps/internal/source"
)

// IsOSM matches OpenStreetMap's XML.
func IsOSM(s *source.File) bool { return osm.Detect(s.Opening) }

// remarks are the keys that say nothing of what stands at a node.
var remarks = []string{"created_by", "source", "note", "fixme"}

// ReadOSM reads its nodes, ways and multipolygons.
func ReadOSM(l *layer.Layer, src *source.File, opts *option.Set) error {
	text, err := src.Text()
	if err != nil {
		return err
	}
	all, err := osm.Decode(bytes.NewReader(text), layer.MaxPoints)
	if err != nil {
		return fmt.Errorf("%s: %w", l.Path, err)
	}
	if all.Remark != "" {
		l.Notes.Add(note.Warning, "",
			"the server may have sent only some of its elements; it says: "+note.Printable(strings.TrimSpace(all.Remark)))
	}
	if b := all.Bounds; !opts.Crop.Given() && overhangs(&all) {
		l.Notes.Add(note.Warning, "", fmt.Sprintf("it is whole only within %v,%v,%v,%v, though some of its elements "+
			"reach farther; keep to that area with {{Crop in degrees}}", b.Y.Lo, b.X.Lo, b.Y.Hi, b.X.Hi))
	}
	l.Format = layer.FormatOSM
	g := newTagged(l, opts)
	for _, e := range all.Elements {
		kind, _, _ := strings.Cut(e.ID, "/")
		described := slices.ContainsFunc(e.Tags,
			func(tag [2]string) bool { return !slices.Contains(remarks, clues.Lower(tag[0])) })
		if !described && (kind == "node" || e.Member) {
			continue
		}
		if err := g.addElement(e, kind); err != nil {
			return fmt.Errorf("%s: %s: %w", l.Path, e.ID, err)
		}
	}
	return g.finish()
}

// overhangs reports whether any element leaves the area that a map says it is of. An export has the whole of each way that enters it.
func overhangs(m *osm.Map) bool {
	outside := func(p r2.Point) bool { return !m.Bounds.ContainsPoint(p) }
	return !m.Bounds.IsEmpty() && slices.ContainsFunc(m.Elements, func(e osm.Element) bool {
		return slices.ContainsFunc(e.Line, outside)
	})
}

func (g *tagged) addElement(e osm.Element, kind string) error {
	g.tags.reset()
	for _, tag := range e.Tags {
		g.tags.add(tag[0], tag[1])
	}
	name := g.tags.identify(e.ID, g.Read+1)
	if g.tags.osm = true; kind == "relation" && !g.tags.is("type", "multipolygon") {
		g.Read++
		g.Notes.Add(note.Skipped, name, "relation that is no multipolygon: its members are read by themselves")
		return nil
	}
	return g.element(name, map[string]string{"node": "point", "way": "linestring", "relation": "polygon"}[kind], func() {
		if e.Incomplete {
			g.Notes.Add(note.Warning, name, "element whose nodes or ways are not all in the file: drawn from those that are")
		}
		switch {
		case kind == "relation":
			g.addMultipolygon(e.Outer, e.Inner)
		case kind == "node" && e.Line != nil:
			g.addPoint(e.Line[0])
		case geom.IsClosed(e.Line) && !g.nature.linear:
			g.addPolygon([][]r2.Point{e.Line})
		default:
			g.addLine(e.Line)
		}
	})
}

// addMultipolygon gives each hole to the smallest outline whose extent holds it.
// A hole that is given to the wrong one is solid, as a stray ring is.
func (g *tagged) addMultipolygon(outer, inner [][]r2.Point) {
	const maxPairs = 10_000_000 // past this, the holes are filled
	polygons, extents := make([][][]r2.Point, len(outer)), make([]r2.Rect, len(outer))
	for i, ring := range outer {
		polygons[i], extents[i] = [][]r2.Point{ring}, r2.RectFromPoints(ring...)
	}
	for _, ring := range inner[:min(len(inner), maxPairs/max(1, len(outer)))] {
		own, best := r2.RectFromPoints(ring...), -1
		for i, extent := range extents {
			if geom.IsClosed(ring) && extent.Contains(own) && (best < 0 || extents[best].Contains(extent)) {
				best = i
			}
		}
		if best >= 0 {
			polygons[best] = append(polygons[best], ring)
		}
	}
	for _, rings := range polygons {
		g.addPolygon(rings)
	}
}
