package maps

import (
	"reflect"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/scenarios"
)

func TestRoom(t *testing.T) {
	t.Parallel()
	s := mustImport(t, Options{}, sampleText(t, "room.yaml"))
	s.wantShapes(collision.Box{Min: xyz(3.8, -0.5, 0), Max: xyz(4.2, 2.5, 0)}, collision.Sphere{Center: xyz(6, 4, 0), Radius: 0.5})
	want := &scenarios.Scene{
		Name: "room", Model: "pvtol6", Planar: true, Body: xyz(0.6, 0.2, 0), Obstacles: s.Obstacles,
		Region: collision.Box{Min: xyz(0, -1, 0), Max: xyz(8, 5.5, 0)},
		Start:  scenarios.Start{Position: xyz(1, 2, 0), Velocity: xyz(0.25, 0, 0)},
		Goal:   scenarios.Goal{Min: xyz(7, 1, 0), Max: xyz(7, 1, 0)},
	}
	if !reflect.DeepEqual(s.Scene, want) {
		t.Errorf("got %+v", s.Scene)
	}
}

func TestRobots(t *testing.T) {
	t.Parallel()
	for kind, want := range map[string]string{
		"unicycle1_v0": "car4", "unicycle_second_order_0": "car4", "car1_v0": "car4", "Integrator2_2d_v0": "pvtol6",
		"integrator1_2d_v0": "car4", "quad2dpole_v0": "", "acrobot_v0": "", "quad3d_v0": "",
	} {
		if s := mustImport(t, Options{}, edited(t, "room.yaml", "quad2d_v0", kind)); s.Model != want || len(s.Obstacles) != 2 {
			t.Errorf("%s: got %q with %d obstacles", kind, s.Model, len(s.Obstacles))
		}
	}
	unicycle := strings.Replace(edited(t, "room.yaml", "quad2d_v0", "unicycle1_v0"), "[7, 1, 0,", "[7, 1, 1.5,", 1)
	if free, headed := mustImport(t, Options{}, unicycle), mustImport(t, Options{Model: "car5"}, unicycle); free.Goal.Heading != nil || *headed.Goal.Heading != 1.5 {
		t.Errorf("got goals %+v and %+v", free.Goal, headed.Goal)
	}
	s := mustImport(t, Options{}, `
environment:
  min: [0, 0, 0]
  max: [9, 9, 9]
  moving_obstacles: [[{type: box, center: [1, 1, 1], size: [2, 2, 2]}], [{type: sphere, center: [5, 5, 5], size: [1]}]]
robots: [{type: quad3d_v0, start: [8, 1, 2, 0, 0, 0, 1], goal: [1, 8, 2, 0, 0, 0, 1]}, {type: quad3d_v0}]`)
	s.wantShapes(collision.Box{Max: xyz(2, 2, 2)}, collision.Sphere{Center: xyz(5, 5, 5), Radius: 1})
	s.wantNote(Warning, 1, "robot after the first")
	if s.Model != "quad10" || s.Body != xyz(0.5, 0.5, 0.5) || s.Start.Position != xyz(8, 1, 2) {
		t.Errorf("got %+v", s.Scene)
	}
}

func TestFlatteningIsSaid(t *testing.T) {
	t.Parallel()
	mustImport(t, Options{}, edited(t, "room.yaml", "[0.4, 3]", "[0.4, 3, 1]")).wantNote(Assumed, 1, "flattened")
}

func TestRefusedProblems(t *testing.T) {
	t.Parallel()
	for _, c := range [][3]string{
		{"obstacles:", "obstacle:", `did you mean "obstacles"`},
		{"type: box", "type: octomap", `type "octomap" cannot be read`},
		{"[0.4, 3]", "[0.4, 3], yaw: 1", `unknown key "yaw"`},
		{"[0.4, 3]", "[-0.4, 3]", "f:6:41: environment.obstacles[0].size: a size cannot be negative"},
		{"[4, 1]", "[.nan, 1]", "finite"},
		{"[8, 5.5]", "[8, -5.5]", "inverted"},
		{"[1, 2, 0, 0.25, 0, 0]", "[1, 2]", "5 numbers or more"},
	} {
		wantRefusal(t, c[2], Options{}, edited(t, "room.yaml", c[0], c[1]))
	}
}
