package features

import (
	"cmp"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/units"
	"github.com/tubeplan/tubeplan/maps/internal/clues"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
)

// unit returns the metres that a bare number under a key counts: by the key's
// ending, or by a key beside it such as radius_units.
func (t *tags) unit(key string) float64 {
	stem := strings.TrimSuffix(key, "_value") // of {"value": 1, "unit": "km"}
	for _, name := range []string{key[strings.LastIndexByte(key, '_')+1:], t.values[stem+"_unit"], t.values[stem+"_units"],
		t.values[stem+"_uom"]} {
		if unit, ok := units.Metres(name); ok {
			return unit
		}
	}
	if unit, ok := clues.JoinedUnit(key); ok {
		return unit
	}
	// This one may be meant for something else, and so only lengthens.
	unit, _ := units.Metres(cmp.Or(t.values["units"], t.values["unit"], t.values["uom"]))
	return max(unit, 1)
}

func (t *tags) length(key string) (float64, bool) {
	if t.values[key] == "" {
		return 0, false
	}
	r, ok := units.Length(t.values[key], t.unit(key))
	return min(r.Metres, geom.Sky), ok
}

// longest returns the longest length under the keys, in metres, or zero.
func (t *tags) longest(keys ...string) float64 {
	longest := 0.0
	for _, key := range keys {
		if length, ok := t.length(key); ok {
			longest = max(longest, length)
		}
	}
	return longest
}

// atLeastMetres is longest for a key that is not known, whose ending may not be its unit.
func (t *tags) atLeastMetres(key string) float64 {
	return clues.MostIn(t.values[key], max(1, t.unit(key)))
}
