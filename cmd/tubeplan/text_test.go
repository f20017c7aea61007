package main

import (
	"encoding/json"
	"fmt"
	"html"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// leg is a short scene for a car, with a place on the Earth. Its verbs take its name, its model and its obstacle's name, as JSON.
const leg = `{"version": 1, "name": %s, "model": %s, "origin": {"lat": 50, "lon": 8}, "region": {"min": [-9, -9], "max": [9, 9]},
"body": [0.5, 0.3], "start": {"position": [0, 0], "heading": 0}, "goal": {"min": [2, -1], "max": [3, 1]},
"obstacles": [{"name": %s, "box": {"min": [1, 1], "max": [2, 2]}}]}`

func quoted(t *testing.T, text string) string {
	t.Helper()
	encoded, err := json.Marshal(text)
	if err != nil {
		t.Fatal(err)
	}
	return string(encoded)
}

// everyOutput runs each command that takes a scene or a bound, and returns what was printed and written, by where it came from.
func everyOutput(t *testing.T, scene, bound string) map[string]string {
	t.Helper()
	folder, outputs := t.TempDir(), map[string]string{}
	names := strings.NewReplacer("SCENE", scene, "BOUND", bound, "OUT/", folder+string(filepath.Separator))
	for _, line := range []string{
		"verify BOUND", "verify BOUND --json", "inspect BOUND --plot OUT/bound.svg", "inspect BOUND --json", "export BOUND",
		"plan SCENE --bound BOUND --plot OUT/plan.svg --geojson OUT/track.json", "plan SCENE --bound BOUND --json",
		"fly SCENE --bound BOUND --html OUT/replay.html", "fly SCENE --bound BOUND --json",
		"bench SCENE --bound BOUND --runs 1 --plot OUT/bench.svg --log OUT/bench.log", "bench SCENE --bound BOUND --runs 1 --json",
		"serve",
	} {
		args := strings.Fields(line)
		for i := range args {
			args[i] = names.Replace(args[i])
		}
		var out strings.Builder
		request := fmt.Sprintf(`{"op": "load", "scene": %s, "bound": %s}`, quoted(t, scene), quoted(t, bound))
		if code := run(t.Context(), args, strings.NewReader(request), &out, &out); code != exitDone {
			t.Fatalf("%s: exit %d: %s", line, code, &out)
		}
		outputs[line] = out.String()
	}
	files, err := os.ReadDir(folder)
	if err != nil || len(files) != 6 {
		t.Fatalf("%d files were written (%v)", len(files), err)
	}
	for _, file := range files {
		outputs[file.Name()] = readText(t, filepath.Join(folder, file.Name()))
	}
	return outputs
}

func TestAnEditedModelIsMarkedInEveryOutput(t *testing.T) {
	t.Parallel()
	scene := writeText(t, "leg.json", fmt.Sprintf(leg, quoted(t, strings.Repeat("a long name ", 20)), `"car5"`, `"post"`))
	for bound, want := range map[string]bool{"testdata/edited-model.json": true, "car5": false} {
		for source, text := range everyOutput(t, scene, bound) {
			text = strings.NewReplacer("_", " ", `": `, `":`).Replace(html.UnescapeString(text))
			if marked := strings.Contains(text, "car5 (not the built-in's file)") || strings.Contains(text, `"edited":true`); marked != want {
				t.Errorf("%s with %s: marked is %v in %.600s", source, bound, marked, text)
			}
		}
	}
	plain := writeText(t, "plain.json", expect(t, exitDone, "inspect", "testdata/edited-model.json", "--json").stdout)
	mustContain(t, expect(t, exitBadInput, "verify", plain).stderr, "edited car5", "--model")
}

const forgery = "x\nFORGED\tline\r\x1b[8m\u009b\u202e\u2028*/<b>"

func mustStayText(t *testing.T, source, text string) {
	t.Helper()
	if i := strings.IndexAny(text, "\r\x1b\u009b\u202e\u2028"); i >= 0 {
		t.Errorf("%s has a control character in %q", source, text[max(0, i-40):i+1])
	}
	if strings.Contains(text, "\nFORGED") {
		t.Errorf("%s has a forged line:\n%.900s", source, text)
	}
}

func TestTextFromAFileStaysText(t *testing.T) {
	t.Parallel()
	name := quoted(t, forgery)
	bound := writeText(t, "bound.json", strings.NewReplacer(
		`"model": "car5"`, `"model": `+name, `"name: car5"`, quoted(t, "name: "+strconv.QuoteToASCII(forgery)), `"method": "ball"`, `"method": `+name,
	).Replace(readText(t, "../../bounds/builtin/car5.json")))
	scene := writeText(t, "leg.json", fmt.Sprintf(leg, name, name, name))
	outputs := everyOutput(t, scene, bound)
	for source, text := range outputs {
		markup := source == "export BOUND" || !strings.Contains(source, " ") && slices.Contains([]string{".svg", ".html"}, filepath.Ext(source))
		if mustStayText(t, source, text); markup && strings.Contains(text, "*/<b>") {
			t.Errorf("%s has the file's markup", source)
		}
	}
	mustContain(t, outputs["inspect BOUND --plot OUT/bound.svg"], `x\nFORGED\tline\u000d\u001b[8m`)
	if got := decode[struct{ Scene string }](t, outputs["plan SCENE --bound BOUND --json"]).Scene; got != forgery {
		t.Errorf("JSON gives the scene's name as %q", got)
	}
	// The page's scripts show what its JSON means, and not how it is spelt.
	if _, data, _ := strings.Cut(outputs["replay.html"], `id="flight"`); strings.Contains(data, `x\nFORGED`) || !strings.Contains(data, `x\\nFORGED`) {
		t.Error("the replay's data holds the name as it was given")
	}
}

func TestTextFromAFileStaysTextInErrorsAndWarnings(t *testing.T) {
	t.Parallel()
	name, output := quoted(t, forgery), filepath.Join(t.TempDir(), "out.json")
	blocked := strings.Replace(fmt.Sprintf(leg, name, `"car5"`, name), `"min": [1, 1]`, `"min": [-1, -1]`, 1)
	point := `{"type": "Feature", "id": ` + name + `, "properties": {"name": ` + name + `, ` + name + `: 1, "height": ` + name + `}, "geometry": {"type": "Point", "coordinates": [8, 50]}}`
	for _, args := range [][]string{
		{"plan", forgery},
		{"plan", writeText(t, "blocked.json", blocked)},
		{"plan", writeText(t, "key.json", `{"version": 1, `+name+`: 1}`)},
		{"model", writeText(t, "model.json", `{"version": 1, "name": "m", "constants": {`+name+`: 1}}`)},
		{"import", writeText(t, "point.geojson", point), "-o", output},
		{"import", writeText(t, "named.json", blocked), "-o", output, "--json"},
	} {
		got := execute(t, args...)
		mustStayText(t, fmt.Sprintf("%q", args), got.stdout+got.stderr)
		if got.code != exitDone {
			mustContain(t, got.stderr, "FORGED")
		}
	}
	mustStayText(t, "the imported scene", readText(t, output))
}
