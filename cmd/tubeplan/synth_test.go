package main

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestAUsersOwnVehicleFromItsFileToItsFlight(t *testing.T) {
	t.Parallel()
	const boat = "../../examples/boat.yaml"
	bound := filepath.Join(t.TempDir(), "boat.json")
	mustContain(t, expect(t, exitDone, "synth", boat, "--set", "mass=200", "--bandwidth", "3", "-o", bound).stderr, "step", "proven")
	mustContain(t, expect(t, exitDone, "verify", bound).stdout, "port <= 250", "proven: boat with mass=200")
	flown := decode[flownJSON](t, expect(t, exitDone, "fly", "../../examples/harbour.yaml", "--bound", bound, "--runs", "2", "--json").stdout)
	if !flown.Safe || flown.Length < 200 {
		t.Errorf("%+v", flown)
	}

	plain := writeText(t, "plain.json", expect(t, exitDone, "inspect", bound, "--json").stdout)
	mustContain(t, expect(t, exitBadInput, "verify", plain).stderr, "--model")
	mustContain(t, expect(t, exitNegative, "verify", plain, "--model", boat).stdout, "not refuted")
}

func TestAFailedSynthesisKeepsTheOldFile(t *testing.T) {
	t.Parallel()
	printed := expect(t, exitDone, "model", "car5").stdout
	weak := writeText(t, "weak.yaml", strings.Replace(printed, "-3 <= u_alpha <= 3", "-0.001 <= u_alpha <= 0.001", 1))
	output := writeText(t, "bound.json", "an earlier bound")
	mustContain(t, expect(t, exitNegative, "synth", weak, "--degree", "4", "-o", output).stderr, "no bound was found", "theta_r", "what would succeed")
	if text := readText(t, output); text != "an earlier bound" {
		t.Errorf("the file holds %.40s", text)
	}
}

func TestModelPrintsTheDerivedDynamics(t *testing.T) {
	t.Parallel()
	mustContain(t, expect(t, exitDone, "model", "car4", "--relative").stdout, "= v + u_omega*y_r + (-1)*d1", "norm up to 0.1")
}
