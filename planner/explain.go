package planner

import (
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r2"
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
	switch c.Obstacle {
	case collision.Floor:
		return "the floor"
	case collision.Ceiling:
		return "the ceiling"
	}
	o, name := t.scene.Obstacles[c.Obstacle], fmt.Sprintf("obstacles[%d]", len(slices.DeleteFunc(slices.Clone(t.scene.Obstacles[:c.Obstacle]), gone)))
	if o.Name != "" {
		name = fmt.Sprintf("obstacle %q", o.Name)
	}
	if terrain, ok := o.Shape.(*collision.HeightField); ok && terrain.Grid().Band != nil {
		band := terrain.Grid().Band
		if math.IsInf(band.High, 1) {
			return fmt.Sprintf("the space less than %g m above %s", band.Low, name)
		}
		return fmt.Sprintf("the space outside the band from %g to %g m above %s", band.Low, band.High, name)
	}
	return name
}

// contactNote adds what the depth of a contact with a large shape does not tell.
func (t *problem) contactNote(c collision.Contact, position r3.Vector) string {
	if c.Obstacle < 0 {
		return ""
	}
	switch s := t.scene.Obstacles[c.Obstacle].Shape.(type) {
	case *collision.HeightField:
		if z := s.HeightAt(r2.Point{X: position.X, Y: position.Y}); !math.IsNaN(z) {
			return fmt.Sprintf("; the ground there is at z = %.2f", z)
		}
		return "; the ground's height there is not known"
	case *collision.Mesh:
		if !t.scene.Planar && s.Contains(position) {
			return "; a closed part of the mesh encloses that point, and is solid unless the mesh is hollow"
		}
	}
	return ""
}

// blockage says what blocks a pose, and by how much.
func (t *problem) blockage(position r3.Vector, heading float64) string {
	contact := t.space.Contact(position, heading)
	if contact.Obstacle == collision.Nothing {
		return fmt.Sprintf("%s is too far out to be checked", t.place(position))
	}
	return fmt.Sprintf("at %s the space kept clear around the vehicle reaches %.3g m into %s%s",
		t.place(position), contact.Depth, t.solid(contact), t.contactNote(contact, position))
}
