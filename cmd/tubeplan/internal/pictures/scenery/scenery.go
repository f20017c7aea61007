// Package scenery cuts voxel grids, meshes and height fields down to what a picture
// can hold: an image from above, surfaces in space, and a section along the plan.
// It also says where solids of every kind are cut away.
package scenery

import (
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording"
	"github.com/tubeplan/tubeplan/collision"
)

// Scenery is the large shapes of a recording's scene, near the flight.
type Scenery struct {
	// View holds all that is drawn.
	View collision.Box
	Cutaway

	voxels, unknown []*collision.Voxels
	meshes          []*collision.Mesh
	terrains        []*collision.HeightField
	// beyond has the boxes of unknown space, which surround a map.
	beyond []collision.Box
	// built has the voxels and the meshes, but not unknown space.
	built *collision.World

	r *recording.Recording
}

// New returns nil if there is no large shape near the flight.
func New(r *recording.Recording, cut Cutaway) *Scenery {
	s, frame := &Scenery{r: r, Cutaway: cut, built: new(collision.World)}, cut.frame
	near := widened(frame, 0.75*frame.Max.Distance(frame.Min))
	// Unknown space has no end, so only what is in and just round the region shows.
	rim := intersection(near, widened(r.Scene.Region, max(2*s.Tube.Length(), 0.02*frame.Max.Distance(frame.Min))))
	var built []collision.Obstacle
	found := false
	show := func(bounds, within collision.Box, anyHeight bool) {
		if anyHeight || r.Scene.Planar {
			within.Min.Z, within.Max.Z = bounds.Min.Z, bounds.Max.Z
		}
		if shown := intersection(bounds, within); !empty(shown) && found {
			s.View = collision.Box{Min: lesser(s.View.Min, shown.Min), Max: greater(s.View.Max, shown.Max)}
		} else if !empty(shown) {
			s.View, found = shown, true
		}
	}
	for _, o := range r.Scene.Obstacles {
		switch shape := o.Shape.(type) {
		case collision.Box:
			if recording.Unknown(o) {
				s.beyond = append(s.beyond, shape)
				show(shape, rim, false)
			}
		case *collision.HeightField:
			s.terrains = append(s.terrains, shape)
			show(shape.Bounds(), near, true)
		case *collision.Mesh:
			s.meshes, built = append(s.meshes, shape), append(built, o)
			show(shape.Bounds(), near, false)
		case *collision.Voxels:
			if recording.Unknown(o) {
				s.unknown = append(s.unknown, shape)
				show(shape.Bounds(), rim, false)
			} else {
				s.voxels, built = append(s.voxels, shape), append(built, o)
				show(shape.Bounds(), near, false)
			}
		}
	}
	if !found {
		return nil
	}
	s.built.Reset(collision.Space{Obstacles: built})
	return s
}

// Cut returns the same scenery under another cut.
func (s *Scenery) Cut(cut Cutaway) *Scenery {
	other := *s
	other.Cutaway = cut
	return &other
}

func flat(p r3.Vector) r2.Point { return r2.Point{X: p.X, Y: p.Y} }

func components(v r3.Vector) [3]float64 { return [3]float64{v.X, v.Y, v.Z} }

func lesser(a, b r3.Vector) r3.Vector {
	return r3.Vector{X: min(a.X, b.X), Y: min(a.Y, b.Y), Z: min(a.Z, b.Z)}
}

func greater(a, b r3.Vector) r3.Vector {
	return r3.Vector{X: max(a.X, b.X), Y: max(a.Y, b.Y), Z: max(a.Z, b.Z)}
}

func widened(b collision.Box, by float64) collision.Box {
	margin := r3.Vector{X: by, Y: by, Z: by}
	return collision.Box{Min: b.Min.Sub(margin), Max: b.Max.Add(margin)}
}

func intersection(a, b collision.Box) collision.Box {
	return collision.Box{Min: greater(a.Min, b.Min), Max: lesser(a.Max, b.Max)}
}

func empty(b collision.Box) bool { return b.Min.X > b.Max.X || b.Min.Y > b.Max.Y || b.Min.Z > b.Max.Z }

// cellBox returns the box of the cells from lo up to hi.
func cellBox(v *collision.Voxels, lo, hi collision.Cell) collision.Box {
	origin, size := v.Grid()
	at := func(c collision.Cell) r3.Vector {
		return origin.Add(r3.Vector{X: float64(c[0]) * size.X, Y: float64(c[1]) * size.Y, Z: float64(c[2]) * size.Z})
	}
	return collision.Box{Min: at(lo), Max: at(hi)}
}
