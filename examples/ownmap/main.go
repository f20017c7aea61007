// Ownmap reads a map of buildings, and plans a flight for the x500 between two places in it.
//
//	go run ./examples/ownmap examples/campus.geojson
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/maps"
	"github.com/tubeplan/tubeplan/planner"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: ownmap MAP")
	}
	if err := run(context.Background(), os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, mapPath string) error {
	// A map has only obstacles, so the options give the rest of a scene. For another map, change the start and the goal.
	imported, err := maps.Load(mapPath, maps.Options{
		Model:    "x500",
		Body:     &r3.Vector{X: 0.7, Y: 0.7, Z: 0.3},
		Altitude: &r1.Interval{Lo: 2, Hi: 12},
		Start:    maps.LatLonZ(52.2002, 5.3001, 5),
		Goals:    []maps.Place{maps.LatLonZ(52.2006, 5.3023, 5)},
	})
	if err != nil {
		return err
	}
	// A plan is safe only from what the map holds, so show what was skipped or guessed.
	for _, file := range imported.Summary.Files {
		for _, note := range file.Notes {
			fmt.Println(note.Kind, note)
		}
	}
	for _, note := range imported.Summary.Notes {
		fmt.Println(note.Kind, note)
	}

	scene := imported.Scene
	bound, err := bounds.Load(scene.Model)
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

	// A plan is in metres. The scene's origin turns those back into degrees.
	end := result.Plan.At(result.Plan.Duration()).Position
	lat, lon := scene.Origin.LatLon(end.X, end.Y)
	fmt.Printf("a safe plan leads past %d obstacles to %.4f, %.4f\n", len(scene.Obstacles), lat, lon)
	return nil
}
