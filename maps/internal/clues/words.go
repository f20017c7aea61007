package clues

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/tubeplan/tubeplan/maps/internal/geom"
)

// Lower returns a word as it is compared.
func Lower(text string) string { return strings.ToLower(strings.TrimSpace(text)) }

// MaxJoined bounds a value that grows by repeats of its key.
const MaxJoined = 1000

// Key makes one key of building:levels, Building_Levels and building.levels.
func Key(key string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(key), IsMark), "_")
}

// IsMark is true of what parts the words of a name.
func IsMark(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

// HasDigit reports whether a text has one.
var HasDigit = regexp.MustCompile(`\d`).MatchString

// Number matches one with no sign.
var Number = regexp.MustCompile(`\d+(\.\d+)?`)

// MostLevels reads a number of levels, or gives zero. "3,12" is a list, since
// levels are whole, and "4+1" and "G+12" are sums.
func MostLevels(text string) float64 {
	if x, err := strconv.ParseFloat(text, 64); err == nil {
		if !(x > 0) || math.IsInf(x, 0) {
			return 0
		}
		return math.Ceil(min(x, geom.Sky))
	}
	largest, sum := 0.0, 0.0
	for _, digits := range Number.FindAllString(text, -1) {
		x, _ := strconv.ParseFloat(digits, 64) // the pattern admits only a number
		largest, sum = max(largest, x), sum+x
	}
	if strings.Contains(text, "+") && sum > 0 {
		largest = sum + 1
	}
	return math.Ceil(min(largest, geom.Sky))
}
