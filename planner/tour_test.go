package planner_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

func point(x, y float64) scenarios.Goal {
	return scenarios.Goal{Min: r3.Vector{X: x, Y: y}, Max: r3.Vector{X: x, Y: y}}
}

func TestRandomToursVisitEveryGoalInOrder(t *testing.T) {
	eachVehicle(t, func(t *testing.T, b standIn) {
		side := room(b)
		for seed := range seeds(4, 200) {
			scene, rng := open(b, 1.3*side), rand.New(rand.NewPCG(seed, 1))
			within := func(reach float64) float64 { return reach * (2*rng.Float64() - 1) }
			// The goals lie in two open lanes, with walls between.
			for i := range 5 {
				goal := point(within(0.4*side), float64(i%2*2-1)*0.35*side)
				goal.Min.Z = within(scene.Region.Max.Z)
				goal.Max = goal.Min.Add(scene.Region.Max.Mul(0.1 * float64(rng.IntN(2))))
				if b.v.Planning.Turns() && rng.IntN(2) == 0 {
					goal.Heading = new(within(math.Pi))
				}
				x := (0.15*float64(i) - 0.3) * side
				scene.Via, scene.Obstacles = append(scene.Via, goal), append(scene.Obstacles, wall(x, -0.05*side, x+0.08*side, 0.05*side))
			}
			scene.Goal = point(0.4*side, -0.3*side)
			audit(t, scene, b, solve(t, newPlanner(scene, b), scene, planner.Options{TimeLimit: patient.TimeLimit, First: true}))
			mustSolve(t, scene, b)
		}
	})
}

// The straight way to the first goal ends facing a wall, too near to turn.
func TestAGoalIsPassedInAStateThatCanGoOn(t *testing.T) {
	for _, b := range []standIn{plane, car, saloon} {
		side := room(b)
		scene := open(b, side)
		scene.Obstacles = []collision.Obstacle{wall(side/60, -side/4, side/50, side/4)}
		scene.Via = []scenarios.Goal{point(0, 0)}
		result := mustSolve(t, scene, b)
		if heading := result.Plan.At(result.Visits[0]).Heading; math.Abs(math.Sin(heading)) < 0.7 {
			t.Errorf("%s passes the goal with heading %g", b.v.Model, heading)
		}
	}
}

// The first goal is at a junction, and the second up an alley that is too tight to turn into.
func TestATourLinesUpForAnAlley(t *testing.T) {
	scene := open(car, 120)
	scene.Obstacles = []collision.Obstacle{wall(-4, 4, -1.5, 30), wall(1.5, 4, 4, 30), wall(-4, -30, -1.5, -4), wall(1.5, -30, 4, -4), wall(4, -30, 5, 30), wall(-4, 30, 4, 31)}
	scene.Via = []scenarios.Goal{point(0, 0), point(0, 15)}
	if result := must(planner.Solve(&fuse{t.Context(), 2000}, scene, car, patient)); result.Status != planner.Timeout && result.Status != planner.NoPath {
		t.Fatalf("with the alley shut, got %v", result.Status)
	}
	scene.Obstacles = scene.Obstacles[:5]
	mustSolve(t, scene, car)
}

func TestGoalsOnAStraightLineCostNothing(t *testing.T) {
	eachVehicle(t, func(t *testing.T, b standIn) {
		side := room(b)
		scene := open(b, side)
		direct := cost(b, mustSolve(t, scene, b).Plan)
		gate := scenarios.Goal{Min: r3.Vector{X: 0.1 * side, Y: -0.1 * side}, Max: r3.Vector{X: 0.2 * side, Y: 0.1 * side}}
		scene.Via = []scenarios.Goal{point(-0.4*side, 0), point(-0.1*side, 0), gate}
		if got := cost(b, mustSolve(t, scene, b).Plan); got > 1.05*direct {
			t.Errorf("the tour costs %g, and the line %g", got, direct)
		}
		scene.Via = []scenarios.Goal{gate, gate, point(0, 0), point(0, 0), scene.Goal}
		mustSolve(t, scene, b)
	})
}

func TestAWalledInGoalOnTheWayIsNamed(t *testing.T) {
	for _, b := range []standIn{car, quad} {
		scene := open(b, room(b))
		scene.Via = []scenarios.Goal{point(-5, 8), point(0, 0)}
		scene.Obstacles = []collision.Obstacle{wall(-3, -3, 3, -2), wall(-3, 2, 3, 3), wall(-3, -3, -2, 3), wall(2, -3, 3, 3)}
		mustFail(t, scene, b, planner.NoPath, "goals[1] is walled in")
	}
}

func TestCheckFindsVisitsInsideSegments(t *testing.T) {
	eachVehicle(t, func(t *testing.T, b standIn) {
		scene := open(b, room(b))
		scene.Obstacles = []collision.Obstacle{wall(-1, -room(b)/5, 1, room(b)/5)}
		plan := mustSolve(t, scene, b).Plan
		for _, share := range []float64{0.01, 0.3, 0.31, 0.77} {
			at := plan.At(share * plan.Duration())
			goal := scenarios.Goal{Min: at.Position, Max: at.Position}
			if b.v.Planning.Turns() {
				goal.Heading = &at.Heading
			}
			scene.Via = append(scene.Via, goal)
		}
		if err := plan.Check(scene, b); err != nil {
			t.Fatal(err)
		}
		refused := func(via []scenarios.Goal, name string) {
			changed := *scene
			changed.Via = via
			if err := plan.Check(&changed, b); err == nil || !strings.Contains(err.Error(), "does not visit "+name) {
				t.Errorf("got %v, want a miss of %s", err, name)
			}
		}
		refused([]scenarios.Goal{scene.Via[2], scene.Via[1]}, "goals[1]")
		aside := slices.Clone(scene.Via)
		aside[3].Min.Y, aside[3].Max.Y = aside[3].Min.Y+1e-4, aside[3].Min.Y+1e-4
		refused(aside, "goals[3]")
		if b.v.Planning.Turns() {
			aside[2].Heading = new(*aside[2].Heading + 1e-4)
			refused(aside, "goals[2]")
		}
	})
}
