// Package mujoco_test has the referee, in referee/, fly the real program's plans on the plant in plant/.
package mujoco_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	"github.com/tubeplan/tubeplan/scenarios"
)

var long = flag.Bool("long", false, "fly 1,000 seeded scenes, across Manhattan, and over the link")

func flights(quick, all int) int {
	if *long {
		return all
	}
	return quick
}

// verdict is the referee's account of one flight.
type verdict struct {
	Trial            struct{ Seed int }
	Faults, Contacts []string
	Share            []float64
	Seconds, V       float64
}

// run returns a program's output and exit code, and fails the test unless that is 0 or 1.
func run(t *testing.T, program string, args ...string) (output string, code int) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	text, err := cmd.CombinedOutput()
	if exit := new(exec.ExitError); err != nil && (!errors.As(err, &exit) || exit.ExitCode() != 1) {
		t.Fatalf("%s: %v\n%s", cmd, err, text)
	}
	return string(text), cmd.ProcessState.ExitCode()
}

func succeed(t *testing.T, program string, args ...string) {
	t.Helper()
	if output, code := run(t, program, args...); code != 0 {
		t.Fatalf("%s %v failed:\n%s", program, args, output)
	}
}

// program is the path of tubeplan.
type program string

// fly returns the referee's verdicts, and the folder of its logs.
func (p program) fly(t *testing.T, flags ...string) (verdicts []verdict, logs string) {
	t.Helper()
	logs = t.TempDir()
	output, code := run(t, "node", append([]string{"referee/main.js", "--tubeplan", string(p), "--out", logs}, flags...)...)
	t.Log("\n" + output)
	data, err := os.ReadFile(filepath.Join(logs, "verdicts.json"))
	if err == nil {
		err = json.Unmarshal(data, &verdicts)
	}
	if err != nil || len(verdicts) == 0 {
		t.Fatalf("there are no verdicts: %v", err)
	}
	if faulty := slices.ContainsFunc(verdicts, func(v verdict) bool { return len(v.Faults) > 0 }); faulty != (code == 1) {
		t.Fatalf("the referee's exit code, %d, does not match its verdicts", code)
	}
	return verdicts, logs
}

func TestPlantAndConditions(t *testing.T) {
	sharedtest.MuJoCo(t)
	succeed(t, "node", "--test", "plant/plant.test.js", "referee/conditions.test.js", "referee/nearby.test.js")
}

func TestReferee(t *testing.T) {
	sharedtest.MuJoCo(t)
	p := program(filepath.Join(t.TempDir(), "tubeplan"))
	succeed(t, "go", "build", "-o", string(p), "../../../cmd/tubeplan")
	for _, c := range []struct{ vehicle, scene string }{{"x500", "stand"}, {"x500-indoor", "office"}} {
		t.Run(c.vehicle, func(t *testing.T) {
			t.Run("seeded", func(t *testing.T) { p.keepsThePromise(t, c.vehicle, flights(5, 500)) })
			t.Run(c.scene, func(t *testing.T) {
				p.keepsThePromise(t, c.vehicle, flights(1, 20), "--scene", builtIn(t, c.scene))
			})
			t.Run("signed delay", func(t *testing.T) { p.keepsThePromise(t, c.vehicle, flights(2, 40), "--signed-delay", "--seed", "18") })
			t.Run("too heavy", func(t *testing.T) { p.auditsAHeavyVehicle(t, c.vehicle) })
		})
	}
	t.Run("manhattan", p.crossesManhattan)
	t.Run("no conditions", p.failsWithoutConditions)
}

// builtIn writes a built-in scene as JSON, which the referee reads.
func builtIn(t *testing.T, name string) (path string) {
	t.Helper()
	scene, err := scenarios.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	path = filepath.Join(t.TempDir(), name+".json")
	if err := errors.Join(scene.WriteJSON(&text), os.WriteFile(path, text.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	return path
}

// keepsThePromise wants flights with no fault, whose logs pass an audit.
func (p program) keepsThePromise(t *testing.T, vehicle string, count int, flags ...string) {
	t.Helper()
	verdicts, logs := p.fly(t, append(flags, "--vehicle", vehicle, "--flights", strconv.Itoa(count))...)
	if len(verdicts) != count {
		t.Errorf("%d flights were flown, of %d", len(verdicts), count)
	}
	for _, v := range verdicts {
		seed := strconv.Itoa(v.Trial.Seed)
		if len(v.Faults) > 0 || v.Seconds < 3 {
			t.Errorf("seed %s, after %g s: %q", seed, v.Seconds, v.Faults)
		}
		if output, code := run(t, string(p), "audit", filepath.Join(logs, seed+".csv"), "--model", vehicle); code != 0 {
			t.Errorf("seed %s: %s", seed, output)
		}
	}
}

func (p program) crossesManhattan(t *testing.T) {
	if !*long {
		t.Skip("needs -long")
	}
	scene := filepath.Join(t.TempDir(), "manhattan.json")
	succeed(t, string(p), "import", sharedtest.Path(t, "data/buildings/nyc-lower-manhattan.geojson"), "-o", scene,
		"--model", "x500", "--body", "0.7,0.7,0.3", "--altitude", "10,30",
		"--start-latlon", "40.7020,-74.0155,20", "--goal-latlon", "40.7180,-74.0030,20", "--goal-tolerance", "5")
	p.keepsThePromise(t, "x500", 2, "--scene", scene)
}

func (p program) auditsAHeavyVehicle(t *testing.T, vehicle string) {
	_, logs := p.fly(t, "--vehicle", vehicle, "--flights", "1", "--mass", "1.2")
	output, code := run(t, string(p), "audit", filepath.Join(logs, "0.csv"), "--bound", vehicle)
	if t.Log(output); code != 1 || !strings.Contains(output, "vz fell") {
		t.Error("audit did not find that a vehicle 20% too heavy sinks")
	}
}

func (p program) failsWithoutConditions(t *testing.T) {
	model, bound := filepath.Join(t.TempDir(), "ideal.yaml"), filepath.Join(t.TempDir(), "ideal.json")
	text, _ := run(t, string(p), "model", "x500")
	text, _, found := strings.Cut(text, "\nconditions:")
	if err := os.WriteFile(model, []byte(text), 0o600); err != nil || !found {
		t.Fatalf("the x500's conditions were not cut off: %v", err)
	}
	succeed(t, string(p), "synth", model, "-o", bound)
	verdicts, _ := p.fly(t, "--bound", bound, "--flights", strconv.Itoa(flights(10, 50)))
	past := 0
	for _, v := range verdicts {
		if len(v.Faults) == 0 {
			t.Errorf("seed %d has no fault", v.Trial.Seed)
		}
		if slices.Max(v.Share) > 1 && v.V > 1 {
			past++
		}
	}
	if 2*past <= len(verdicts) {
		t.Errorf("only %d flights of %d passed the reach", past, len(verdicts))
	}
	if !slices.ContainsFunc(verdicts, func(v verdict) bool { return len(v.Contacts) > 0 }) {
		t.Error("no flight touched anything")
	}
}
