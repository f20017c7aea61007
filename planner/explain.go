package planner

import (
	"fmt"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// goalName names one of the scene's goals, as its file lists them.
func (t *problem) goalName(i int) string {
	if len(t.goals) == 1 {
		return "the goal"
	}
	return fmt.Sprintf("goals[%d]", i)
}

// place formats a position as the scene gives it.
func (t *problem) place(p r3.Vector) string {
	p = p.Add(r3.Vector{}) // −0 + 0 is 0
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
