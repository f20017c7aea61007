package maps

import (
	"math"
	"regexp"
	"strconv"

	"github.com/tubeplan/tubeplan/maps/internal/units"
)

// clue is what a property or a column that is not read may be, going by its name.
type clue uint8

const (
	noClue clue = iota
	heightClue
	levelsClue
	radiusClue
	widthClue
	areaClue
	girthClue
	// placeClue is a second position, such as a box's far corner or a line's end, or a list of them.
	placeClue
	angleClue
	// lengthClue is a length of no known meaning, which may be a width or a height.
	lengthClue
)

// clues are tried in order on a name from tagKey. Each publisher has its own
// words, units and datums, so a clue only ever makes a solid larger, or stops an import.
var clues = []struct {
	clue    clue
	matches func(string) bool
}{
	// A part's underside, where a height came from, and the ground's own level.
	{noClue, regexp.MustCompile(`min_?height$|min_level$|underground|(^|_)(source|date|year|note|ref|method|accuracy)(_|$)|^(ground|base)_?(z|alt|elev)|(^|_)(z|alt|elev|elevation)_(ground|base)$`).MatchString},
	{heightClue, regexp.MustCompile(`height|hgt|h(oe|ö)he|hauteur|altura|altezza|hoogte|korkeus|h[øö][jy]de?|wysoko|výška|высот|高`).MatchString},
	{noClue, isLabel},
	{angleClue, regexp.MustCompile(`yaw|rotat|(^|_)angle|azimuth|orient|heading|quat|(^|_)(rot|rot[xyz]|rz|q[xyzw]|roll|pitch|tilt|psi|phi)(_|$)`).MatchString},
	{heightClue, regexp.MustCompile(`altitud|elevation|hmax|hmean|(^|_)(agl|amsl|msl|ht|h|z|z2|z1|zmax|maxz|hz|alt|elev|top|tall)(_|$)`).MatchString},
	{areaClue, regexp.MustCompile(`area|fl(ae|ä)che|superficie|surface|sqm|sqft|(^|_)m2$`).MatchString},
	{levelsClue, regexp.MustCompile(`floors|storeys?|stories|levels|[eé]tage|geschoss|stockwerk|pisos|plantas|piani|kerro|этаж`).MatchString},
	{radiusClue, regexp.MustCompile(`radi(us|i|o)(_|$)|radius|rayon|raggio|straal|buffer|half|semi_?(axis|major|minor)|extent|(^|_)(r|rad|r[xy]|h[xy]|range|reach)(_|$)`).MatchString},
	{widthClue, regexp.MustCompile(`size|dimension|width|length|diam|thick|span|crown|canopy|spread|rotor|footprint|scale|breite|l(ae|ä)nge|durchmesser|largeur|longueur|ancho|larghezza|(^|_)(w|l|dia|dims?|side|d[xy]|len)(_|$)`).MatchString},
	{placeClue, regexp.MustCompile(`bbox|bounds|boundary|vertices|polygon|outline|corners|coordinates|geom|(^|_)((min|max|end|to)_?(x|y|lat|lon|lng|latitude|longitude)|(x|y|lat|lon|lng|latitude|longitude)_?(min|max|end|to|[0-4]))(_|$)`).MatchString},
}

// isLabel matches the names of numbers that measure no solid.
var isLabel = regexp.MustCompile(`(^|_)(name|ref|[a-z]?id|objectid|no|nr|number|code|date|time|year|source|type|class|units?|uom|order|index|zoom|accuracy|confidence|admin|population)(_|$)`).MatchString

func clueOf(key string) clue {
	for _, c := range clues {
		if c.matches(key) {
			return c.clue
		}
	}
	return noClue
}

// ofTrunk matches the sizes of a tree's stem, which are often in centimetres and are within its crown.
var ofTrunk = regexp.MustCompile(`dbh|stamm|trunk|stem|stump|tronc|breast`).MatchString

// isReference matches a date, an address or a colour, whose numbers measure nothing.
var isReference = regexp.MustCompile(`^\d{4}[-/]\d\d[-/]\d\d|^\d\d?[./]\d\d?[./]\d{4}|://|^#|^\pL+\d`).MatchString

// mostIn returns the length that a text gives or, if it gives none, the largest
// of its numbers, as of "40x40x200" or "120 m AGL". A bare number is in a unit.
func mostIn(text string, unit float64) (most float64) {
	if text == "" || text[0] == '-' || isReference(text) {
		return 0
	}
	if r, ok := units.Length(text, unit); ok {
		return min(r.Metres, sky)
	}
	for _, digits := range number.FindAllString(text[:min(len(text), maxJoined)], -1) {
		x, _ := strconv.ParseFloat(digits, 64) // the pattern admits only a number
		most = max(most, x*unit)
	}
	return min(most, sky)
}

// maxLevels is more than any building has, so that a larger number is something else.
const maxLevels = 250

// radius returns how far from its position a solid reaches, if a clue's value is its size.
func (c clue) radius(value float64) float64 {
	switch c {
	case radiusClue:
		return value
	case widthClue, lengthClue:
		return value / 2
	case girthClue:
		return value / (2 * math.Pi)
	case areaClue:
		return math.Sqrt(value) // which holds a rectangle of up to 3.7 to 1
	}
	return 0
}

// top returns how tall a solid is, if a clue's value says so.
func (c clue) top(value, levelHeight float64) float64 {
	switch {
	case c == heightClue, c == lengthClue:
		return value
	case c == levelsClue && value > 0 && value <= maxLevels:
		return (math.Ceil(value) + 1) * levelHeight
	}
	return 0
}
