package sense_test

import (
	"context"
	"math"
	"testing"
	"time"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/sense"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
)

// atOnce is a replan that takes no time on the pilot's clock.
func atOnce(ctx context.Context, p *replan.Pilot, now float64) (replan.Result, float64, error) {
	result, err := p.Replan(ctx)
	return result, now, err
}

// journeyOf flies by a lidar, and proves each course clear.
func journeyOf(t *testing.T, scene *scenarios.Scene, opts sense.Options) *sense.Journey {
	t.Helper()
	b := load(t, scene.Model)
	opts.Search, opts.Observe = planner.Options{TimeLimit: time.Minute}, prover(t, scene, b)
	opts.Replan = atOnce
	journey, err := sense.Run(t.Context(), scene, b, opts)
	if err != nil {
		t.Fatal(err)
	}
	if !journey.Arrived || len(journey.Flight.Violations) > 0 {
		t.Fatalf("violations %v; %s", journey.Flight.Violations, journey.Reason)
	}
	return journey
}

func TestACarThatCannotStopPassesAWallByItsLidar(t *testing.T) {
	t.Parallel()
	scene := &scenarios.Scene{
		Model: "car5", Planar: true, Body: r3.Vector{X: 3, Y: 1.5}, Region: collision.Box{Min: r3.Vector{X: -30, Y: -50}, Max: r3.Vector{X: 130, Y: 50}},
		Goal:      scenarios.Goal{Min: r3.Vector{X: 90, Y: -5}, Max: r3.Vector{X: 95, Y: 5}},
		Obstacles: []collision.Obstacle{{Shape: collision.Box{Min: r3.Vector{X: 45, Y: -10}, Max: r3.Vector{X: 46, Y: 10}}}},
	}
	journeyOf(t, scene, sense.Options{Range: 60, Lidar: &sense.Lidar{Width: 2 * math.Pi, Height: 1, Spacing: degree, Thinnest: 1}})
}

// The goal is straight above the start, where the sensor never looks.
func TestAVehicleClimbsByRampsThatItCanSee(t *testing.T) {
	t.Parallel()
	goal := r3.Vector{Z: 4}
	scene := &scenarios.Scene{
		Model: "quad10", Body: r3.Vector{X: 0.5, Y: 0.5, Z: 0.2}, Goal: scenarios.Goal{Min: goal, Max: goal},
		Region: collision.Box{Min: r3.Vector{X: -8, Y: -8}, Max: r3.Vector{X: 8, Y: 8, Z: 4}},
	}
	journey := journeyOf(t, scene, sense.Options{Range: 7, Lidar: &sense.Lidar{Width: 2 * math.Pi, Height: 1.2, Spacing: 4 * degree, Thinnest: 1, Cell: 0.3}})
	if length := journey.Flown.Length(); length < 6 {
		t.Errorf("the vehicle went only %g m", length)
	}
}
