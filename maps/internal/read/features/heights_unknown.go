package features

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/maps/internal/clues"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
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
func (h *heights) hint(t *tags, kind clues.Clue, above float64) float64 {
	most := 0.0
	for key := range t.values {
		if t.clue(key) != kind || key == "roof_height" || key == "roof_levels" ||
			slices.Contains(heightKeys, key) || slices.Contains(h.named, key) || slices.Contains(h.levels, key) {
			continue
		}
		top := kind.Top(t.atLeastMetres(key), h.levelHeight)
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
			top = max(top, clues.Levels.Top(clues.MostLevels(text), h.levelHeight))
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

// checkNamed records an option's property that no feature has.
func checkNamed(l *layer.Layer, mention, name string, keys []string) {
	if key := clues.Key(name); name != "" && !slices.Contains(keys, key) {
		l.Lacks = append(l.Lacks,
			fmt.Sprintf("no feature has the property %q of %s%s", name, mention, document.DidYouMean(key, keys)))
	}
}

// finish gives what has no height the default of its class, or the height of
// the tallest of its class in the file if that is more.
func (h *heights) finish(keys []string) {
	checkNamed(h.Layer, "{{HeightProperty}}", h.opts.HeightProperty, keys)
	checkNamed(h.Layer, "{{LevelsProperty}}", h.opts.LevelsProperty, keys)
	for _, u := range h.unknown {
		height, atLeast := h.opts.DefaultHeight, 0.0
		if height == 0 {
			height, atLeast = max(u.class.height, h.tallest[u.class]), u.atLeast
		}
		name := h.Features[u.first].Name
		if atLeast > u.added+height {
			h.Notes.Add(note.Assumed, name, "no height: as tall as a third coordinate or another property may say")
		} else {
			h.Notes.Add(note.Assumed, name,
				fmt.Sprintf("%s with no height: %.6g m tall ({{DefaultHeight}})", u.class.noun, height))
		}
		h.raise(u.first, u.end, max(u.added+height, atLeast))
	}
	if key := h.candidates[clues.Height].key; key != "" {
		h.Notes.Add(note.Warning, "",
			fmt.Sprintf("the property %.40q may be the height; if so, give {{HeightProperty}} and {{HeightUnit}}", key))
	}
	if key := h.candidates[clues.Levels].key; key != "" {
		h.Notes.Add(note.Warning, "",
			fmt.Sprintf("the property %.40q may be the number of levels; if so, give {{LevelsProperty}}", key))
	}
}
