// Package terrain lays a raster of elevations under a scene.
//
// A raster has two common readings: a cell is flat, or the ground runs
// bilinearly between the cells' centres. The surface that is made here is
// nowhere below either, and its base is nowhere above either.
package terrain

import (
	"errors"
	"image"
	"math"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/maps/internal/format/raster"
)

// Placement converts between a scene's x and y and a raster's coordinates.
type Placement struct {
	ToRaster, ToScene func(r2.Point) r2.Point
	// Straight is set where the two differ only in their unit.
	Straight bool
}

// Terrain is the part of a raster that lies under a scene.
type Terrain struct {
	// Extent holds that part, in the scene's metres.
	Extent r2.Rect
	// Cells counts its cells, and Unknown those with no data. Of these, Undeclared
	// hold a number that the file does not declare as such but that no ground has.
	Cells, Unknown, Undeclared int

	raster    *raster.Raster
	placement Placement
	window    image.Rectangle
	heights   []float32
}

// ErrOutside is the cause for a reach that misses the raster.
var ErrOutside = errors.New("the terrain lies elsewhere")

// mapRect returns the bounds of a rectangle's outline under a smooth map, from some steps along each side.
func mapRect(r r2.Rect, steps int, f func(r2.Point) r2.Point) r2.Rect {
	corners := r.Vertices()
	mapped := r2.RectFromPoints(f(corners[0]))
	for i, from := range corners {
		for k := range steps {
			mapped = mapped.AddPoint(f(from.Add(corners[(i+1)%4].Sub(from).Mul(float64(k) / float64(steps)))))
		}
	}
	return mapped
}

// Read reads the cells under a rectangle of the scene, or all of them if it is empty.
func Read(r *raster.Raster, p Placement, reach r2.Rect) (*Terrain, error) {
	t := &Terrain{raster: r, placement: p, window: image.Rect(0, 0, r.Columns, r.Rows)}
	if !reach.IsEmpty() {
		const neighbours = 3 // cells that the surface at the edge depends on
		under := mapRect(reach, 64, t.cell)
		if t.window = overlapped(under.ExpandedByMargin(neighbours)).Intersect(t.window); !overlapped(under).Overlaps(t.window) {
			return nil, ErrOutside
		}
	}
	t.Extent = mapRect(rect(t.window), 64, func(cell r2.Point) r2.Point { return p.ToScene(r.Place(cell)) })
	var err error
	if t.heights, t.Undeclared, err = r.Elevations(t.window); err != nil {
		return nil, err
	}
	t.Cells = len(t.heights)
	for _, z := range t.heights {
		if isNaN(z) {
			t.Unknown++
		}
	}
	return t, nil
}

func isNaN(z float32) bool { return math.IsNaN(float64(z)) }

func rect(w image.Rectangle) r2.Rect {
	return r2.Rect{X: r1.Interval{Lo: float64(w.Min.X), Hi: float64(w.Max.X)},
		Y: r1.Interval{Lo: float64(w.Min.Y), Hi: float64(w.Max.Y)}}
}

// overlapped returns the cells that a rectangle, given in cells, meets. With NaN there are none.
func overlapped(r r2.Rect) image.Rectangle {
	if math.IsNaN(r.X.Lo + r.X.Hi + r.Y.Lo + r.Y.Hi) {
		return image.Rectangle{}
	}
	index := func(x float64) int { return int(math.Floor(max(-1, min(x, raster.MaxSide)))) }
	return image.Rect(index(r.X.Lo), index(r.Y.Lo), index(r.X.Hi)+1, index(r.Y.Hi)+1)
}

// cell returns a scene's point in cells from the raster's corner.
func (t *Terrain) cell(p r2.Point) r2.Point { return t.raster.Cell(t.placement.ToRaster(p)) }

// row returns the heights of some columns of the window.
func (t *Terrain) row(y, from, to int) []float32 {
	start := (y-t.window.Min.Y)*t.window.Dx() - t.window.Min.X
	return t.heights[start+from : start+to]
}

// known returns the range of the cells with data, and whether all have data.
func (t *Terrain) known(cells image.Rectangle) (heights r1.Interval, all bool) {
	within := cells.Intersect(t.window)
	low, high := float32(math.Inf(1)), float32(math.Inf(-1))
	all = !within.Empty() && within == cells
	for y := within.Min.Y; y < within.Max.Y; y++ {
		for _, z := range t.row(y, within.Min.X, within.Max.X) {
			if isNaN(z) {
				all = false
			} else {
				low, high = min(low, z), max(high, z)
			}
		}
	}
	return r1.Interval{Lo: float64(low), Hi: float64(high)}, all
}

// At returns the elevation of the cell under a point, or NaN.
func (t *Terrain) At(p r2.Point) float64 {
	if heights, ok := t.known(overlapped(r2.RectFromPoints(t.cell(p)))); ok {
		return heights.Hi
	}
	return math.NaN()
}

// Range returns the elevations that are known within a rectangle, by both readings.
func (t *Terrain) Range(r r2.Rect) r1.Interval {
	if r = r.Intersection(t.Extent); r.IsEmpty() {
		return r1.EmptyInterval()
	}
	steps := 1
	if r.Size().Norm() > 200 { // m; a shorter side is straight in any of the systems
		steps = 16
	}
	heights, _ := t.span(mapRect(r, steps, t.cell))
	return heights
}

// span returns the range of both readings over a rectangle given in cells, and
// whether every cell there has data.
func (t *Terrain) span(r r2.Rect) (heights r1.Interval, all bool) {
	if heights, all = t.known(overlapped(r)); heights.IsEmpty() {
		return r1.EmptyInterval(), false
	}
	// The bilinear reading has its extremes at the cells' centres, which are counted,
	// at the corners, or where a side crosses a line between two centres.
	besideUnknown := false
	include := func(x, y float64) {
		if z := t.bilinear(x, y); math.IsNaN(z) {
			besideUnknown = true
		} else {
			heights = heights.AddPoint(z)
		}
	}
	r = r.Intersection(rect(t.window))
	for _, y := range [2]float64{r.Y.Lo, r.Y.Hi} {
		include(r.X.Lo, y)
		include(r.X.Hi, y)
		for x := math.Ceil(r.X.Lo-0.5) + 0.5; x < r.X.Hi; x++ {
			include(x, y)
		}
	}
	for y := math.Ceil(r.Y.Lo-0.5) + 0.5; y < r.Y.Hi; y++ {
		include(r.X.Lo, y)
		include(r.X.Hi, y)
	}
	if besideUnknown { // a reading there may be any blend of the other cells
		heights, _ = t.known(overlapped(r.ExpandedByMargin(0.5)))
	}
	return heights, all
}

// bilinear returns the reading between centres. It is level beyond the outermost,
// and NaN beside a cell with no data.
func (t *Terrain) bilinear(x, y float64) float64 {
	part := func(x float64, from, to int) (first, second int, share float64) {
		x = max(float64(from), min(x-0.5, float64(to-1)))
		return int(x), min(int(x)+1, to-1), x - math.Floor(x)
	}
	x0, x1, u := part(x, t.window.Min.X, t.window.Max.X)
	y0, y1, v := part(y, t.window.Min.Y, t.window.Max.Y)
	along := func(y int) float64 {
		z := t.row(y, x0, x1+1)
		return float64(z[0]) + u*(float64(z[len(z)-1])-float64(z[0]))
	}
	near := along(y0)
	return near + v*(along(y1)-near)
}

// DropFill takes cells of exactly zero for no data where all the rest is varied
// ground far above them, and counts them. A warp fills its corners so, unless it
// is given a number for no data.
func (t *Terrain) DropFill() int {
	const gap, varied = 100, 16 // m, and distinct elevations
	distinct := map[float32]bool{}
	for _, z := range t.heights {
		if z != 0 && z < gap {
			return 0
		}
		if z > 0 && len(distinct) < varied {
			distinct[z] = true
		}
	}
	dropped := 0
	for i, z := range t.heights {
		if z == 0 && len(distinct) == varied {
			t.heights[i] = float32(math.NaN())
			dropped++
		}
	}
	t.Unknown += dropped
	return dropped
}
