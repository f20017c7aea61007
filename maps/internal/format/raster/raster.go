// Package raster describes a grid of elevations, whatever file it came from:
// where its cells lie, what its numbers mean, and how to read a part of it.
package raster

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"math"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/maps/internal/crs"
)

const (
	// MaxSide is the most columns or rows that a grid may have.
	MaxSide = 1 << 21
	// MaxCells is the most cells that are read at once. They take 512 MiB.
	MaxCells = 1 << 27
)

// Raster is a grid whose header has been read.
type Raster struct {
	Columns, Rows int
	// Corner is the outer corner of the first cell. Across and Down are the steps
	// to the next column and to the next row, in the units of System.
	Corner, Across, Down r2.Point
	System               crs.System

	// An elevation is a stored number times Scale, plus Offset, in Unit.
	Scale, Offset float64
	// Unit is in metres, and is zero where the file does not say.
	Unit float64
	// NoData holds the stored numbers that mark a cell with no data.
	NoData []float64
	// Masked is set where the file marks such cells apart from their numbers.
	Masked bool

	// Scan passes stretches of rows to visit, as stored numbers, until it has
	// covered a window. A masked cell is NaN. A stretch lies within the window.
	Scan func(window image.Rectangle, visit func(column, row int, stored []float64)) error
}

// ErrUnplaced is the cause for a file that does not say where its cells lie.
var ErrUnplaced = errors.New("the file does not say where its cells lie")

// ErrTooLarge is the cause for a window of more than MaxCells.
var ErrTooLarge = fmt.Errorf("more than the limit of %d", MaxCells)

// ErrDepths is the cause for a grid whose numbers grow downwards.
var ErrDepths = errors.New("the grid holds depths, not elevations")

// SetSystem takes a coordinate system, and the elevations' unit if that gives one.
func (r *Raster) SetSystem(s crs.System) error {
	if s.Heights.Down {
		return ErrDepths
	}
	r.Unit = cmp.Or(s.Heights.Unit, r.Unit)
	if s.Kind != crs.Unstated {
		r.System = s
	}
	r.System.Heights = s.Heights
	return nil
}

// SetWKT is SetSystem for well-known text.
func (r *Raster) SetWKT(text string) error {
	s, err := crs.FromText(text)
	if err != nil {
		return err
	}
	return r.SetSystem(s)
}

// SetTransform places the cells by GDAL's six numbers.
func (r *Raster) SetTransform(t [6]float64) {
	r.Corner, r.Across, r.Down = r2.Point{X: t[0], Y: t[3]}, r2.Point{X: t[1], Y: t[4]}, r2.Point{X: t[2], Y: t[5]}
}

// Check refuses a header that describes no grid.
func (r *Raster) Check() error {
	const farthest = 1e9
	switch across, down := r.Across.Norm(), r.Down.Norm(); {
	case across == 0 && down == 0:
		return ErrUnplaced
	case !(r.Corner.Norm()+across*float64(r.Columns)+down*float64(r.Rows) < farthest):
		return errors.New("the grid's coordinates are not finite, or are too large")
	case !(min(across, down) > 1e-10 && math.Abs(r.Across.Cross(r.Down)) > 0.5*across*down):
		return errors.New("the grid's cells have no size, or are sheared flat")
	case r.Scale == 0 || !(math.Abs(r.Scale)+math.Abs(r.Offset) < farthest):
		return fmt.Errorf("the elevations' scale, %v, or their offset, %v, is not usable", r.Scale, r.Offset)
	}
	return nil
}

// Place returns the position of a point given in cells from the corner.
func (r *Raster) Place(cell r2.Point) r2.Point {
	return r.Corner.Add(r.Across.Mul(cell.X)).Add(r.Down.Mul(cell.Y))
}

// Cell is the inverse of Place.
func (r *Raster) Cell(p r2.Point) r2.Point {
	d, area := p.Sub(r.Corner), r.Across.Cross(r.Down)
	return r2.Point{X: d.Cross(r.Down) / area, Y: r.Across.Cross(d) / area}
}

// Elevations returns a window's cells row by row, in metres and rounded up, with
// NaN for no data. It counts the cells that it took for no data without being
// told to: no ground lies at -9999 m or at 32767 m.
func (r *Raster) Elevations(window image.Rectangle) (cells []float32, undeclared int, err error) {
	const deepest, highest = -9000, 30_000 // m
	if int64(window.Dx())*int64(window.Dy()) > MaxCells {
		return nil, 0, fmt.Errorf("%d × %d cells are %w", window.Dx(), window.Dy(), ErrTooLarge)
	}
	unit, none := r.Unit, float32(math.NaN())
	if unit == 0 {
		unit = 1
	}
	err = r.Scan(window, func(column, row int, stored []float64) {
		if cells == nil { // only once the file has shown that it holds some
			cells = make([]float32, window.Dx()*window.Dy())
		}
		out := cells[(row-window.Min.Y)*window.Dx()+column-window.Min.X:]
		for i, x := range stored {
			switch z := (x*r.Scale + r.Offset) * unit; {
			case math.IsNaN(x) || r.marksNoData(x):
				out[i] = none
			case !(z > deepest && z < highest) || x == -999 || x == -9999:
				out[i] = none
				undeclared++
			case float64(float32(z)) < z:
				out[i] = math.Nextafter32(float32(z), highest)
			default:
				out[i] = float32(z)
			}
		}
	})
	return cells, undeclared, err
}

// marksNoData compares in single precision too, since a header often gives the
// marker with more digits, or fewer, than the cells have.
func (r *Raster) marksNoData(x float64) bool {
	for _, marker := range r.NoData {
		if x == marker || float32(x) == float32(marker) {
			return true
		}
	}
	return false
}
