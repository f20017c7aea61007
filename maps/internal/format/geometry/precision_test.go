package geometry

import (
	"math"
	"testing"

	"github.com/golang/geo/r3"
)

func TestSinglePrecisionShowsThroughFewDecimals(t *testing.T) {
	t.Parallel()
	for step, p := range map[float64]Precision{0.01: {Digits: 9}, 0.001: {Known: Uniform(0.0005)}} {
		for _, c := range []struct {
			offset, spacing float64
			single          bool
		}{{0.24, 0.1, true}, {0, 0.07, true}, {0.24, 0.1, false}, {0, 0.125, false}, {0, 1, false}, {0.031, 0.25, false}} {
			var points []r3.Vector
			for i := range 100 {
				x := 500000 + c.offset + float64(i)*c.spacing
				if c.single {
					x = float64(float32(x))
				}
				points = append(points, r3.Vector{X: math.Round(x/step) * step, Y: 5400000, Z: 100})
			}
			if got := p.Rounding(points); (got.Y >= 0.25) != c.single {
				t.Errorf("%+v in steps of %v is rounded by %v", c, step, got)
			}
		}
	}
}
