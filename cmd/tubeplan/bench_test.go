package main

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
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
	t.Parallel()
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
	t.Parallel()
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
	t.Parallel()
	got := expect(t, exitNegative, "bench", "forest", "--time-limit", "1ns", "--json")
	if result := decode[benchJSON](t, got.stdout); result.Runs != 1 || result.Solved != 0 {
		t.Errorf("got %+v", result)
	}
	mustContain(t, got.stderr, "timeout")
}

func TestTheSuiteStartsASmoothedVehicleAtRest(t *testing.T) {
	t.Parallel()
	mustContain(t, expect(t, exitDone, "bench", "stand", "--suite", "--runs", "1").stdout, "x500/spiral", "6/6")
}

func TestBenchRefusesBadUsage(t *testing.T) {
	t.Parallel()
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

func TestBenchRunsAMovingAIScenarioFile(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	file := filepath.Join(folder, "bend.map.scen")
	write := func(name, text string) {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write("bend.map.scen", "version 1\n0\tmaps/bend.map\t3\t3\t0\t0\t2\t0\t2\n0\tmaps/bend.map\t3\t3\t0\t0\t0\t2\t6\n")
	mustContain(t, expect(t, exitBadInput, "bench", file).stderr, "needs its map beside it")
	write("bend.map", "type octile\nheight 3\nwidth 3\nmap\n...\n@@.\n...\n")
	got := decode[struct {
		Runs, Solved int
		Prepare      float64                    `json:"prepare_ms"`
		Query        struct{ P50 float64 }      `json:"query_first_ms"`
		Over         struct{ P50, Max float64 } `json:"over_optimum"`
	}](t, expect(t, exitDone, "bench", file, "--json").stdout)
	// The straight query is its optimum, and the other cuts two corners.
	if got.Runs != 2 || got.Solved != 2 || got.Prepare <= 0 || got.Query.P50 <= 0 || math.Abs(got.Over.Max-1) > 1e-9 || got.Over.P50 < 0.6 || got.Over.P50 > 0.9 {
		t.Errorf("got %+v", got)
	}
	mustContain(t, expect(t, exitDone, "bench", file, "--bound", "pvtol6").stdout, "over the published optimum", "prepared world")
	mustContain(t, expect(t, exitBadInput, "bench", file, "--resolution", "0").stderr, "side of a cell")
	mustContain(t, expect(t, exitBadInput, "bench", "forest", "--resolution", "2").stderr, "scenario file")
}

func TestPublishedQueriesAreSolvedNearTheirOptima(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"maze512-1-0.map.scen", "16room_000.map.scen", "Complex.3dmap.3dscen"} {
		file := sharedtest.Path(t, "data/movingai/"+name)
		got := decode[struct {
			Over struct{ Max float64 } `json:"over_optimum"`
		}](t, expect(t, exitDone, "bench", file, "--runs", "2", "--time-limit", "60", "--json").stdout)
		if got.Over.Max < 0.7 || got.Over.Max > 1.02 {
			t.Errorf("%s: the worst length is %g of its optimum", name, got.Over.Max)
		}
	}
}
