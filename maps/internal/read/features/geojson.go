package features

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/maps/internal/advice"
	"github.com/tubeplan/tubeplan/maps/internal/clues"
	"github.com/tubeplan/tubeplan/maps/internal/format/wkt"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/option"
)

// geoJSON reads RFC 7946, and the older form that names its coordinate system.
type geoJSON struct{ *tagged }

// ReadGeoJSON reads a document, whose features may come one by one as items.
func ReadGeoJSON(l *layer.Layer, root document.Node, items iter.Seq[document.Node], opts *option.Set) error {
	l.Format = layer.FormatGeoJSON
	g := geoJSON{newTagged(l, opts)}
	if root.IsMapping() {
		g.object(root)
	}
	for item := range items {
		g.object(item)
	}
	if root.IsMapping() {
		g.checkWhole(root)
	}
	if err := root.Err(); err != nil {
		return err
	}
	return g.finish()
}

// object reads a collection, a feature or a bare geometry.
func (g *geoJSON) object(n document.Node) {
	f := n.Pick("type", "crs", "features", "geometry", "id", "place")
	g.checkCRS(f.Optional("crs"))
	switch kind := clues.Lower(f.Optional("type").Text()); {
	case kind == "featurecollection" || kind == "" && f.Optional("features").Present():
		for _, item := range f.Required("features").List() {
			g.object(item)
		}
	case kind == "feature" || kind == "" && f.Optional("geometry").Present():
		f.Require("geometry")
		g.feature(f.Optional("geometry"), f)
	case kind == "topology":
		n.Failf("this is TopoJSON; %s", advice.Convert(advice.TopologyToGeoJSON, g.Path))
	default:
		g.feature(n, f)
	}
}

func (g *geoJSON) feature(geometry document.Node, f document.Fields) {
	g.tags.reset()
	g.tags.readMembers(f.Node)
	id := ""
	if n := f.Optional("id"); n.IsScalar() {
		id = n.Text()
	}
	switch {
	case geometry.IsList():
		geometry.Failf("expected one geometry, found a list; if this is ED-269, ask its publisher for the same zones as ED-318")
	case !geometry.Present() && f.Optional("place").IsMapping():
		f.Failf(`the geometry is under "place", in another coordinate system, as JSON-FG has it; ask the server for plain GeoJSON`)
	}
	kind := geometryKind(geometry)
	layer.FailAt(f.Node, g.element(g.tags.identify(id, g.Read+1), kind, func() {
		g.geometry(geometry)
		if kind == "" || kind == "point" {
			layer.FailAt(f.Node, g.geometryAmongTags())
		}
	}))
}

// geometryAmongTags reads the well-known text that a table keeps among its
// columns, when it has been turned into points by its latitudes and longitudes.
func (g *geoJSON) geometryAmongTags() error {
	var keys []string
	for key, value := range g.tags.values {
		if wkt.Detect(value) {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	for _, key := range keys {
		shapes, err := wkt.Decode(g.tags.values[key])
		if extent := shapes.Extent(); err == nil && len(shapes.Polygons)+len(shapes.Lines) > 0 {
			err = geom.CheckDegrees(extent.Lo(), extent.Hi())
		}
		if err != nil {
			return fmt.Errorf("the property %.40q holds a geometry that cannot be read: %w", key, err)
		}
		for _, rings := range shapes.Polygons {
			g.addPolygon(rings)
		}
		for _, line := range shapes.Lines {
			g.addLine(line)
		}
	}
	return nil
}

// geometryKind returns a geometry's type in lower case, and without "multi".
func geometryKind(n document.Node) string {
	return strings.TrimPrefix(clues.Lower(n.Pick("type").Required("type").Text()), "multi")
}

func (g *geoJSON) geometry(n document.Node) {
	if !n.Present() {
		return
	}
	f := n.Pick("type", "crs", "coordinates", "geometries")
	g.checkCRS(f.Optional("crs"))
	kind, several := geometryKind(n), strings.HasPrefix(clues.Lower(f.Required("type").Text()), "multi")
	read, ok := map[string]func(document.Node){"point": g.point, "linestring": g.line, "polygon": g.polygon}[kind]
	switch {
	case kind == "geometrycollection":
		for _, part := range f.Required("geometries").List() {
			g.geometry(part)
		}
	case !ok:
		f.Required("type").Failf("%.40q is no type of GeoJSON", f.Required("type").Text())
	case several:
		for _, part := range f.Required("coordinates").List() {
			read(part)
		}
	default:
		read(f.Required("coordinates"))
	}
}

func (g *geoJSON) polygon(n document.Node) {
	var rings [][]r2.Point
	for _, item := range n.List() {
		rings = append(rings, g.positions(item))
	}
	g.addPolygon(rings)
}

func (g *geoJSON) line(n document.Node) { g.addLine(g.positions(n)) }

func (g *geoJSON) point(n document.Node) {
	if n.Len() > 0 {
		g.addPoint(g.position(n))
	}
}

func (g *geoJSON) positions(n document.Node) []r2.Point {
	items := n.List()
	points := make([]r2.Point, len(items))
	for i, item := range items {
		points[i] = g.position(item)
	}
	return points
}

func (g *geoJSON) position(n document.Node) r2.Point {
	var p [3]float64
	switch count := n.Len(); count {
	case 2:
		n.Tuple(p[:2])
	case 3, 4: // with z, and a measure; either may be null
		for i, item := range n.List()[:3] {
			if i < 2 || !item.IsNull() {
				p[i] = item.Number()
			}
		}
	default:
		n.Failf("expected a position, [longitude, latitude], found a list of %d", count)
	}
	g.highestZ = max(g.highestZ, p[2])
	switch lon, lat := math.Abs(p[0]), math.Abs(p[1]); {
	case lon <= 181 && lat <= 90: // a building on the antimeridian may pass 180°
	case lon <= 90 && lat <= 180:
		n.Failf("the latitude is %v; GeoJSON has the longitude first, and this may have the latitude first or "+
			"be in metres", p[1])
	default:
		n.Failf("(%.10g, %.10g) is not a longitude and latitude: these are projected coordinates, "+
			"and the file names no system; "+
			"with its EPSG code for CODE, %s", p[0], p[1], advice.Convert(advice.FromCode, g.Path))
	}
	return r2.Point{X: p[0], Y: p[1]}
}

// checkWhole warns of a download that a server cut short.
func (g *geoJSON) checkWhole(root document.Node) {
	const flag = "exceededTransferLimit"
	top := root.Pick(flag, "properties", "numberMatched", "totalFeatures")
	marks := []document.Node{top.Optional(flag)}
	if properties := top.Optional("properties"); properties.IsMapping() {
		marks = append(marks, properties.Pick(flag).Optional(flag))
	}
	more := func(key string) bool {
		n := top.Optional(key)
		return n.IsScalar() && n.Text() != "unknown" && n.Number() > float64(g.Read)
	}
	if slices.ContainsFunc(marks, document.Node.Bool) || more("numberMatched") || more("totalFeatures") {
		g.Notes.Add(note.Warning, "",
			"the server sent only some of its features; import every page, or the scene lacks obstacles")
	}
}
