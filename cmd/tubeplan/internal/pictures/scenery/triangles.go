package scenery

import (
	"iter"
	"math"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// mostTriangles limits those of all the meshes.
const mostTriangles = 150_000

// trianglesIn yields those of a mesh whose bounds meet a box.
func trianglesIn(m *collision.Mesh, b collision.Box) iter.Seq[[3]r3.Vector] {
	return func(yield func([3]r3.Vector) bool) {
		v := m.Vertices()
		for _, t := range m.Triangles() {
			if corners := [3]r3.Vector{v[t[0]], v[t[1]], v[t[2]]}; !empty(intersection(hull(corners[:]), b)) && !yield(corners) {
				return
			}
		}
	}
}

// Triangles returns those of the meshes. Where they would be too many, near vertices are merged.
func (s *Scenery) Triangles() [][3]r3.Vector {
	for cell := 0.0; ; cell = max(1.5*cell, s.View.Max.Distance(s.View.Min)/1500, 1e-6) {
		if triangles, ok := s.clustered(cell); ok {
			return triangles
		}
	}
}

// Wires returns the triangles that are only a line or a point, which no surface would show.
func (s *Scenery) Wires() (wires [][2]r3.Vector) {
	for _, m := range s.meshes {
		for t := range trianglesIn(m, s.View) {
			if t[0] == t[1] {
				t[1] = t[2]
			}
			if (t[1] == t[2] || t[2] == t[0]) && len(wires) < mostTriangles {
				wires = append(wires, [2]r3.Vector(t[:2]))
			}
		}
	}
	return wires
}

// Outline returns the wires, and the lines along which a floor plan cuts the triangles, since
// what has no thickness would fade from an image. In a planar scene it has the upright triangles.
func (s *Scenery) Outline(triangles [][3]r3.Vector) (lines [][2]r2.Point) {
	for _, wire := range s.Wires() {
		lines = append(lines, [2]r2.Point{flat(wire[0]), flat(wire[1])})
	}
	for _, t := range triangles {
		if s.r.Scene.Planar && math.Abs(t[1].Sub(t[0]).Cross(t[2].Sub(t[0])).Normalize().Z) < 0.1 {
			lines = append(lines, [2]r2.Point{flat(t[0]), flat(t[1])}, [2]r2.Point{flat(t[1]), flat(t[2])})
		}
		if !s.Enclosed {
			continue
		}
		level, ends := s.LevelAt(flat(t[0].Add(t[1]).Add(t[2]).Mul(1.0/3))), []r2.Point{}
		for k, from := range t {
			if to := t[(k+1)%3]; (from.Z < level) != (to.Z < level) {
				ends = append(ends, flat(from.Add(to.Sub(from).Mul((level-from.Z)/(to.Z-from.Z)))))
			}
		}
		if len(ends) == 2 {
			lines = append(lines, [2]r2.Point(ends))
		}
	}
	return lines
}

// clustered moves each vertex to the first in its cell, unless the cell has no size, and drops the triangles that collapse or repeat.
func (s *Scenery) clustered(cell float64) (triangles [][3]r3.Vector, ok bool) {
	firsts, kept := map[r3.Vector]r3.Vector{}, map[[3]r3.Vector]bool{}
	for _, m := range s.meshes {
		for t := range trianglesIn(m, s.View) {
			for k := 0; k < len(t) && cell > 0; k++ {
				key := r3.Vector{X: math.Floor(t[k].X / cell), Y: math.Floor(t[k].Y / cell), Z: math.Floor(t[k].Z / cell)}
				if first, seen := firsts[key]; seen {
					t[k] = first
				} else {
					firsts[key] = t[k]
				}
			}
			if t[0] == t[1] || t[1] == t[2] || t[2] == t[0] || kept[t] {
				continue
			}
			if triangles, kept[t] = append(triangles, t), true; len(triangles) > mostTriangles {
				return nil, false
			}
		}
	}
	return triangles, true
}
