package maps

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/tubeplan/tubeplan/maps/internal/units"
)

const (
	// levelHeight is generous for homes and fair for offices. A stated height is
	// doubted only below leastLevelHeight a level.
	levelHeight      = 4
	leastLevelHeight = 3
)

var (
	heightKeys = []string{"height", "building_height", "est_height", "render_height", "height_m", "height_ft", "height_feet", "height_max", "height_agl", "agl", "tower_height"}
	// building_l is building:levels in the ten letters that a shapefile allows.
	levelKeys = []string{"building_levels", "levels", "building_l", "num_floors", "numfloors", "floors", "storeys", "stories"}
)

// heights finds the top of each feature in a layer.
type heights struct {
	*layer
	opts                   *Options
	named, levels          []string // the keys that are read
	levelHeight            float64
	tallest                map[class]float64
	unknown                []unknownHeight
	candidates             map[clue]candidate
	assumedLevels, doubted string // texts of notes
}

func newHeights(l *layer, opts *Options) heights {
	h := heights{layer: l, opts: opts, levels: levelKeys, levelHeight: cmp.Or(opts.LevelHeight, levelHeight), tallest: map[class]float64{}, candidates: map[clue]candidate{}}
	if opts.HeightProperty != "" {
		h.named = []string{tagKey(opts.HeightProperty)}
	}
	if opts.LevelsProperty != "" {
		h.levels = append([]string{tagKey(opts.LevelsProperty)}, levelKeys...)
	}
	h.assumedLevels = fmt.Sprintf("height from levels: %v m each, and a roof (--level-height)", h.levelHeight)
	h.doubted = fmt.Sprintf("height too low for its levels: the taller reading is used, %v m a level and a roof", h.levelHeight)
	return h
}

// stated reports whether the tags give a height or levels, or may do.
func (h *heights) stated(t *tags) bool {
	return t.has(h.named...) || t.has(heightKeys...) || t.has(h.levels...) || t.limited || h.hint(t, heightClue, 0) > 0
}

// assign gives the features from first on their height, or leaves it to finish.
func (h *heights) assign(first int, t *tags, c class, highestZ float64) {
	name := h.features[first].name
	top := h.height(t, name, h.named, h.opts.HeightUnit)
	if top == 0 && h.named != nil {
		top = h.height(t, name, heightKeys, "")
	} else if top == 0 {
		top = h.height(t, name, heightKeys, h.opts.HeightUnit)
	}
	if z, ok := t.zone(); ok && (top == 0 || h.named == nil && !math.IsInf(z.top, 1)) && (!math.IsInf(z.top, 1) || h.opts.DefaultHeight == 0) {
		h.assignZone(first, z, top)
		return
	}
	base, roof, rotor := t.longest("min_height", "building_min_height", "render_min_height", "base_height"), t.longest("roof_height"), t.rotor()
	if top > 0 && top <= base {
		top += base
		h.notes.add(Repaired, name, "height at or below min_height: counted from there")
	}
	if top > 0 && top < roof {
		top += roof
		h.notes.add(Repaired, name, "height below roof:height: the roof is added")
	}
	if rotor.hub > 0 || top > 0 && rotor.radius > 0 { // a height alone may be the hub's
		top = max(top, cmp.Or(rotor.hub, top)+rotor.radius)
		h.notes.add(Assumed, name, "wind turbine: the cylinder that its blades sweep, in any wind")
	}
	levels, skipped := t.levels(h.levels...), t.levels("building_min_level", "min_level", "min_floor")
	if levels > 0 && levels <= skipped {
		levels += skipped
		h.notes.add(Repaired, name, "levels at or below min_level: counted from there")
	}
	if base > 0 || skipped > 0 {
		h.notes.add(Assumed, name, "raised part: solid down to the ground")
	}
	base = max(base, skipped*h.levelHeight)
	roof = max(roof, t.levels("roof_levels")*h.levelHeight)

	byLevels := max(levels, skipped)*h.levelHeight + max(roof, h.levelHeight)
	switch {
	case top > 0 && top < max(levels, skipped)*min(leastLevelHeight, h.levelHeight):
		top = byLevels
		h.notes.add(Warning, name, h.doubted)
	case top > 0 && h.named == nil:
		const feet = 3.3 // in a metre: the same height in feet is no reason for a warning
		h.hint(t, heightClue, feet*top)
	case top > 0:
	case levels > 0 && c != towers && c != turbines:
		top = max(byLevels, base+max(roof, h.levelHeight), h.misread(t), h.hint(t, heightClue, 0))
		h.notes.add(Assumed, name, h.assumedLevels)
	default:
		atLeast := max(byLevels*min(levels, 1), h.misread(t), h.hint(t, heightClue, 0), h.hint(t, levelsClue, 0), highestZ)
		h.unknown = append(h.unknown, unknownHeight{first, len(h.features), c, base + roof + rotor.radius, atLeast})
		return
	}
	if highestZ != 0 {
		h.notes.add(Skipped, name, "third coordinate: the height is counted from the ground")
	}
	h.tallest[c] = max(h.tallest[c], top)
	h.raise(first, len(h.features), top)
}

// assignZone makes airspace solid from the ground up, whatever its lower limit and its hours.
func (h *heights) assignZone(first int, z zone, stated float64) {
	name := h.features[first].name
	switch {
	case math.IsInf(z.top, 1):
		h.notes.add(Warning, name, "airspace with no upper limit that is understood: solid at every height (--height-property, --default-height)")
	case z.datum == aboveGround:
		h.notes.add(Assumed, name, "airspace: solid from the ground to its upper limit, at all times")
	default:
		h.notes.add(Assumed, name, "airspace with a limit that may count from sea level: solid from the ground, which without terrain is taken to lie at sea level")
	}
	if stated > 0 && z.datum == aboveSea {
		z.datum = aboveEither
	}
	h.raise(first, len(h.features), max(z.top, stated))
	for i := first; i < len(h.features); i++ {
		if h.features[i].datum = z.datum; math.IsInf(z.top, 1) {
			h.features[i].z = everyHeight
		}
	}
}

func (h *heights) raise(first, end int, top float64) {
	for i := first; i < end; i++ {
		h.features[i].z.Hi = min(tidy(top), sky)
	}
}

// height returns the tallest reading of the keys, or zero. A bare number is in
// the unit that is named, or else the one that ends its key, or else metres.
func (h *heights) height(t *tags, name string, keys []string, unit string) float64 {
	top := 0.0
	for _, key := range keys {
		text := t.values[key]
		if text == "" {
			continue
		}
		scale, ok := units.Metres(cmp.Or(unit, key[strings.LastIndexByte(key, '_')+1:]))
		if !ok {
			scale = 1
		}
		r, ok := units.Length(text, scale)
		if !ok || r.Metres == 0 {
			h.notes.add(Warning, name, "height that is not a positive length: taken as unknown")
			continue
		}
		if r.Doubtful {
			h.notes.add(Assumed, name, "height with several readings: the tallest")
		}
		top = max(top, r.Metres)
	}
	return top
}
