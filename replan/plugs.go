package replan

import (
	"slices"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// mostPlugs bounds the plugs that are remembered.
const mostPlugs = 256

// plugs are make-believe obstacles that keep a search out of passages which are
// too narrow to turn in and too long to see through. No check of safety uses them.
type plugs []collision.Cylinder

// add plugs a place, for a vehicle with a turning radius. Each plug that a search
// has got past there doubles the height of the next.
func (p *plugs) add(at r3.Vector, radius float64) {
	centre, height := r2.Point{X: at.X, Y: at.Y}, radius/2
	for _, old := range *p {
		if old.Center.Sub(centre).Norm() < 2*radius {
			height = min(2*height, 64*radius)
		}
	}
	if len(*p) == mostPlugs {
		*p = slices.Delete(*p, 0, 1)
	}
	*p = append(*p, collision.Cylinder{Center: centre, Radius: radius, Z: r1.Interval{Lo: at.Z - height, Hi: at.Z + height}})
}

// loosen halves the plugs within a distance of a box, since they may be what hems
// in a start or a goal, and drops those below a radius. It reports whether there were any.
func (p *plugs) loosen(box collision.Box, distance, least float64) (changed bool) {
	area := r2.RectFromPoints(r2.Point{X: box.Min.X, Y: box.Min.Y}, r2.Point{X: box.Max.X, Y: box.Max.Y})
	for i := range *p {
		if plug := &(*p)[i]; area.ClampPoint(plug.Center).Sub(plug.Center).Norm() < distance {
			plug.Radius, changed = plug.Radius/2, true
		}
	}
	*p = slices.DeleteFunc(*p, func(plug collision.Cylinder) bool { return plug.Radius < least })
	return changed
}

// after returns the obstacles followed by the plugs.
func (p *plugs) after(obstacles []collision.Obstacle) []collision.Obstacle {
	obstacles = slices.Clip(obstacles)
	for _, plug := range *p {
		obstacles = append(obstacles, collision.Obstacle{Name: "a passage with no way out", Shape: plug})
	}
	return obstacles
}
