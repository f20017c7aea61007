package main

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/scenarios"
)

type scannedFlight struct {
	sensedFlight
	Sensing struct {
		Seen, Obstacles int
		Lidar           struct{ Thinnest, Speed float64 }
	}
}

// The crate stands in the shadow of the wall, wherever the vehicle goes.
const behindAWall = `{"version": 1, "model": "pvtol6", "region": {"min": [0, 0], "max": [8, 4]}, "floor": 0, "body": [0.5, 0.15],
"start": {"position": [1, 1]}, "goal": {"min": [6, 1], "max": [7, 2]}, "obstacles": [{"name": "post", "box": {"min": [3, 0], "max": [3.4, 2]}},
{"box": {"min": [9, -1], "max": [10, 50]}}, {"name": "crate", "box": {"min": [11, 0], "max": [12, 1]}}]}`

func TestALidarDoesNotSeeThroughWalls(t *testing.T) {
	t.Parallel()
	scene, page := filepath.Join(t.TempDir(), "wall.json"), filepath.Join(t.TempDir(), "wall.html")
	if err := os.WriteFile(scene, []byte(behindAWall), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, view := range []string{"360,90", "100,90"} {
		got := decode[scannedFlight](t, expect(t, exitDone, "fly", scene, "--lidar", "--lidar-view", view, "--runs", "2", "--json", "--html", page).stdout)
		if s := got.Sensing; got.Status != "solved" || !got.Safe || s.Seen != 2 || s.Obstacles != 3 || s.Lidar.Thinnest != 0.4 || !(s.Lidar.Speed > 0) {
			t.Errorf("%+v", got)
		}
	}
	if text, err := os.ReadFile(page); err != nil || !strings.Contains(string(text), `"map":{"free":{"f32":"AAAA`) {
		t.Errorf("the replay has no map, error %v", err)
	}
	mustContain(t, expect(t, exitDone, "fly", scene, "--lidar", "--thinnest", "0.5").stderr, "post is thinner than the 0.5 m")
	vague := expect(t, exitNegative, "fly", scene, "--lidar", "--lidar-errors", "0.2,0,0")
	mustContain(t, vague.stderr, "no scan shows any space free")
}

func TestALidarsFlagsAreChecked(t *testing.T) {
	t.Parallel()
	for flags, want := range map[string]string{
		"--cell 0.1": "needs --lidar", "--lidar --lidar-view 360": "a width and a height", "--lidar --lidar-view 400,30": "field of view",
		"--lidar --lidar-spacing 0": "beams must be", "--lidar --lidar-spacing 1e-9": "space them wider", "--lidar --lidar-errors 1": "a position, an angle",
		"--lidar --lidar-errors -1,0,0": "errors must be", "--lidar --lidar-errors NaN,0,0": "errors must be", "--lidar --thinnest 0": "over 0 m",
		"--lidar --cell 1e-6": "cell must be", "--lidar --sense NaN": "sensing range", "--lidar --plan plan.json": "saved --plan",
	} {
		mustContain(t, expect(t, exitBadInput, append([]string{"fly", "cave"}, strings.Fields(flags)...)...).stderr, want)
	}
}

func TestTheLidarIsAsFineAsTopSpeedNeeds(t *testing.T) {
	t.Parallel()
	// The x500 needs 9 m to stop, 9.2 m for its lag and lead, and 1.7 m for its keepout.
	for _, c := range []struct {
		scene          string
		thinnest, want float64
	}{{"stand", 0.05, 0.4}, {"stand", 0.25, 0.51}, {"stand", 1, 0.7}, {"office", 0.2, 0.7}, {"warehouse", 0.05, 0.7}} {
		scene, err := scenarios.Load(c.scene)
		if err != nil {
			t.Fatal(err)
		}
		b, err := bounds.Load(scene.Model)
		if err != nil {
			t.Fatal(err)
		}
		if got := spacingFor(b, scene, c.thinnest) / degree; !(math.Abs(got-c.want) < 0.01) {
			t.Errorf("%+v: %g°", c, got)
		}
	}
}
