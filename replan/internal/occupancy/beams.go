package occupancy

import (
	"math"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"
)

// finestPitch is the least angle that a depth image's pixels are gathered into, in radians.
const finestPitch = 0.004

// AxesOf returns the axes that a quaternion (w, x, y, z), which need not be a unit, turns the world's to.
func AxesOf(q [4]float64) [3]r3.Vector {
	w, x, y, z := q[0], q[1], q[2], q[3]
	s := 2 / (w*w + x*x + y*y + z*z)
	return [3]r3.Vector{
		{X: 1 - s*(y*y+z*z), Y: s * (x*y + w*z), Z: s * (x*z - w*y)},
		{X: s * (x*y - w*z), Y: 1 - s*(x*x+z*z), Z: s * (y*z + w*x)},
		{X: s * (x*z + w*y), Y: s * (y*z - w*x), Z: 1 - s*(x*x+y*y)},
	}
}

// FromPoints makes the image of beams that are clear up to points of the sensor's frame. Each hit something
// there, unless that is at the range or beyond. A point that is zero or not finite says nothing.
func (m *Image) FromPoints(v View, points []r3.Vector) {
	m.reset(v)
	for _, p := range points {
		m.add(p)
	}
}

// FromDepths makes the image of a pinhole camera's distances along its axis, by rows from the top left.
// +Inf says that a beam met nothing, and a depth that is not over zero says nothing.
func (m *Image) FromDepths(v View, depths []float32) {
	columns, rows := v.Columns, v.Rows
	left, across := onPlane(v.Azimuth, columns)
	top, down := onPlane(v.Elevation, rows)
	// Beams are farthest apart on the axis, where their angle is their pitch.
	v.Columns = max(int(v.Azimuth.Length()/max(across, finestPitch)), 1)
	v.Rows = max(int(v.Elevation.Length()/max(down, finestPitch)), 1)
	m.reset(v)
	for i, depth := range depths {
		if depth > 0 {
			beam := r3.Vector{X: 1, Y: left - (float64(i%columns)+0.5)*across, Z: top - (float64(i/columns)+0.5)*down}
			m.add(beam.Mul(min(float64(depth), v.Range)))
		}
	}
}

// onPlane returns the high edge of some angles on the plane x = 1, and the pitch of so many pixels between them.
func onPlane(angles r1.Interval, pixels int) (edge, pitch float64) {
	edge = math.Tan(angles.Hi)
	return edge, (edge - math.Tan(angles.Lo)) / float64(pixels)
}
