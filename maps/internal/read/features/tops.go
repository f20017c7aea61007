package features

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/units"
	"github.com/tubeplan/tubeplan/maps/internal/clues"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
)

// levels returns the most levels that the keys may mean.
func (t *tags) levels(keys ...string) (most float64) {
	for _, key := range keys {
		if text := t.values[key]; text != "" {
			most = max(most, clues.MostLevels(text))
		}
	}
	return most
}

// rotor is a wind turbine's, in metres. What is not given is zero.
type rotor struct{ hub, radius float64 }

// rotor reads the tags of OpenStreetMap, of Germany's register and of the US Wind
// Turbine Database. Blades with no size are as long as the hub's height lets them be.
func (t *tags) rotor() rotor {
	r := rotor{
		hub: t.longest("height_hub", "hub_height", "hub_height_m", "hubheight", "nabenhoehe", "t_hh"),
		radius: max(t.longest("rotor_diameter", "rotor_diameter_m", "rotordiameter", "rotordurchmesser", "t_rd")/2,
			t.longest("rotor_radius")),
	}
	r.radius = cmp.Or(r.radius, r.hub)
	return r
}

// isLimit matches the keys that publishers of airspace give its top under.
var isLimit = regexp.MustCompile(`^(layer_(upper|lower)|upper_?(limit|alt|val|level|bound|ceiling)|(upper|ceiling)(_m|_ft)?$)`).MatchString

// zone is a volume of airspace. Its top is infinite where it has none that is understood.
type zone struct {
	top   float64
	datum geom.Datum
}

// zone reads the vertical layer of EUROCAE's ED-318, and reports whether the tags are airspace's.
func (t *tags) zone() (zone, bool) {
	if !t.limited {
		return zone{}, false
	}
	// The geoid is at most this far below the ellipsoid, in metres.
	const geoid = 110
	uom := clues.Lower(t.values["layer_uom"])
	unit, known := units.Metres(cmp.Or(uom, "m"))
	if !known { // parts may be in metres and parts in feet; a flight level moves with the weather
		unit, known = 1, !slices.ContainsFunc(strings.Split(uom, ";"), func(u string) bool { return u != "m" && u != "ft" })
	}
	upper, ok := units.Length(t.values["layer_upper"], unit)
	references := strings.Split(clues.Lower(t.values["layer_upperreference"]), ";")
	z := zone{min(upper.Metres, geom.Sky), geom.AboveEither}
	switch {
	case !ok || !known || upper.Metres == 0:
		z.top = math.Inf(1)
	case slices.Contains(references, "wgs84"):
		z.top += geoid
	case slices.Equal(references, []string{"agl"}):
		z.datum = geom.AboveGround
	case slices.Equal(references, []string{"amsl"}):
		z.datum = geom.AboveSea
	}
	return z, true
}
