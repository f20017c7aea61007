package occupancy

import (
	"math"
	"slices"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"
)

const (
	// mostReach is how many cells from the sensor one image may free.
	mostReach = 256
	// overlap is the share of a pixel by which a beam may miss it and still count, so that beams on the edges between pixels leave none empty.
	overlap = 0.05
	// widestGap is the largest gap for which there is a witness at all, with some to spare.
	widestGap = 0.5
	sqrt3     = 1.7320508075688774
)

// View is a sensor at a pose. Its frame has x ahead, y to the left and z up.
type View struct {
	Position r3.Vector
	// Axes are the sensor's x, y and z in the world. They are orthonormal.
	Axes [3]r3.Vector
	// Azimuth and Elevation bound the field of view, which is cut into Columns by Rows pixels.
	// A planar sensor has an Elevation of zero, and one row.
	Azimuth, Elevation r1.Interval
	Columns, Rows      int
	Range              float64
	// The errors are the most that each beam's origin, direction and range or depth are off, in metres and radians.
	PositionError, AngleError, RangeError float64
	// Thinnest is the thickness that every solid has.
	Thinnest float64
}

// Image is one scan, as the depth to which each pixel is free. It keeps its memory from one scan to the next.
type Image struct {
	view View
	// perColumn and perRow are pixels to a radian.
	perColumn, perRow float64
	round             bool // whether the columns go all the way round
	// widths has the widest that a column is in each row, in radians of arc.
	widths  []float64
	pixels  []pixel
	returns []echo

	reach float64 // the greatest depth
	// The ball about a witness has a radius of base, and slope more for each metre of distance.
	base, slope float64
	perMetre    float64 // units of depth
	depths      pyramid
}

// echo is where a beam hit something, in the sensor's frame, and how far off that may be.
type echo struct {
	at  r3.Vector
	off float64
}

// pixel has the least clear length of its beams, and the square of an angle within which all of it is of one beam.
type pixel struct{ clear, spread2 float64 }

var noBeam = pixel{math.Inf(1), math.Inf(1)}

// Reach returns how far a scan that a grid has taken may have shown space free.
func (m *Image) Reach() float64 { return m.reach }

// reset begins a scan with no beams.
func (m *Image) reset(v View) {
	m.view, m.returns, m.widths = v, m.returns[:0], m.widths[:0]
	m.perColumn, m.perRow = float64(v.Columns)/v.Azimuth.Length(), float64(v.Rows)/max(v.Elevation.Length(), 1e-9)
	m.round = v.Azimuth.Length() >= 2*math.Pi-1e-9
	for row := range v.Rows {
		band := r1.Interval{Lo: float64(row) - overlap, Hi: float64(row+1) + overlap}
		level := band.ClampPoint(-v.Elevation.Lo * m.perRow)
		m.widths = append(m.widths, math.Cos(v.Elevation.Lo+level/m.perRow)/m.perColumn)
	}
	m.pixels = slices.Grow(m.pixels[:0], v.Columns*v.Rows)[:v.Columns*v.Rows]
	for i := range m.pixels {
		m.pixels[i] = noBeam
	}
}

// add gives a beam to the pixels that it is in, or all but in.
func (m *Image) add(b *beam) {
	v, p := &m.view, &b.end
	if b.distance < v.Range*(1-float32Slack) { // a point that was put at the range may have been rounded
		m.returns = append(m.returns, echo{*p, b.endError(v)})
	}
	length := b.clear(v.Range)
	x, y := m.column(atan2(p.Y, p.X)), 0.5
	if v.Elevation.Length() > 0 {
		y = (atan2(p.Z, math.Sqrt(p.X*p.X+p.Y*p.Y)) - v.Elevation.Lo) * m.perRow
	}
	for row := max(floor(y-overlap), 0); row <= min(floor(y+overlap), v.Rows-1); row++ {
		up := (math.Abs(y-float64(row)-0.5) + 0.5) / m.perRow
		for column := floor(x - overlap); column <= floor(x+overlap); column++ {
			across := (math.Abs(x-float64(column)-0.5) + 0.5) * m.widths[row]
			if at := m.wrapped(column); at >= 0 && at < v.Columns {
				m.pixels[row*v.Columns+at].take(length, up*up+across*across)
			}
		}
	}
}

func (p *pixel) take(length, spread2 float64) {
	if length < p.clear {
		p.clear = length
	}
	if spread2 < p.spread2 {
		p.spread2 = spread2
	}
}

// column returns an azimuth's place among the columns, by the turn that is nearest their middle.
func (m *Image) column(azimuth float64) float64 {
	off := azimuth - m.view.Azimuth.Center()
	if off > math.Pi {
		off -= 2 * math.Pi
	} else if off < -math.Pi {
		off += 2 * math.Pi
	}
	return off*m.perColumn + float64(m.view.Columns)/2
}

// wrapped takes a column that is within a turn of the image.
func (m *Image) wrapped(column int) int {
	switch {
	case m.round && column < 0:
		return column + m.view.Columns
	case m.round && column >= m.view.Columns:
		return column - m.view.Columns
	}
	return column
}

// bridge returns what the pixels on two opposite sides say of one that has no beam. Each half of
// that is half a pixel from one of them, so a lone beam that is lost only widens the gap.
func (m *Image) bridge(column, row int) pixel {
	v := &m.view
	best := noBeam
	between := func(a, b pixel, pitch float64) {
		if spread := math.Sqrt(max(a.spread2, b.spread2)) + pitch/2; !math.IsInf(spread, 1) {
			best.take(min(a.clear, b.clear), spread*spread)
		}
	}
	if left, right := m.wrapped(column-1), m.wrapped(column+1); left >= 0 && right < v.Columns {
		between(m.pixels[row*v.Columns+left], m.pixels[row*v.Columns+right], m.widths[row])
	}
	if row > 0 && row < v.Rows-1 {
		between(m.pixels[(row-1)*v.Columns+column], m.pixels[(row+1)*v.Columns+column], 1/m.perRow)
	}
	return best
}

// finish works out the depths, up to a limit in metres.
func (m *Image) finish(limit float64) {
	v, widest := &m.view, 0.0
	limit = min(limit, v.Range)
	m.reach, m.perMetre = 0, (math.MaxUint16-1)/limit
	depths := m.depths.reset(v.Columns, v.Rows)
	for i, p := range m.pixels {
		if math.IsInf(p.spread2, 1) {
			p = m.bridge(i%v.Columns, i/v.Columns)
		}
		// The beam's azimuth and its elevation were each found to within the slack.
		gap := math.Sqrt(p.spread2) + 2*angleSlack + v.AngleError
		depth := min(p.clear, (v.Thinnest/2-v.PositionError)/gap, limit)
		if depths[i] = 0; gap <= widestGap && depth > 0 {
			depths[i] = uint16(depth * m.perMetre)
			widest, m.reach = max(widest, gap), max(m.reach, depth)
		}
	}
	m.base, m.slope = v.PositionError/(1-sqrt3*widest), widest/(1-sqrt3*widest)
	m.depths.build()
}
