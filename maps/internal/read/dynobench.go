package read

import (
	"fmt"
	"slices"
	"strings"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/maps/internal/clues"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/scenarios"
)

// robot is a family of Dynobench's robots, and the built-in model nearest to it.
type robot struct {
	prefixes []string
	model    string
	planar   bool
	// body holds the shape in Dynobench's model, a box or a sphere: a problem only names its robot.
	body r3.Vector
	// heading and velocity are places in the state, or zero.
	heading, velocity int
}

// The wheeled robots all turn within a metre, as of the built-in cars only car4 does.
var robots = []robot{
	{[]string{"quad2d_"}, "pvtol6", true, r3.Vector{X: 0.6, Y: 0.2}, 0, 3},
	{[]string{"integrator2_2d", "double_integrator"}, "pvtol6", true, r3.Vector{X: 0.5, Y: 0.25}, 0, 2},
	{[]string{"unicycle1_sphere", "unicycle_first_order_0_sphere"}, "car4", true, r3.Vector{X: 0.8, Y: 0.8}, 2, 0},
	{[]string{"unicycle", "car", "differential_drive"}, "car4", true, r3.Vector{X: 0.5, Y: 0.25}, 2, 0},
	{[]string{"integrator1_2d", "single_integrator"}, "car4", true, r3.Vector{X: 0.5, Y: 0.25}, 0, 0},
	{[]string{"quad3d_", "quadrotor", "integrator2_3d"}, "quad10", false, r3.Vector{X: 0.5, Y: 0.5, Z: 0.5}, 0, 0},
}

// dynobench reads a problem whose points have dims numbers.
type dynobench struct {
	*layer.Layer
	dims int
}

func readDynobench(l *layer.Layer, root document.Node) {
	top := root.Pick("name", "environment", "robots")
	// Strict, since a misspelt key here would lose obstacles.
	env := top.Required("environment").Fields("min", "max", "obstacles", "moving_obstacles")
	d := dynobench{l, min(max(env.Required("min").Len(), 2), 3)}
	l.Format, l.Draft = layer.FormatDynobench, &scenarios.Draft{Scene: scenarios.Scene{
		Name: top.Optional("name").Text(), Planar: d.dims == 2,
		Region: collision.Box{Min: d.point(env.Required("min")), Max: d.point(env.Required("max"))},
	}}
	if size := l.Draft.Scene.Region.Max.Sub(l.Draft.Scene.Region.Min); min(size.X, size.Y, size.Z) < 0 {
		env.Failf("%w", layer.ErrInverted)
	}
	for _, item := range env.Optional("obstacles").List() {
		d.obstacle(item)
	}
	for _, instant := range env.Optional("moving_obstacles").List() {
		for _, item := range instant.List() {
			l.Notes.Add(note.Assumed, d.obstacle(item), "place of a moving obstacle: solid at all times")
		}
	}
	for i, item := range top.Optional("robots").List() {
		if i == 0 {
			d.robot(item)
		} else {
			l.Notes.Add(note.Warning, fmt.Sprintf("robots[%d]", i), "robot after the first: neither planned for nor avoided")
		}
	}
}

// point reads a position or a size. In the plane, Dynobench allows a third number.
func (d dynobench) point(n document.Node) r3.Vector {
	p := make([]float64, max(d.dims, min(n.Len(), 3)))
	n.Tuple(p)
	return geom.Vector(p[:d.dims])
}

func (d dynobench) obstacle(n document.Node) (name string) {
	d.Read++
	kind := clues.Lower(n.Pick("type").Required("type").Text())
	if kind != "box" && kind != "sphere" {
		n.Failf("an obstacle of type %.40q cannot be read; the types are box and sphere", kind)
	}
	f := n.Fields("type", "center", "size")
	centre := d.point(f.Required("center"))
	added := layer.Feature{Name: fmt.Sprint(kind, " ", d.Read)}
	if d.dims == 2 && max(f.Required("center").Len(), f.Required("size").Len()) > 2 {
		d.Notes.Add(note.Assumed, added.Name,
			"obstacle in three dimensions, in a planar problem: flattened, and solid whatever its height")
	}
	var size r3.Vector
	if kind == "box" {
		size = d.point(f.Required("size"))
		added.Shape = collision.Box{Min: geom.TidyVector(centre.Sub(size.Mul(0.5))),
			Max: geom.TidyVector(centre.Add(size.Mul(0.5)))}
	} else {
		var radius [1]float64
		f.Required("size").Tuple(radius[:])
		size.X, added.Shape = radius[0], collision.Sphere{Center: centre, Radius: radius[0]}
	}
	if min(size.X, size.Y, size.Z) < 0 {
		f.Required("size").Failf("a size cannot be negative")
	}
	d.Features = append(d.Features, added)
	return added.Name
}

func (d dynobench) robot(n document.Node) {
	f := n.Pick("type", "start", "goal")
	kind, s := clues.Lower(f.Required("type").Text()), &d.Draft.Scene
	at := slices.IndexFunc(robots, func(r robot) bool {
		return r.planar == s.Planar &&
			slices.ContainsFunc(r.prefixes, func(p string) bool { return strings.HasPrefix(kind+"_", p) })
	})
	if at < 0 {
		d.Notes.Add(note.Warning, "",
			fmt.Sprintf("no built-in model is near the robot %.40q, so its start and goal are not read", kind))
		return
	}
	r := robots[at]
	state := func(key string) []float64 {
		numbers := f.Required(key).Numbers()
		need := max(d.dims, r.heading+1, r.velocity+2)
		if len(numbers) < need {
			f.Required(key).Failf("a state of %.40s has %d numbers or more, not %d", kind, need, len(numbers))
			return make([]float64, need)
		}
		return numbers
	}
	start, goal := state("start"), state("goal")
	s.Model, s.Body, s.Start.Position = r.model, r.body, geom.Vector(start[:d.dims])
	s.Goal = scenarios.Goal{Min: geom.Vector(goal[:d.dims]), Max: geom.Vector(goal[:d.dims])}
	if r.heading > 0 {
		s.Start.Heading, s.Goal.Heading = start[r.heading], &goal[r.heading]
	}
	if r.velocity > 0 {
		s.Start.Velocity = geom.Vector(start[r.velocity : r.velocity+2])
	}
	if strings.HasPrefix(kind, "car1") || strings.Contains(kind, "trailer") {
		d.Notes.Add(note.Warning, "", "the robot's trailer is not in the body, and is not kept clear")
	}
	d.Draft.HasBody, d.Draft.HasStart, d.Draft.HasGoal = true, true, true
	d.Notes.Add(note.Assumed, "", fmt.Sprintf("the robot %.40s is nearest to %s, "+
		"with a body of %s m ({{Model}}, {{Body}})", kind, r.model, note.Tuple(geom.Coordinates(r.body, s.Planar))))
	d.Notes.Add(note.Assumed, "",
		"the vehicle starts at trim, and the goal is a position; states that the planning model lacks are dropped")
}
