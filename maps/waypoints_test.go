package maps

import (
	"reflect"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	"github.com/tubeplan/tubeplan/scenarios"
)

func TestWaypointFilesSayWhatThePlanSays(t *testing.T) {
	t.Parallel()
	opts := Options{Origin: &scenarios.Origin{Lat: 47.37, Lon: 8.54}}
	fence, mission := sampleText(t, "fence.waypoints"), sampleText(t, "field.waypoints")
	want := mustImport(t, opts, sampleText(t, "field.plan"))
	for _, variant := range []string{mission, strings.NewReplacer("\t", "  ", ".", ",", "\n", " # a note\r\n").Replace(mission)} {
		got := mustImport(t, opts, fence, variant)
		for i := range got.Obstacles {
			got.Obstacles[i].Name = want.Obstacles[i].Name
		}
		if !reflect.DeepEqual(got.Scene, want.Scene) {
			t.Errorf("got  %+v\nwant %+v", got.Scene, want.Scene)
		}
	}
}

func TestOnlyHomeIsLeftOutOfTheRoute(t *testing.T) {
	t.Parallel()
	const items = "0 1 3 16 0 0 0 0 47 8 20 1\n1 0 3 16 0 0 0 0 47.001 8 30 1\n"
	for text, want := range map[string]float64{
		"QGC WPL 110\n" + items: 20,
		"QGC WPL 120\n" + items: 20,
		"QGC WPL 110\n" + strings.Replace(items, "1 3 16 0 0 0 0 47 8 20", "1 0 16 0 0 0 0 0 0 0", 1): 30,
	} {
		if s := mustImport(t, Options{}, text); s.Start.Position.Z != want {
			t.Errorf("%q starts at %v", text, s.Start.Position)
		}
	}
}

// This file's altitudes are 100 m above the sea, and its home is at 584 m.
func TestDroneKitsMission(t *testing.T) {
	t.Parallel()
	path := sharedtest.Path(t, "data/missions/mpmission.txt")
	s := importFiles(t, Options{}, path)
	s.wantNote(Warning, 6, "waypoint under the ground")
	if s.Summary.Files[0].Read != 7 || len(s.Via) != 4 || s.Goal.Min.Z != -484 {
		t.Errorf("got %+v", s.Scene)
	}
	if s = importFiles(t, Options{MissionAltitudes: AboveHome}, path); s.Start.Position.Z != 100 || s.Summary.Files[0].Notes[0].Kind == Warning {
		t.Errorf("got %+v", s.Scene)
	}
}

func TestRefusedWaypoints(t *testing.T) {
	t.Parallel()
	for _, c := range [][3]string{
		{"110", "100", "f:1: expected QGC WPL 110"},
		{"\t408\t1", "\t408", "f:2: an item has 12 numbers"},
		{"47.373\t8.539", "north\t8.539", `f:4: field 9, "north"`},
		{"47.373\t8.539", "147.373\t8.539", "not a latitude"},
		{"47.373\t8.539", "nan\t8.539", "not a latitude"},
		{"2\t0\t3\t5001", "2\t0\t3\t5002", "f:3: a fence's first parameter"},
		{"5004\t20", "5004\t0", "a radius is above 0"},
		{"5004", "50.04", "whole numbers"},
	} {
		wantRefusal(t, c[2], Options{}, edited(t, "fence.waypoints", c[0], c[1]))
	}
	wantRefusal(t, "no items", Options{}, "QGC WPL 110\n")
}

func FuzzWaypoints(f *testing.F) {
	fuzzImport(f, sampleText(f, "field.waypoints"), sampleText(f, "fence.waypoints"))
}
