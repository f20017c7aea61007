package scenarios_test

import (
	"fmt"
	"log"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/scenarios"
)

func Example() {
	scene, err := scenarios.Load("forest")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(scene.Model, "among", len(scene.Obstacles), "obstacles")

	balloon := collision.Sphere{Center: r3.Vector{X: 60, Y: 60, Z: 20}, Radius: -3}
	scene.Obstacles = append(scene.Obstacles, collision.Obstacle{Name: "balloon", Shape: balloon})
	fmt.Println(scene.Validate())
	// Output:
	// plane8 among 42 obstacles
	// obstacles[42]: radius: a size cannot be negative, as -3 is (in "balloon")
}

func ExampleParse() {
	_, err := scenarios.Parse("room.yaml", []byte(`version: 1
model: car4
region: {min: [0, 0], max: [5, 5]}
body: [0.5, 0.3]
start: {position: [1, 1]}
goal: {min: [4, 4], max: [5, 5]}
obstacle:
  - box: {min: [2, 0], max: [3, 3]}
`))
	fmt.Println(err)
	// Output: room.yaml:7:1: unknown key "obstacle"; did you mean "obstacles"?
}
