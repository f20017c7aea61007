package features

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/maps/internal/clues"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/note"
)

var (
	radiusKeys   = []string{"radius", "radius_m", "radius_km", "radius_ft", "radius_nm", "extent_radius"}
	diameterKeys = []string{"diameter_crown", "crown_diameter", "diameter_m", "width"}
	widthKeys    = []string{"width", "thickness", "est_width", "width_m", "width_ft"}
)

func (g *tagged) lineWidth() float64 {
	width := max(g.size(widthKeys...), 2*g.statedRadius())
	if round := g.osmDiameter(); round > cmp.Or(width, g.nature.width) {
		return round
	}
	if width == 0 {
		if width = 2 * g.widened(g.nature.width/2, false); width == g.nature.width {
			g.Notes.Add(note.Assumed, g.name, fmt.Sprintf("line with no width: a wall %v m thick", width))
		}
	}
	return width
}

// osmDiameter returns OpenStreetMap's diameter in metres, or zero. For a trunk, a pipe or a
// hydrant, a bare number is in millimetres.
func (g *tagged) osmDiameter() float64 {
	if !g.tags.osm || !g.tags.has("diameter") {
		return 0
	}
	if g.nature.class == plants || g.tags.is("man_made", "pipeline", "manhole", "utility_pole", "flagpole") ||
		g.tags.has("emergency", "manhole", "pipeline") {
		return clues.MostIn(g.tags.values["diameter"], 0.001)
	}
	return g.tags.atLeastMetres("diameter")
}

func (g *tagged) statedRadius() float64 {
	if g.opts.RadiusProperty != "" {
		if radius := g.size(clues.Key(g.opts.RadiusProperty)); radius > 0 {
			return radius
		}
	}
	return g.size(radiusKeys...)
}

// size is tags.longest for keys that must be understood. A radius of "3 blocks" is no reason for a thin post.
func (g *tagged) size(keys ...string) float64 {
	for _, key := range keys {
		text := g.tags.values[key]
		if _, ok := g.tags.length(key); ok || !clues.HasDigit(text) || text[0] == '-' || g.opts.DefaultRadius != 0 {
			continue
		}
		if key == "width" || key == "est_width" { // free text on OpenStreetMap, where one slip should not stop a city
			g.Notes.Add(note.Warning, g.name, "width that is not a length: taken as unknown")
		} else if g.fault == nil {
			g.fault = fmt.Errorf("the %s, %.40q, is not a length; mend it, or give {{DefaultRadius}}", key, text)
		}
	}
	return g.tags.longest(keys...)
}

// sizeClue returns the greatest radius that a property may give, and its key. A line has a
// length and an area of its own, which say nothing of its width.
func (g *tagged) sizeClue(point bool, of func(key string) clues.Clue) (radius float64, from string) {
	for key := range g.tags.values {
		c := of(key)
		if c.Radius(1) == 0 || !point && !acrossLine(key) || clues.OfTrunk(key) || key == "diameter" && g.tags.osm {
			continue
		}
		if r := c.Radius(g.tags.atLeastMetres(key)); r > radius || r == radius && key > from {
			radius, from = r, key
		}
	}
	return geom.Tidy(radius), from
}

// widened returns a default radius, or more if a property that is not read may be the size.
func (g *tagged) widened(radius float64, point bool) float64 {
	wider, key := g.sizeClue(point, g.tags.clue)
	if wider <= radius {
		return radius
	}
	g.sizeCandidates = including(g.sizeCandidates, key)
	g.Notes.Add(note.Assumed, g.name, "no size: as wide as another property may say")
	return wider
}

var isGirth = regexp.MustCompile(`circumference|circonf|umfang|girth|perimeter`).MatchString

// doubtSize warns of a property that is not read, and that may make a solid wider than it is read.
func (g *tagged) doubtSize(radius float64, point bool) {
	wider, key := g.sizeClue(point, func(key string) clues.Clue {
		read := slices.Contains(radiusKeys, key) || point && slices.Contains(diameterKeys, key) ||
			!point && slices.Contains(widthKeys, key)
		switch c := g.tags.clue(key); {
		case read || key == clues.Key(g.opts.RadiusProperty):
			return clues.None
		case c == clues.None && g.nature.class != plants && isGirth(key):
			return clues.Girth
		case c.Radius(1) == 0 && g.tags.longest(key) > 0:
			return clues.OfSize(key)
		default:
			return c
		}
	})
	if wider > radius+0.001 {
		g.sizeDoubts = including(g.sizeDoubts, key)
	}
}

// including adds a key to the few that are warned of.
func including(keys []string, key string) []string {
	const most = 10
	if len(keys) == most || slices.Contains(keys, key) {
		return keys
	}
	return append(keys, key)
}

func acrossLine(key string) bool {
	return clues.OfSize(key) != clues.None || strings.Contains(key, "thick") || strings.Contains(key, "buffer")
}
