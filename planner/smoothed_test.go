package planner_test

import (
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Far from the origin, rounding is allowed more than a smoothed reference's limits cover.
func TestASmoothedPlanIsHeldToTheRoundingThatItsProofCovers(t *testing.T) {
	b, err := bounds.Load("x500")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		north, jump float64
		want        string
	}{{9e6, 1e-7, ""}, {9e6, 8e-7, "too much to smooth"}, {5e7, 0, "too coarse to smooth"}} {
		at, room := r3.Vector{Y: c.north}, r3.Vector{X: 10, Y: 10, Z: 10}
		scene := &scenarios.Scene{Name: "far", Model: "x500"}
		scene.Region.Min, scene.Region.Max, scene.Start.Position, scene.Goal = at.Sub(room), at.Add(room), at, scenarios.Goal{Min: at, Max: at}
		plan, err := planner.NewPlan(b.Planning(), []planner.Segment{
			{Start: model.Reference{Position: at}, Duration: 1}, {Start: model.Reference{Position: at.Add(r3.Vector{X: c.jump})}, Duration: 1},
		})
		if err != nil {
			t.Fatal(err)
		}
		if err := plan.Check(scene, b); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: %v", c, err)
		}
	}
}
