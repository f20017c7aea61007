package replan_test

import (
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
)

// multirotor stands in for a bound whose planner has every limit on speed.
type multirotor struct{}

func (multirotor) ModelName() string { return "multirotor" }

func (multirotor) Planning() model.Planning {
	return model.Planning{Kind: model.DoubleIntegrator, Dims: 3, Accel: 2, Speed: 6, ClimbRate: 3, SinkRate: 1.5}
}

func (multirotor) Envelope() collision.Envelope {
	return collision.Envelope{Position: collision.Ellipsoid{Axes: [3]r3.Vector{{X: 0.5}, {Y: 0.5}, {Z: 0.5}}}}
}

// It starts at its very top speed, and comes down among towers that it sees from 30 m.
func TestACourseKeepsToItsSpeedsThroughEveryReplan(t *testing.T) {
	t.Parallel()
	const sight = 30
	scene := &scenarios.Scene{
		Model: "multirotor", Body: r3.Vector{X: 0.7, Y: 0.7, Z: 0.3},
		Region: collision.Box{Min: r3.Vector{X: -20, Y: -40}, Max: r3.Vector{X: 220, Y: 40, Z: 40}},
		Start:  scenarios.Start{Position: r3.Vector{Z: 35}, Velocity: r3.Vector{X: 6}},
		Goal:   scenarios.Goal{Min: r3.Vector{X: 200, Z: 2}, Max: r3.Vector{X: 200, Z: 2}},
	}
	p, err := replan.New(t.Context(), scene, multirotor{}, replan.Options{Range: sight, Search: planner.Options{TimeLimit: planner.DefaultTimeLimit}})
	if err != nil {
		t.Fatal(err)
	}
	var flown []planner.Segment
	unseen := []collision.Obstacle{box("", 50, -6, 55, 4), box("", 100, 0, 105, 12), box("", 150, -8, 155, 5)}
	var world collision.World
	world.Reset(collision.Space{Obstacles: unseen})
	for now := 0.0; now < p.Course().Arrival(); now += 0.25 {
		at := p.At(now)
		change := replan.Change{SeenFrom: &at.Position}
		if len(unseen) > 0 && unseen[0].Shape.(collision.Box).Min.X < at.Position.X+sight {
			change.Add, unseen = unseen[:1], unseen[1:]
		}
		if err := p.Update(change); err != nil {
			t.Fatal(err)
		}
		if result, err := p.Replan(t.Context()); err != nil || result.Status > replan.Advancing || now > 60 {
			t.Fatalf("at %g s: %+v (%v)", now, result, err)
		}
		flown = append(flown, p.Course().Segments(now, now+0.25)...)
		gap, _ := world.BodyDistance(scene.Body, at.Position, r3.Vector{})
		if v := at.Velocity; v.Norm() > 6 || v.Z > 3 || v.Z < -1.5 || gap < 0.5 {
			t.Fatalf("at %g s the velocity is %v, %g m from a tower", now, v, gap)
		}
	}
	if _, err := planner.NewPlan(multirotor{}.Planning(), flown); err != nil {
		t.Error(err)
	}
	if mean := 200 / p.Course().Arrival(); !(mean >= 5) {
		t.Errorf("the mean speed is %g m/s", mean)
	}
}
