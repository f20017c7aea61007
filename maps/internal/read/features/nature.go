package features

import (
	"cmp"

	"github.com/tubeplan/tubeplan/maps/internal/layer"
)

// class groups the things whose heights are alike.
type class struct {
	noun string
	// height is the least default, in metres.
	height float64
}

var (
	structures = class{"structure", 50}
	barriers   = class{"barrier", 10}
	plants     = class{"tree or pole", layer.TreeHeight}
	towers     = class{"tower, mast, church or cable", 150}
	turbines   = class{"wind turbine", 300}
)

// Defaults for what has no size, in metres.
const (
	spanWidth      = 30 // of a bridge or a power line
	buildingRadius = 25
	rotorRadius    = 100
)

// nature is what a feature's OpenStreetMap tags say that it is. With no such
// tags it is a solid structure.
type nature struct {
	class class
	// skip says why it is no obstacle, unless it states a height.
	skip  string
	water bool
	// A building is filled even if it is given as a line, and a linear thing is not
	// even if its line is closed.
	building, linear bool
	// width and radius are the defaults for a line and a point.
	width, radius float64
}

func (t *tags) nature(geometry string) nature {
	n := nature{class: structures, width: layer.WallWidth, radius: layer.TreeRadius,
		building: t.has("building", "building_part")}
	if n.building {
		n.radius = buildingRadius
	}
	switch {
	case t.is("location", "underground"):
		n.skip = "underground"
	case t.is("power", "line", "minor_line") || t.has("aerialway") && !n.building:
		n.class, n.linear, n.width = towers, true, spanWidth
	case t.is("generator_source", "wind"), t.is("generator_method", "wind_turbine"), t.rotor().radius > 0:
		// A blade is shorter than its tower.
		n.class, n.radius = turbines, min(rotorRadius, cmp.Or(t.longest("height"), rotorRadius))
	case t.is("building", "church", "cathedral", "mosque", "minaret", "tower", "bell_tower", "skyscraper"),
		t.is("man_made", "tower", "mast", "chimney", "crane", "antenna", "communications_tower", "water_tower", "lighthouse"),
		t.is("power", "tower"):
		n.class, n.radius = towers, buildingRadius
	case n.building:
	case t.has("bridge"):
		n.linear, n.width = true, spanWidth
	case t.is("natural", "tree", "tree_row", "wood", "scrub"), t.is("landuse", "forest", "orchard"),
		t.is("highway", "street_lamp", "traffic_signals"), t.is("power", "pole"):
		n.class, n.width = plants, 2*layer.TreeRadius
	case t.has("man_made", "power", "historic"), t.is("waterway", "dam", "weir", "lock_gate"):
	case t.has("barrier"):
		n.class, n.linear, n.radius = barriers, !t.is("area", "yes"), 1
	case t.is("natural", "water", "wetland", "bay", "coastline"),
		t.is("waterway", "river", "riverbank", "stream", "canal", "ditch", "drain", "dock"):
		n.water = true
	case !t.osm && geometry != "linestring":
		// A city's own table of buildings may have a column named "landuse" or "place".
	case geometry == "point" && t.has("amenity", "shop", "office", "addr_housenumber"):
		n.skip = "point of interest, or an address"
	case t.has("highway", "railway", "route", "boundary", "place", "landuse", "entrance"),
		t.is("natural", "grassland", "heath", "sand", "beach"), t.is("aeroway", "runway", "taxiway", "apron", "helipad"),
		t.is("leisure", "park", "pitch", "garden"), t.is("amenity", "parking", "parking_space") &&
			!t.is("parking", "multi-storey"):
		n.skip = "on the ground by its tags, as a road, a land use or a boundary is"
	}
	return n
}
