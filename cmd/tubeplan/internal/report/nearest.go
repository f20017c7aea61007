package report

import (
	"fmt"
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

const noSolids = "none: the scene has no solids"

// nearestPass says how near the planned path comes to a solid. It is sampled, for a reader, and proves nothing.
func nearestPass(scene *scenarios.Scene, upright bool, plan *planner.Plan) string {
	const finestStride, mostStrides = 0.02, 20_000
	var world collision.World
	world.Reset(collision.Space{
		Obstacles: scene.Obstacles, Floor: scene.Floor, Ceiling: scene.Ceiling, Planar: scene.Planar, Upright: upright,
	})
	fastest := 0.0
	for _, s := range plan.Segments() {
		fastest = max(fastest, s.Start.Velocity.Norm(), s.Start.Velocity.Add(s.Start.Accel.Mul(s.Duration)).Norm())
	}
	stride := max(finestStride, fastest*plan.Duration()/mostStrides)
	least, nearest := math.Inf(1), collision.Nothing
	for t := 0.0; ; {
		metres, solid := world.BodyDistance(r3.Vector{}, plan.At(t).Position, r3.Vector{})
		if metres < least {
			least, nearest = metres, solid.Obstacle
		}
		if t == plan.Duration() || nearest == collision.Nothing {
			break
		}
		t = min(t+max(metres-least, stride)/fastest, plan.Duration())
	}
	name := fmt.Sprintf("obstacles[%d]", nearest)
	switch {
	case nearest == collision.Nothing:
		return noSolids
	case nearest == collision.Floor:
		name = "the floor"
	case nearest == collision.Ceiling:
		name = "the ceiling"
	case scene.Obstacles[nearest].Name != "":
		name += fmt.Sprintf(" %q", scene.Obstacles[nearest].Name)
	}
	return fmt.Sprintf("%.2f m, from the planned path to %s", least, name)
}
