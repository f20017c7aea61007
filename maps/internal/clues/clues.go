// Package clues tells from its name what a property or a column may be.
package clues

import (
	"math"
	"regexp"
	"strconv"

	"github.com/tubeplan/tubeplan/internal/files/units"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
)

// Clue is what a property or a column that is not read may be, going by its name.
type Clue uint8

// The clues.
const (
	None Clue = iota
	Height
	Levels
	Radius
	Width
	Area
	Girth
	// Place is a second position, such as a box's far corner or a line's end, or a list of them.
	Place
	Angle
	// Length is a length of no known meaning, which may be a width or a height.
	Length
)

// The first two match the words that mean a size, whatever else a name holds.
var (
	radiusWord = regexp.MustCompile(`radius|rayon|raggio|straal|promie[nń]|polom[eě]r|säde|yarıçap|радиус|радіус|半径|半徑|반경|` +
		`semi_?(width|diam)|(^|_)(raio|radie)(_|$)`)
	widthWord = regexp.MustCompile(`width|diameter|di[aáàâ]m|durchmesser|[sś]rednica|pr[uů]m[eě]r|halkaisija|átmérő|` +
		`д[иі]аметр|διάμετρ|直径|直徑|직경|지름|breite|breedte|bredd|leveys|largeur|largura|ancho([^r]|$)|anchura|larghezza|szeroko|` +
		`šířka|ширина|幅|宽|寬`)
	hintsAtRadius = regexp.MustCompile(`radi(i|o)(_|$)|buffer|half|semi_?(axis|major|minor)|extent|(^|_)(r|rad|r[xy]|h[xy]|range|reach)(_|$)`).MatchString
	mayBeWidth    = regexp.MustCompile(`^[dø](_m|_ft)?$`).MatchString
	mayBeRadius   = regexp.MustCompile(`stand_?off|setback|keep_?out|clearance`).MatchString
)

// isRadius is true of half_width and buffer_width too.
func isRadius(key string) bool {
	return radiusWord.MatchString(key) || widthWord.MatchString(key) && hintsAtRadius(key)
}

// OfSize returns Radius or Width if a name from Key has a word for one, though Of may take it for something else.
func OfSize(key string) Clue {
	switch {
	case isRadius(key), mayBeRadius(key):
		return Radius
	case widthWord.MatchString(key), mayBeWidth(key):
		return Width
	}
	return None
}

// JoinedUnit returns the metres in the unit that follows a word for a size with no mark, as in radiusKm.
func JoinedUnit(key string) (metres float64, ok bool) {
	for _, word := range []*regexp.Regexp{radiusWord, widthWord} {
		if at := word.FindStringIndex(key); at != nil {
			return units.Metres(key[at[1]:])
		}
	}
	return 0, false
}

// patterns are tried in order on a name from Key. Each publisher has its own
// words, units and datums, so a clue only ever makes a solid larger, or stops an import.
var patterns = []struct {
	clue    Clue
	matches func(string) bool
}{
	// A part's underside, where a height came from, and the ground's own level.
	{None, regexp.MustCompile(`min_?height$|min_level$|underground|(^|_)(source|date|year|note|ref|method|accuracy)(_|$)|^(ground|base)_?(z|alt|elev)|(^|_)(z|alt|elev|elevation)_(ground|base)$`).MatchString},
	{Height, regexp.MustCompile(`height|hgt|h(oe|ö)he|hauteur|altura|altezza|hoogte|korkeus|h[øö][jy]de?|wysoko|výška|высот|高`).MatchString},
	{None, IsLabel},
	{Radius, isRadius},
	{Width, widthWord.MatchString},
	{Angle, regexp.MustCompile(`yaw|rotat|(^|_)angle|azimuth|orient|heading|quat|(^|_)(rot|rot[xyz]|rz|q[xyzw]|roll|pitch|tilt|psi|phi)(_|$)`).MatchString},
	{Height, regexp.MustCompile(`altitud|elevation|hmax|hmean|(^|_)(agl|amsl|msl|ht|h|z|z2|z1|zmax|maxz|hz|alt|elev|top|tall)(_|$)`).MatchString},
	{Area, regexp.MustCompile(`area|fl(ae|ä)che|superficie|surface|sqm|sqft|(^|_)m2$`).MatchString},
	{Levels, regexp.MustCompile(`floors|storeys?|stories|levels|[eé]tage|geschoss|stockwerk|pisos|plantas|piani|kerro|этаж`).MatchString},
	{Radius, hintsAtRadius},
	{Width, regexp.MustCompile(`size|dimension|length|thick|span|crown|canopy|spread|rotor|footprint|scale|l(ae|ä)nge|longueur|(^|_)(w|l|dia|dims?|side|d[xy]|len)(_|$)`).MatchString},
	{Place, regexp.MustCompile(`bbox|bounds|boundary|vertices|polygon|outline|corners|coordinates|geom|(^|_)((min|max|end|to)_?(x|y|lat|lon|lng|latitude|longitude)|(x|y|lat|lon|lng|latitude|longitude)_?(min|max|end|to|[0-4]))(_|$)`).MatchString},
}

// IsLabel matches the names of numbers that measure no solid.
var IsLabel = regexp.MustCompile(`(^|_)(name|ref|[a-z]?id|objectid|no|nr|number|code|date|time|year|source|type|class|units?|uom|order|index|zoom|accuracy|confidence|admin|population)(_|$)`).MatchString

// Of returns the clue of a name from Key.
func Of(key string) Clue {
	for _, c := range patterns {
		if c.matches(key) {
			return c.clue
		}
	}
	return None
}

// OfTrunk matches the sizes of a tree's stem, which are often in centimetres and are within its crown.
var OfTrunk = regexp.MustCompile(`dbh|stamm|trunk|(^|_|tree)stem|stump|tronco?(_|$)|breast`).MatchString

// isReference matches a date, an address or a colour, whose numbers measure nothing.
var isReference = regexp.MustCompile(`^\d{4}[-/]\d\d[-/]\d\d|^\d\d?[./]\d\d?[./]\d{4}|://|^#|^\pL+\d`).MatchString

// MostIn returns the length that a text gives or, if it gives none, the largest
// of its numbers, as of "40x40x200" or "120 m AGL". A bare number is in a unit.
func MostIn(text string, unit float64) (most float64) {
	if text == "" || text[0] == '-' || isReference(text) {
		return 0
	}
	if r, ok := units.Length(text, unit); ok {
		return min(r.Metres, geom.Sky)
	}
	for _, digits := range Number.FindAllString(text[:min(len(text), MaxJoined)], -1) {
		x, _ := strconv.ParseFloat(digits, 64) // the pattern admits only a number
		most = max(most, x*unit)
	}
	return min(most, geom.Sky)
}

// MaxLevels is more than any building has, so that a larger number is something else.
const MaxLevels = 250

// Radius returns how far from its position a solid reaches, if a clue's value is its size.
func (c Clue) Radius(value float64) float64 {
	switch c {
	case Radius:
		return value
	case Width, Length:
		return value / 2
	case Girth:
		return value / (2 * math.Pi)
	case Area:
		return math.Sqrt(value) // which holds a rectangle of up to 3.7 to 1
	}
	return 0
}

// Top returns how tall a solid is, if a clue's value says so.
func (c Clue) Top(value, levelHeight float64) float64 {
	switch {
	case c == Height, c == Length:
		return value
	case c == Levels && value > 0 && value <= MaxLevels:
		return (math.Ceil(value) + 1) * levelHeight
	}
	return 0
}
