package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Each shape stands between x = 6 and x = 8, from the region's south side to y = 1.
var largeShapes = map[string]string{
	"voxels": `{origin: [6, -5, -2], size: [1, 3, 8], cells: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]]}`,
	"mesh": `{vertices: [[6, -30, -9], [8, -30, -9], [6, 1, -9], [8, 1, -9], [6, 1, 40], [8, 1, 40]],
    triangles: [[0, 2, 4], [1, 3, 5], [0, 1, 3], [0, 3, 2], [2, 3, 5], [2, 5, 4], [0, 1, 5], [0, 5, 4]]}`,
	"height_field": `{origin: [5, -5], spacing: [1, 3], heights: [[0, 30, 30, 30, 0], [0, 30, 30, 30, 0], [0, 30, 30, 30, 0], [0, 0, 0, 0, 0]]}`,
}

func largeScene(t *testing.T, kind, shape, start string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "scene.yaml")
	text := fmt.Sprintf(`version: 2
model: quad10
region: {min: [0, -4, 1], max: [14, 7, 3]}
body: [0.5, 0.5, 0.2]
start: {position: %s}
goal: {min: [13, -1, 1], max: [14, 0, 3]}
obstacles:
- name: ridge
  %s: %s
`, start, kind, shape)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestFlightsGoRoundLargeShapes(t *testing.T) {
	t.Parallel()
	for kind, shape := range largeShapes {
		scene, folder := largeScene(t, kind, shape, "[1, -1, 2]"), t.TempDir()
		for _, flags := range [][]string{
			{"--plot", filepath.Join(folder, "known.svg")},
			{"--sense", "4", "--time-limit", "60", "--html", filepath.Join(folder, "sensed.html")},
		} {
			got := decode[sensedFlight](t, expect(t, exitDone, append([]string{"fly", scene, "--json"}, flags...)...).stdout)
			if !got.Safe || got.Length < 12.8 || got.Length > 40 {
				t.Errorf("%s %s: %+v", kind, flags[0], got)
			}
		}
	}
}

func TestAStartInALargeShapeIsExplained(t *testing.T) {
	t.Parallel()
	terrain := largeShapes["height_field"]
	for _, c := range []struct{ kind, shape, want string }{
		{"voxels", largeShapes["voxels"], `into obstacle "ridge"`},
		{"mesh", largeShapes["mesh"], "a closed part of the mesh encloses that point"},
		{"height_field", terrain, "the ground there is at z = 30.00"},
		{"height_field", strings.ReplaceAll(terrain, "30", "null"), "the ground's height there is not known"},
		{"height_field", strings.ReplaceAll(strings.Replace(terrain, "}", ", band: {low: 5, high: 9}}", 1), "30", "0"), `outside the band from 5 to 9 m above obstacle "ridge"`},
	} {
		got := expect(t, exitNegative, "plan", largeScene(t, c.kind, c.shape, "[7, -3, 2]"))
		mustContain(t, got.stdout+got.stderr, "start_blocked", c.want)
	}
}
