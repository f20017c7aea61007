package synth_test

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/synth"
)

const unicycle = `
version: 1
name: unicycle
constants: {most: 0.2, radius: 2}
states: [x, y, theta]
controls: [v, omega]
equations: {x: v*cos(theta), y: v*sin(theta), theta: omega}
planner: {model: dubins-car, position: [x, y], heading: theta, speed: 1, turn_rate: 1/radius}
trim: {v: 1}
control_limits: [0.95 <= v <= 1.05, -most <= omega <= most]
state_limits: [-0.5 <= theta_r <= 0.5]
`

func mustFail(t *testing.T, text string, set map[string]float64, wants ...string) *synth.Failure {
	t.Helper()
	m, err := model.Parse("vehicle.yaml", []byte(text), set)
	if err != nil {
		t.Fatal(err)
	}
	b, err := synth.Run(t.Context(), m, synth.Options{Degree: 4})
	failure := new(synth.Failure)
	if b != nil || !errors.As(err, &failure) {
		t.Fatalf("the error is %v", err)
	}
	for _, want := range wants {
		if !strings.Contains(err.Error(), want) {
			t.Errorf("%q is missing from: %v", want, err)
		}
	}
	return failure
}

func TestAPlannerThatCanGetAwayIsShownTo(t *testing.T) {
	t.Parallel()
	if f := mustFail(t, unicycle, nil, "no bound exists", "theta at 0.5 a second", "more than 0.2"); !f.Impossible {
		t.Errorf("%+v", f)
	}
	const diver = `
version: 2
name: diver
states: [x, z, vx, vz]
controls: [vx_sp, vz_sp]
equations: {x: vx, z: vz, vx: 2*(vx_sp - vx), vz: 4*(vz_sp - vz)}
planner: {model: double-integrator, position: [x, z], velocity: [vx, vz], accel: 2, speed: 2.5, upright: true}
control_limits: [-12 <= vx_sp <= 12, -1.5 <= vz_sp <= 3]
`
	if f := mustFail(t, diver, nil, "no bound exists", "z at -2.5 a second", "more than -1.5"); !f.Impossible {
		t.Errorf("%+v", f)
	}
}

func TestWhatIsSuggestedSucceeds(t *testing.T) {
	t.Parallel()
	set := map[string]float64{"most": 0.51}
	f := mustFail(t, unicycle, set, "no bound was found", "what would succeed: a bound is proven to hold for a turn radius of")
	if f.Impossible || !f.Proven {
		t.Errorf("%+v", f)
	}
	var err error
	if set["radius"], err = strconv.ParseFloat(regexp.MustCompile(`radius of ([.0-9]+) m`).FindStringSubmatch(f.Advice[0])[1], 64); err != nil {
		t.Fatal(err)
	}
	m, err := model.Parse("unicycle.yaml", []byte(unicycle), set)
	if err == nil {
		_, err = synth.Run(t.Context(), m, synth.Options{Degree: 4})
	}
	if err != nil || set["radius"] > 4 {
		t.Errorf("with a radius of %g m: %v", set["radius"], err)
	}
}
