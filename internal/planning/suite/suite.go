// Package suite generates random planning problems from a seed, for any
// planning model and size of vehicle.
//
// Every problem has an answer: obstacles keep off a hidden motion from the start
// to the goal, or stand far enough apart for the vehicle to turn between them.
// So a planner's success rate on the suite can be 100%.
package suite

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/model"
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

// Vehicle is what problems are made for.
type Vehicle struct {
	Model    string
	Planning model.Planning
	Envelope collision.Envelope
	Within   collision.RoundedCylinder
	Body     r3.Vector
	// FromRest says that it cannot start in motion, as when its plans are smoothed.
	FromRest bool
}

// Generator makes the problems of one vehicle.
type Generator struct {
	vehicle  Vehicle
	steering *steer.Steering
	// wide and tall are how far the vehicle's keepout reaches, in metres.
	wide, tall float64
	bounds     collision.Box
	// unit is the room that the vehicle needs to manoeuvre, in metres.
	unit float64
}

// New returns the generator for a vehicle.
func New(v Vehicle) (*Generator, error) {
	steering, err := steer.New(v.Planning)
	if err != nil {
		return nil, err
	}
	keepout := collision.NewKeepoutOf(collision.Poses{Envelope: v.Envelope, Within: v.Within}, v.Body, r3.Vector{})
	bounds := keepout.Bounds()
	g := &Generator{vehicle: v, steering: steering, wide: keepout.Radius(), bounds: bounds}
	if !(g.wide > 0) || math.IsInf(g.wide, 0) {
		return nil, fmt.Errorf("the vehicle reaches %g m from its planned position; that must be positive and finite", g.wide)
	}
	g.tall, g.unit = max(bounds.Max.Z, -bounds.Min.Z, g.wide/4), max(steering.Radius(), 6*g.wide)
	return g, nil
}

// Scene returns the problem of a family with the given seed.
func (g *Generator) Scene(family Family, seed uint64) (*scenarios.Scene, error) {
	d := draft{Generator: g, rng: rand.New(rand.NewPCG(seed, 0x7475_6265))}
	d.scene = &scenarios.Scene{
		Name: fmt.Sprintf("%s-%d", family, seed), Model: g.vehicle.Model, Planar: g.vehicle.Planning.Dims == 2, Body: g.vehicle.Body,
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
