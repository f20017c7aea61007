package autopilot

import (
	"math"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
)

func TestLoopIsItsEquation(t *testing.T) {
	for _, rateGain := range []float64{5, 20, 26, 26.000001, 300} { // ringing, near critical, and slow
		m, demand := &dynamics.Multirotor{AttitudeGain: 6.5, RateGain: rateGain}, r3.Vector{X: 1, Y: -2, Z: 3}
		start := Loop{Value: r3.Vector{X: 2}, Rate: r3.Vector{Y: 7, Z: -1}}
		stepped := start
		for range 300_000 {
			stepped.Rate = stepped.Rate.Add(demand.Sub(stepped.Value).Mul(6.5).Sub(stepped.Rate).Mul(rateGain * 1e-6))
			stepped.Value = stepped.Value.Add(stepped.Rate.Mul(1e-6))
		}
		if got := start.After(m, demand, 0.3); !(got.Value.Distance(stepped.Value) < 1e-4 && got.Rate.Distance(stepped.Rate) < 1e-3) {
			t.Errorf("at %g: %v, and %v by small steps", rateGain, got, stepped)
		}
		if got := start.After(m, demand, 1e3); !(got.Value.Distance(demand) < 1e-12) {
			t.Errorf("at %g it settles at %v", rateGain, got)
		}
	}
}

func TestCommandsHaveTheManualsSigns(t *testing.T) {
	// To go forwards and to the left, the nose and the left side go down.
	force := r3.Vector{X: 3, Y: 5, Z: 4}
	roll, pitch, thrust := Commands(force)
	if math.Abs(roll+math.Pi/4) > 1e-15 || math.Abs(pitch+math.Atan(0.75)) > 1e-15 || Force(roll, pitch, thrust).Distance(force) > 1e-14 {
		t.Error(roll, pitch, thrust)
	}
}
