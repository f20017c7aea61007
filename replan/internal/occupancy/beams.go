package occupancy

import (
	"math"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"
)

const (
	// finestPitch is the least angle that a depth image's pixels are gathered into, in radians.
	finestPitch = 0.004
	// float32Slack is more than the share of a distance that is lost when it is sent as float32s.
	float32Slack = 1e-6
)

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
		if distance := p.Norm(); distance > 0 && distance < math.Inf(1) {
			m.add(&beam{end: p, distance: distance, rangeError: v.RangeError})
		}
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
			y := left - (float64(i%columns)+0.5)*across
			z := top - (float64(i/columns)+0.5)*down
			b := v.throughPlane(y, z, float64(depth))
			m.add(&b)
		}
	}
}

// beam is what a sensor reported of one ray, in its own frame.
type beam struct {
	end      r3.Vector
	distance float64 // to the end
	// The distance is the true range times a factor within 1 ± stretch, plus or minus up to rangeError metres.
	rangeError, stretch float64
}

// throughPlane returns the beam of a depth camera that passes a point of the plane x = 1.
func (v *View) throughPlane(y, z, depth float64) beam {
	// These are of the angle θ from the axis. Within A of θ, the cosine changes by at most A (sin θ + A).
	tangent, secant := math.Sqrt(y*y+z*z), math.Sqrt(1+y*y+z*z)
	if depth > v.Range {
		depth = v.Range
	}
	return beam{
		end: r3.Vector{X: depth, Y: y * depth, Z: z * depth}, distance: depth * secant,
		rangeError: v.RangeError * secant, stretch: v.AngleError * (tangent + v.AngleError*secant),
	}
}

// clear returns the least that the true range can be, for a sensor that is sure of returns up to a limit.
func (b *beam) clear(limit float64) float64 {
	if b.distance < limit {
		limit = b.distance
	}
	return (limit*(1-float32Slack) - b.rangeError) / (1 + b.stretch)
}

// endError returns how far from its reported end a beam may have met a solid.
func (b *beam) endError(v *View) float64 {
	if b.stretch >= 1 {
		return math.Inf(1)
	}
	longest := (b.distance*(1+float32Slack) + b.rangeError) / (1 - b.stretch)
	return v.PositionError + v.AngleError*longest + (longest - b.distance)
}

// onPlane returns the high edge of some angles on the plane x = 1, and the pitch of so many pixels between them.
func onPlane(angles r1.Interval, pixels int) (edge, pitch float64) {
	edge = math.Tan(angles.Hi)
	return edge, (edge - math.Tan(angles.Lo)) / float64(pixels)
}
