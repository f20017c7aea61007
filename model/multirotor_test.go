package model_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/model"
)

var multirotors = []string{"x500", "x500-indoor"}

func TestMultirotorEquationsAreNewtons(t *testing.T) {
	v, sys := load(t, "x500").Dynamics()
	if got := v.UnknownVariables(); !slices.Equal(got, []string{"mass", "wind_x", "wind_y", "error_x", "error_y", "error_z"}) {
		t.Fatal(got)
	}
	// Flying east at 5 m/s into a wind of 3, and sinking at 6, the airspeed is 10 m/s. The nose is 30° down.
	rates := v.Compile(v.Equations...).At([]float64{0, 0, 0, 5, 0, -6, 0, 0}, []float64{0, -math.Pi / 6, 20}, []float64{2, -3, 0, 0.1, 0.2, 0.3})
	for i, want := range []float64{5, 0, -6, (10 - 0.45*8 + 0.1) / 2, 0.1, (10*math.Sqrt(3)+0.45*6+0.3)/2 - 9.81} {
		if math.Abs(rates[i]-want) > 1e-9 {
			t.Errorf("%s changes at %g, not %g", v.States[i], rates[i], want)
		}
	}
	if m := sys.Multirotor; m.Wind != 4 || m.Masses.Lo != 1.96 || m.Masses.Hi != 2.17 || m.Mass != 2.064 || m.VerticalError <= m.LevelError {
		t.Errorf("the proof is given %+v", *m)
	}
}

func TestMultirotorDisturbancesInAnyGroups(t *testing.T) {
	text := strings.Replace(load(t, "x500").Source(), "{names: [wind_x, wind_y], norm: wind}", "{names: [wind_x], norm: 3}\n    - {names: [wind_y], norm: 4}", 1)
	m, err := model.Parse("two winds", []byte(text), nil)
	if err != nil {
		t.Fatal(err)
	}
	if _, sys := m.Dynamics(); !(sys.Multirotor.Wind >= 5 && sys.Multirotor.Wind < 5.001) {
		t.Errorf("winds of 3 and 4 m/s at right angles make %g", sys.Multirotor.Wind)
	}
}

func TestBadMultirotors(t *testing.T) {
	source := load(t, "x500").Source()
	for _, c := range []struct{ was, now, want string }{
		{"planner:", "states: [x]\nplanner:", "has its own states"},
		{"  mass: mass\n", "", "mass"},
		{"mass: mass", "mass: mass - 2", "must be from 0.001"},
		{"mass: mass", "mass: mass + wind_x", "depends on wind_x"},
		{"[0.25, 0.02]", "0.25", "reads like [0.25, 0.02]"},
		{"[0.25, 0.02]", "[0.25, -1]", "must be from 0"},
		{"rate_gain: 20", "rate_gain: 10*mass", "only a multirotor's mass and drag may have a range"},
		{"45*deg", "45", "must be from 0.01 to 1.396"},
		{"4*8.55", "8.55", "able to hover"},
		{"[x, y, z]", "[y, x, z]", "position: [x, y, z]"},
		{"  speed: speed\n  accel: accel\n  sink_rate: 1.5", "  accel: accel\n ", "with a speed"},
		{"[error_z]", "[eror_z]", `did you mean "error_z"`},
		{"rate: 50", "rate: 50\n  wind: 1", "through its drag"},
		{"wind: 4}", "wind: 4, wind_x: 1}", "used twice"},
	} {
		if !strings.Contains(source, c.was) {
			t.Fatalf("the x500 has no %q", c.was)
		}
		if _, err := model.Parse("bad", []byte(strings.Replace(source, c.was, c.now, 1)), nil); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %q: %v", c.now, err)
		}
	}
}
