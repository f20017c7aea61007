package planner_test

import (
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

// standIn is a bound with figures like a real one's, and a body to go with it.
type standIn struct{ v figures }

type figures struct {
	Model    string
	Planning model.Planning
	Envelope collision.Envelope
	Body     r3.Vector
}

func (s standIn) ModelName() string            { return s.v.Model }
func (s standIn) Planning() model.Planning     { return s.v.Planning }
func (s standIn) Envelope() collision.Envelope { return s.v.Envelope }

func ellipsoid(x, y, z float64) collision.Ellipsoid {
	return collision.Ellipsoid{Axes: [3]r3.Vector{{X: x}, {Y: y}, {Z: z}}}
}

var plane = standIn{figures{
	Model:    "plane8",
	Planning: model.Planning{Kind: model.DubinsAirplane, Dims: 3, Speed: 6.4598, TurnRate: 6.4598 / 30, ClimbRate: 0.64598},
	Envelope: collision.Envelope{
		Position: ellipsoid(0.1, 0.3, 0.35),
		Attitude: collision.Ellipsoid{Center: r3.Vector{Y: 0.09}, Axes: ellipsoid(0.6, 0.25, 0.15).Axes},
	},
	Body: r3.Vector{X: 2, Y: 2, Z: 0.5},
}}

var car = standIn{figures{
	Model:    "car5",
	Planning: model.Planning{Kind: model.DubinsCar, Dims: 2, Speed: 1, TurnRate: 0.1},
	Envelope: collision.Envelope{Position: ellipsoid(0.03, 0.03, 0), Attitude: ellipsoid(0, 0, 0.1)},
	Body:     r3.Vector{X: 1, Y: 0.6},
}}

var saloon = standIn{figures{
	Model:    "bicycle6",
	Planning: model.Planning{Kind: model.DubinsCar, Dims: 2, Speed: 10, TurnRate: 0.25},
	Envelope: collision.Envelope{Position: ellipsoid(0.2, 0.2, 0), Attitude: ellipsoid(0, 0, 0.1)},
	Body:     r3.Vector{X: 4.5, Y: 1.8},
}}

var rover = standIn{figures{
	Model:    "car4",
	Planning: model.Planning{Kind: model.SingleIntegrator, Dims: 2, Speed: 0.1},
	Envelope: collision.Envelope{Position: ellipsoid(0.3, 0.2, 0), AnyYaw: true},
	Body:     r3.Vector{X: 0.3, Y: 0.2},
}}

var quad = standIn{figures{
	Model:    "quad10",
	Planning: model.Planning{Kind: model.SingleIntegrator, Dims: 3, Speed: 0.5},
	Envelope: collision.Envelope{Position: ellipsoid(0.7, 0.7, 0.25), Attitude: ellipsoid(0.2, 0.2, 0)},
	Body:     r3.Vector{X: 0.3, Y: 0.3, Z: 0.1},
}}

var pvtol = standIn{figures{
	Model:    "pvtol6",
	Planning: model.Planning{Kind: model.DoubleIntegrator, Dims: 2, Upright: true, Accel: 0.5},
	Envelope: collision.Envelope{Position: ellipsoid(0.2, 0.1, 0), Attitude: ellipsoid(0, 0, 0.3)},
	Body:     r3.Vector{X: 0.5, Y: 0.1},
}}

var lander = standIn{figures{
	Model:    "lander",
	Planning: model.Planning{Kind: model.DoubleIntegrator, Dims: 3, Accel: 2},
	Envelope: collision.Envelope{Position: ellipsoid(0.3, 0.3, 0.2)},
	Body:     r3.Vector{X: 0.4, Y: 0.4, Z: 0.2},
}}

var drone = standIn{figures{
	Model:    "drone",
	Planning: model.Planning{Kind: model.DoubleIntegrator, Dims: 3, Accel: 1.5, Speed: 2, ClimbRate: 1, SinkRate: 0.5},
	Envelope: collision.Envelope{Position: ellipsoid(0.3, 0.3, 0.2)},
	Body:     r3.Vector{X: 0.4, Y: 0.4, Z: 0.2},
}}

var fleet = []standIn{plane, car, saloon, rover, quad, pvtol, lander, drone}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// open returns an empty scene for a vehicle: a square of the given side about
// the origin, with the start and a point goal on the x axis.
func open(b standIn, side float64) *scenarios.Scene {
	half := r3.Vector{X: side / 2, Y: side / 2}
	if b.v.Planning.Dims == 3 {
		half.Z = side / 20
	}
	goal := r3.Vector{X: 0.4 * side}
	return &scenarios.Scene{
		Model: b.v.Model, Planar: b.v.Planning.Dims == 2, Body: b.v.Body,
		Region: collision.Box{Min: half.Mul(-1), Max: half},
		Start:  scenarios.Start{Position: goal.Mul(-1)}, Goal: scenarios.Goal{Min: goal, Max: goal},
	}
}

// room returns a side in which a vehicle can manoeuvre freely.
func room(b standIn) float64 {
	if p := b.v.Planning; p.Turns() {
		return 12 * p.Speed / p.TurnRate
	}
	return 30
}

// wall is a box of every height.
func wall(x0, y0, x1, y1 float64) collision.Obstacle {
	return collision.Obstacle{Shape: collision.Box{Min: r3.Vector{X: x0, Y: y0, Z: -1e4}, Max: r3.Vector{X: x1, Y: y1, Z: 1e4}}}
}

func eachVehicle(t *testing.T, test func(*testing.T, standIn)) {
	for _, b := range fleet {
		t.Run(b.v.Model, func(t *testing.T) { test(t, b) })
	}
}

func newPlanner(scene *scenarios.Scene, b planner.Bound) *planner.Planner {
	return planner.New(must(planner.NewRoadmap(scene, b, 0)))
}

func solve(t testing.TB, p *planner.Planner, scene *scenarios.Scene, opts planner.Options) planner.Result {
	t.Helper()
	result, err := p.Solve(t.Context(), scene, opts)
	if err != nil {
		t.Fatal(err)
	}
	return result
}
