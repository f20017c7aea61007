package replan_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
)

// A door shuts in a quadrotor's way, and opens again. On a vehicle, a control
// loop reads the pilot through tracker.NewController(bound, pilot).
func Example() {
	must := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	ctx := context.Background()
	scene, err := scenarios.Load("warehouse")
	must(err)
	bound, err := bounds.Load(scene.Model)
	must(err)
	pilot, err := replan.New(ctx, scene, bound, replan.Options{Search: planner.Options{TimeLimit: time.Minute}})
	must(err)

	door := collision.Obstacle{Name: "door", Shape: collision.Box{Min: r3.Vector{X: 15, Y: 12}, Max: r3.Vector{X: 15.3, Y: 17, Z: 9}}}
	for i, change := range []replan.Change{{}, {Add: []collision.Obstacle{door}}, {Remove: []string{"door"}}} {
		pilot.At(5 * float64(i)) // as the control loop would
		must(pilot.Update(change))
		result, err := pilot.Replan(ctx)
		must(err)
		fmt.Println(result.Status)
	}
	// Output:
	// arriving
	// holding
	// arriving
}
