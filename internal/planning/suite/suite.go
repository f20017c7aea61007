// Package suite generates random planning problems from a seed, for any
// planning model and size of vehicle.
//
// Every problem has an answer: obstacles keep off a hidden motion from the start
// to the goal, or stand far enough apart for the vehicle to turn between them.
// So a planner's success rate on the suite can be 100%.
package suite

import (
	"fmt"
	"math/rand/v2"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Family is a kind of problem.
type Family string

// The families.
const (
	// Boxes has 100 boxes on a floor at zero and a goal box. Its clearance holds
	// the vehicle, so that a planner which knows only that ellipsoid has the same problem.
	Boxes Family = "boxes"
	// Clutter has 400 towers, poles, wires, spheres and prisms, far from the
	// origin. Its goals may be points, with a heading.
	Clutter Family = "clutter"
	// Spiral has its goal close to the start, behind it, and far above or below.
	Spiral Family = "spiral"
	// Window has a wall with one opening, a little larger than the vehicle.
	Window Family = "window"
	// Trap starts inside three walls, which open away from the goal.
	Trap Family = "trap"
	// Maze is five by five cells, with one way between any two.
	Maze Family = "maze"
)

// Families returns every family.
func Families() []Family { return []Family{Boxes, Clutter, Spiral, Window, Trap, Maze} }

// Generator makes the problems of one vehicle.
type Generator struct {
	vehicle  *tube.Tube
	body     r3.Vector
	steering *steer.Steering
	// wide and tall are how far the vehicle's keepout reaches, in metres.
	wide, tall float64
	bounds     collision.Box
	// unit is the room that the vehicle needs to manoeuvre, in metres.
	unit float64
}

// New returns the generator for a bound and a body.
func New(b tube.Bound, body r3.Vector) (*Generator, error) {
	promise, err := tube.Of(b)
	if err != nil {
		return nil, err
	}
	vehicle, err := promise.Around(body, r3.Vector{})
	if err != nil {
		return nil, err
	}
	steering, bounds := vehicle.Steering, vehicle.Keepout.Bounds()
	g := &Generator{vehicle: vehicle, body: body, steering: steering, wide: vehicle.Keepout.Radius(), bounds: bounds}
	if !(g.wide > 0) {
		return nil, fmt.Errorf("the vehicle reaches %g m from its planned position; that must be positive", g.wide)
	}
	g.tall, g.unit = max(bounds.Max.Z, -bounds.Min.Z, g.wide/4), max(steering.Radius(), 6*g.wide)
	return g, nil
}

// Scene returns the problem of a family with the given seed.
func (g *Generator) Scene(family Family, seed uint64) (*scenarios.Scene, error) {
	d := draft{Generator: g, rng: rand.New(rand.NewPCG(seed, 0x7475_6265))}
	d.scene = &scenarios.Scene{
		Name: fmt.Sprintf("%s-%d", family, seed), Model: g.vehicle.Name, Planar: g.steering.Limits().Dims == 2, Body: g.body,
	}
	build, known := map[Family]func(){
		Boxes: d.boxes, Clutter: d.clutter, Spiral: d.spiral, Window: d.window, Trap: d.trap, Maze: d.maze,
	}[family]
	if !known {
		return nil, fmt.Errorf("unknown family %q; the families are %v", family, Families())
	}
	build()
	return d.scene, nil
}
