package steer

import (
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/model"
)

// models has the constructor of each planning model.
var models = map[model.Kind]func(*Traits) (Model, error){
	model.SingleIntegrator: newSingle,
	model.DoubleIntegrator: newDouble,
	model.DubinsCar:        newCar,
	model.DubinsAirplane:   newAirplane,
}

// Model is all that differs between planning models. Each is one file of this
// package. States and pieces pass by value, since a pointer would escape to the heap.
type Model interface {
	// State returns the part of a reference that is the model's state.
	State(r model.Reference) State
	// Input returns the numbers of a reference that a planner may change at any instant.
	Input(r model.Reference) r3.Vector
	// admit says how a finite piece is not a motion of the model within its limits, if it is not.
	admit(p Piece) error

	// steer sets a path that holds its start and its end, and no inputs yet. It
	// reports whether that costs less than limit.
	steer(path *Path, anyHeading bool, limit float64) bool
	// Brake returns the quickest path that sheds the velocity of a state. It has
	// no pieces if the velocity is zero, or is not the state's own.
	Brake(from State) Path
	// Follow appends paths from a state to rest at the last corner of a polyline that is clear, and begins where
	// braking ends, or on the way there if the model can turn so soon. Each has passed free, and starts at the End of the last. Unless smooth, they may stop at every
	// corner. It reports false if it finds none, as it does for a model that cannot stop.
	Follow(dst []Path, from State, corners []r3.Vector, smooth bool, free func(*Path) bool) ([]Path, bool)
	// clear reports whether a keepout is clear of a world all along a piece.
	clear(w *collision.World, k *collision.Keepout, p Piece) bool
	// Stray returns a distance from the line between two points that no path between them exceeds in so many seconds.
	Stray(from, to r3.Vector, seconds float64) float64

	// Estimate returns a cost that no motion from a state to the goal can beat.
	Estimate(from State, goal *Goal) float64
	// CostToGo orders a search on a lattice whose metre costs unitCost or more. It may overestimate.
	CostToGo(from State, goal *Goal, unitCost float64) float64
	// LeastCost returns a cost that no path over a displacement beats, even once its heights give way.
	LeastCost(d r3.Vector) float64
	// Perturbations appends the changes to try on a waypoint, either way. They move
	// it about reach metres along the axes, which is the share size of its legs.
	Perturbations(dst []State, axes [3]r3.Vector, reach, size float64, rough bool) []State

	// samples returns the primitives of a lattice, without their motions.
	samples(step float64) *Primitives
	// link adds the motions.
	link(p *Primitives)
	// FinestStep returns the step below which no lattice is of use, given the coarsest and the keepout's radius.
	FinestStep(coarsest, radius float64) float64

	// Backup returns a backup trajectory whose pieces are all allowed, or nil. The last is one lap of the terminal set.
	Backup(from model.Reference, allows func(Piece) bool) []Piece
	// Terminal describes the terminal set, for a vehicle that starts at a speed.
	Terminal(speed float64) Terminal
	// Cruise returns a typical speed for a vehicle that sees so many metres ahead.
	Cruise(sight float64) float64
}

// Terminal describes a model's terminal set: motion that can go on for ever in a bounded space.
type Terminal struct {
	// Room is how far the nearest terminal set extends from the vehicle, and Reach how far any backup trajectory does, in metres.
	Room, Reach float64
	// Lap is the time of one lap, and zero for rest.
	Lap float64
	// Purpose and Action complete "it needs room …" and "it cannot …".
	Purpose, Action string
}

// Traits are the constants of a planning model.
type Traits struct {
	limits model.Planning
	speed  float64 // m/s
	radius float64 // of the tightest turn, m
	slope  float64 // of the steepest climb
	// Which coordinates a state has besides its position.
	heading, velocity bool
}

// Limits returns the planning model.
func (t *Traits) Limits() model.Planning { return t.limits }

// HasHeading reports whether a state has a heading, for what reads or writes one.
func (t *Traits) HasHeading() bool { return t.heading }

// HasVelocity reports whether a state has a velocity of its own, for what reads or writes one.
func (t *Traits) HasVelocity() bool { return t.velocity }

// Stops reports whether the model can come to rest, and so can follow any line of waypoints.
func (t *Traits) Stops() bool { return t.radius == 0 }

// Speed returns the ground speed of a Dubins model, in m/s.
func (t *Traits) Speed() float64 { return t.speed }

// Radius returns the radius of the tightest turn, in metres: zero for a model that stops.
func (t *Traits) Radius() float64 { return t.radius }

// Slope returns the airplane's steepest climb, as height over ground distance, and zero for the others.
func (t *Traits) Slope() float64 { return t.slope }
