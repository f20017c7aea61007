package maps

import (
	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
	"github.com/tubeplan/tubeplan/maps/internal/format/raster"
	"github.com/tubeplan/tubeplan/scenarios"
)

// layer is what one file holds, before it has a place in the scene.
type layer struct {
	path, format string
	// read counts what the file holds, and placed the obstacles that came of it.
	// adrift counts the features that have no terrain to stand on.
	read, placed, adrift int
	features             []feature
	// geographic is set where positions are degrees, and not the scene's metres.
	geographic bool
	// ownHeights is set where z is the file's own, as a scan's is, and does not count
	// from the ground. No floor is assumed under such a layer.
	ownHeights bool
	// planar is set for a map with no heights at all. It makes a scene with no model planar.
	planar bool
	// spatial is set for a map whose solids a planar scene takes a slice of.
	spatial bool
	// flags are those that bear on this file, of the ones that only some formats take.
	flags []string
	// covers is the space that the file describes, free space included, where it
	// says. The default region is then this, with no room added above it.
	covers *collision.Box
	// build, where set, yields the solids that depend on the vehicle or the crop.
	build func(view) error
	// strays are a cloud's points that lie far from the rest. They do not count towards the region.
	strays []r3.Vector
	// clearance is how far from their true places the layer's solids may be, where they are not grown by that.
	clearance float64
	// draft is the setting of a file that is a problem and not only a map. Its
	// obstacles are among the features.
	draft *scenarios.Draft
	// raster is a terrain, whose cells are read once the crop is known.
	raster *raster.Raster
	// mission is nil in a file that can have none. ceiling, unless zero, limits the height above its home.
	mission *mission
	ceiling float64
	notes   notes
	// lacks says which of the properties that the options name no feature has.
	lacks []string
}

// view is what a reader may know of the scene that it builds solids for.
type view struct {
	planar bool
	// reach is all the ground that the vehicle can touch, or empty without a crop.
	reach r2.Rect
	// margin is how far from the region the vehicle can touch anything.
	margin float64
	// route and routeHeights hold the start and the goals, as far as they are known. start may be nil.
	route        r2.Rect
	routeHeights r1.Interval
	start        *r3.Vector
}

// add yields a solid in the scene's metres.
func (l *layer) add(name string, shape collision.Shape) {
	l.features = append(l.features, feature{name: name, shape: shape})
}

// The formats, as a summary names them.
const (
	formatGeoJSON   = "GeoJSON"
	formatOSM       = "OpenStreetMap"
	formatTable     = "table"
	formatDynobench = "Dynobench"
	formatPlan      = "QGroundControl"
	formatScene     = "scene"
)

type form uint8

const (
	fixed    form = iota // shape, in the scene's metres
	spot                 // shape, about the one point of rings
	area                 // rings are an outline and its holes
	wall                 // rings is one open line, of a width
	keptIn               // everything outside one ring
	keptNear             // everything outside shape, a cylinder about the one point
)

// feature is one solid. In a geographic layer, points of rings have the longitude as
// X and the latitude as Y.
type feature struct {
	name  string
	form  form
	rings [][]r2.Point
	shape collision.Shape
	width float64
	// z holds the heights of every form but fixed, and overrides shape's.
	z r1.Interval
	// datum is what the heights count from, where there is terrain.
	datum datum
	// water has no height, and so stops only a vehicle on the ground.
	water bool
}

// sky is the height, in metres, that a fence reaches above and below the ground.
const sky = 100_000

var everyHeight = r1.Interval{Lo: -sky, Hi: sky}

func latLon(p r2.Point) geodesy.LatLon { return geodesy.LatLon{Lat: p.Y, Lon: p.X} }

// maxFeatures bounds the memory for one file before it is cropped.
const maxFeatures = 3_000_000
