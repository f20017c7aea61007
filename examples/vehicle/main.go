// Vehicle proves a bound for a vehicle of your own, plans with it, and simulates the worst case.
//
//	go run ./examples/vehicle examples/cart.yaml examples/workshop.yaml
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/synth"
	"github.com/tubeplan/tubeplan/tracker"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: vehicle MODEL SCENE")
	}
	if err := run(context.Background(), os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, modelPath, scenePath string) error {
	// The model's file has the equations, the limits, and the conditions: noise, delay and so on.
	vehicle, err := model.Load(modelPath, nil)
	if err != nil {
		return err
	}
	// This is the slow step, so do it once, offline. bound.WriteJSON saves the result for bounds.Load.
	bound, err := synth.Run(ctx, vehicle, synth.Options{})
	if err != nil {
		return err
	}
	fmt.Printf("%s has a proven reach of %.1f m\n", bound.ModelName(), bound.Reach())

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

	// The plan is proven safe already. The simulation is a cross-check, with each condition at its worst.
	conditions := tracker.Covered(bound)
	conditions.Worst = true
	flight, err := tracker.Fly(ctx, scene, bound, result.Plan, conditions)
	if err != nil {
		return err
	}
	fmt.Println("stayed inside its bound:", flight.PeakV <= 1)
	fmt.Println("violations:", flight.Violations)
	return nil
}
