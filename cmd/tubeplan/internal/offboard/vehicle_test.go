package offboard

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/model"
)

// edited matches the example quadrotor, after some replacements in its file.
func edited(t *testing.T, pairs ...string) (*vehicle, error) {
	t.Helper()
	text, err := os.ReadFile("../../../../examples/tilt8.yaml")
	if err != nil {
		t.Fatal(err)
	}
	m, err := model.Parse("edited", []byte(strings.NewReplacer(pairs...).Replace(string(text))), nil)
	if err != nil {
		t.Fatal(err)
	}
	return newVehicle(m)
}

func TestAModelMustSpeakTheAutopilotsTerms(t *testing.T) {
	for words, edit := range map[string][]string{
		"has the controls":        {"roll_c", "bank_c"},
		"the states":              {"vz", "climb"},
		"does not have the signs": {"sin(roll)", "sin(-roll)"},
	} {
		if _, err := edited(t, edit...); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%v: %v", edit, err)
		}
	}
}

func TestStatesGoByNameAndTheThrustByItsEquation(t *testing.T) {
	v, err := edited(t,
		"states: [x,", "trim: {thrust: mass*g}\nstates: [thrust, pitch_rate, x,", "controls: [roll_c, pitch_c, thrust_c]", "controls: [thrust_c, roll_c, pitch_c]",
		"thrust_c/mass", "thrust/mass", "  pitch: (pitch_c - pitch)/lag", "  pitch: pitch_rate\n  pitch_rate: 130*(pitch_c - pitch) - 20*pitch_rate\n  thrust: (thrust_c - thrust)/0.05")
	if err != nil {
		t.Fatal(err)
	}
	const weight = 2.064 * 9.81
	m := measurement{100, r3.Vector{X: 1, Y: 2, Z: 3}, r3.Vector{X: 4, Y: 5, Z: 6}, r3.Vector{X: 0.1, Y: 0.2}, r3.Vector{X: 7, Y: 8}}
	v.advance(m)
	v.command(100, []float64{weight, 0, 0})
	v.command(100.03, []float64{weight + 5, 0, 0})
	m.time = 100.08
	v.advance(m)
	if state := v.state(m); math.Abs(state[0]-weight-5*(1-1/math.E)) > 0.05 || !slices.Equal(state[1:], []float64{8, 1, 2, 3, 4, 5, 6, 0.1, 0.2}) {
		t.Errorf("the state is %v", state)
	}
	if roll, pitch, load := v.setpoint([]float64{2 * weight, 0.1, 0.2}); roll != 0.1 || pitch != 0.2 || math.Abs(load-2) > 1e-9 {
		t.Errorf("the setpoint is %g, %g, %g", roll, pitch, load)
	}
}
