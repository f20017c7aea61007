package synth_test

import (
	"bytes"
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/golang/geo/r1"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/synth"
	"github.com/tubeplan/tubeplan/tracker"
)

// edited replaces texts in another, each of which must be there.
func edited(t *testing.T, text string, edits ...string) []byte {
	t.Helper()
	for i := 0; i < len(edits); i += 2 {
		if !strings.Contains(text, edits[i]) {
			t.Fatalf("there is no %q to replace", edits[i])
		}
		text = strings.Replace(text, edits[i], edits[i+1], 1)
	}
	return []byte(text)
}

func contents(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// Each case uses k, which is 1 as written and may be from 0.5 to 2, in one place.
func TestARangeThatTheProofWouldNotCoverIsRefused(t *testing.T) {
	t.Parallel()
	rover, x500 := contents(t, "../examples/rover.yaml"), contents(t, "../model/builtin/x500-indoor.yaml")
	for _, c := range []struct{ source, was, now, want string }{
		{rover, "delay: 0.04", "delay: 0.04*k", "takes the delay to 0.08"},
		{rover, "delay: 0.04", "delay: 0.04/k", "takes the delay to 0.08"},
		{rover, "delay: 0.04", "delay: 0.04*twice/2", "takes the delay to 0.08"},
		{rover, "delay: 0.04", "delay: 0.04\n  wind: k - 1", "takes the wind to 1"},
		{rover, "rate: 50", "rate: 50*k", "takes the rate to 25"},
		{rover, "v: 0.03", "v: 0.03*k", "takes the noise on v to 0.06"},
		{rover, "norm: 0.05", "norm: 0.05*k", "takes the norm of slip_x and slip_y to 0.1"},
		{rover, "norm: 0.05", "norm: k - 1", "takes the norm of slip_x and slip_y to 1"},
		{rover, "0.18]", "0.18*k]", "the high end of the range of lag to 0.36"},
		{rover, "[0.13,", "[0.13*k,", "the low end of the range of lag to 0.065"},
		{rover, "lag: 0.15", "lag: 0.15*k", "takes lag out of its own range, to 0.075"},
		{rover, "speed: cruise", `speed: "cruise*min(k, 1)"`, "only the planner's speed"},
		{x500, "mass: 2.064", "mass: 1.064 + k", "takes mass out of its own range"},
		{rover, "cruise/radius", "k*cruise/radius", "only the planner's turn_rate"},
		{rover, "trim: {v: cruise}", "trim: {v: k}", "would change nothing"},
		{rover, "trim:", "feedforward: {v_cmd: k}\ntrim:", "would change nothing"},
		{rover, "name: rover", "name: unused", "would change nothing"},
		{x500, "norm: wind", "norm: wind*k", "takes the norm of wind_x and wind_y to 1"},
		{x500, "norm: 0.52", "norm: 0.52*k", "takes the norm of error_z to 1.04"},
		{x500, "vz: 0.03", "vz: 0.03*k", "takes the noise on vz to 0.06"},
		{x500, "accel: accel", "accel: accel*k", "only the planner's accel"},
		{x500, "smoothing: 1", "smoothing: k", "only the planner's smoothing"},
	} {
		text := edited(t, c.source, c.was, c.now, "constants: {", "constants: {k: 1, twice: 2*k, ", "ranges: {", "ranges: {k: [0.5, 2], ")
		m, err := model.Parse("edited", text, nil)
		if err != nil {
			t.Fatalf("with %s, the model does not open: %v", c.now, err)
		}
		if _, err := synth.Run(t.Context(), m, synth.Options{}); err == nil || !strings.Contains(err.Error(), "range of k") ||
			!strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: %v", c.now, err)
		}
	}
}

func TestAStoredBoundIsProvenOnlyIfItCoversItsRanges(t *testing.T) {
	t.Parallel()
	var file bytes.Buffer
	b, err := bounds.Load("x500-indoor")
	if err != nil || b.WriteJSON(&file) != nil {
		t.Fatal(err)
	}
	loaded := []string{"constants: {mass: 2.064", "constants: {payload: 0, mass: 2.064 + payload"}
	late := []string{"constants: {", "constants: {latency: 0.04, ", "delay: 0.04", "delay: latency"}
	for _, c := range []struct {
		ranges string
		edits  []string
		proven bool
	}{
		{`"wind": [0, 12]`, nil, false},
		{`"wind": [0, 0.5]`, nil, true},
		{`"speed": [1, 3]`, nil, false},
		{`"speed": [1, 2]`, nil, true},
		{`"payload": [0, 3]`, loaded, false},
		{`"payload": [0, 0.1]`, loaded, true},
		{`"latency": [0.02, 0.4]`, late, false},
		{`"latency": [0.02, 0.04]`, late, true},
		{`"latency": [0.02, 0.4]`, late[:2], true}, // which nothing depends on
		{`"wind": [0.5, 0.5]`, []string{"[1.96, 2.17]", "[0.95*mass, 1.05*mass]"}, true},
	} {
		text := edited(t, file.String(), append([]string{`"ranges": {`, `"ranges": {` + c.ranges + ","}, c.edits...)...)
		_, err := bounds.Parse("stored", text)
		refused := errors.Is(err, bounds.ErrNotProven) && strings.Contains(err.Error(), "is not covered")
		if c.proven && err != nil || !c.proven && !refused {
			t.Errorf("with %s: %v", c.ranges, err)
		}
	}
}

type hover struct{}

func (hover) At(float64) model.Reference { return model.Reference{} }
func (hover) Duration() float64          { return 0.1 }
func (hover) Breaks() []float64          { return nil }

func TestAFlightRefusesARangeThatWouldNotChangeIt(t *testing.T) {
	t.Parallel()
	b, err := bounds.Load("x500-indoor")
	if err != nil {
		t.Fatal(err)
	}
	opts := tracker.Covered(b)
	opts.Ranges["wind"] = r1.Interval{Hi: 12}
	scene := &scenarios.Scene{Model: b.ModelName()}
	if _, err := tracker.Fly(t.Context(), scene, b, hover{}, opts); err == nil || !strings.Contains(err.Error(), "range of wind") {
		t.Error(err)
	}
}
