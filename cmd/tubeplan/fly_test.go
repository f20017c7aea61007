package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/scenarios"
)

type flownJSON struct {
	Status        string
	Length        float64
	Runs          int
	Safe          bool
	PeakV         float64 `json:"peak_v"`
	LeastDistance float64 `json:"least_distance"`
	Violations    []struct{ Kind string }
}

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestFlyPrintsASummary(t *testing.T) {
	t.Parallel()
	got := expect(t, exitDone, "fly", "forest")
	mustContain(t, got.stdout, "solved", "length", "plan time", "reach", "peak V", "peak error", "least distance")
	if got.stderr != "" {
		t.Errorf("standard error has %s", got.stderr)
	}
}

func TestEveryBuiltinSceneFliesFromStartsInItsBound(t *testing.T) {
	t.Parallel()
	for _, name := range scenarios.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			got := decode[flownJSON](t, expect(t, exitDone, "fly", name, "--runs", "3", "--json").stdout)
			if got.Status != "solved" || !got.Safe || got.Runs != 3 || !(got.PeakV <= 1 && got.LeastDistance > 0 && got.Length > 0) {
				t.Errorf("%+v", got)
			}
		})
	}
}

func TestFlyWritesALogForEachRun(t *testing.T) {
	t.Parallel()
	log := filepath.Join(t.TempDir(), "log.csv")
	expect(t, exitDone, "fly", "cave", "--runs", "2", "--csv", log)
	first, second := readText(t, log), readText(t, numbered(log, 1))
	mustContain(t, first, "t,plan_x,plan_z,plan_vx,plan_vz,x,z,vx,vz,theta,omega,u_T,u_tau,V\n0,1,1.5,")
	if first == second || strings.Count(first, "\n") != strings.Count(second, "\n") {
		t.Error("the runs are not two flights of one plan")
	}
}

func TestFlyWithinAndBeyondWhatTheBoundCovers(t *testing.T) {
	t.Parallel()
	for _, args := range [][]string{
		{"--bound", "plane8-wind", "--wind", "1", "--wind-kind", "hostile"},
		{"--bound", "plane8-wind", "--wind-kind", "gusting"},
		{"--bound", "plane8-100hz", "--rate", "100"},
	} {
		if got := expect(t, exitDone, append([]string{"fly", "forest", "--runs", "2"}, args...)...); got.stderr != "" {
			t.Errorf("%v: %s", args, got.stderr)
		}
	}
	for warning, args := range map[string][]string{
		"more than the 0 m/s":     {"--wind", "2"},
		"only continuous control": {"--rate", "5"},
		"100 Hz or faster":        {"--rate", "2", "--bound", "plane8-100hz"},
	} {
		got := expect(t, exitNegative, append([]string{"fly", "forest", "--json"}, args...)...)
		mustContain(t, got.stderr, "warning: ", warning, "not safe")
		if flown := decode[flownJSON](t, got.stdout); flown.Safe || len(flown.Violations) == 0 || flown.PeakV <= 1 {
			t.Errorf("%v: %+v", args, flown)
		}
	}
}
