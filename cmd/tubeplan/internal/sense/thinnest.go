package sense

import (
	"cmp"
	"fmt"
	"math"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Thinnest returns the least thickness of a scene's obstacles, to three digits, and a name for the one that has it. A prism counts by its bounds.
// It cannot measure a mesh or terrain, and takes those to have the given thickness, as it does an empty scene.
func Thinnest(scene *scenarios.Scene, otherwise float64) (least float64, name string) {
	least = math.Inf(1)
	for i, o := range scene.Obstacles {
		size := r3.Vector{X: otherwise, Y: otherwise, Z: otherwise}
		switch s := o.Shape.(type) {
		case collision.Box:
			size = s.Max.Sub(s.Min)
		case collision.Cylinder:
			size = r3.Vector{X: 2 * s.Radius, Y: 2 * s.Radius, Z: s.Z.Length()}
		case collision.Sphere:
			size = r3.Vector{X: 2, Y: 2, Z: 2}.Mul(s.Radius)
		case collision.Prism:
			area := r2.RectFromPoints(s.Outline...).Size()
			size = r3.Vector{X: area.X, Y: area.Y, Z: s.Z.Length()}
		case *collision.Voxels:
			_, size = s.Grid()
		}
		if scene.Planar {
			size.Z = math.Inf(1)
		}
		if thickness := min(size.X, size.Y, size.Z); thickness < least {
			least, name = thickness, cmp.Or(o.Name, fmt.Sprintf("obstacle %d", i+1))
		}
	}
	if math.IsInf(least, 1) {
		return otherwise, "a solid"
	}
	if scale := math.Pow(10, 2-math.Floor(math.Log10(least))); least > 0 {
		least = math.Floor(least*scale+1e-6) / scale
	}
	return least, name
}
