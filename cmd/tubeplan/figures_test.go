package main

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"image/color"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func readPicture(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// svgText returns the words of an SVG file, which must hold only shapes and text, at finite places.
func svgText(t *testing.T, path string) string {
	t.Helper()
	data := readPicture(t, path)
	if bytes.Contains(data, []byte("NaN")) || bytes.Contains(data, []byte("Inf")) {
		t.Error("the figure has a number that is not finite")
	}
	var text strings.Builder
	for decoder := xml.NewDecoder(bytes.NewReader(data)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			text.Write(token)
		case xml.StartElement:
			if name := token.Name.Local; name != "svg" && name != "g" && name != "path" && name != "text" {
				t.Errorf("the figure has a <%s>", name)
			}
		}
	}
}

func TestEachCommandDrawsItsFigure(t *testing.T) {
	t.Parallel()
	for command, words := range map[string][]string{
		"plan forest":       {"forest · plane8", "tube kept clear", "z (m)"},
		"fly forest":        {"flown", "V", "x_r (m)", "y_r (m)", "z_r (m)"},
		"fly cave --runs 3": {"3 runs", "z_r (m)"},
		"inspect plane8":    {"V ≤ 1", "psi_r", "alpha"},
		"synth car5 -o OUT": {"best proven reach", "least room"},
	} {
		t.Run(command, func(t *testing.T) {
			folder := t.TempDir()
			args := append(strings.Fields(command), "--plot", filepath.Join(folder, "figure.svg"))
			if args[0] == "synth" {
				args[3] = filepath.Join(folder, "bound.json")
			}
			expect(t, exitDone, args...)
			mustContain(t, svgText(t, args[len(args)-1]), words...)
		})
	}
}

func TestAFigureMayBeAPNG(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "figure.PNG")
	expect(t, exitDone, "fly", "cave", "--plot", path)
	picture, err := png.Decode(bytes.NewReader(readPicture(t, path)))
	if err != nil {
		t.Fatal(err)
	}
	flown := 0
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			if c := color.NRGBAModel.Convert(picture.At(x, y)).(color.NRGBA); c.R > 200 && c.G < 120 && c.B < 80 {
				flown++
			}
		}
	}
	if flown < 1000 {
		t.Errorf("only %d pixels have the flight's colour", flown)
	}
}

func TestFailuresAreDrawnAndNamesStayText(t *testing.T) {
	t.Parallel()
	const name = "</text></script><script>$x^2$ & \x01"
	quoted, _ := json.Marshal(name)
	folder := t.TempDir()
	scene, page, plot, log := filepath.Join(folder, "scene.json"), filepath.Join(folder, "page.html"), filepath.Join(folder, "plot.svg"), filepath.Join(folder, "log.csv")
	for start, code := range map[string]int{"[1, 0]": exitDone, "[3, 0]": exitNegative} {
		text := `{"version": 1, "name": NAME, "model": "pvtol6", "region": {"min": [0, -3], "max": [6, 3]}, "body": [0.5, 0.2],
			"start": {"position": ` + start + `}, "goal": {"min": [5, 0], "max": [6, 1]},
			"obstacles": [{"name": NAME, "sphere": {"center": [3, 0], "radius": 0.5}}]}`
		if err := os.WriteFile(scene, []byte(strings.ReplaceAll(text, "NAME", string(quoted))), 0o600); err != nil {
			t.Fatal(err)
		}
		expect(t, code, "fly", scene, "--html", page, "--plot", plot, "--csv", log)
		words, markup := svgText(t, plot), string(readPicture(t, page))
		mustContain(t, words, strings.TrimSuffix(name, "\x01"))
		if blocked := code == exitNegative; strings.Contains(words, `\x01"`) != blocked || strings.Contains(markup, "start_blocked") != blocked {
			t.Errorf("from %s, the pictures do not tell the outcome", start)
		}
		if got := strings.Count(markup, "<script"); got != 3 {
			t.Errorf("the page has %d scripts", got)
		}
		if code == exitDone && bytes.Contains(readPicture(t, log), []byte("script")) {
			t.Error("a name reached the log")
		}
	}
	expect(t, exitNegative, "fly", "forest", "--rate", "10", "--plot", plot)
	mustContain(t, svgText(t, plot), "V passed 1", "violation")
}

func TestPicturesNeedFittingNames(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	for want, flags := range map[string][]string{
		".svg or .png": {"--plot", filepath.Join(folder, "a.jpg")},
		"in .html":     {"--html", filepath.Join(folder, "a.png")},
		"absent":       {"--html", filepath.Join(folder, "absent", "a.html")},
	} {
		mustContain(t, expect(t, exitBadInput, append([]string{"fly", "forest"}, flags...)...).stderr, want)
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("a refusal left %v", left)
	}
}

func TestThePageHasTheCommandsWarningsAndItsLength(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	page, plot := filepath.Join(folder, "page.html"), filepath.Join(folder, "plot.svg")
	// The x500's reference is smoothed, and so shorter than its plan.
	said := expect(t, exitDone, "fly", "office", "--first", "--delay", "0.05", "--json", "--html", page, "--plot", plot)
	var printed, shown struct {
		Length   float64
		Warnings []string
	}
	_, data, _ := strings.Cut(string(readPicture(t, page)), `id="flight">`)
	if err := json.NewDecoder(strings.NewReader(data)).Decode(&shown); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal([]byte(said.stdout), &printed); err != nil {
		t.Fatal(err)
	}
	if len(printed.Warnings) == 0 || !reflect.DeepEqual(shown, printed) {
		t.Errorf("the page has %v, and the report %v", shown, printed)
	}
	mustContain(t, svgText(t, plot), fmt.Sprintf("%.2f m", printed.Length))
}

func TestWithNoWayThePicturesShowTheTightestPlace(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	scene := filepath.Join(folder, "scene.json")
	page, plot := filepath.Join(folder, "page.html"), filepath.Join(folder, "plot.svg")
	for label, walls := range map[string]string{
		"1.00 m wide, ": `{"box": {"min": [7, -9, 0], "max": [8, 1, 9]}}, {"box": {"min": [7, 2, 0], "max": [8, 9, 9]}}`,
		"0.50 m high, ": `{"box": {"min": [7, -9, 0.5], "max": [8, 9, 9]}}`,
	} {
		text := `{"version": 1, "model": "quad10", "region": {"min": [0, -5, 0], "max": [14, 5, 4]}, "floor": 0,
			"body": [0.5, 0.5, 0.2], "start": {"position": [1, 0, 2]}, "goal": {"min": [13, 0, 2], "max": [14, 1, 3]},
			"obstacles": [` + walls + `]}`
		if err := os.WriteFile(scene, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		var said struct{ Tightest struct{ Needed float64 } }
		printed := expect(t, exitNegative, "plan", scene, "--json", "--html", page, "--plot", plot).stdout
		if err := json.Unmarshal([]byte(printed), &said); err != nil {
			t.Fatal(err)
		}
		label += fmt.Sprintf("%.2f m needed", said.Tightest.Needed)
		mustContain(t, svgText(t, plot), label, "best way", "tightest place")
		mustContain(t, string(readPicture(t, page)), label)
	}
}
