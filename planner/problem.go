package planner

import (
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner/internal/cells"
	"github.com/tubeplan/tubeplan/scenarios"
)

// problem is an indexed scene, and a query in it.
type problem struct {
	scene    *scenarios.Scene
	steering *steer.Steering
	space    tube.Space
	census   census
	cells    cells.Map
	// padded is the region with room for rounding, so that a plan can run along its edge.
	region, padded steer.Box
	start          steer.State
	// goals are the parts of the scene's goals that are in the region, in order.
	goals []steer.Goal
	// Above cruise the vehicle clears every obstacle, and it cannot go above highest.
	cruise, highest float64
	// work counts checks and steerings. Effort is budgeted in it, not in time,
	// so that results do not depend on the machine.
	work int
}

// index takes the obstacles of a scene that the vehicle has been fitted to.
func (t *problem) index(scene *scenarios.Scene, vehicle *tube.Tube) {
	t.scene, t.steering, t.space.Tube = scene, vehicle.Steering, vehicle
	t.region = steer.Box(scene.Region)
	t.padded = t.region.Padded()
	t.space.Reset(scene)
	t.census = census{}
	for i := range scene.Obstacles {
		t.census.add(scene.Obstacles[i].Shape, 1)
	}
	extent := t.space.Solids.Extent(t.space.Keepout)
	if t.steering.HasHeading() { // it passes a gap head on
		half := max(extent.Max.Y, -extent.Min.Y)
		extent.Min.X, extent.Min.Y, extent.Max.X, extent.Max.Y = -half, -half, half, half
	}
	t.cells.Reset(&t.space.Solids, t.space.Keepout, extent, scene.Region, scene.Planar)
}

func (t *problem) add(index int, shape collision.Shape) {
	t.census.add(shape, 1)
	t.cells.Invalidate(t.space.Solids.Add(index, shape))
}

func (t *problem) remove(index int, shape collision.Shape) {
	t.census.add(shape, -1)
	t.cells.Invalidate(t.space.Solids.Remove(index, shape))
}

// pose takes a query that the vehicle has been fitted to.
func (t *problem) pose(q Query) {
	t.start = t.steering.State(model.Reference{Position: q.Start.Position, Velocity: q.Start.Velocity, Heading: q.Start.Heading})
	t.goals, t.work = t.goals[:0], 0
	for _, via := range q.Via {
		t.addGoal(via)
	}
	t.addGoal(q.Goal)
	// A keepout passes over the highest obstacle if it has a hundredth of its height to spare.
	bounds := t.space.Keepout.Bounds()
	spare := (bounds.Max.Z - bounds.Min.Z) / 100
	t.cruise = t.space.Solids.Top() - bounds.Min.Z + spare
	t.highest = t.region.Max.Z
	if ceiling := t.scene.Ceiling; ceiling != nil {
		t.highest = min(t.highest, *ceiling-bounds.Max.Z-spare)
	}
}

func (t *problem) addGoal(g scenarios.Goal) {
	goal := steer.Goal{Box: steer.Box{Min: t.region.Nearest(g.Min), Max: t.region.Nearest(g.Max)}}
	if g.Heading != nil {
		goal.Headed, goal.Facing = true, t.steering.Pose(r3.Vector{}, *g.Heading)
	}
	t.goals = append(t.goals, goal)
}

// poseFree reports whether the keepout is clear at a pose.
func (t *problem) poseFree(position r3.Vector, heading float64) bool {
	t.work++
	return t.space.Fits(position, heading)
}

// free reports whether a path stays in the region with the keepout clear.
func (t *problem) free(path *steer.Path) bool {
	from, to := path.Start.Position, path.End.Position
	stray := t.steering.Stray(from, to, path.Duration())
	inside := t.padded.Surrounds(from, stray) && t.padded.Surrounds(to, stray)
	var buffer [steer.MaxPieces]steer.Piece
	pieces := path.Pieces(&buffer)
	for i := 0; i < len(pieces) && !inside; i++ {
		if !pieces[i].Within(&t.padded) {
			return false
		}
	}
	// The start is most often known to be free, so the end is the likelier to be blocked.
	for i := len(pieces) - 1; i >= 0; i-- {
		t.work++
		if !t.space.Clear(&pieces[i], tube.AnyTime) {
			return false
		}
	}
	return true
}
