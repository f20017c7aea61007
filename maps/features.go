package maps

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/collision"
)

// tagged makes solids of geometries in degrees that carry tags, as those of
// GeoJSON and of OpenStreetMap do.
type tagged struct {
	*layer
	opts    *Options
	tags    tags
	heights heights
	// Of the feature in hand: its name and nature, and its highest third coordinate.
	name     string
	nature   nature
	highestZ float64
	// sizeCandidate is a key like a size's that has widened a default.
	sizeCandidate string
	// sizeDoubt is one that is larger than a size which was given.
	sizeDoubt string
	// fault is the first size that could not be read.
	fault error
}

var (
	radiusKeys   = []string{"radius", "radius_m", "radius_km", "radius_ft", "radius_nm", "extent_radius"}
	diameterKeys = []string{"diameter_crown", "crown_diameter", "diameter_m", "width"}
	widthKeys    = []string{"width", "thickness", "est_width", "width_m", "width_ft"}
)

func newTagged(l *layer, opts *Options) *tagged {
	l.geographic = true
	return &tagged{layer: l, opts: opts, heights: newHeights(l, opts)}
}

// element reads the feature whose tags are in hand. Its geometry, of some kind,
// calls addPolygon, addLine or addPoint for each part.
func (g *tagged) element(name, kind string, geometry func()) error {
	g.read++
	g.name, g.highestZ, g.nature = name, 0, g.tags.nature(kind)
	if g.nature.skip != "" && !g.heights.stated(&g.tags) {
		g.notes.add(Skipped, g.name, g.nature.skip)
		return nil
	}
	first := len(g.features)
	geometry()
	switch {
	case len(g.features) > maxFeatures:
		return fmt.Errorf("more than the limit of %d shapes in a file", maxFeatures)
	case len(g.features) == first:
		g.notes.add(Skipped, g.name, "no geometry")
	case g.nature.water && !g.heights.stated(&g.tags):
		for i := range g.features[first:] {
			g.features[first+i].water = true
		}
	default:
		if rotor := g.tags.rotor(); rotor.radius > 0 && g.features[first].form != spot { // the outline is the tower's
			g.addCircle(extentInDegrees(g.features[first].rings).Center(), rotor.radius)
		}
		g.heights.assign(first, &g.tags, g.nature.class, g.highestZ)
	}
	if g.tags.has("tainted") {
		g.notes.add(Warning, g.name, "marked by the exporter as incomplete")
	}
	return g.fault
}

func (g *tagged) finish() error {
	if g.read == 0 {
		return fmt.Errorf("%s: there are no features; the export may have failed", g.path)
	}
	seen := g.tags.seen()
	g.heights.finish(seen)
	g.checkNamed("--radius-property", g.opts.RadiusProperty, seen)
	if g.sizeDoubt != "" {
		g.notes.add(Warning, "", fmt.Sprintf("the property %.40q may be a size, and a solid then wider than it is read; if it is a radius, give --radius-property", g.sizeDoubt))
	}
	if g.sizeCandidate != "" {
		g.notes.add(Warning, "", fmt.Sprintf("the property %.40q may be a size in metres, and is taken so where that is more than the default; give --radius-property or --default-radius", g.sizeCandidate))
	}
	return nil
}

func (g *tagged) addPolygon(rings [][]r2.Point) {
	if rings = slices.DeleteFunc(rings, func(ring []r2.Point) bool { return len(ring) == 0 }); len(rings) == 0 {
		return
	}
	for _, ring := range rings {
		if ring[0] != ring[len(ring)-1] {
			g.notes.add(Repaired, g.name, "open ring, closed")
		}
	}
	g.features = append(g.features, feature{name: g.name, form: area, rings: rings})
}

func isClosed(line []r2.Point) bool { return len(line) > 3 && line[0] == line[len(line)-1] }

func (g *tagged) addLine(line []r2.Point) {
	if len(line) == 0 {
		return
	}
	f := feature{name: g.name, form: wall, rings: [][]r2.Point{line}}
	if g.nature.building && len(line) > 2 || isClosed(line) && !g.nature.linear {
		f.form = area
		g.notes.add(Repaired, g.name, "outline given as a line, filled")
	} else {
		f.width = g.lineWidth()
		g.doubtSize(f.width/2, false)
	}
	g.features = append(g.features, f)
}

func (g *tagged) lineWidth() float64 {
	width := max(g.size(widthKeys...), 2*g.statedRadius())
	if round := g.osmDiameter(); round > cmp.Or(width, g.nature.width) {
		return round
	}
	if width == 0 {
		if width = 2 * g.widened(g.nature.width/2, false); width == g.nature.width {
			g.notes.add(Assumed, g.name, fmt.Sprintf("line with no width: a wall %v m thick", width))
		}
	}
	return width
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
			g.notes.add(Assumed, g.name, fmt.Sprintf("point with no size: a radius of %v m (--default-radius)", radius))
		}
	}
	g.doubtSize(radius, true)
	g.addCircle(p, radius)
}

// osmDiameter returns OpenStreetMap's diameter in metres, or zero. For a trunk, a pipe or a
// hydrant, a bare number is in millimetres.
func (g *tagged) osmDiameter() float64 {
	if !g.tags.osm || !g.tags.has("diameter") {
		return 0
	}
	if g.nature.class == plants || g.tags.is("man_made", "pipeline", "manhole", "utility_pole", "flagpole") || g.tags.has("emergency", "manhole", "pipeline") {
		return mostIn(g.tags.values["diameter"], 0.001)
	}
	return g.tags.atLeastMetres("diameter")
}

func (g *tagged) addCircle(p r2.Point, radius float64) {
	g.features = append(g.features, feature{name: g.name, form: spot, rings: [][]r2.Point{{p}}, shape: collision.Cylinder{Radius: tidy(radius)}})
}

func (g *tagged) statedRadius() float64 {
	if g.opts.RadiusProperty != "" {
		if radius := g.size(tagKey(g.opts.RadiusProperty)); radius > 0 {
			return radius
		}
	}
	return g.size(radiusKeys...)
}

// size is tags.longest for keys that must be understood. A radius of "3 blocks" is no reason for a thin post.
func (g *tagged) size(keys ...string) float64 {
	for _, key := range keys {
		text := g.tags.values[key]
		if _, ok := g.tags.length(key); ok || !hasDigit(text) || text[0] == '-' || g.opts.DefaultRadius != 0 {
			continue
		}
		if key == "width" || key == "est_width" { // free text on OpenStreetMap, where one slip should not stop a city
			g.notes.add(Warning, g.name, "width that is not a length: taken as unknown")
		} else if g.fault == nil {
			g.fault = fmt.Errorf("the %s, %.40q, is not a length; mend it, or give --default-radius", key, text)
		}
	}
	return g.tags.longest(keys...)
}

// sizeClue returns the greatest radius that a property may give, and its key. A line has a
// length and an area of its own, which say nothing of its width.
func (g *tagged) sizeClue(point bool, of func(key string) clue) (radius float64, from string) {
	for key := range g.tags.values {
		c := of(key)
		if c.radius(1) == 0 || !point && !acrossLine(key) || ofTrunk(key) || key == "diameter" && g.tags.osm {
			continue
		}
		if r := c.radius(g.tags.atLeastMetres(key)); r > radius || r == radius && key > from {
			radius, from = r, key
		}
	}
	return tidy(radius), from
}

// widened returns a default radius, or more if a property that is not read may be the size.
func (g *tagged) widened(radius float64, point bool) float64 {
	wider, key := g.sizeClue(point, g.tags.clue)
	if wider <= radius {
		return radius
	}
	g.sizeCandidate = max(g.sizeCandidate, key)
	g.notes.add(Assumed, g.name, "no size: as wide as another property may say")
	return wider
}

var isGirth = regexp.MustCompile(`circumference|circonf|umfang|girth|perimeter`).MatchString

// doubtSize warns of a property that is not read, and that may make a solid wider than it is read.
func (g *tagged) doubtSize(radius float64, point bool) {
	wider, key := g.sizeClue(point, func(key string) clue {
		read := slices.Contains(radiusKeys, key) || point && slices.Contains(diameterKeys, key) || !point && slices.Contains(widthKeys, key)
		switch c := g.tags.clue(key); {
		case read || key == tagKey(g.opts.RadiusProperty):
			return noClue
		case c == noClue && g.nature.class != plants && isGirth(key):
			return girthClue
		default:
			return c
		}
	})
	if wider > radius+0.001 {
		g.sizeDoubt = max(g.sizeDoubt, key)
	}
}
