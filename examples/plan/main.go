// Plan finds a safe plan for the built-in x500 quadrotor through the built-in stand of trees.
//
//	go run ./examples/plan
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

func main() {
	// A scene has the obstacles, the start and the goal, and names a vehicle.
	scene, err := scenarios.Load("stand")
	if err != nil {
		log.Fatal(err)
	}
	// A bound says how far that vehicle can be from any plan. Loading it checks its proof.
	bound, err := bounds.Load(scene.Model)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s has a reach of %.2f m\n", bound.ModelName(), bound.Reach())

	// An error means bad input. A sound question with no answer gives a result that says why.
	result, err := planner.Solve(context.Background(), scene, bound, planner.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if result.Status != planner.Solved {
		log.Fatal(result.Reason)
	}

	// A plan gives a position, a velocity and an acceleration for each time.
	plan := result.Plan
	from, to := plan.At(0).Position, plan.At(plan.Duration()).Position
	fmt.Printf("a safe plan leads from x = %.0f m to x = %.0f m, past %d obstacles\n", from.X, to.X, len(scene.Obstacles))
}
