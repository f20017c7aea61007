package main

import (
	"os"
	"path/filepath"
	"testing"
)

const walledIn = `{"version": 1, "model": "plane8", "region": {"min": [0, -150, 0], "max": [600, 150, 40]}, "body": [2, 2, 0.5],
"start": {"position": [10, 0, 15]}, "goal": {"min": [550, -10, 5], "max": [570, 10, 30]},
"obstacles": [{"name": "wall", "box": {"min": [300, -200, -10], "max": [302, 200, 80]}}]}`

type sensedFlight struct {
	Status string
	Safe   bool
	Length float64
}

func TestSenseCrossesTheMazeByALongerWay(t *testing.T) {
	t.Parallel()
	page := filepath.Join(t.TempDir(), "maze.html")
	known := decode[sensedFlight](t, expect(t, exitDone, "plan", "maze", "--json").stdout)
	got := decode[sensedFlight](t, expect(t, exitDone, "fly", "maze", "--sense", "120", "--time-limit", "60", "--json", "--html", page).stdout)
	if got.Status != "solved" || !got.Safe || got.Length < 1.1*known.Length {
		t.Errorf("%+v, and with the whole map %+v", got, known)
	}
	if _, err := os.Stat(page); err != nil {
		t.Error(err)
	}
}

func TestSenseHoldsBeforeASealedWall(t *testing.T) {
	t.Parallel()
	scene := filepath.Join(t.TempDir(), "wall.json")
	if err := os.WriteFile(scene, []byte(walledIn), 0o600); err != nil {
		t.Fatal(err)
	}
	if got := decode[sensedFlight](t, expect(t, exitNegative, "fly", scene, "--sense", "100", "--json").stdout); got.Status != "holding" || !got.Safe {
		t.Errorf("%+v", got)
	}
}

func TestSenseRefusesWhatItCannotKeepSafe(t *testing.T) {
	t.Parallel()
	mustContain(t, expect(t, exitBadInput, "fly", "forest", "--sense", "20").stderr, "too short", "loiter circle")
	mustContain(t, expect(t, exitBadInput, "fly", "forest", "--sense", "-1").stderr, "sensing range")
	mustContain(t, expect(t, exitNegative, "fly", "car-park", "--sense", "30").stderr, "no way out")
}
