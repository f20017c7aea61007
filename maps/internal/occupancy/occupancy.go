// Package occupancy turns maps of free, occupied and unknown cells into solids.
package occupancy

import (
	"errors"
	"math"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// Map is a grid's cells. What is neither occupied nor free is unknown.
type Map struct {
	Occupied *collision.Voxels
	// Extent is the box round the known cells.
	Extent collision.Box
	// known is the occupied cells and the free ones, or nil if they fill Extent.
	known *collision.Voxels
	// Planar marks a map of one layer, at z = 0, that stands for every height.
	Planar bool
}

// builder collects a Map.
type builder struct{ occupied, known *collision.VoxelBuilder }

func newBuilder(origin r3.Vector, side float64) builder {
	size := r3.Vector{X: side, Y: side, Z: side}
	return builder{collision.NewVoxelBuilder(origin, size), collision.NewVoxelBuilder(origin, size)}
}

func (b builder) build(planar bool) (*Map, error) {
	occupied, err := b.occupied.Build()
	if err != nil {
		return nil, err
	}
	known, err := b.known.Build()
	switch {
	case err != nil:
		return nil, err
	case known.Count() == 0:
		return nil, errAllUnknown
	}
	return &Map{occupied, known.Bounds(), known, planar}, nil
}

var errAllUnknown = errors.New("no cell is free or occupied: all its space is unknown")

// Unknown returns the unknown cells within the box round the known ones, and perhaps a little beyond.
func (m *Map) Unknown() (*collision.Voxels, error) {
	if m.known == nil {
		return collision.NewVoxelBuilder(m.Occupied.Grid()).Build()
	}
	lo, hi := m.block()
	// The sides of a wide block cost little only where they lie between large nodes of the grid.
	for node := 4; !m.Planar && node*512 < max(hi[0]-lo[0], hi[1]-lo[1], hi[2]-lo[2]); node *= 4 {
		for i := range lo {
			lo[i], hi[i] = lo[i]&-node, (hi[i]+node-1)&-node
		}
	}
	return m.known.Complement(lo, hi)
}

// block returns the known cells' least indices, and one more than their greatest.
func (m *Map) block() (lo, hi collision.Cell) {
	origin, size := m.Occupied.Grid()
	index := func(p r3.Vector) collision.Cell {
		p = p.Sub(origin).Mul(1 / size.X)
		return collision.Cell{int(math.Round(p.X)), int(math.Round(p.Y)), int(math.Round(p.Z))}
	}
	return index(m.Extent.Min), index(m.Extent.Max)
}

// Around returns the boxes that fill what one box leaves of another that holds it. They overlap at their edges.
func Around(inner, outer collision.Box) (boxes []collision.Box) {
	axes := func(p *r3.Vector) [3]*float64 { return [3]*float64{&p.X, &p.Y, &p.Z} }
	for i := range 3 {
		below, above := outer, outer
		*axes(&below.Max)[i], *axes(&above.Min)[i] = *axes(&inner.Min)[i], *axes(&inner.Max)[i]
		if *axes(&outer.Min)[i] < *axes(&inner.Min)[i] {
			boxes = append(boxes, below, above)
		}
	}
	return boxes
}

// Shadow returns the planar map of what lies between two heights. A cell of it is
// occupied if any above it is, and free only if all are.
func (m *Map) Shadow(heights r1.Interval) (*Map, error) {
	origin, size := m.Occupied.Grid()
	extent, b := m.Extent, newBuilder(r3.Vector{X: origin.X, Y: origin.Y}, size.X)
	// The layers beyond the first unknown one add nothing.
	layer := func(z float64) float64 {
		return (min(max(z, extent.Min.Z-size.Z), extent.Max.Z+size.Z) - origin.Z) / size.Z
	}
	lo, hi := m.block()
	layers := hi[2]
	lo[2] = int(math.Floor(layer(heights.Lo) + 1e-9))
	hi[2] = max(lo[2]+1, int(math.Ceil(layer(heights.Hi)-1e-9)))
	if tooWide(lo, hi) {
		return nil, errLayer
	}
	flatten(b.occupied, m.Occupied, lo[2], hi[2])
	if m.known == nil {
		if lo[2] < 0 || hi[2] > layers {
			return nil, errAllUnknown
		}
		occupied, err := b.occupied.Build()
		return &Map{Occupied: occupied, Extent: extent, Planar: true}, err
	}
	unknown, err := m.known.Complement(lo, hi)
	if err != nil {
		return nil, err
	}
	hidden := collision.NewVoxelBuilder(r3.Vector{}, size)
	flatten(hidden, unknown, lo[2], hi[2])
	flatten(b.known, m.Occupied, lo[2], hi[2])
	free, err := hidden.Build()
	if err == nil {
		lo[2], hi[2] = 0, 1
		free, err = free.Complement(lo, hi)
	}
	if err != nil {
		return nil, err
	}
	flatten(b.known, free, 0, 1)
	return b.build(true)
}

// maxLayer bounds the cells in a layer that the file does not spell out. They cannot be stored as large cubes.
const maxLayer = 1 << 26

var errLayer = errors.New("its slice, or the box round it, has a side of more than the limit of 67 million cells")

func tooWide(lo, hi collision.Cell) bool {
	x, y, z := float64(hi[0]-lo[0]), float64(hi[1]-lo[1]), float64(hi[2]-lo[2])
	return max(x*y, y*z, z*x) > maxLayer
}

// flatten adds the shadow of the layers from low up to but not including high.
func flatten(dst *collision.VoxelBuilder, v *collision.Voxels, low, high int) {
	for lo, hi := range v.Blocks(v.Bounds()) {
		if lo[2] < high && hi[2] > low {
			lo[2], hi[2] = 0, 1
			dst.AddBlock(lo, hi)
		}
	}
}

// Extrude gives the one layer of a planar map's cells some heights.
func Extrude(v *collision.Voxels, heights r1.Interval) (*collision.Voxels, error) {
	origin, size := v.Grid()
	origin.Z, size.Z = heights.Lo, heights.Length()
	b := collision.NewVoxelBuilder(origin, size)
	flatten(b, v, 0, 1)
	return b.Build()
}
