// Package cloud turns points into voxels that hold the surfaces between them.
//
// Each point is grown into a cube that reaches 1/√2 of the spacing to every side,
// and each cell that a cube meets is solid. The cubes of a square grid of that
// spacing cover its plane, however it is turned. No point is dropped as noise.
package cloud

import (
	"errors"
	"math"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// Settings may each be left zero. Lengths are metres.
type Settings struct {
	// Resolution is a cell's side. The default is the spacing.
	Resolution float64
	// Spacing is the widest gap between the points of one surface. By default it is
	// measured, and points that are sparser still are joined to their neighbours.
	Spacing float64
	// Rounding is how far from its true place a point may be, on each axis. Each is grown by that too.
	Rounding r3.Vector
	// Slice keeps only the shadow of what is solid between two heights, for a planar scene.
	Slice *r1.Interval
}

// Result is the voxels, and what was assumed.
type Result struct {
	Voxels              *collision.Voxels
	Resolution, Spacing float64
	// Sparse counts the points that were joined so, over gaps up to Widest.
	Sparse int
	Widest float64
	// Isolated counts those that belong to no surface or wire.
	Isolated int
	// Coarsened is set where the spacing is not the measured one, since the cloud is too wide for that.
	Coarsened bool
}

// Extent returns the box round one point or more.
func Extent(points []r3.Vector) collision.Box {
	b := collision.Box{Min: points[0], Max: points[0]}
	for _, p := range points {
		b.Min = r3.Vector{X: min(b.Min.X, p.X), Y: min(b.Min.Y, p.Y), Z: min(b.Min.Z, p.Z)}
		b.Max = r3.Vector{X: max(b.Max.X, p.X), Y: max(b.Max.Y, p.Y), Z: max(b.Max.Z, p.Z)}
	}
	return b
}

// ErrTooFine is the error for a resolution that gives more cells along an axis than a grid has.
var ErrTooFine = errors.New("the cloud is more than the limit of a million cells wide")

// Voxelise takes one finite point or more.
func Voxelise(points []r3.Vector, s Settings) (*Result, error) {
	const stepsInSpacing = 1 << (cellBits / 3)
	extent, t := Extent(points), &tree{}
	r := &Result{Resolution: s.Resolution, Spacing: s.Spacing}
	if r.Spacing == 0 {
		t.build(points, extent, finestSpacing/4)
		measured, finest := max(t.spacing(), finestSpacing), stepsInSpacing*width(extent)/(1<<axisBits-1)
		r.Spacing, r.Coarsened = roundUp(max(measured, finest)), finest > measured
	}
	if r.Resolution == 0 {
		r.Resolution = r.Spacing
	}
	if width(extent) > 1e6*r.Resolution {
		return nil, ErrTooFine
	}
	t.build(points, extent, r.Spacing/stepsInSpacing)
	g := newGrid(t, extent, r.Resolution, s.Slice)
	g.rounding = s.Rounding
	for _, p := range t.packed {
		g.add(unpack(p), r.Spacing)
	}
	if s.Spacing == 0 {
		r.joinSparse(t, g)
	}
	var err error
	r.Voxels, err = g.Build()
	return r, err
}

// grid makes cells solid round the points of a tree.
type grid struct {
	*collision.VoxelBuilder
	tree     *tree
	slice    *r1.Interval
	rounding r3.Vector
	// corner is the tree's origin, from the grid's and in cells.
	corner     r3.Vector
	resolution float64
	// low and high are the last block, which the next point often repeats.
	low, high collision.Cell
}

func newGrid(t *tree, extent collision.Box, resolution float64, slice *r1.Interval) *grid {
	middle := extent.Min.Add(extent.Max).Mul(0.5 / resolution)
	origin := r3.Vector{X: math.Round(middle.X), Y: math.Round(middle.Y), Z: math.Round(middle.Z)}.Mul(resolution)
	g := &grid{tree: t, slice: slice, corner: t.origin.Sub(origin).Mul(1 / resolution), resolution: resolution}
	if slice != nil {
		origin.Z = 0
	}
	g.VoxelBuilder = collision.NewVoxelBuilder(origin, r3.Vector{X: resolution, Y: resolution, Z: resolution})
	return g
}

// add grows a point of the lattice to close a gap, in metres, and by as much as it was rounded.
func (g *grid) add(p r3.Vector, gap float64) {
	t := g.tree
	reach := gap/math.Sqrt2 + 0.501*t.step
	p = p.Mul(t.step)
	if g.slice != nil && !g.slice.Intersects(r1.IntervalFromPoint(t.origin.Z+p.Z).Expanded(reach+g.rounding.Z)) {
		return
	}
	// A wide cube is rounded out to whole bricks, or to their parents, which bounds its cost.
	perCell, round := 1/g.resolution, 0
	for (reach+max(g.rounding.X, g.rounding.Y, g.rounding.Z))*perCell > float64(8*(round+1)) {
		round = round<<2 | 3
	}
	lower := func(x, corner, more float64) int { return int(math.Floor(corner+(x-reach-more)*perCell)) &^ round }
	upper := func(x, corner, more float64) int { return int(math.Floor(corner+(x+reach+more)*perCell)) | round + 1 }
	c, more := g.corner, g.rounding
	lo := collision.Cell{lower(p.X, c.X, more.X), lower(p.Y, c.Y, more.Y), lower(p.Z, c.Z, more.Z)}
	hi := collision.Cell{upper(p.X, c.X, more.X), upper(p.Y, c.Y, more.Y), upper(p.Z, c.Z, more.Z)}
	if g.slice != nil {
		lo[2], hi[2] = 0, round+1 // only the shadow counts, and whole cubes cost least
	}
	if lo != g.low || hi != g.high {
		g.low, g.high = lo, hi
		g.AddBlock(lo, hi)
	}
}
