package geometry

import (
	"math"
	"slices"

	"github.com/golang/geo/r3"
)

// Precision is how finely a file's numbers place a point. The zero value is exact.
type Precision struct {
	// Single marks the axes whose type is single precision.
	Single [3]bool
	// Digits is the most significant digits that a text gives any coordinate, and is zero in a binary file.
	Digits int
	// Exponent is set where a text writes a large coordinate with one, as 5.4036e+06.
	Exponent bool
	// Known is the rounding on each axis, where the format itself tells it, as a LAS file's scale does.
	Known r3.Vector
}

// fewestDigits is what C's printf and C++'s streams keep by default. A text that
// has fewer has only dropped its zeros.
const fewestDigits = 6

// Rounding returns how far from their true places some points may lie, on each axis and in the file's units.
//
// A number in single precision, or of a fixed count of digits, is coarser the further it
// is from zero: at a UTM northing, its steps are 0.5 m or 10 m. Such a number keeps its
// error when it is copied to a wider type, so the values are judged as well as their type.
func (p Precision) Rounding(points []r3.Vector) r3.Vector {
	var largest [3]float64
	for _, point := range points {
		for i, x := range axes(point) {
			largest[i] = max(largest[i], math.Abs(x))
		}
	}
	sample := Sample(points)
	wasSingle := p.wasSingle(sample)
	rounding := axes(p.Known)
	for i, x := range largest {
		if wasSingle || p.Single[i] && p.fitsSingle(sample, i) {
			rounding[i] += SingleStep(x) / 2
		}
		if step := p.decimalStep(x); p.Exponent || p.Digits >= fewestDigits && finerThan(sample, step) {
			rounding[i] += step / 2
		}
	}
	return r3.Vector{X: rounding[0], Y: rounding[1], Z: rounding[2]}
}

func axes(p r3.Vector) [3]float64 { return [3]float64{p.X, p.Y, p.Z} }

// SingleStep returns the gap between the numbers of single precision about x.
func SingleStep(x float64) float64 {
	if x == 0 {
		return 0
	}
	_, exponent := math.Frexp(x)
	return math.Ldexp(1, exponent-24)
}

// decimalStep returns the worth of the last digit that the text can have given x, or zero.
func (p Precision) decimalStep(x float64) float64 {
	if p.Digits == 0 || x == 0 {
		return 0
	}
	return math.Pow(10, math.Floor(math.Log10(math.Abs(x)))+1-float64(max(p.Digits, fewestDigits)))
}

// finerThan reports whether some coordinate has digits beyond a step. Where none has, the
// text gives all its numbers the same decimals, and loses nothing far from the origin.
func finerThan(points []r3.Vector, step float64) bool {
	return step > 0 && slices.ContainsFunc(points, func(p r3.Vector) bool {
		off := func(x float64) float64 { return math.Abs(math.Remainder(x, step)) }
		return max(off(p.X), off(p.Y), off(p.Z)) > step/100
	})
}

// writtenStep returns the gap between the numbers that the file can give a point on an axis, or zero.
// A text with fixed decimals gives each number those of its largest.
func (p Precision) writtenStep(q r3.Vector, axis int) float64 {
	return max(p.decimalStep(max(math.Abs(q.X), math.Abs(q.Y), math.Abs(q.Z))), 2*axes(p.Known)[axis])
}

// isSingle reports whether a coordinate may be a number of single precision, as the file writes one.
func (p Precision) isSingle(q r3.Vector, axis int) bool {
	x := axes(q)[axis]
	return math.Abs(x-float64(float32(x))) <= 0.51*p.writtenStep(q, axis)
}

// fitsSingle is false of a text that declares single precision, and holds more.
func (p Precision) fitsSingle(points []r3.Vector, axis int) bool {
	return !slices.ContainsFunc(points, func(q r3.Vector) bool { return !p.isSingle(q, axis) })
}

// wasSingle reports whether points have passed through single precision: all fit it, and some
// by no accident, since they are no round numbers and have the digits to show a misfit.
//
// Where those digits are few, a grid at an odd offset may fit by chance. It repeats
// its fractions, so more of those must differ than a grid of quarters has.
func (p Precision) wasSingle(points []r3.Vector) bool {
	const enoughValues, enoughFractions, round = 3, 5, 1.0 / 8
	values, fractions := map[float64]bool{}, map[float64]bool{}
	for _, q := range points {
		for i, x := range axes(q) {
			if !p.isSingle(q, i) {
				return false
			}
			single, step := float64(float32(x)), p.writtenStep(q, i)
			if math.Remainder(single, round) == 0 || SingleStep(x) <= 2*step {
				continue
			}
			fractions[single-math.Floor(single)] = true
			if SingleStep(x) > 8*step && p.Known == (r3.Vector{}) {
				values[x] = true
			}
		}
	}
	return len(values) >= enoughValues || len(fractions) >= enoughFractions
}
