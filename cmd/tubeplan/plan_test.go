package main

import (
	"os"
	"path/filepath"
	"testing"
)

const lane = `version: 1
model: car5
region: {min: [0, 0], max: [60, 30]}
body: [1, 0.5]
start: {position: [2, 15], heading: 0}
goal: {min: [55, 14], max: [57, 16]}
`

func writeText(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func laneWith(t *testing.T, obstacle string) string {
	return writeText(t, "lane.yaml", lane+"obstacles: ["+obstacle+"]\n")
}

func TestNegativeAnswersAreJSONToo(t *testing.T) {
	t.Parallel()
	for status, obstacle := range map[string]string{
		"start_blocked": "{name: post, cylinder: {center: [2.4, 15], radius: 0.1}}",
		"goal_blocked":  "{name: post, cylinder: {center: [56, 15], radius: 4}}",
		"no_path":       "{box: {min: [30, -5], max: [31, 35]}}",
	} {
		for _, command := range []string{"plan", "fly"} {
			output := filepath.Join(t.TempDir(), "plan.json")
			got := expect(t, exitNegative, command, laneWith(t, obstacle), "--json", "-o", output)
			if _, err := os.Stat(output); decode[flownJSON](t, got.stdout).Status != status || err == nil {
				t.Errorf("%s: want %s and no file, got %s", command, status, got.stdout)
			}
		}
	}
}

func TestASavedPlanIsCheckedAgainstTheSceneAndFlown(t *testing.T) {
	t.Parallel()
	saved := filepath.Join(t.TempDir(), "plan.json")
	planned := decode[flownJSON](t, expect(t, exitDone, "plan", laneWith(t, ""), "-o", saved, "--json").stdout)
	beside := laneWith(t, "{cylinder: {center: [30, 25], radius: 1}}")
	if flown := decode[flownJSON](t, expect(t, exitDone, "fly", beside, "--plan", saved, "--json").stdout); flown.Length != planned.Length || !flown.Safe {
		t.Errorf("planned %+v, and flew %+v", planned, flown)
	}
	across := laneWith(t, "{name: lorry, box: {min: [30, 10], max: [32, 20]}}")
	mustContain(t, expect(t, exitNegative, "fly", across, "--plan", saved).stderr, "not safe", "lorry")
	mustContain(t, expect(t, exitNegative, "plan", "forest", "--plan", saved).stderr, "dubins-car")
}

func TestBadUsageExitsWith2AndNamesTheCause(t *testing.T) {
	t.Parallel()
	scene := laneWith(t, "")
	for want, args := range map[string][]string{
		"needs SCENE":                {"fly"},
		`"extra"`:                    {"plan", "forest", "extra"},
		"Did you mean this?\n\tfly":  {"flyy", "forest"},
		"--bond":                     {"plan", "forest", "--bond", "x"},
		`did you mean "forest"`:      {"plan", "forrest"},
		`did you mean "obstacles"`:   {"plan", writeText(t, "a.yaml", lane+"obstacle: []\n")},
		`a bound for "plane8"`:       {"plan", scene, "--bound", "plane8"},
		"make one with synth":        {"plan", "../../examples/harbour.yaml"},
		"would be overwritten":       {"plan", scene, "-o", scene},
		"two outputs":                {"fly", scene, "-o", scene + ".out", "--csv", scene + ".out"},
		"missing":                    {"fly", scene, "--csv", filepath.Join(t.TempDir(), "missing", "a.csv")},
		"positive time":              {"plan", scene, "--time-limit", "-1"},
		"--runs must":                {"fly", scene, "--runs", "0"},
		"the rate must":              {"fly", scene, "--rate", "NaN"},
		"breezy":                     {"fly", scene, "--wind", "1", "--wind-kind", "breezy"},
		"-o FILE":                    {"synth", "car5"},
		"NAME=NUMBER":                {"synth", "car5", "-o", scene + ".out", "--set", "v0"},
		`no constant "mass"`:         {"synth", "car5", "-o", scene + ".out", "--set", "mass=2"},
		"carries its own model":      {"verify", "car5", "--model", "car5"},
		"no built-in bound has that": {"verify", "car6"},
		"not a C name":               {"export", "plane8-100hz", "--prefix", "a-b"},
	} {
		got := expect(t, exitBadInput, args...)
		if mustContain(t, got.stderr, want); got.stdout != "" {
			t.Errorf("%v printed %s", args, got.stdout)
		}
	}
}
