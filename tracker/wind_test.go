package tracker

import (
	"math"
	"testing"
)

func TestAnOwnWindKeepsToTheAxesThatTheVehicleHas(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		kind   WindKind
		hasY   bool
		wanted [2]float64
	}{
		{Steady, true, [2]float64{0, 5}},
		{Steady, false, [2]float64{5, 0}},
		{Hostile, true, [2]float64{-3, 4}},
		{Hostile, false, [2]float64{-5, 0}},
	} {
		var x, y float64
		w := ownWind{windField: newWindField(Wind{Kind: c.kind, Speed: 5, Towards: math.Pi / 2}, 2), variables: [2]*float64{&x}}
		if c.hasY {
			w.variables[1] = &y
		}
		if w.blow(0, func() float64 { return 7 - 6*x + 8*y }); math.Hypot(x-c.wanted[0], y-c.wanted[1]) > 1e-12 {
			t.Errorf("%+v: the wind is (%g, %g)", c, x, y)
		}
	}
}
