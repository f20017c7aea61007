package angle

import (
	"math"
	"strconv"
)

// AsWritten formats a number of a model's file or of a flag as it was given there: one that was 1.5*deg as "1.5 deg".
// The number itself shows that, since only such a one is short in degrees and long in radians.
func AsWritten(x float64) string {
	if text, ok := short(x); ok {
		return text
	}
	if InDegrees(x) {
		return figures(Degrees(x)) + " deg"
	}
	return figures(x)
}

// InDegrees reports whether a number of radians was written in degrees, or in minutes of arc.
func InDegrees(x float64) bool {
	_, inRadians := short(x)
	_, inMinutes := short(60 * Degrees(x))
	return inMinutes && !inRadians
}

// short returns a number's text, if but for rounding it has at most seven figures.
func short(x float64) (string, bool) {
	text := strconv.FormatFloat(x, 'g', 7, 64)
	rounded, _ := strconv.ParseFloat(text, 64)
	return text, math.Abs(rounded-x) <= 1e-14*math.Abs(x)
}

// figures gives all those of a short number, and four of any other.
func figures(x float64) string {
	if text, ok := short(x); ok {
		return text
	}
	return strconv.FormatFloat(x, 'g', 4, 64)
}
