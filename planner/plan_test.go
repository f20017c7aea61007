package planner_test

import (
	"math"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

func detour(t *testing.T, b standIn) (*scenarios.Scene, *planner.Plan) {
	t.Helper()
	scene := open(b, room(b))
	scene.Obstacles = []collision.Obstacle{wall(-1, -room(b)/5, 1, room(b)/5)}
	return scene, mustSolve(t, scene, b).Plan
}

func TestCheckRefusesAPlanForAnotherScene(t *testing.T) {
	scene, plan := detour(t, plane)
	middle := plan.At(plan.Duration() / 3).Position
	for cause, change := range map[string]func(*scenarios.Scene, *standIn){
		"does not begin":          func(s *scenarios.Scene, _ *standIn) { s.Start.Heading = 1e-3 },
		"m from the goal":         func(s *scenarios.Scene, _ *standIn) { s.Goal = point(100, 0) },
		"ends with heading":       func(s *scenarios.Scene, _ *standIn) { s.Goal.Heading = new(3.0) },
		"leaves the region":       func(s *scenarios.Scene, _ *standIn) { s.Region.Min.Y, s.Region.Max.Y = -10, 10 },
		"past the limit":          func(_ *scenarios.Scene, b *standIn) { b.v.Planning.TurnRate *= 0.99 },
		"blocked by obstacles[0]": func(_ *scenarios.Scene, b *standIn) { b.v.Envelope.Position = ellipsoid(1, 1, 1) },
		`blocked by obstacle "kite"`: func(s *scenarios.Scene, _ *standIn) {
			s.Obstacles = []collision.Obstacle{{Name: "kite", Shape: collision.Sphere{Center: middle, Radius: 0.01}}}
		},
	} {
		changed, b := *scene, plane
		change(&changed, &b)
		if err := plan.Check(&changed, b); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestNewPlanRefusesWhatIsNoMotionOfTheModel(t *testing.T) {
	_, plan := detour(t, plane)
	for cause, spoil := range map[string]func(*planner.Segment){
		"position jumps":  func(s *planner.Segment) { s.Start.Position.Z += 1e-5 },
		"heading jumps":   func(s *planner.Segment) { s.Start.Heading += 2 * math.Pi },
		"along its head":  func(s *planner.Segment) { s.Start.Velocity.X *= 0.5 },
		"its climb rate":  func(s *planner.Segment) { s.Start.Velocity.Z = 1 },
		"is not finite":   func(s *planner.Segment) { s.Duration = math.Inf(1) },
		"its duration is": func(s *planner.Segment) { s.Duration = -1 },
	} {
		segments := plan.Segments()
		spoil(&segments[1])
		if _, err := planner.NewPlan(plane.Planning(), segments); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}
