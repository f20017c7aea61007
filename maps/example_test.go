package maps_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/maps"
	"github.com/tubeplan/tubeplan/planner"
)

// This reads a table of trees, and plans a flight between them.
func Example() {
	stand := must(maps.Load("testdata/stand.csv", maps.Options{
		Model: "quad10",
		Body:  &r3.Vector{X: 0.5, Y: 0.5, Z: 0.2},
		Start: maps.XYZ(-5, 0, 2),
		Goals: []maps.Place{maps.XYZ(25, 10, 2)},
	}))
	for _, warning := range stand.Summary.Warnings() {
		fmt.Println(warning)
	}
	result := must(planner.Solve(context.Background(), stand.Scene, must(bounds.Load("quad10")), planner.Options{}))
	fmt.Println(len(stand.Scene.Obstacles), "obstacles:", result.Status)
	// Output:
	// the start or a goal is beyond the maps' obstacles, so the region is too; whatever stands there is not in the scene (Options.Crop)
	// 3 obstacles: solved
}

func ExampleRead() {
	table := strings.NewReader("east,north,stem\n10,20,31\n")
	stand := must(maps.Read("stand.csv", table, maps.Options{
		Columns: []maps.Column{{Role: maps.RoleDiameter, Heading: "stem", Unit: maps.Centimetre}},
	}))
	fmt.Println(stand.Scene.Obstacles[0].Shape.(collision.Cylinder).Radius, stand.Summary.Missing)
	// Output: 0.155 [model body start goal]
}
