package main

import (
	"math"
	"os"
	"path/filepath"
	"testing"
)

const smallSDP = "../../internal/offline/sdp/testdata/small.dat-s"

// sdpJSON holds the fields that outside scripts rely on.
type sdpJSON struct {
	Status    string
	Objective *float64
}

func sdpFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "problem.dat-s")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestSDPPrintsTheOptimum(t *testing.T) {
	t.Parallel()
	got := decode[sdpJSON](t, expect(t, exitDone, "sdp", smallSDP, "--json").stdout)
	if got.Status != "optimal" || math.Abs(*got.Objective-4.1) > 1e-7 {
		t.Errorf("got %s at %v", got.Status, *got.Objective)
	}
	mustContain(t, expect(t, exitDone, "sdp", smallSDP).stdout, "optimal", "objective        4.1", "iterations")
}

func TestSDPWithNoOptimumIsANegativeAnswer(t *testing.T) {
	t.Parallel()
	for status, args := range map[string][]string{
		"primal_infeasible": {sdpFile(t, "1\n1\n-2\n1\n0 1 1 1 1\n1 1 1 1 1\n1 1 2 2 -1\n")}, // x ≥ 1 and x ≤ 0
		"dual_infeasible":   {sdpFile(t, "1\n1\n1\n-1\n1 1 1 1 1\n")},                        // the least −x with x ≥ 0
		"iteration_limit":   {smallSDP, "--max-iterations", "1"},
	} {
		out := expect(t, exitNegative, append([]string{"sdp", "--json"}, args...)...)
		if got := decode[sdpJSON](t, out.stdout); got.Status != status || (got.Objective != nil) != (status == "iteration_limit") {
			t.Errorf("got %s, want %s", out.stdout, status)
		}
		mustContain(t, out.stderr, status)
	}
}

func TestSDPRefusesBadUsage(t *testing.T) {
	t.Parallel()
	for cause, args := range map[string][]string{
		"needs FILE.dat-s":              {},
		"absent.dat-s":                  {"absent.dat-s"},
		"problem.dat-s:5: the row is 2": {sdpFile(t, "1\n1\n1\n1\n1 1 2 1 1\n")},
		"--tolerance is NaN":            {smallSDP, "--tolerance", "NaN"},
		"--max-iterations is 0":         {smallSDP, "--max-iterations", "0"},
	} {
		mustContain(t, expect(t, exitBadInput, append([]string{"sdp"}, args...)...).stderr, cause)
	}
}
