package solids

import (
	"errors"
	"math"
	"slices"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/memory"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/option"
)

// addMesh yields a file's triangles. In a planar scene, only what lies between some heights counts.
func addMesh(l *layer.Layer, g *geometry.Geometry, v layer.View, heights r1.Interval, opts *option.Set) error {
	if len(g.Triangles) == 0 {
		return nil
	}
	if loose := keepLooseVertices(g); loose > 0 {
		l.Notes.Add(note.Warning, "",
			"no face uses "+note.Counted(loose, "corner")+", so the file may be cut short; each is a solid point")
	}
	// What indexing a mesh and writing it take, in bytes.
	const perVertex, perTriangle = 70, 150
	if err := memory.Reserve(perVertex*int64(len(g.Vertices)) + perTriangle*int64(len(g.Triangles))); err != nil {
		return err
	}
	mesh, err := collision.NewMesh(g.Vertices, g.Triangles, opts.Hollow)
	g.Vertices, g.Triangles = nil, nil
	if err != nil {
		return err
	}
	switch {
	case v.Start != nil && !v.Planar && mesh.Contains(*v.Start):
		l.Notes.Add(note.Warning, "",
			"the start is inside a closed part, which is solid; to fly inside the mesh, give {{Hollow}}")
	case mesh.Closed():
		l.Notes.Add(note.Assumed, "", "its closed parts are solid inside ({{Hollow}})")
	default:
		l.Notes.Add(note.Assumed, "", "only its surface is solid, as it is hollow or has no closed part")
	}
	if !v.Planar {
		l.Add("mesh", mesh)
		return nil
	}
	return errors.Join(addSlice(l, mesh, heights), addSection(l, mesh, heights))
}

// keepLooseVertices makes a point of each vertex that no face uses, and counts them.
func keepLooseVertices(g *geometry.Geometry) (loose int) {
	used := make([]bool, len(g.Vertices))
	for _, t := range g.Triangles {
		used[t[0]], used[t[1]], used[t[2]] = true, true, true
	}
	if !slices.Contains(used, false) {
		return 0
	}
	places := map[r3.Vector]bool{}
	for i, p := range g.Vertices {
		places[p] = places[p] || used[i]
	}
	for i, p := range g.Vertices {
		if n := int32(i); !places[p] {
			g.Triangles, places[p], loose = append(g.Triangles, [3]int32{n, n, n}), true, loose+1
		}
	}
	return loose
}

// addSlice yields the parts of a mesh's triangles between two heights.
func addSlice(l *layer.Layer, mesh *collision.Mesh, heights r1.Interval) error {
	var vertices []r3.Vector
	var triangles [][3]int32
	all := mesh.Vertices()
	for _, t := range mesh.Triangles() {
		part := clip(clip([]r3.Vector{all[t[0]], all[t[1]], all[t[2]]}, heights.Lo, 1), heights.Hi, -1)
		first, last := int32(len(vertices)), int32(len(part)-1)
		vertices = append(vertices, part...)
		for i := min(2, max(last, 0)); i <= last; i++ {
			triangles = append(triangles, [3]int32{first, first + max(i-1, 0), first + i})
		}
	}
	if triangles == nil {
		return nil
	}
	slice, err := collision.NewMesh(vertices, triangles, true)
	if err == nil {
		l.Add("mesh", slice)
	}
	return err
}

// clip returns the part of a convex polygon that is above a height, for a side of 1, or below it, for -1.
func clip(polygon []r3.Vector, height, side float64) (part []r3.Vector) {
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		over, next := side*(a.Z-height), side*(b.Z-height)
		if over >= 0 {
			part = append(part, a)
		}
		if min(over, next) < 0 && max(over, next) > 0 {
			crossing := a.Add(b.Sub(a).Mul(over / (over - next)))
			part = append(part, r3.Vector{X: crossing.X, Y: crossing.Y, Z: height})
		}
	}
	return part
}

// addSection fills the closed parts that a slice cuts open, with the cells whose
// centres are inside. A part's walls are in the slice, and enclose what the cells miss.
func addSection(l *layer.Layer, mesh *collision.Mesh, heights r1.Interval) error {
	const across = 512
	if !mesh.Closed() {
		return nil
	}
	ground, _ := geom.Bounds(mesh)
	side := max(ground.X.Length()/across, ground.Y.Length()/across, 0.01)
	b := collision.NewVoxelBuilder(geom.Lift(ground.Lo(), 0), r3.Vector{X: side, Y: side, Z: 1})
	for y := range int(math.Ceil(ground.Y.Length() / side)) {
		for x := range int(math.Ceil(ground.X.Length() / side)) {
			if mesh.Contains(r3.Vector{X: ground.X.Lo + (float64(x)+0.5)*side, Y: ground.Y.Lo + (float64(y)+0.5)*side,
				Z: heights.Center()}) {
				b.Add(collision.Cell{x, y, 0})
			}
		}
	}
	inside, err := b.Build()
	if err == nil && inside.Count() > 0 {
		l.Add("the inside of the mesh", inside)
	}
	return err
}
