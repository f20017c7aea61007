package main

import (
	"encoding/csv"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/planner"
)

func mustFit(t *testing.T, text string) {
	t.Helper()
	for line := range strings.Lines(text) {
		if utf8.RuneCountInString(strings.TrimSuffix(line, "\n")) > 100 {
			t.Errorf("this line passes 100 columns: %s", line)
		}
	}
}

func mustOpenWith(t *testing.T, text string, labels ...string) {
	t.Helper()
	lines := slices.DeleteFunc(strings.Split(text, "\n"), func(line string) bool { return strings.HasPrefix(line, " ") })
	for i, label := range labels {
		if !strings.HasPrefix(strings.Join(strings.Fields(lines[i]), " "), label) {
			t.Errorf("row %d is not %q in:\n%s", i+1, label, text)
		}
	}
}

func TestHelpAndListsFitTheColumns(t *testing.T) {
	t.Parallel()
	mustFit(t, expect(t, exitDone, "help").stdout+expect(t, exitDone, "list").stdout)
	for _, command := range rootCommand().Commands() {
		mustFit(t, expect(t, exitDone, command.Name(), "--help").stdout)
	}
	mustFit(t, expect(t, exitDone, "model", "plane8", "--relative").stdout)
}

// gate is a scene for the x500 with a wall across it. Its verbs take the top of the door, and then its half width twice.
const gate = `{"version": 2, "model": "x500", "body": [0.9, 0.6, 0.3], "floor": 0,
"region": {"min": [-4, -9, 0], "max": [6, 9, 9]}, "start": {"position": [-3, 1, 2]}, "goal": {"min": [5, -1, 2], "max": [5, -1, 2]},
"obstacles": [{"name": "lintel", "box": {"min": [0, -9, %g], "max": [1, 9, 9]}},
{"name": "a post whose name goes on, and on, and on, for far longer than what is left of a line of the report",
 "box": {"min": [0, -9, 0], "max": [1, -%g, 9]}}, {"name": "post", "box": {"min": [0, %g, 0], "max": [1, 9, 9]}}]}`

func gateOf(t *testing.T, width, height float64) string {
	t.Helper()
	return writeText(t, "gate.json", fmt.Sprintf(gate, height, width/2, width/2))
}

type obstructionJSON struct {
	Status, Cause string
	Tightest      struct {
		Place         []float64
		Width, Needed float64
	}
}

func TestReportsOpenWithTheAnswer(t *testing.T) {
	t.Parallel()
	scene := gateOf(t, 5, 5)
	planned, flown := expect(t, exitDone, "plan", scene).stdout, expect(t, exitDone, "fly", scene).stdout
	mustOpenWith(t, planned, "status solved", "length", "least distance")
	mustOpenWith(t, flown, "safe yes", "length", "least distance")
	for _, text := range []string{planned, flown, expect(t, exitDone, "inspect", "x500").stdout, expect(t, exitDone, "verify", "x500").stdout} {
		mustFit(t, text)
		mustContain(t, text, "wind up to 4 m/s", "roll, pitch up to 1 deg", "mass from 1.96 to 2.17", "smoothing over 1.4 s")
	}
	noisy := execute(t, "fly", scene, "--noise", "roll=2.5*deg,x=0.05")
	mustContain(t, noisy.stderr, "noise of 2.5 deg on roll is more than the 1 deg", "noise of 0.05 on x is more than the 0.03")
}

func TestAPlansLeastDistanceIsFromItsPath(t *testing.T) {
	t.Parallel()
	scene := writeText(t, "leg.json", strings.Replace(fmt.Sprintf(leg, `"leg"`, `"car5"`, `"post"`), `"min": [1, 1]`, `"min": [0.5, 1.25]`, 1))
	mustContain(t, expect(t, exitDone, "plan", scene).stdout, `1.25 m, from the planned path to obstacles[0] "post"`)
}

func TestTheNarrowestGapIsPassedAndANarrowerIsReported(t *testing.T) {
	t.Parallel()
	gap := decode[struct {
		Gap struct{ Width, Height float64 } `json:"narrowest_gap"`
	}](t, expect(t, exitDone, "inspect", "x500", "--body", "0.9,0.6,0.3", "--json").stdout).Gap
	tight := gateOf(t, gap.Width, gap.Height)
	expect(t, exitDone, "plan", tight, "--first")
	mustContain(t, expect(t, exitDone, "inspect", "x500", "--body", tight).stdout, fmt.Sprintf("%.3f m wide and %.3f m high", gap.Width, gap.Height))

	const less = 0.01
	for _, c := range []struct {
		width, height, needed float64
		vertical              bool
	}{{gap.Width - less, 5, gap.Width, false}, {5, gap.Height - less, gap.Height, true}} {
		path := gateOf(t, c.width, c.height)
		expect(t, exitNegative, "plan", path, "--time-limit", "100ms")
		scene, b, err := loadScene(path, "")
		if err != nil {
			t.Fatal(err)
		}
		why, err := planner.Explain(t.Context(), scene, b)
		if found := why.Gap; found == nil || found.Vertical != c.vertical || math.Abs(found.Width-(c.needed-less)) > 1e-5 {
			t.Errorf("a door of %g by %g m: %s (%v)", c.width, c.height, why.Reason, err)
		}
	}
	for _, body := range []string{"", "1,1", "1,1,-1", "1,1,NaN", "1,1,1,1", "nowhere.json"} {
		mustContain(t, expect(t, exitBadInput, "inspect", "x500", "--body", body).stderr, "--body: ")
	}
}

func TestNoWayIsExplainedByEveryCommand(t *testing.T) {
	t.Parallel()
	scene := gateOf(t, 1.5, 5)
	got := expect(t, exitNegative, "fly", scene)
	mustFit(t, got.stdout+got.stderr)
	mustOpenWith(t, got.stdout, "status no_path", "tightest place")
	mustContain(t, got.stdout, "1.50 m wide at its tightest", `obstacle "post"`)

	held := expect(t, exitNegative, "fly", scene, "--sense", "30").stdout
	mustOpenWith(t, held, "safe yes", "status holding", "tightest place")

	replies := executeIn(t, "", fmt.Sprintf("{\"op\": \"load\", \"scene\": %q}\n{\"op\": \"plan\"}\n", scene), "serve").stdout
	reply := decode[obstructionJSON](t, strings.Split(replies, "\n")[1])
	if reply.Status != "no_path" || reply.Cause != "too_narrow" || reply.Tightest.Needed < 3 ||
		math.Abs(reply.Tightest.Width-1.5) > 1e-5 || math.Abs(reply.Tightest.Place[1]) > 1e-3 {
		t.Errorf("serve replies %+v", reply)
	}
}

// meanY returns the mean of how far to +y of its plan the vehicle of a log is.
func meanY(t *testing.T, log string) float64 {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(readText(t, log))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	sum := 0.0
	for _, row := range rows[1:] {
		y, _ := strconv.ParseFloat(row[slices.Index(rows[0], "y")], 64)
		planned, _ := strconv.ParseFloat(row[slices.Index(rows[0], "plan_y")], 64)
		sum += y - planned
	}
	return sum / float64(len(rows)-1)
}

func TestTheWindOfAVehicleThatHasOneIsItsOwn(t *testing.T) {
	t.Parallel()
	scene, log := gateOf(t, 9, 9), filepath.Join(t.TempDir(), "log.csv")
	fly := func(args ...string) flownJSON {
		got := expect(t, exitDone, append([]string{"fly", scene, "--conditions", "none", "--json", "--csv", log}, args...)...)
		if got.stderr != "" {
			t.Errorf("%v warns: %s", args, got.stderr)
		}
		return decode[flownJSON](t, got.stdout)
	}
	calm := fly("--wind", "0")
	inCalm := meanY(t, log)
	fly("--wind", "4")
	pushed := meanY(t, log) - inCalm
	fly("--wind-towards", "-1.5708")
	// At rest, drag of (0.25 + 0.02·4)·4 N on 2.064 kg is held by a gain of 2.25/s² at 0.28 m. The flight is too short to settle.
	if back := meanY(t, log) - inCalm; pushed < 0.15 || pushed > 0.35 || back > -0.15 || back < -0.35 {
		t.Errorf("the wind pushes it %.3f m one way, and %.3f m the other", pushed, back)
	}
	for _, kind := range []string{"gusting", "hostile"} {
		if got := fly("--wind-kind", kind, "--runs", "1"); !got.Safe {
			t.Errorf("%s: %+v", kind, got)
		}
	}
	if hostile := fly("--wind-kind", "hostile"); hostile.PeakV < 2*calm.PeakV {
		t.Errorf("V peaks at %g in a hostile wind, and at %g in calm air", hostile.PeakV, calm.PeakV)
	}
	gale := expect(t, exitNegative, "fly", scene, "--wind", "12")
	mustContain(t, gale.stderr, "the wind of 12 m/s is more than the 4 m/s that the bound covers")
	mustOpenWith(t, gale.stdout, "safe NO", "not covered")
}

func TestSynthCoversAVehiclesOwnWind(t *testing.T) {
	t.Parallel()
	const source = `{version: 2, name: puck, states: [x, y], controls: [ux, uy], equations: {x: ux + wind_x/10, y: uy + wind_y/10},
planner: {model: single-integrator, position: [x, y], speed: 0.1}, control_limits: [-2 <= ux <= 2, -2 <= uy <= 2],
conditions: {disturbances: [{names: [wind_x, wind_y], norm: 1}]}}`
	path := filepath.Join(t.TempDir(), "bound.json")
	got := expect(t, exitDone, "synth", writeText(t, "puck.yaml", source), "--wind", "3", "-o", path)
	mustFit(t, got.stderr)
	mustContain(t, got.stdout, "wind up to 3 m/s (wind_x, wind_y)")
	if b, err := bounds.Load(path); err != nil || b.Wind() != 0 || b.Model().Disturbances()[0].Norm != 3 {
		t.Errorf("the bound is not for that wind alone (%v)", err)
	}
}

func TestAnotherKindOfFileIsNamedForWhatItIs(t *testing.T) {
	t.Parallel()
	for path, want := range map[string]string{
		"../../examples/lab.yaml": "tubeplan import", "../../examples/lab.pgm": "tubeplan import", "../../examples/hall.obj": "tubeplan import",
		writeText(t, "city.json", `{"type": "FeatureCollection", "features": [{"properties": {"region": 1}}]}`): "tubeplan import",
		"../../examples/boat.yaml": "tubeplan synth", roverBound: "is a bound",
		writeText(t, "slip.yaml", "version: 2\nregion: {}\nimage: a.png"): `unknown key "image"`,
	} {
		for _, command := range []string{"plan", "fly", "bench"} {
			mustContain(t, expect(t, exitBadInput, command, path).stderr, want)
		}
	}
	mustContain(t, executeIn(t, "", `{"op": "load", "scene": "../../examples/lab.yaml"}`, "serve").stdout, "tubeplan import")

	broken := writeText(t, "broken.json", "{\"model\": \"car5\",\n \"V\": x}")
	mustContain(t, expect(t, exitBadInput, "verify", broken, "--model", "car5").stderr, "broken.json:2:7: not valid JSON")
}
