// Loop steers a cart along a plan from a control loop of its own, as a robot's program would.
//
//	go run ./examples/loop examples/workshop.yaml
package main

import (
	"context"
	_ "embed"
	"fmt"
	"log"
	"math"
	"os"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

// The bound was made offline, so this program needs no solver.
//
//go:generate go run ../../cmd/tubeplan synth ../cart.yaml -o cart.json
//go:embed cart.json
var boundFile []byte

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: loop SCENE")
	}
	if err := run(context.Background(), os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, scenePath string) error {
	bound, err := bounds.Parse("cart.json", boundFile)
	if err != nil {
		return err
	}
	scene, err := scenarios.Load(scenePath)
	if err != nil {
		return err
	}
	result, err := planner.Solve(ctx, scene, bound, planner.Options{})
	if err != nil {
		return err
	}
	if result.Status != planner.Solved {
		return fmt.Errorf("%s: %s", result.Status, result.Reason)
	}

	// The loop runs at 100 Hz, which leaves room over the 50 Hz that the bound needs.
	// On a robot, a time.Ticker paces it, and now comes from the clock.
	const period = 0.01
	robot := newCart(scene.Start.Position)
	controller := tracker.NewController(bound, result.Plan)
	largestError := 0.0
	for now := 0.0; now < result.Plan.Duration(); now += period {
		state, measuredAt := robot.measure()
		command := controller.StepMeasured(now, measuredAt, state)
		if command.Overdue || command.Status != tracker.Inside && command.Status != tracker.Uncertain {
			return fmt.Errorf("the guarantee is gone at %.2f s, so stop the robot: %s, overdue %t",
				now, command.Status, command.Overdue)
		}
		offset := robot.position.Sub(command.Reference.Position)
		largestError = max(largestError, math.Abs(offset.X), math.Abs(offset.Y))
		robot.drive(command.Control, period)
	}
	fmt.Printf("the cart was at most %.1f m from its plan, and its reach is %.1f m\n", largestError, bound.Reach())
	return nil
}
