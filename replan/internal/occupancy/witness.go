package occupancy

import (
	"math"

	"github.com/golang/geo/r3"
)

// share is how much of a block of cells is free.
type share uint8

// Only all is proven. The others steer the work.
const (
	none share = iota
	some
	all
)

// judge says how much the image shows to be free of the ball about a box.
func (m *Image) judge(centre, half r3.Vector, cell float64) share {
	v, radius := &m.view, cell
	if square := half.Norm2(); square > cell*cell {
		radius = math.Sqrt(square)
	}
	d := centre.Sub(v.Position)
	x, y, z := d.Dot(v.Axes[0]), d.Dot(v.Axes[1]), d.Dot(v.Axes[2])
	level2 := x*x + y*y
	level, distance := math.Sqrt(level2), math.Sqrt(level2+z*z)
	if distance-radius+2*cell >= m.reach {
		return none
	}
	witness := m.base + m.slope*(distance+radius)
	if witness > v.Thinnest/2 {
		witness = v.Thinnest / 2
	}
	// The ball grows to hold the witness of each of its points.
	wide := radius + sqrt3*witness + rounding
	if !(wide < distance) {
		return some
	}
	azimuth, sine := atan2(y, x), wide/level
	bottom, top, whole := m.rowsAbout(atan2(z, level), asinAbove(wide/distance)+angleSlack)
	if bottom > top || !whole && radius == cell {
		return none
	}
	depths, round := m.across(azimuth, sine, bottom, top)
	switch {
	case whole && round && float64(depths.least) > (distance+wide)*m.perMetre:
		return all
	case float64(depths.most) <= (distance+wide-2*(radius-cell))*m.perMetre:
		return none
	}
	return some
}

// rowsAbout returns the rows within an angle of an elevation, and whether all of that is in view.
func (m *Image) rowsAbout(elevation, angle float64) (bottom, top int, whole bool) {
	in := m.view.Elevation
	if in.Hi == in.Lo {
		return 0, 0, true
	}
	low, high := elevation-angle, elevation+angle
	whole = (low >= in.Lo || in.Lo <= -math.Pi/2) && (high <= in.Hi || in.Hi >= math.Pi/2)
	return max(floor((low-in.Lo)*m.perRow), 0), min(floor((high-in.Lo)*m.perRow), m.view.Rows-1), whole
}

// across returns the depths in some rows, over the azimuths whose
// difference from one has up to a sine, or over them all. It says whether all of those are in view.
func (m *Image) across(azimuth, sine float64, bottom, top int) (depths extremes, whole bool) {
	last := m.view.Columns - 1
	if !(sine < 1) {
		return m.depths.window(0, last, bottom, top), m.round
	}
	middle, half := m.column(azimuth), (asinAbove(sine)+angleSlack)*m.perColumn
	left, right := floor(middle-half), floor(middle+half)
	if left >= 0 && right <= last {
		return m.depths.window(left, right, bottom, top), true
	}
	depths = noDepths
	if left <= last && right >= 0 {
		depths = m.depths.window(max(left, 0), min(right, last), bottom, top)
	}
	if m.round && left < 0 {
		depths = depths.with(m.depths.window(max(m.wrapped(left), 0), last, bottom, top))
	}
	if m.round && right > last {
		depths = depths.with(m.depths.window(0, min(m.wrapped(right), last), bottom, top))
	}
	return depths, m.round
}
