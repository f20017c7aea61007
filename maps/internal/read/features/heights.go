package features

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/units"
	"github.com/tubeplan/tubeplan/maps/internal/clues"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/option"
)

// leastLevelHeight is the metres a level below which a stated height is doubted.
const leastLevelHeight = 3

var (
	heightKeys = []string{"height", "building_height", "est_height", "render_height", "height_m", "height_ft",
		"height_feet", "height_max", "height_agl", "agl", "tower_height"}
	// building_l is building:levels in the ten letters that a shapefile allows.
	levelKeys = []string{"building_levels", "levels", "building_l", "num_floors", "numfloors", "floors", "storeys", "stories"}
)

// heights finds the top of each feature in a layer.
type heights struct {
	*layer.Layer
	opts                   *option.Set
	named, levels          []string // the keys that are read
	levelHeight            float64
	tallest                map[class]float64
	unknown                []unknownHeight
	candidates             map[clues.Clue]candidate
	assumedLevels, doubted string // texts of notes
}

func newHeights(l *layer.Layer, opts *option.Set) heights {
	h := heights{Layer: l, opts: opts, levels: levelKeys, levelHeight: cmp.Or(opts.LevelHeight, layer.LevelHeight),
		tallest: map[class]float64{}, candidates: map[clues.Clue]candidate{}}
	if opts.HeightProperty != "" {
		h.named = []string{clues.Key(opts.HeightProperty)}
	}
	if opts.LevelsProperty != "" {
		h.levels = append([]string{clues.Key(opts.LevelsProperty)}, levelKeys...)
	}
	h.assumedLevels = fmt.Sprintf("height from levels: %v m each, and a roof ({{LevelHeight}})", h.levelHeight)
	h.doubted = fmt.Sprintf("height too low for its levels: the taller reading is used, %v m a level and a roof", h.levelHeight)
	return h
}

// stated reports whether the tags give a height or levels, or may do.
func (h *heights) stated(t *tags) bool {
	return t.has(h.named...) || t.has(heightKeys...) || t.has(h.levels...) || t.limited || h.hint(t, clues.Height, 0) > 0
}

// assign gives the features from first on their height, or leaves it to finish.
func (h *heights) assign(first int, t *tags, c class, highestZ float64) {
	name := h.Features[first].Name
	top := h.height(t, name, h.named, h.opts.HeightUnit)
	if top == 0 && h.named != nil {
		top = h.height(t, name, heightKeys, 0)
	} else if top == 0 {
		top = h.height(t, name, heightKeys, h.opts.HeightUnit)
	}
	if z, ok := t.zone(); ok && (top == 0 || h.named == nil && !math.IsInf(z.top, 1)) &&
		(!math.IsInf(z.top, 1) || h.opts.DefaultHeight == 0) {
		h.assignZone(first, z, top)
		return
	}
	base, roof, rotor := t.longest("min_height", "building_min_height", "render_min_height", "base_height"),
		t.longest("roof_height"), t.rotor()
	if top > 0 && top <= base {
		top += base
		h.Notes.Add(note.Repaired, name, "height at or below min_height: counted from there")
	}
	if top > 0 && top < roof {
		top += roof
		h.Notes.Add(note.Repaired, name, "height below roof:height: the roof is added")
	}
	if rotor.hub > 0 || top > 0 && rotor.radius > 0 { // a height alone may be the hub's
		top = max(top, cmp.Or(rotor.hub, top)+rotor.radius)
		h.Notes.Add(note.Assumed, name, "wind turbine: the cylinder that its blades sweep, in any wind")
	}
	levels, skipped := t.levels(h.levels...), t.levels("building_min_level", "min_level", "min_floor")
	if levels > 0 && levels <= skipped {
		levels += skipped
		h.Notes.Add(note.Repaired, name, "levels at or below min_level: counted from there")
	}
	if base > 0 || skipped > 0 {
		h.Notes.Add(note.Assumed, name, "raised part: solid down to the ground")
	}
	base = max(base, skipped*h.levelHeight)
	roof = max(roof, t.levels("roof_levels")*h.levelHeight)

	byLevels := max(levels, skipped)*h.levelHeight + max(roof, h.levelHeight)
	switch {
	case top > 0 && top < max(levels, skipped)*min(leastLevelHeight, h.levelHeight):
		top = byLevels
		h.Notes.Add(note.Warning, name, h.doubted)
	case top > 0 && h.named == nil:
		const feet = 3.3 // in a metre: the same height in feet is no reason for a warning
		h.hint(t, clues.Height, feet*top)
	case top > 0:
	case levels > 0 && c != towers && c != turbines:
		top = max(byLevels, base+max(roof, h.levelHeight), h.misread(t), h.hint(t, clues.Height, 0))
		h.Notes.Add(note.Assumed, name, h.assumedLevels)
	default:
		atLeast := max(byLevels*min(levels, 1), h.misread(t), h.hint(t, clues.Height, 0), h.hint(t, clues.Levels, 0), highestZ)
		h.unknown = append(h.unknown, unknownHeight{first, len(h.Features), c, base + roof + rotor.radius, atLeast})
		return
	}
	if highestZ != 0 {
		h.Notes.Add(note.Skipped, name, "third coordinate: the height is counted from the ground")
	}
	h.tallest[c] = max(h.tallest[c], top)
	h.raise(first, len(h.Features), top)
}

// assignZone makes airspace solid from the ground up, whatever its lower limit and its hours.
func (h *heights) assignZone(first int, z zone, stated float64) {
	name := h.Features[first].Name
	switch {
	case math.IsInf(z.top, 1):
		h.Notes.Add(note.Warning, name,
			"airspace with no upper limit that is understood: solid at every height ({{HeightProperty}}, {{DefaultHeight}})")
	case z.datum == geom.AboveGround:
		h.Notes.Add(note.Assumed, name, "airspace: solid from the ground to its upper limit, at all times")
	default:
		h.Notes.Add(note.Assumed, name, "airspace with a limit that may count from sea level: solid from the ground, "+
			"which without terrain is taken to lie at sea level")
	}
	if stated > 0 && z.datum == geom.AboveSea {
		z.datum = geom.AboveEither
	}
	h.raise(first, len(h.Features), max(z.top, stated))
	for i := first; i < len(h.Features); i++ {
		if h.Features[i].Datum = z.datum; math.IsInf(z.top, 1) {
			h.Features[i].Z = geom.EveryHeight
		}
	}
}

func (h *heights) raise(first, end int, top float64) {
	for i := first; i < end; i++ {
		h.Features[i].Z.Hi = min(geom.Tidy(top), geom.Sky)
	}
}

// height returns the tallest reading of the keys, or zero. A bare number is in
// the unit that is given, or else the one that ends its key, or else metres.
func (h *heights) height(t *tags, name string, keys []string, unit float64) float64 {
	top := 0.0
	for _, key := range keys {
		text := t.values[key]
		if text == "" {
			continue
		}
		ending, _ := units.Metres(key[strings.LastIndexByte(key, '_')+1:])
		r, ok := units.Length(text, cmp.Or(unit, ending, 1))
		if !ok || r.Metres == 0 {
			h.Notes.Add(note.Warning, name, "height that is not a positive length: taken as unknown")
			continue
		}
		if r.Doubtful {
			h.Notes.Add(note.Assumed, name, "height with several readings: the tallest")
		}
		top = max(top, r.Metres)
	}
	return top
}
