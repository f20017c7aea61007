package main

import (
	"os"
	"path/filepath"
	"testing"
)

// benchJSON holds the fields that outside scripts rely on.
type benchJSON struct {
	Runs, Solved int
	First        struct{ P50, P99 float64 } `json:"first_ms"`
	Final        struct{ P50, P99 float64 } `json:"final_ms"`
	Length       float64
	Roadmap      float64 `json:"roadmap_ms"`
	Cases        []benchJSON
}

func TestBenchMeasuresThePlanThatPlanGives(t *testing.T) {
	got := decode[benchJSON](t, expect(t, exitDone, "bench", "forest", "--runs", "7", "--json").stdout)
	planned := decode[struct{ Length float64 }](t, expect(t, exitDone, "plan", "forest", "--json").stdout)
	if got.Runs != 7 || got.Solved != 7 || got.Length != planned.Length || got.Roadmap <= 0 || got.Cases != nil {
		t.Errorf("got %+v, and plan gives %g m", got, planned.Length)
	}
	if got.First.P50 <= 0 || got.First.P50 > got.First.P99 || got.First.P50 > got.Final.P50 || got.Final.P50 > got.Final.P99 {
		t.Errorf("the times are out of order: %+v", got)
	}
}

func TestBenchWritesATableAPlotAndALog(t *testing.T) {
	plot, log := filepath.Join(t.TempDir(), "plot.SVG"), filepath.Join(t.TempDir(), "ompl.log")
	table := expect(t, exitDone, "bench", "cave", "--suite", "--runs", "2", "--plot", plot, "--log", log).stdout
	mustContain(t, table, "first p50", "pvtol6/maze", "2/2", "12/12")
	for path, part := range map[string]string{plot: "12 of 12 runs solved", log: "12 planners\npvtol6/boxes_first\n"} {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		mustContain(t, string(text), part)
	}
}

func TestBenchWithNoPlanIsANegativeAnswer(t *testing.T) {
	got := expect(t, exitNegative, "bench", "forest", "--time-limit", "1ns", "--json")
	if result := decode[benchJSON](t, got.stdout); result.Runs != 1 || result.Solved != 0 {
		t.Errorf("got %+v", result)
	}
	mustContain(t, got.stderr, "timeout")
}

func TestBenchRefusesBadUsage(t *testing.T) {
	for cause, args := range map[string][]string{
		"needs SCENE":            {},
		"runs must be from 1":    {"forest", "--runs", "0"},
		"cannot have -5 samples": {"forest", "--samples", "-5"},
		"must end in .svg":       {"forest", "--plot", filepath.Join(t.TempDir(), "plot.bmp")},
		"--bound needs a SCENE":  {"--suite", "--bound", "plane8"},
		`is a bound for "car5"`:  {"forest", "--bound", "car5"},
	} {
		mustContain(t, expect(t, exitBadInput, append([]string{"bench"}, args...)...).stderr, cause)
	}
}
