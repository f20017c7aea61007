package tubeplan_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// This is "tubeplan fly forest".
func Example() {
	ctx := context.Background()
	scene := must(scenarios.Load("forest"))
	bound := must(bounds.Load(scene.Model))

	result := must(planner.Solve(ctx, scene, bound, planner.Options{}))
	if result.Plan == nil {
		log.Fatal(result.Reason)
	}
	flight := must(tracker.Fly(ctx, scene, bound, result.Plan, tracker.Options{}))

	fmt.Println(result.Status, "with", len(flight.Violations), "violations")
	fmt.Println("inside the bound:", flight.PeakV <= 1, "clear of obstacles:", flight.LeastDistance > 0)
	// Output:
	// solved with 0 violations
	// inside the bound: true clear of obstacles: true
}
