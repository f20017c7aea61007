package suite

import (
	"math"
	"math/rand/v2"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/scenarios"
)

// draft is a scene being made. Its helpers take positions from the region's low corner.
type draft struct {
	*Generator
	rng   *rand.Rand
	scene *scenarios.Scene
	size  r3.Vector
	// trail holds points of the hidden motion, and margin is the room kept about each.
	trail  []r3.Vector
	margin r3.Vector
}

func (d *draft) between(low, high float64) float64 { return low + (high-low)*d.rng.Float64() }

// at returns a point of the scene.
func (d *draft) at(x, y, z float64) r3.Vector {
	if d.scene.Planar {
		z = 0
	}
	return d.scene.Region.Min.Add(r3.Vector{X: x, Y: y, Z: z})
}

// ground sets a square region with a floor.
func (d *draft) ground(corner r3.Vector, side, height float64) {
	d.size, d.margin = r3.Vector{X: side, Y: side, Z: height}, r3.Vector{X: d.wide, Y: d.wide, Z: d.tall}.Mul(1.5)
	d.scene.Region.Min = corner
	d.scene.Region.Max = d.at(side, side, height)
	if !d.scene.Planar {
		d.scene.Floor = &corner.Z
	}
}

// altitude returns the height at a share of those that clear the floor.
func (d *draft) altitude(share float64) float64 { return d.margin.Z + share*(d.size.Z-d.margin.Z) }

// anyState draws a state in a disc, given in shares of the region's side, at a share of its height.
func (d *draft) anyState(x, y, radius, height float64) steer.State {
	sin, cos := math.Sincos(d.between(0, 2*math.Pi))
	radius *= math.Sqrt(d.rng.Float64())
	return d.steering.Pose(d.at((x+radius*cos)*d.size.X, (y+radius*sin)*d.size.Y, d.altitude(height)), d.between(-math.Pi, math.Pi))
}

// query sets the start, and a goal that reaches the given distance from a state.
// Half of the double integrator's starts are moving, where they may be.
func (d *draft) query(start, goal *steer.State, reach float64, headed bool) {
	if d.steering.HasVelocity() && !d.vehicle.StartsAtRest() && d.rng.IntN(2) == 0 {
		sin, cos := math.Sincos(d.between(0, 2*math.Pi))
		start.Velocity = r3.Vector{X: cos, Y: sin}.Mul(math.Sqrt(2 * d.steering.Limits().Accel * d.between(0, d.unit/2)))
		for d.steering.Admit(&steer.Piece{Start: start.Reference()}) != nil && start.Velocity.Norm() > 0 {
			start.Velocity = start.Velocity.Mul(0.9)
		}
	}
	d.scene.Start = scenarios.Start{Position: start.Position, Heading: start.Heading}
	if d.steering.HasVelocity() {
		d.scene.Start.Velocity = start.Velocity
	}
	half := r3.Vector{X: reach, Y: reach}
	if !d.scene.Planar {
		half.Z = reach
	}
	d.scene.Goal = scenarios.Goal{Min: goal.Position.Sub(half), Max: goal.Position.Add(half)}
	if headed && d.steering.HasHeading() {
		d.scene.Goal.Heading = &goal.Heading
	}
}

// hide draws queries and the states between, until the motion through them stays in the region.
func (d *draft) hide(draw func() []steer.State) {
	region := steer.Box(d.scene.Region)
	for inside := false; !inside; {
		states := draw()
		d.trail, inside = d.trail[:0], true
		for i := 1; i < len(states) && inside; i++ {
			var path steer.Path
			d.steering.Connect(&path, &states[i-1], &states[i], math.Inf(1))
			for _, piece := range path.Pieces(new([steer.MaxPieces]steer.Piece)) {
				inside = inside && piece.Within(&region)
				// No speed on a piece is over four times its mean, so points are under tall/2 apart.
				n := int(8*piece.Length()/min(d.tall, d.wide)) + 1
				for k := range n + 1 {
					d.trail = append(d.trail, piece.At(piece.Duration*float64(k)/float64(n)).Position)
				}
			}
		}
	}
}

// scatter adds obstacles that keep off the hidden motion. Each comes with a box that holds it.
func (d *draft) scatter(count int, draw func() (collision.Shape, collision.Box)) {
	for tries := 100 * count; len(d.scene.Obstacles) < count && tries > 0; tries-- {
		if shape, bounds := draw(); !d.nearTrail(bounds) {
			d.scene.Obstacles = append(d.scene.Obstacles, collision.Obstacle{Shape: shape})
		}
	}
}

func (d *draft) nearTrail(b collision.Box) bool {
	near := steer.Box{Min: b.Min.Sub(d.margin), Max: b.Max.Add(d.margin)}
	for _, p := range d.trail {
		if near.Contains(p) {
			return true
		}
	}
	return false
}
