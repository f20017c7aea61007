// Replanning flies the x500 across a field with silos that it learns of only as it comes near them.
//
//	go run ./examples/replanning
package main

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

const (
	sight  = 25  // how far the vehicle sees, in metres
	period = 0.5 // seconds between two looks
)

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) error {
	bound, err := bounds.Load("x500")
	if err != nil {
		return err
	}
	// The pilot begins with an empty field. It commits only to a course that can stop within what has been seen.
	// Simulated time waits for a replan, so the search may take longer than it could on a vehicle.
	options := replan.Options{Range: sight, Search: planner.Options{TimeLimit: time.Minute}}
	pilot, err := replan.New(ctx, field(), bound, options)
	if err != nil {
		return err
	}

	// The simulator has the real world. On a vehicle, tracker.NewController(bound, pilot) takes its place.
	world := field()
	world.Obstacles = []collision.Obstacle{silo("first silo", 40, 1), silo("second silo", 75, -2)}
	simulator, err := tracker.NewSimulator(world, bound, pilot.At(0), tracker.Covered(bound))
	if err != nil {
		return err
	}

	unseen := world.Obstacles
	for now := 0.0; now < pilot.Course().Arrival()+bound.Lag(); now += period {
		if now > 120 {
			return fmt.Errorf("the goal is not reached after %g s", now)
		}
		state := simulator.State()
		position := r3.Vector{X: state[0], Y: state[1], Z: state[2]}
		var seen []collision.Obstacle
		seen, unseen = look(position, unseen)

		// SeenFrom promises that every obstacle within sight of that point has now been reported.
		if err := pilot.Update(replan.Change{Add: seen, SeenFrom: &position}); err != nil {
			return err
		}
		result, err := pilot.Replan(ctx)
		if err != nil {
			return err
		}
		for _, obstacle := range seen {
			fmt.Printf("saw the %s: %s\n", obstacle.Name, result.Status)
		}
		if err := simulator.Advance(ctx, pilot, now+period); err != nil {
			return err
		}
	}
	fmt.Println("arrived, with violations:", simulator.Finish().Violations)
	return nil
}

// field is a scene that is built in code.
func field() *scenarios.Scene {
	goal := r3.Vector{X: 110, Z: 4}
	return &scenarios.Scene{
		Model:  "x500",
		Region: collision.Box{Min: r3.Vector{Y: -20}, Max: r3.Vector{X: 120, Y: 20, Z: 8}},
		Floor:  new(0.0),
		Body:   r3.Vector{X: 0.7, Y: 0.7, Z: 0.3},
		Start:  scenarios.Start{Position: r3.Vector{X: 2, Z: 4}},
		Goal:   scenarios.Goal{Min: goal, Max: goal},
	}
}

func silo(name string, x, y float64) collision.Obstacle {
	shape := collision.Cylinder{Center: r2.Point{X: x, Y: y}, Radius: 4, Z: r1.Interval{Hi: 20}}
	return collision.Obstacle{Name: name, Shape: shape}
}

// look stands in for a sensor. It parts the silos that are within sight from the rest.
func look(from r3.Vector, silos []collision.Obstacle) (seen, unseen []collision.Obstacle) {
	for _, obstacle := range silos {
		shape := obstacle.Shape.(collision.Cylinder)
		if shape.Center.Sub(r2.Point{X: from.X, Y: from.Y}).Norm()-shape.Radius <= sight {
			seen = append(seen, obstacle)
		} else {
			unseen = append(unseen, obstacle)
		}
	}
	return seen, unseen
}
