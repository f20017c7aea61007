package maps

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/document"
)

// unknownHeight is a run of features that waits for the file's tallest.
type unknownHeight struct {
	first, end int
	class      class
	// Its tags add so much below or above it, and a hint puts its top at least this high.
	added, atLeast float64
}

// candidate is the property of some kind that has said most of a height, without being read as one.
type candidate struct {
	key string
	top float64
}

// hint returns the most that the other properties of one kind may say of the height, if
// that is above some. A length is read as metres, which makes a number of feet too tall and never too low.
func (h *heights) hint(t *tags, kind clue, above float64) float64 {
	most := 0.0
	for key := range t.values {
		if t.clue(key) != kind || key == "roof_height" || key == "roof_levels" ||
			slices.Contains(heightKeys, key) || slices.Contains(h.named, key) || slices.Contains(h.levels, key) {
			continue
		}
		top := kind.top(t.atLeastMetres(key), h.levelHeight)
		if top <= above || isHeadroom(key, top) || t.osm && strings.HasPrefix(key, "maxheight") {
			continue
		}
		if best := h.candidates[kind]; top > best.top || top == best.top && key > best.key {
			h.candidates[kind] = candidate{key, top}
		}
		most = max(most, top)
	}
	return most
}

var ofLevels = regexp.MustCompile(`(?i)stor|floor|level`).MatchString

// misread returns the most that a height which is no length may mean, as "120 m AGL" and "12 storeys" do.
func (h *heights) misread(t *tags) (top float64) {
	for _, key := range slices.Concat(h.named, heightKeys) {
		if text := t.values[key]; ofLevels(text) {
			top = max(top, levelsClue.top(mostLevels(text), h.levelHeight))
		} else if text != "" {
			top = max(top, t.atLeastMetres(key))
		}
	}
	return top
}

// isHeadroom is true of OpenStreetMap's limit for the traffic under something.
func isHeadroom(key string, value float64) bool {
	const tallestTraffic = 20 // m, with room for a number of feet
	return strings.HasPrefix(key, "maxheight") && value <= tallestTraffic
}

// checkNamed records a flag's property that no feature has.
func (l *layer) checkNamed(flag, name string, keys []string) {
	if key := tagKey(name); name != "" && !slices.Contains(keys, key) {
		l.lacks = append(l.lacks, fmt.Sprintf("no feature has the property %q of %s%s", name, flag, document.DidYouMean(key, keys)))
	}
}

// finish gives what has no height the default of its class, or the height of
// the tallest of its class in the file if that is more.
func (h *heights) finish(keys []string) {
	h.checkNamed("--height-property", h.opts.HeightProperty, keys)
	h.checkNamed("--levels-property", h.opts.LevelsProperty, keys)
	for _, u := range h.unknown {
		height, atLeast := h.opts.DefaultHeight, 0.0
		if height == 0 {
			height, atLeast = max(u.class.height, h.tallest[u.class]), u.atLeast
		}
		name := h.features[u.first].name
		if atLeast > u.added+height {
			h.notes.add(Assumed, name, "no height: as tall as a third coordinate or another property may say")
		} else {
			h.notes.add(Assumed, name, fmt.Sprintf("%s with no height: %.6g m tall (--default-height)", u.class.noun, height))
		}
		h.raise(u.first, u.end, max(u.added+height, atLeast))
	}
	if key := h.candidates[heightClue].key; key != "" {
		h.notes.add(Warning, "", fmt.Sprintf("the property %.40q may be the height; if so, give --height-property and --height-unit", key))
	}
	if key := h.candidates[levelsClue].key; key != "" {
		h.notes.add(Warning, "", fmt.Sprintf("the property %.40q may be the number of levels; if so, give --levels-property", key))
	}
}
