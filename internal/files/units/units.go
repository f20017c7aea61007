// Package units reads lengths as people write them in maps and tables.
//
// Where a text has two readings, as a range or "1,250" has, the longer one is
// returned and marked as doubtful. Nothing here returns NaN or infinity.
package units

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

const foot, inch = 0.3048, 0.0254

// Names lists one name of each unit, for messages.
const Names = "m, cm, mm, dm, km, ft, in, yd"

var metres = map[string]float64{
	"m": 1, "metre": 1, "metres": 1, "meter": 1, "meters": 1, "metros": 1, "mètres": 1, "м": 1,
	"cm": 0.01, "centimetres": 0.01, "centimeters": 0.01,
	"mm": 0.001, "millimetres": 0.001, "millimeters": 0.001,
	"dm": 0.1, "km": 1000, "kilometres": 1000, "kilometers": 1000,
	"nm": 1852, "nmi": 1852, "mi": 5280 * foot, "mile": 5280 * foot, "miles": 5280 * foot, // no map is in nanometres
	"ft": foot, "foot": foot, "feet": foot, "'": foot,
	"in": inch, "inch": inch, "inches": inch, `"`: inch,
	"yd": 3 * foot, "yards": 3 * foot,
}

// Metres returns the length of a unit, named in any letter case.
func Metres(unit string) (float64, bool) {
	length, ok := metres[strings.ToLower(strings.TrimSpace(unit))]
	return length, ok
}

// Reading is a length found in a text.
type Reading struct {
	Metres float64
	// Doubtful marks the longest of several readings.
	Doubtful bool
}

const longestText = 200

var (
	typeset = strings.NewReplacer("’’", `"`, "''", `"`, "′", "'", "’", "'", "″", `"`, "”", `"`, "–", "-", "\u00A0", " ", " to ", "-")
	about   = regexp.MustCompile(`^(~|≈|ca\.?|circa|approx\.?|about)\s*`)
	measure = regexp.MustCompile(`^(\d[\d.,]*|\.\d+)\s*(\pL+|'|")?\.?\s*(?:(\d+(?:\.\d+)?)\s*("|in|inch|inches)?)?$`)
	grouped = regexp.MustCompile(`^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
)

// Length reads a length that is not negative, such as 12, 12 m, 0,8, 40 ft or
// 7'4". A bare number is in the given unit, in metres. Of a list (10;12) or a
// range (10-12 ft) it returns the longest.
func Length(text string, unit float64) (Reading, bool) {
	text = strings.ToLower(strings.TrimSpace(text))
	if x, err := strconv.ParseFloat(text, 64); err == nil && !strings.ContainsAny(text, "x_") {
		return Reading{Metres: x * unit}, x >= 0 && !math.IsInf(x*unit, 0)
	}
	if len(text) > longestText {
		return Reading{}, false
	}
	text = typeset.Replace(strings.Replace(text, "'-", "'", 1)) // 7'-4" is no range
	parts := strings.Split(strings.ReplaceAll(text, "-", ";"), ";")
	best := Reading{Doubtful: len(parts) > 1}
	// From the end, since the unit of 10-12 ft is the unit of both.
	for i := len(parts) - 1; i >= 0; i-- {
		r, own, ok := single(about.ReplaceAllString(strings.TrimSpace(parts[i]), ""), unit)
		if !ok {
			return Reading{}, false
		}
		if !strings.Contains(text, ";") {
			unit = own
		}
		best = Reading{max(best.Metres, r.Metres), best.Doubtful || r.Doubtful}
	}
	return best, true
}

// single reads one number with its unit, which it returns too.
func single(text string, unit float64) (r Reading, own float64, ok bool) {
	parts := measure.FindStringSubmatch(text)
	if parts == nil {
		return r, 0, false
	}
	digits, name, inches := parts[1], parts[2], parts[3]
	if name != "" {
		if unit, ok = metres[name]; !ok {
			return r, 0, false
		}
	}
	if grouped.MatchString(digits) {
		r.Doubtful = !strings.Contains(digits, ".")
		digits = strings.ReplaceAll(digits, ",", "")
	}
	x, err := strconv.ParseFloat(strings.Replace(digits, ",", ".", 1), 64)
	r.Metres = x * unit
	if inches != "" {
		extra, _ := strconv.ParseFloat(inches, 64) // the pattern admits only a number
		r.Metres += extra * inch
	}
	return r, unit, err == nil && (inches == "" || name != "" && unit == foot)
}
