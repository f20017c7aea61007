package suite

import (
	"reflect"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/model"
)

// exact is the bound of a vehicle that is its own planning model.
type exact model.Planning

func (exact) ModelName() string            { return "m" }
func (e exact) Planning() model.Planning   { return model.Planning(e) }
func (exact) Envelope() collision.Envelope { return collision.Envelope{} }

// That every problem has an answer is shown by the planner's tests, which solve them.
func TestAProblemIsValidAndDependsOnlyOnItsSeed(t *testing.T) {
	for _, planning := range []model.Planning{
		{Kind: model.DubinsAirplane, Dims: 3, Speed: 6, TurnRate: 0.2, ClimbRate: 0.6},
		{Kind: model.DoubleIntegrator, Dims: 2, Accel: 0.5},
	} {
		g, err := New(exact(planning), r3.Vector{X: 1, Y: 1})
		if err != nil {
			t.Fatal(err)
		}
		for _, family := range Families() {
			first, _ := g.Scene(family, 7)
			other, _ := g.Scene(family, 8)
			again, _ := g.Scene(family, 7)
			if err := first.Validate(); err != nil || len(first.Obstacles) == 0 || !reflect.DeepEqual(first, again) || first.Start == other.Start {
				t.Errorf("%s of a %s: %v", family, planning.Kind, err)
			}
		}
		if _, err := g.Scene("swamp", 0); err == nil {
			t.Error("an unknown family was made")
		}
	}
}
