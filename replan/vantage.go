package replan

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/model"
)

// mostVantages is how many are tried on the way to one goal, before the vehicle holds.
const mostVantages = 8

// vantage returns a place from which to look back at another. A sensor with a narrow view sees the top and
// the bottom of a gap only from some way off. It is at the end of a long, level, free line, and differs from try to try.
func (f *field) vantage(from r3.Vector, try int) (best r3.Vector) {
	const directions, goldenAngle, radii = 16, 2.399963229728653, 5
	best, longest := from, 0.0
	for k := range directions {
		sin, cos := math.Sincos(goldenAngle * float64(try*directions+k))
		line := steer.Piece{Start: model.Reference{Position: from, Velocity: r3.Vector{X: cos, Y: sin}}, Duration: radii * f.hull.Radius}
		length, _ := f.span(&line)
		for length > 0 && math.IsInf(f.Weight(line.At(length).Position), 1) {
			length -= f.cell
		}
		if length > 1.3*longest { // an earlier direction is good enough unless it is much shorter
			best, longest = line.At(length).Position, length
		}
	}
	return best
}
