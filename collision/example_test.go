package collision_test

import (
	"fmt"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

func Example() {
	// A 2 × 2 × 0.5 m vehicle that strays by up to 0.3 m and rolls by up to 0.6 rad.
	keepout := collision.NewKeepout(collision.Envelope{
		Position: collision.Ellipsoid{Axes: [3]r3.Vector{{X: 0.3}, {Y: 0.3}, {Z: 0.3}}},
		Attitude: collision.Ellipsoid{Axes: [3]r3.Vector{{X: 0.6}}},
	}, r3.Vector{X: 2, Y: 2, Z: 0.5}, r3.Vector{})

	obstacles := []collision.Obstacle{{
		Name:  "wire",
		Shape: collision.Box{Min: r3.Vector{X: 50, Y: -200, Z: 10}, Max: r3.Vector{X: 50.02, Y: 200, Z: 10.02}},
	}}
	var world collision.World
	world.Reset(collision.Space{Obstacles: obstacles})

	start := r3.Vector{Z: 10}
	fmt.Println("level:", world.ArcFree(keepout, collision.Arc{From: start, Length: 100}))
	fmt.Println("climbing:", world.ArcFree(keepout, collision.Arc{From: start, Length: 100, Climb: 3}))
	fmt.Println("turning:", world.ArcFree(keepout, collision.Arc{From: start, Length: 100, Curvature: 1.0 / 30}))
	if c, blocked := world.Blocker(keepout, r3.Vector{X: 49, Z: 10}, 0); blocked {
		fmt.Printf("%s by %.1f m\n", obstacles[c.Obstacle].Name, c.Depth)
	}
	// Output:
	// level: false
	// climbing: true
	// turning: true
	// wire by 0.3 m
}
