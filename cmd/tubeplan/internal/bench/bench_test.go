package bench

import (
	"bytes"
	"context"
	"image/png"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

// invented has a hundred solved runs, whose first plans took 100 ms down to 1 ms, and one failure.
func invented() *Report {
	s := Summary{Name: "two words"}
	for i := 100.0; i > 0; i-- {
		s.runs = append(s.runs, run{status: planner.Solved, first: i, final: 2 * i, firstLength: 1000 + i, length: 500 + i})
	}
	s.runs = append(s.runs, run{status: planner.Timeout, reason: "late", final: 5000})
	s.summarise()
	return &Report{Summary: s, cases: []Summary{s}, settings: Settings{Runs: 101}}
}

func TestPercentilesAreOfSolvedRunsByNearestRank(t *testing.T) {
	r := invented()
	if r.Runs != 101 || r.Solved != 100 || r.FirstMS != (Latency{50, 99}) || r.FinalMS != (Latency{100, 198}) || r.Length != 550 {
		t.Errorf("got %+v and %+v of %d in %d, %g m", r.FirstMS, r.FinalMS, r.Solved, r.Runs, r.Length)
	}
	if err := r.Fault(); err == nil || !strings.Contains(err.Error(), "1 of 101 runs found no plan; the first was timeout: late") {
		t.Errorf("got %v", err)
	}
}

func TestTheLogKeepsToWhatOMPLReads(t *testing.T) {
	var log strings.Builder
	if err := invented().WriteLog(&log); err != nil {
		t.Fatal(err)
	}
	for _, part := range []string{
		"\nExperiment two_words\n", "\n2 planners\ntubeplan_first\n", "\ntime REAL\nsolved BOOLEAN\n",
		"\n101 runs\n0.1; 1; 1; 1100; \n", "\n101 runs\n0.2; 1; 1; 600; \n", "\n5; 0; 5; inf; \n.\n",
	} {
		if !strings.Contains(log.String(), part) {
			t.Errorf("%q is missing", part)
		}
	}
}

func TestOMPLReadsTheLog(t *testing.T) {
	reader := sharedtest.Tool(t, "ompl_benchmark_statistics") // Debian has it in ompl-demos
	log, database := filepath.Join(t.TempDir(), "bench.log"), filepath.Join(t.TempDir(), "bench.db")
	if err := textfile.WriteAtomic(log, invented().WriteLog); err != nil {
		t.Fatal(err)
	}
	const script = `"$0" "$1" -d "$2" >/dev/null && python3 -c 'import sqlite3, sys
print(sqlite3.connect(sys.argv[1]).execute("select count(*), sum(solved), count(solution_length), max(time) from runs").fetchone())' "$2"`
	if out, err := exec.Command("sh", "-c", script, reader, log, database).CombinedOutput(); err != nil || !bytes.HasSuffix(out, []byte("(202, 200, 200, 5.0)\n")) {
		t.Errorf("%v: %s", err, out)
	}
}

func TestThePlotRisesToTheShareSolved(t *testing.T) {
	r := invented()
	if steps := r.steps(firstTime); steps[0].Y != 0 || steps[len(steps)-1].X != 100 || steps[len(steps)-1].Y != 100*100.0/101 {
		t.Errorf("the curve runs from %v to %v", steps[0], steps[len(steps)-1])
	}
	for _, report := range []*Report{r, {}} {
		var picture bytes.Buffer
		if err := report.WritePlot(&picture, "png"); err != nil {
			t.Fatal(err)
		}
		if _, err := png.Decode(&picture); err != nil {
			t.Error(err)
		}
	}
}

func TestAStoppedBenchmarkKeepsItsCompleteRuns(t *testing.T) {
	scene, err := scenarios.Load("forest")
	if err != nil {
		t.Fatal(err)
	}
	b, err := bounds.Load("plane8")
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	r, err := Measure(ctx, "stopped", []Case{{Bound: b, Scene: func(seed uint64) (*scenarios.Scene, error) {
		if seed == 3 {
			stop()
		}
		return scene, nil
	}}}, Settings{Runs: 10})
	if err != nil || r.Runs != 3 || r.Solved != 3 || r.Fault() == nil {
		t.Errorf("got %+v, %v", r, err)
	}
}
