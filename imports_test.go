package tubeplan_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/tubeplan/tubeplan/"

// linked returns every package that one of ours brings into a binary. Ours lose their common prefix.
func linked(t *testing.T, name string) []string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "./"+name).Output()
	if err != nil {
		t.Fatalf("go list %s: %v", name, err)
	}
	return strings.Fields(strings.ReplaceAll(string(out), module, "tubeplan/"))
}

func TestAVehiclesBinaryLinksNoSolver(t *testing.T) {
	t.Parallel()
	offline := []string{"tubeplan/synth", "tubeplan/internal/offline/sos", "tubeplan/internal/offline/sdp", "tubeplan/internal/offline/dense"}
	synth := linked(t, "synth")
	for _, name := range offline {
		if !slices.Contains(synth, name) {
			t.Errorf("synth does not link %s, so this test is out of date", name)
		}
	}
	for _, online := range []string{"bounds", "planner", "replan", "tracker", "collision", "fmt", "model", "scenarios", "maps"} {
		for _, name := range linked(t, online) {
			if slices.Contains(offline, name) || name == "runtime/cgo" || strings.HasPrefix(name, "gonum.org/v1/plot") {
				t.Errorf("%s links %s", online, name)
			}
		}
	}
}

func TestTheSearchAndTheReferenceStandAlone(t *testing.T) {
	t.Parallel()
	for _, alone := range []string{"fmt", "internal/testkit/truth"} {
		for _, name := range linked(t, alone) {
			if strings.HasPrefix(name, "tubeplan/") && name != "tubeplan/"+alone {
				t.Errorf("%s links %s", alone, name)
			}
		}
	}
}

func TestTheCheckerStandsAlone(t *testing.T) {
	t.Parallel()
	for _, name := range linked(t, "internal/proof/...") {
		if strings.HasPrefix(name, "tubeplan/") && !strings.HasPrefix(name+"/", "tubeplan/internal/proof/") {
			t.Errorf("the checker links %s", name)
		}
	}
}
