package planner_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

func mustFail(t *testing.T, scene *scenarios.Scene, b planner.Bound, want planner.Status, parts ...string) {
	t.Helper()
	result := solve(t, newPlanner(scene, b), scene, patient)
	if result.Status != want || result.Plan != nil {
		t.Fatalf("got %v (%s), want %v", result.Status, result.Reason, want)
	}
	for _, part := range parts {
		if !strings.Contains(result.Reason, part) {
			t.Errorf("%q is missing from %q", part, result.Reason)
		}
	}
}

// The vehicle is a point, so no sampling of the 800 m edge would be sure to find the wire.
func TestAWireAcrossALongEdgeIsNeverCrossed(t *testing.T) {
	eachVehicle(t, func(t *testing.T, b standIn) {
		b.v.Envelope, b.v.Body = collision.Envelope{}, r3.Vector{}
		scene := open(b, 1000)
		const x, reach = 123.456, 100
		scene.Obstacles = []collision.Obstacle{{Shape: collision.Box{Min: r3.Vector{X: x, Y: -reach, Z: -0.01}, Max: r3.Vector{X: x + 0.02, Y: reach, Z: 0.01}}}}
		plan := mustSolve(t, scene, b).Plan
		before, after := 0.0, plan.Duration()
		for range 60 {
			if middle := (before + after) / 2; plan.At(middle).Position.X < x+0.01 {
				before = middle
			} else {
				after = middle
			}
		}
		if at := plan.At(before).Position; math.Abs(at.Y) <= reach && math.Abs(at.Z) <= 0.01 {
			t.Errorf("the plan crosses the wire at %v", at)
		}
	})
}

func TestAGoalInsideAnObstacleIsBlockedBeforeAnySearch(t *testing.T) {
	eachVehicle(t, func(t *testing.T, b standIn) {
		scene := open(b, 100)
		scene.Goal.Min.X, scene.Goal.Max.Y = 38, 2
		scene.Obstacles = []collision.Obstacle{wall(30, -10, 50, 10)}
		scene.Obstacles[0].Name = "hangar"
		// A search would look at this context, which has ended.
		result := must(newPlanner(scene, b).Solve(&fuse{t.Context(), 0}, scene, patient))
		if result.Status != planner.GoalBlocked || !strings.Contains(result.Reason, `m into obstacle "hangar"`) {
			t.Errorf("got %v: %s", result.Status, result.Reason)
		}
	})
}

func TestAFailureSaysWhatBlocksAndByHowMuch(t *testing.T) {
	b := quad
	b.v.Envelope.Attitude = collision.Ellipsoid{} // so it reaches 0.7 + 0.15 m ahead, and 0.25 + 0.05 m down
	scene := open(b, 30)
	scene.Obstacles = []collision.Obstacle{wall(0, 0, 1, 1), wall(-11.4, -5, -11, 5)}
	mustFail(t, scene, b, planner.StartBlocked, "(-12.00, 0.00, 0.00)", "0.25 m into obstacles[1]")

	scene.Obstacles, scene.Floor, scene.Start.Position.Z = nil, new(-0.1), 1
	mustFail(t, scene, b, planner.GoalBlocked, "the goal is blocked", "0.2 m into the floor")

	scene.Via, scene.Goal = []scenarios.Goal{scene.Goal}, scenarios.Goal{Min: r3.Vector{Z: 1}, Max: r3.Vector{Z: 1}}
	mustFail(t, scene, b, planner.GoalBlocked, "goals[0] is blocked")
}

func TestAGoalThatIsFreeOnlyInACornerIsReached(t *testing.T) {
	scene := open(rover, 30)
	scene.Goal = scenarios.Goal{Min: r3.Vector{X: 0, Y: -5}, Max: r3.Vector{X: 10, Y: 5}}
	scene.Obstacles = []collision.Obstacle{wall(-1, -6, 9.3, 6), wall(-1, -6, 11, 4.3)}
	mustSolve(t, scene, rover)
}

func TestAGoalOutOfReachHasNoPath(t *testing.T) {
	eachVehicle(t, func(t *testing.T, b standIn) {
		side := room(b)
		scene := open(b, side)
		scene.Obstacles = []collision.Obstacle{wall(0, -side, 0.02, side)}
		mustFail(t, scene, b, planner.NoPath)

		square := func(half float64) []r2.Point {
			x := scene.Goal.Min.X
			return []r2.Point{{X: x - half, Y: -half}, {X: x + half, Y: -half}, {X: x + half, Y: half}, {X: x - half, Y: half}}
		}
		courtyard := collision.Prism{Outline: square(side / 12), Holes: [][]r2.Point{square(side / 14)}, Z: r1.Interval{Lo: -1e3, Hi: 1e3}}
		scene.Obstacles = []collision.Obstacle{{Shape: courtyard}}
		mustFail(t, scene, b, planner.NoPath, "the goal is walled in")
	})
}

func TestAVehicleThatCannotTurnOrStopInTimeHasNoPath(t *testing.T) {
	for _, b := range []standIn{plane, car, pvtol} {
		scene := open(b, room(b))
		x := scene.Start.Position.X + 4
		scene.Obstacles = []collision.Obstacle{wall(x, -room(b)/3, x+1, room(b)/3)}
		if b.v.Planning.Accel > 0 {
			scene.Start.Velocity.X = 5
		}
		mustFail(t, scene, b, planner.NoPath, "finest roadmap")
	}
}

// No solid proves this impossible: the goal faces away from a wall that it all but touches.
func TestASearchThatCannotEndStopsAtItsTimeLimit(t *testing.T) {
	scene := open(plane, 400)
	scene.Goal.Heading = new(math.Pi)
	scene.Obstacles = []collision.Obstacle{wall(165, -100, 166, 100)}
	result := solve(t, newPlanner(scene, plane), scene, planner.Options{TimeLimit: 50 * time.Millisecond})
	if result.Status != planner.Timeout || result.Plan != nil || !strings.Contains(result.Reason, "50ms") {
		t.Errorf("got %v: %s", result.Status, result.Reason)
	}
}

func TestDegenerateScenes(t *testing.T) {
	eachVehicle(t, func(t *testing.T, b standIn) {
		scene := open(b, room(b))
		scene.Goal.Min = scene.Start.Position
		if plan := mustSolve(t, scene, b).Plan; plan.Duration() != 0 {
			t.Errorf("a start in the goal takes %g s", plan.Duration())
		}

		scene = open(b, room(b))
		scene.Region.Min.Y, scene.Region.Max.Y, scene.Region.Min.Z, scene.Region.Max.Z = 0, 0, 0, 0
		if got := mustSolve(t, scene, b).Plan.Length(); math.Abs(got-0.8*room(b)) > 1e-6 {
			t.Errorf("in a region that is a line, the plan is %g m", got)
		}

		scene = open(b, room(b))
		scene.Region.Min.Z, scene.Region.Max.Z = 0, 0
		scene.Obstacles = []collision.Obstacle{wall(-1, -room(b)/5, 1, room(b)/5)}
		near := cost(b, mustSolve(t, scene, b).Plan)

		scene.Region.Min.X, scene.Region.Min.Y, scene.Region.Max.X, scene.Region.Max.Y = -1e6, -1e6, 1e6, 1e6
		if got := cost(b, mustSolve(t, scene, b).Plan); got > 1.03*near {
			t.Errorf("in a vast region the plan costs %g, and in a small one %g", got, near)
		}
	})
}

func TestAnUprightSceneTakesTheLengthAndHeightOfABody(t *testing.T) {
	scene := open(pvtol, 10)
	scene.Floor, scene.Ceiling = new(-0.5), new(0.5)
	scene.Body = r3.Vector{X: 0.5, Y: 3, Z: 0.1}
	mustSolve(t, scene, pvtol)
	scene.Body = r3.Vector{X: 0.5, Y: 0.1, Z: 3}
	mustFail(t, scene, pvtol, planner.StartBlocked)
	scene.Body, scene.Clearance = pvtol.v.Body, r3.Vector{X: 0.1, Y: 0.1, Z: 0.6}
	mustFail(t, scene, pvtol, planner.StartBlocked, "0.1 m into the")
}

// city returns blocks of concave prisms on a grid of streets, with the start and
// the goal at crossings in opposite corners.
func city(b standIn, height float64) *scenarios.Scene {
	const blocks, pitch = 54, 60
	side, rng := pitch*float64(blocks), rand.New(rand.NewPCG(1, 2))
	goal := r3.Vector{X: side - pitch, Y: side - 3*pitch, Z: height / 2}
	scene := &scenarios.Scene{
		Model: b.v.Model, Body: b.v.Body, Floor: new(0.0),
		Region: collision.Box{Max: r3.Vector{X: side, Y: side, Z: height}},
		Start:  scenarios.Start{Position: r3.Vector{X: pitch, Y: pitch, Z: height / 2}}, Goal: scenarios.Goal{Min: goal, Max: goal},
	}
	for i := range blocks * blocks {
		x, y := float64(i%blocks*pitch+8), float64(i/blocks*pitch+8)
		a, b := 10+25*rng.Float64(), 10+25*rng.Float64()
		scene.Obstacles = append(scene.Obstacles, collision.Obstacle{Shape: collision.Prism{
			Outline: []r2.Point{{X: x, Y: y}, {X: x + 44, Y: y}, {X: x + 44, Y: y + b}, {X: x + a, Y: y + b}, {X: x + a, Y: y + 44}, {X: x, Y: y + 44}},
			Z:       r1.Interval{Hi: 15 + 40*rng.ExpFloat64()},
		}})
	}
	return scene
}

func TestACityIsCrossed(t *testing.T) {
	mustSolve(t, city(quad, 12), quad)
	mustSolve(t, city(plane, 50), plane)
}

func TestTrunksAndABugTrap(t *testing.T) {
	scene, rng := open(quad, 200), rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		centre := r2.Point{X: 150*rng.Float64() - 75, Y: 200*rng.Float64() - 100}
		scene.Obstacles = append(scene.Obstacles, collision.Obstacle{Shape: collision.Cylinder{Center: centre, Radius: 0.2, Z: r1.Interval{Lo: -20, Hi: 20}}})
	}
	if got := mustSolve(t, scene, quad).Plan.Length(); got <= 160 || got > 168 {
		t.Errorf("the plan is %g m, between points 160 m apart", got)
	}

	scene = open(pvtol, 6)
	scene.Start.Position.X = 0.8
	scene.Obstacles = []collision.Obstacle{
		wall(1.4, -1.6, 1.6, 1.6), wall(-1.6, -1.6, 1.6, -1.4), wall(-1.6, 1.4, 1.6, 1.6), wall(-1.6, 0.5, -1.4, 1.6), wall(-1.6, -1.6, -1.4, -0.5),
	}
	mustSolve(t, scene, pvtol)
}
