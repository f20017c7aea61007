package main

import (
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/scenarios"
)

type verdictJSON struct {
	Status          string
	Counterexamples []struct {
		Breach float64
		State  map[string]float64
	}
}

func TestAnAlteredBoundIsRefusedByEveryCommand(t *testing.T) {
	t.Parallel()
	mustContain(t, expect(t, exitDone, "verify", "plane8").stdout, "proven: plane8")
	altered := writeText(t, "altered.json", strings.Replace(readText(t, "../../bounds/builtin/plane8.json"), "turn_radius: 30", "turn_radius: 20", 1))
	for _, args := range [][]string{{"verify", altered}, {"inspect", altered}, {"plan", "forest", "--bound", altered}, {"fly", "forest", "--bound", altered}} {
		got := expect(t, exitNegative, append(args, "--json")...)
		if mustContain(t, got.stderr, "altered.json", "V falls", "is not proven"); decode[verdictJSON](t, got.stdout).Status != "not_proven" {
			t.Errorf("%v printed %s", args, got.stdout)
		}
	}
	expect(t, exitNegative, "export", altered)
}

func TestAPlainBoundIsNeverProven(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"car4", "pvtol6", "plane8-wind"} {
		plain := writeText(t, "plain.json", expect(t, exitDone, "inspect", name, "--json").stdout)
		if got := expect(t, exitNegative, "verify", plain); !strings.HasPrefix(got.stdout, "not refuted") || strings.Contains(got.stdout+got.stderr, "proven") {
			t.Errorf("%s: %+v", name, got)
		}
		mustContain(t, expect(t, exitBadInput, "plan", "forest", "--bound", plain).stderr, "no proof")
	}
}

func TestThePapersBoundIsRefuted(t *testing.T) {
	t.Parallel()
	published := sharedtest.Path(t, "data/published-plane8.json")
	mustContain(t, expect(t, exitNegative, "verify", published).stdout, "refuted: V rises at 0.3", "gamma=")
	got := decode[verdictJSON](t, expect(t, exitNegative, "verify", published, "--json").stdout)
	if got.Status != "refuted" || len(got.Counterexamples) == 0 || len(got.Counterexamples[0].State) != 8 {
		t.Errorf("%+v", got)
	}
}

func TestInspectAndListShowTheBuiltins(t *testing.T) {
	t.Parallel()
	mustContain(t, expect(t, exitDone, "inspect", "plane8-100hz").stdout, "held at 100 Hz", "psi_r", "reach")
	listed := expect(t, exitDone, "list").stdout
	for _, names := range [][]string{scenarios.Names(), model.Names(), bounds.Names()} {
		mustContain(t, listed, names...)
	}
}

func TestTheHuntMovesTheReferenceOfAPlainBoundWithFeedforward(t *testing.T) {
	t.Parallel()
	const bound, vehicle = "../../bounds/testdata/version2-feedforward.json", "../../examples/sledge.yaml"
	mustContain(t, expect(t, exitDone, "inspect", bound).stdout, "0.75 s behind", "0.090 m", "0.4998*plan_x_rate + 2.075*plan_x_accel")
	plain := expect(t, exitDone, "inspect", bound, "--json").stdout
	for _, edit := range [][3]string{
		{"", "", "not refuted"}, {"2.0749673625012846*plan_x_accel", "-3*plan_x_accel", "refuted: V rises"},
		{"0.4997824166752302*plan_x_rate", "3*plan_x_rate", "refuted: fx <= 22"},
	} {
		got := expect(t, exitNegative, "verify", writeText(t, "plain.json", strings.Replace(plain, edit[0], edit[1], 1)), "--model", vehicle)
		if mustContain(t, got.stdout, edit[2]); edit[0] != "" {
			mustContain(t, got.stdout, "planned acceleration")
		}
	}
	curved := writeText(t, "plain.json", strings.Replace(plain, "2*plan_x_accel", "plan_x_accel^2", 1))
	mustContain(t, expect(t, exitBadInput, "verify", curved, "--model", vehicle).stderr, "sum of multiples")
}
