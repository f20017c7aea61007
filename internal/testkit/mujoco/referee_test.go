// Package mujoco_test has the referee, in referee/, fly the real program's plans on the plant in plant/.
package mujoco_test

import (
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
)

// verdict is the referee's account of one flight.
type verdict struct {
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
	t.Run("a bound with no conditions fails", p.failsWithoutConditions)
}

func (p program) failsWithoutConditions(t *testing.T) {
	bound := filepath.Join(t.TempDir(), "ideal.json")
	succeed(t, string(p), "synth", "../../../examples/tilt8.yaml", "-o", bound)
	verdicts, _ := p.fly(t, "--model", "tilt8", "--bound", bound)
	for seed, v := range verdicts {
		if slices.Max(v.Share) <= 1 || v.V <= 1 || len(v.Faults) == 0 {
			t.Errorf("seed %d stayed within the bound: %+v", seed, v)
		}
	}
	if !slices.ContainsFunc(verdicts, func(v verdict) bool { return len(v.Contacts) > 0 }) {
		t.Error("no flight touched anything")
	}
}
