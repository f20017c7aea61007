package planner

import (
	"fmt"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/steer"
	"github.com/tubeplan/tubeplan/scenarios"
)

// problem is a scene made ready for one query.
type problem struct {
	scene    *scenarios.Scene
	steering *steer.Steering
	keepout  *collision.Keepout
	world    collision.World
	// roomy is the region with room for rounding, so that a plan can run along its edge.
	region, roomy steer.Box
	start         steer.State
	// goal is the part of the scene's goal that is in the region.
	goal steer.Goal
	// work counts checks and steerings. Effort is budgeted in it, not in time,
	// so that results do not depend on the machine.
	work int
}

// pose indexes a scene that the vehicle has been fitted to.
func (t *problem) pose(scene *scenarios.Scene, v *vehicle) {
	t.scene, t.steering, t.keepout, t.work = scene, v.steering, v.keepout, 0
	t.region = steer.Box(scene.Region)
	t.roomy = t.region.Grown(4 * max(steer.Tolerance(t.region.Min), steer.Tolerance(t.region.Max)))
	t.start = steer.State{Position: scene.Start.Position, Velocity: scene.Start.Velocity}
	if t.steering.Turns() {
		t.start = t.steering.Pose(scene.Start.Position, scene.Start.Heading)
	}
	t.goal = steer.Goal{Headed: scene.Goal.Heading != nil}
	t.goal.Box = steer.Box{Min: t.region.Nearest(scene.Goal.Min), Max: t.region.Nearest(scene.Goal.Max)}
	if t.goal.Headed {
		t.goal.Facing = t.steering.Pose(r3.Vector{}, *scene.Goal.Heading)
	}
	t.world.Reset(collision.Space{
		Obstacles: scene.Obstacles, Floor: scene.Floor, Ceiling: scene.Ceiling,
		Planar: scene.Planar, Upright: t.steering.Limits().Upright,
	})
}

// poseFree reports whether the keepout is clear at a pose.
func (t *problem) poseFree(position r3.Vector, heading float64) bool {
	t.work++
	return t.world.PoseFree(t.keepout, position, heading)
}

// free reports whether a path stays in the region with the keepout clear.
func (t *problem) free(path *steer.Path) bool {
	var buffer [steer.MaxPieces]steer.Piece
	pieces := path.Pieces(&buffer)
	for i := range pieces {
		if !pieces[i].Within(&t.roomy) {
			return false
		}
	}
	for i := range pieces {
		if !t.clear(&pieces[i]) {
			return false
		}
	}
	return true
}

// clear reports whether the keepout is clear all along a piece.
func (t *problem) clear(p *steer.Piece) bool {
	t.work++
	r := &p.Start
	switch {
	case t.steering.Turns():
		speed := t.steering.Speed()
		return t.world.ArcFree(t.keepout, collision.Arc{
			From: r.Position, Heading: r.Heading, Curvature: r.TurnRate / speed,
			Length: speed * p.Duration, Climb: r.Velocity.Z * p.Duration,
		})
	case t.steering.Coasts():
		return t.world.ParabolaFree(t.keepout, r.Position, r.Velocity, r.Accel, p.Duration)
	default:
		return t.world.LineFree(t.keepout, r.Position, r.Position.Add(r.Velocity.Mul(p.Duration)))
	}
}

// place formats a position as the scene gives it.
func (t *problem) place(p r3.Vector) string {
	if t.scene.Planar {
		return fmt.Sprintf("(%.2f, %.2f)", p.X, p.Y)
	}
	return fmt.Sprintf("(%.2f, %.2f, %.2f)", p.X, p.Y, p.Z)
}

// solid names what a contact is with.
func (t *problem) solid(c collision.Contact) string {
	switch {
	case c.Obstacle == collision.Floor:
		return "the floor"
	case c.Obstacle == collision.Ceiling:
		return "the ceiling"
	case t.scene.Obstacles[c.Obstacle].Name == "":
		return fmt.Sprintf("obstacles[%d]", c.Obstacle)
	default:
		return fmt.Sprintf("obstacle %q", t.scene.Obstacles[c.Obstacle].Name)
	}
}

// blockage says what blocks a pose, and by how much.
func (t *problem) blockage(position r3.Vector, heading float64) string {
	contact, _ := t.world.Blocker(t.keepout, position, heading)
	if contact.Obstacle == collision.Nothing {
		return fmt.Sprintf("%s is too far out to be checked", t.place(position))
	}
	return fmt.Sprintf("at %s the space kept clear around the vehicle reaches %.3g m into %s", t.place(position), contact.Depth, t.solid(contact))
}
