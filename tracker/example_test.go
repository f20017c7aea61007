package tracker_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

// A control loop makes one call a period.
func ExampleController() {
	scene, err := scenarios.Load("forest")
	if err != nil {
		log.Fatal(err)
	}
	bound, err := bounds.Load("plane8-100hz")
	if err != nil {
		log.Fatal(err)
	}
	result, err := planner.Solve(context.Background(), scene, bound, planner.Options{})
	if err != nil || result.Plan == nil {
		log.Fatal(err, result.Reason)
	}
	controller := tracker.NewController(bound, result.Plan)

	measured := []float64{1, 1, 5, 0, 6.46, 0, 0, 0.087} // x, y, z, psi, v, gamma, phi, alpha
	command := controller.Step(0, measured)
	fmt.Println(command.Status, len(command.Control))

	measured[2] -= 3
	fmt.Println(controller.Step(0, measured).Status)
	// Output:
	// inside 3
	// outside
}
