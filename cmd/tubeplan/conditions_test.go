package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

const roverBound, lawn = "../../bounds/testdata/version2.json", "../../examples/lawn.yaml"

func TestConditionsAreShownWhereverABoundIsDescribed(t *testing.T) {
	t.Parallel()
	for _, args := range [][]string{{"inspect", roverBound}, {"verify", roverBound}, {"export", roverBound}, {"fly", lawn, "--bound", roverBound, "--conditions", "worst"}} {
		got := expect(t, exitDone, args...)
		mustContain(t, got.stdout, "slip_x, slip_y up to 0.05", "50 Hz", "0.04 s late", "theta up to 1 deg", "lag from 0.13 to 0.18")
		if got.stderr != "" {
			t.Errorf("%v warns: %s", args, got.stderr)
		}
		if args[0] != "export" {
			mustContain(t, strings.Join(strings.Fields(expect(t, exitDone, append(args, "--json")...).stdout), ""),
				`"delay":0.04`, `"v":0.03`, `"lag":[0.13,0.18]`, `"names":["slip_x","slip_y"]`)
		}
	}
}

func TestFlagsOverrideAModelsConditions(t *testing.T) {
	t.Parallel()
	bound := filepath.Join(t.TempDir(), "bound.json")
	got := expect(t, exitDone, "synth", "../../examples/rover.yaml", "--rate", "0", "--delay", "0", "--noise", "theta=2*deg,v=0", "--range", "lag=0.14:0.16", "--bandwidth", "5", "-o", bound)
	mustContain(t, got.stdout, "control continuous", "x, y up to 0.02; theta, omega up to 2 deg", "lag from 0.14 to 0.16")
	mustContain(t, got.stderr, "not for hardware: it is proven only for continuous control, no delay;")
	mustContain(t, expect(t, exitBadInput, "synth", "../../examples/rover.yaml", "--set", "lag=0.5", "-o", bound).stderr, "must hold the value 0.5")
	mustContain(t, expect(t, exitDone, "export", "car5").stderr, "not for hardware")
	for flag, want := range map[string]string{
		"--noise=heading=1": "not a state", "--noise=x=-1": "noise on x", "--delay=-1": "the delay", "--range=lag=1": "LOW:HIGH", "--range=lag=0:1": "can reach zero",
	} {
		mustContain(t, expect(t, exitBadInput, "synth", "../../examples/rover.yaml", flag, "-o", bound).stderr, want)
		mustContain(t, expect(t, exitBadInput, "fly", lawn, "--bound", roverBound, flag).stderr, want)
	}
}

func TestFlyWarnsOfWhatTheBoundDoesNotCover(t *testing.T) {
	t.Parallel()
	got := execute(t, "fly", lawn, "--bound", roverBound, "--delay", "0.05", "--noise", "x=0.03", "--range", "lag=0.1:0.2,cruise=0.9:1.1", "--disturbance", "2")
	mustContain(t, got.stderr, "delay of 0.05 s", "noise of 0.03 on x", "lag only from 0.13 to 0.18", "cruise to be known exactly", "2 times")
}

func TestServeTakesTheTimeOfAMeasurement(t *testing.T) {
	t.Parallel()
	requests := fmt.Sprintf(`{"op": "load", "scene": "forest"}
{"op": "load", "scene": %q, "bound": %q}
{"op": "plan"}
{"op": "step", "t": 0.04, "measured_at": 0, "state": [2, 3, 0, 1, 0]}
{"op": "step", "t": 0.07, "measured_at": 0, "state": [2, 3, 0, 1, 0]}
{"op": "step", "t": 0.08, "measured_at": 0.09, "state": [2, 3, 0, 1, 0]}
`, lawn, roverBound)
	var out, errs strings.Builder
	if code := run(t.Context(), []string{"serve"}, strings.NewReader(requests), &out, &errs); code != exitDone {
		t.Fatalf("exit %d: %s", code, errs.String())
	}
	type reply struct {
		Status, Caution, Warning, Error string
		Delay, V                        float64
		Overdue                         bool
	}
	var r []reply
	for line := range strings.Lines(out.String()) {
		r = append(r, reply{})
		if err := json.Unmarshal([]byte(line), &r[len(r)-1]); err != nil {
			t.Fatal(err)
		}
	}
	if len(r) != 6 || !strings.Contains(r[0].Caution, "not for hardware") || r[1].Caution != "" || r[1].Delay != 0.04 ||
		r[3].Status != "inside" || r[3].Warning != "" ||
		r[4].Status != "late" || r[4].V != r[3].V || !r[4].Overdue || !strings.Contains(r[4].Warning, "0.07 s old") || !strings.Contains(r[5].Error, "future") {
		t.Errorf("%+v", r)
	}
}
