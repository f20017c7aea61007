// Package angle has the trigonometry of the planner's inner loops.
package angle

import "math"

// step is a power of two, so that an angle splits exactly into whole steps and a rest.
const step = 1.0 / 32

// compass holds the sines and cosines of whole steps from −16 to 16 radians.
var compass = func() (table [1025]struct{ sin, cos float64 }) {
	for i := range table {
		table[i].sin, table[i].cos = math.Sincos(float64(i-len(table)/2) * step)
	}
	return table
}()

// Sincos is math.Sincos to a few units in the last place. It is some times
// quicker, as it has no branch that is hard to predict.
func Sincos(radians float64) (sin, cos float64) {
	if !(radians*radians <= 256) {
		return math.Sincos(radians)
	}
	i := int(radians/step + 512.5)
	x := radians - float64(i-512)*step
	// For |x| ≤ 1/64 the next terms of the series are below 1e-19.
	x2 := x * x
	x4 := x2 * x2
	cos = 1 - x2/2 + x4*(1.0/24-x2*(1.0/720))
	sin = x + x*(x4*(1.0/120-x2*(1.0/5040))-x2*(1.0/6))
	whole := compass[i]
	return whole.sin*cos + whole.cos*sin, whole.cos*cos - whole.sin*sin
}

// Degrees converts from radians, for a message.
func Degrees(radians float64) float64 { return radians * 180 / math.Pi }
