package planner_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/suite"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

func newWorld(scene *scenarios.Scene, b planner.Bound) *planner.World {
	return must(planner.NewWorld(must(planner.NewRoadmap(scene, b, 0)), scene))
}

func TestAPreparedWorldGivesThePlanThatSolveDoes(t *testing.T) {
	eachVehicle(t, func(t *testing.T, b standIn) {
		scene := must(must(suite.New(b, b.v.Body)).Scene(suite.Maze, 1))
		want, world := solve(t, newPlanner(scene, b), scene, patient), newWorld(scene, b)
		for range 2 {
			got := must(world.Solve(t.Context(), planner.QueryOf(scene), patient))
			if got.Plan == nil || !slices.Equal(got.Plan.Segments(), want.Plan.Segments()) {
				t.Fatalf("got %+v, want %+v", got, want)
			}
			world.Prepare(t.Context())
		}
	})
}

func TestAWorldFollowsItsUpdates(t *testing.T) {
	scene := open(quad, 30)
	scene.Obstacles = []collision.Obstacle{wall(0, -20, 1, 4), wall(0, 8, 1, 20)}
	world, q, door := newWorld(scene, quad), planner.QueryOf(scene), wall(0, 4, 1, 8)
	door.Name = "door"
	before := must(world.Solve(t.Context(), q, patient))
	for range 100 { // enough for the world to be indexed afresh
		if err := world.Update(nil, []collision.Obstacle{door, door}); err != nil || world.Len() != 4 {
			t.Fatal(err, world.Len())
		}
		if err := world.Check(before.Plan, q); err == nil || !strings.Contains(err.Error(), `"door"`) {
			t.Fatalf("with the door shut, the old plan gives %v", err)
		}
		if err := world.Update([]string{"door"}, nil); err != nil || !slices.Equal(world.Obstacles(), scene.Obstacles) {
			t.Fatal(err, world.Obstacles())
		}
		after := must(world.Solve(t.Context(), q, patient))
		if after.Plan == nil || math.Abs(after.Plan.Length()-before.Plan.Length()) > 0.1 {
			t.Fatalf("with the door open again, got %+v", after)
		}
	}
	if err := world.Update(nil, []collision.Obstacle{door}); err != nil {
		t.Fatal(err)
	}
	if shut := must(world.Solve(t.Context(), q, patient)); shut.Status != planner.NoPath {
		t.Errorf("with the door shut, got %+v", shut)
	}
	for want, err := range map[string]error{
		`"gate"`:       world.Update([]string{"door", "gate"}, nil),
		"no name":      world.Update([]string{""}, nil),
		"obstacles[0]": world.Update([]string{"door"}, []collision.Obstacle{wall(0, 0, math.NaN(), 1)}),
		"no plan":      world.Check(nil, q),
		"region":       world.Check(before.Plan, planner.Query{Start: scenarios.Start{Position: r3.Vector{X: 99}}}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) || world.Len() != 3 {
			t.Errorf("got %v and %d obstacles, want an error with %s and no change", err, world.Len(), want)
		}
	}
}

func TestTightDoorsAndWindowsArePassedByANearlyShortestWay(t *testing.T) {
	b := must(bounds.Load("quad10"))
	for name, longest := range map[string]float64{"doors": 97.4, "window": 42} {
		scene := must(scenarios.Load("testdata/" + name + ".json"))
		if plan := mustSolve(t, scene, b).Plan; plan.Length() > longest {
			t.Errorf("%s: the plan is %g m long, want at most %g", name, plan.Length(), longest)
		}
	}
}

func TestEveryVehicleThatHoversCrossesBuildingsAndTightWindows(t *testing.T) {
	for _, b := range []standIn{quad, lander, drone} {
		g := must(suite.New(b, b.v.Body))
		for seed := range seeds(1, 20) {
			mustSolve(t, g.Building(seed, 2), b)
			mustSolve(t, g.TightWindow(seed, 0.02), b)
		}
	}
}

func TestAStartAndAGoalTuckedAgainstCornersAreReached(t *testing.T) {
	scene := must(must(suite.New(quad, quad.v.Body)).Scene(suite.Maze, 2))
	scene.Goal.Min = scene.Goal.Min.Add(scene.Goal.Max).Mul(0.5)
	scene.Goal.Max = scene.Goal.Min
	radius := collision.NewKeepout(quad.Envelope(), quad.v.Body, r3.Vector{}).Bounds().Max.X
	for _, at := range []*r3.Vector{&scene.Start.Position, &scene.Goal.Min} {
		// The keepout is clear of this post, and its bounding box is not.
		scene.Obstacles = append(scene.Obstacles, wall(at.X+0.9*radius, at.Y+0.9*radius, at.X+2, at.Y+2))
	}
	mustSolve(t, scene, quad)
}
