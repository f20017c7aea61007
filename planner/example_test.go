package planner_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

func Example() {
	scene, err := scenarios.Load("forest")
	if err != nil {
		log.Fatal(err)
	}
	bound, err := bounds.Load(scene.Model)
	if err != nil {
		log.Fatal(err)
	}
	result, err := planner.Solve(context.Background(), scene, bound, planner.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if result.Status != planner.Solved {
		log.Fatal(result.Reason)
	}
	start := result.Plan.At(0).Position
	fmt.Printf("from (%g, %g, %g), under 162 m: %v\n", start.X, start.Y, start.Z, result.Plan.Length() < 162)
	// Output: from (1, 1, 5), under 162 m: true
}

// One roadmap serves many queries, and a Planner keeps its memory between them.
func ExamplePlanner() {
	scene, err := scenarios.Load("forest")
	if err != nil {
		log.Fatal(err)
	}
	bound, err := bounds.Load(scene.Model)
	if err != nil {
		log.Fatal(err)
	}
	roadmap, err := planner.NewRoadmap(scene, bound, 0)
	if err != nil {
		log.Fatal(err)
	}
	p := planner.New(roadmap)
	for _, height := range []float64{20, 0.5} {
		scene.Start.Position.Z = height
		result, err := p.Solve(context.Background(), scene, planner.Options{First: true})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(height, result.Status)
	}
	// Output:
	// 20 solved
	// 0.5 start_blocked
}
