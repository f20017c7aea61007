package terrain

import (
	"image"
	"math"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
)

const (
	// MaxPosts is about the most posts that a surface has. A larger raster is coarsened.
	MaxPosts = 4_000_000
	// A raster that lies askew is given up to finest posts along a cell, while that
	// makes no more than finePosts, since each post adds its spacing times the slope.
	finest, finePosts = 4, 1_000_000
)

// Surface is a grid of posts in the scene, row by row from the south-west. A post
// is NaN where the ground near it is unknown, and so are all those on the rim.
type Surface struct {
	Origin, Spacing r2.Point
	Columns         int
	// The bilinear surface through Heights is above the ground, and that through Base below it.
	Heights, Base []float32
	// Coarsened is set where the posts are further apart than the cells.
	Coarsened bool
}

func newSurface(origin, spacing r2.Point, columns, rows int) *Surface {
	s := &Surface{Origin: origin, Spacing: spacing, Columns: columns, Heights: make([]float32, columns*rows),
		Base: make([]float32, columns*rows)}
	for i := range s.Heights {
		s.Heights[i], s.Base[i] = float32(math.NaN()), float32(math.NaN())
	}
	return s
}

// set rounds outward. The base drops a step more, as the cells were rounded up.
func (s *Surface) set(column, row int, heights r1.Interval) {
	low, high := float32(heights.Lo), float32(heights.Hi)
	if float64(low) > heights.Lo {
		low = math.Nextafter32(low, -math.MaxFloat32)
	}
	if float64(high) < heights.Hi {
		high = math.Nextafter32(high, math.MaxFloat32)
	}
	s.Base[row*s.Columns+column], s.Heights[row*s.Columns+column] = math.Nextafter32(low, -math.MaxFloat32), high
}

// Surface returns the posts over the terrain.
func (t *Terrain) Surface() *Surface {
	if r := t.raster; t.placement.Straight && r.Across.Y == 0 && r.Down.X == 0 &&
		(t.window.Dx()+3)*(t.window.Dy()+3) <= MaxPosts {
		return t.atCorners()
	}
	return t.resampled()
}

// atCorners puts a post on each corner of the cells, with the range of the four
// that meet there. Within a cell, the weight that the bilinear reading gives its
// neighbours is never more than that of the posts which it shares with them.
func (t *Terrain) atCorners() *Surface {
	w := t.window
	spacing := r2.Point{X: t.Extent.X.Length() / float64(w.Dx()), Y: t.Extent.Y.Length() / float64(w.Dy())}
	s := newSurface(t.Extent.Lo().Sub(spacing), spacing, w.Dx()+3, w.Dy()+3)
	for row := range w.Dy() + 1 {
		for column := range w.Dx() + 1 {
			corner := w.Min.Add(image.Pt(column, row))
			if t.raster.Across.X < 0 {
				corner.X = w.Max.X - column
			}
			if t.raster.Down.Y < 0 {
				corner.Y = w.Max.Y - row
			}
			if heights, ok := t.known(image.Rectangle{Min: corner, Max: corner}.Inset(-1).Intersect(w)); ok {
				s.set(column+1, row+1, heights)
			}
		}
	}
	return s
}

// resampled gives each post the range of the ground under its four squares.
func (t *Terrain) resampled() *Surface {
	size := t.Extent.Size()
	spacing, coarsened := t.spacing()
	columns, rows := int(math.Ceil(size.X/spacing.X))+1, int(math.Ceil(size.Y/spacing.Y))+1
	s := newSurface(t.Extent.Lo(), spacing, columns, rows)
	s.Coarsened = coarsened
	// Three rows of posts at a time, in cells.
	var lines [3][]r2.Point
	for row := range rows {
		line := lines[0][:0]
		for column := range columns {
			line = append(line, t.cell(s.Origin.Add(r2.Point{X: float64(column) * spacing.X, Y: float64(row) * spacing.Y})))
		}
		lines = [3][]r2.Point{lines[1], lines[2], line}
		for column := 1; row >= 2 && column < columns-1; column++ {
			a, b, c, d := lines[0][column-1], lines[0][column+1], line[column-1], line[column+1]
			squares := r2.Rect{
				X: r1.Interval{Lo: min(a.X, b.X, c.X, d.X), Hi: max(a.X, b.X, c.X, d.X)},
				Y: r1.Interval{Lo: min(a.Y, b.Y, c.Y, d.Y), Hi: max(a.Y, b.Y, c.Y, d.Y)},
			}
			// A side of 20 km or less bends by under a hundredth of its length, up to 85° of latitude.
			if heights, ok := t.span(squares.Expanded(squares.Size().Mul(0.01))); ok {
				s.set(column, row-1, heights)
			}
		}
	}
	return s
}

// spacing returns the distance between resampled posts, along x and y.
func (t *Terrain) spacing() (spacing r2.Point, coarsened bool) {
	const longest, mostAlong = 10_000, 1 << 16 // m, which keeps a square's sides straight; posts
	middle, size := t.Extent.Center(), t.Extent.Size()
	cellsAlong := func(step r2.Point, size float64) float64 {
		return max(1, size*t.cell(middle.Add(step)).Sub(t.cell(middle)).Norm())
	}
	cells := r2.Point{X: cellsAlong(r2.Point{X: 1}, size.X), Y: cellsAlong(r2.Point{Y: 1}, size.Y)}
	count := cells.X * cells.Y
	split := min(max(1, min(finest, math.Sqrt(finePosts/count))), math.Sqrt(MaxPosts/count), mostAlong/max(cells.X, cells.Y))
	along := func(size, cells float64) float64 {
		if t.placement.Straight {
			return size / math.Ceil(cells*split)
		}
		return min(size/math.Ceil(cells*split), longest)
	}
	return r2.Point{X: along(size.X, cells.X), Y: along(size.Y, cells.Y)}, split < 1
}
