package maps

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tubeplan/tubeplan/maps/internal/units"
)

var (
	hasDigit   = regexp.MustCompile(`\d`).MatchString
	acrossLine = regexp.MustCompile(`width|thick|diam|durchmesser|buffer|radius|breite|largeur|ancho|larghezza`).MatchString
	number     = regexp.MustCompile(`\d+(\.\d+)?`)
)

// levels returns the most levels that the keys may mean.
func (t *tags) levels(keys ...string) (most float64) {
	for _, key := range keys {
		if text := t.values[key]; text != "" {
			most = max(most, mostLevels(text))
		}
	}
	return most
}

// mostLevels reads a number of levels, or gives zero. "3,12" is a list, since
// levels are whole, and "4+1" and "G+12" are sums.
func mostLevels(text string) float64 {
	if x, err := strconv.ParseFloat(text, 64); err == nil {
		if !(x > 0) || math.IsInf(x, 0) {
			return 0
		}
		return math.Ceil(min(x, sky))
	}
	largest, sum := 0.0, 0.0
	for _, digits := range number.FindAllString(text, -1) {
		x, _ := strconv.ParseFloat(digits, 64) // the pattern admits only a number
		largest, sum = max(largest, x), sum+x
	}
	if strings.Contains(text, "+") && sum > 0 {
		largest = sum + 1
	}
	return math.Ceil(min(largest, sky))
}

// rotor is a wind turbine's, in metres. What is not given is zero.
type rotor struct{ hub, radius float64 }

// rotor reads the tags of OpenStreetMap, of Germany's register and of the US Wind
// Turbine Database. Blades with no size are as long as the hub's height lets them be.
func (t *tags) rotor() rotor {
	r := rotor{
		hub:    t.longest("height_hub", "hub_height", "hub_height_m", "hubheight", "nabenhoehe", "t_hh"),
		radius: max(t.longest("rotor_diameter", "rotor_diameter_m", "rotordiameter", "rotordurchmesser", "t_rd")/2, t.longest("rotor_radius")),
	}
	r.radius = cmp.Or(r.radius, r.hub)
	return r
}

// isLimit matches the keys that publishers of airspace give its top under.
var isLimit = regexp.MustCompile(`^(layer_(upper|lower)|upper_?(limit|alt|val|level|bound|ceiling)|(upper|ceiling)(_m|_ft)?$)`).MatchString

// zone is a volume of airspace. Its top is infinite where it has none that is understood.
type zone struct {
	top   float64
	datum datum
}

// zone reads the vertical layer of EUROCAE's ED-318, and reports whether the tags are airspace's.
func (t *tags) zone() (zone, bool) {
	if !t.limited {
		return zone{}, false
	}
	// The geoid is at most this far below the ellipsoid, in metres.
	const geoid = 110
	uom := lower(t.values["layer_uom"])
	unit, known := units.Metres(cmp.Or(uom, "m"))
	if !known { // parts may be in metres and parts in feet; a flight level moves with the weather
		unit, known = 1, !slices.ContainsFunc(strings.Split(uom, ";"), func(u string) bool { return u != "m" && u != "ft" })
	}
	upper, ok := units.Length(t.values["layer_upper"], unit)
	references := strings.Split(lower(t.values["layer_upperreference"]), ";")
	z := zone{min(upper.Metres, sky), aboveEither}
	switch {
	case !ok || !known || upper.Metres == 0:
		z.top = math.Inf(1)
	case slices.Contains(references, "wgs84"):
		z.top += geoid
	case slices.Equal(references, []string{"agl"}):
		z.datum = aboveGround
	case slices.Equal(references, []string{"amsl"}):
		z.datum = aboveSea
	}
	return z, true
}
