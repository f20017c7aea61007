package replan

import (
	"errors"
	"fmt"
	"math"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/replan/internal/occupancy"
)

const (
	// oldestScan is how far behind the clock a scan may be, in seconds.
	oldestScan = 1
	// mostPixels bounds a sensor's columns times its rows.
	mostPixels = 1 << 21
)

// Sensor describes a lidar or a depth camera. Its frame has x ahead, y to the left and z up.
type Sensor struct {
	// Azimuth, anticlockwise from x, and Elevation bound the field of view, in radians.
	// A depth image's are those of its edges, straight beside and above its optical axis.
	Azimuth, Elevation r1.Interval
	// Columns and Rows cut the field of view into pixels, each of which should get a beam. One that gets
	// none frees nothing. In a planar scene, Elevation and Rows are ignored, and every point has z = 0.
	Columns, Rows int
	// Range is how far along each beam the sensor is sure to get a return from any solid, in metres.
	Range float64
	// PositionError and AngleError are the most that any beam's origin and direction are off from those that the
	// scan gives it, in metres and radians. Each beam may err in its own way, so they include the sensor's motion
	// during a sweep. RangeError is the most that a point's distance, or a depth along x, is off.
	//
	// Beams that are θ apart show space free out to about (Thinnest/2 − PositionError)/(0.71 θ + AngleError).
	PositionError, AngleError, RangeError float64
}

// Scan is what a sensor saw from one pose. It has Points or Depths.
type Scan struct {
	Sensor Sensor
	// Time is when it was taken, on the pilot's clock.
	Time float64
	// Position and Orientation place the sensor in the scene. The latter is a unit quaternion: w, x, y and z.
	Position    r3.Vector
	Orientation [4]float64
	// Points are where beams ended, in the sensor's frame. One at the Range or beyond says that its beam
	// met nothing. One that is zero or not finite says nothing, and nor does one that is left out.
	Points []r3.Vector
	// Depths is a pinhole image of distances along x, by rows from the top left. +Inf says that a
	// beam met nothing. NaN, zero and less say nothing.
	Depths []float32
}

// Scan adds to the map of a pilot that has Options.Thinnest, for the next Replan to act on. It does not wait
// for one that is running, and keeps neither slice. It refuses a scan that is over a second behind the clock.
// After an error, nothing has changed.
//
// A return from space that was shown free breaks an assumption. It is solid from then on,
// and [Pilot.Check] says at once whether it lies across the course.
func (p *Pilot) Scan(s Scan) error {
	h := &p.helm
	return h.seen.scan(&s, h.handover.now(), &h.knowledge)
}

// Free reports whether all of a box has been shown free, by scans or at the start. It is false for a pilot that takes no scans.
func (p *Pilot) Free(b collision.Box) bool { return p.helm.seen.showsFree(b) }

// view checks a scan.
func (s *Scan) view(planar bool) (occupancy.View, error) {
	sensor := s.Sensor
	if planar {
		sensor.Elevation, sensor.Rows = r1.Interval{}, 1
	}
	if err := sensor.check(planar, len(s.Depths) > 0); err != nil {
		return occupancy.View{}, err
	}
	if err := s.check(sensor.Columns*sensor.Rows, planar); err != nil {
		return occupancy.View{}, err
	}
	if sensor.Azimuth.Length() > 2*math.Pi-roundedAngle {
		sensor.Azimuth.Hi = sensor.Azimuth.Lo + 2*math.Pi
	}
	return occupancy.View{
		Position: s.Position, Axes: occupancy.AxesOf(s.Orientation), Range: sensor.Range,
		Azimuth: sensor.Azimuth, Elevation: sensor.Elevation.Intersection(r1.Interval{Lo: -math.Pi / 2, Hi: math.Pi / 2}), Columns: sensor.Columns, Rows: sensor.Rows,
		PositionError: sensor.PositionError, AngleError: sensor.AngleError, RangeError: sensor.RangeError,
	}, nil
}

// roundedAngle is how far off a whole turn or a right angle may be written.
const roundedAngle = 0.01

func (s *Sensor) check(planar, pinhole bool) error {
	within := func(i r1.Interval, limit float64) bool {
		return i.Lo >= -limit && i.Hi <= limit && i.Length() >= roundedAngle*2
	}
	const widestPinhole = 1.5
	switch {
	case !within(s.Azimuth, 2*math.Pi+roundedAngle) || s.Azimuth.Length() > 2*math.Pi+roundedAngle:
		return fmt.Errorf("the azimuths from %g to %g must rise by 0.02 to 2π, and lie within ±2π radians", s.Azimuth.Lo, s.Azimuth.Hi)
	case !planar && !within(s.Elevation, math.Pi/2+roundedAngle):
		return fmt.Errorf("the elevations from %g to %g must rise by 0.02 or more, and lie within ±π/2 radians", s.Elevation.Lo, s.Elevation.Hi)
	case pinhole && !(within(s.Azimuth, widestPinhole) && (planar || within(s.Elevation, widestPinhole))):
		return fmt.Errorf("the edges of a depth image must lie within ±%g radians of its axis", widestPinhole)
	case s.Columns < 1 || s.Rows < 1 || s.Columns > mostPixels/s.Rows:
		return fmt.Errorf("a sensor must have from 1 to %d pixels, not %d columns by %d rows", mostPixels, s.Columns, s.Rows)
	case !(s.Range >= 1e-3 && s.Range <= 1e9):
		return fmt.Errorf("the sensor's range must be from 0.001 to 1e9 m, not %g", s.Range)
	}
	for _, e := range [...]float64{s.PositionError, s.AngleError, s.RangeError} {
		if !(e >= 0 && e <= 1e9) {
			return fmt.Errorf("a sensor's errors must be from 0 to 1e9, not %g", e)
		}
	}
	return nil
}

func (s *Scan) check(pixels int, planar bool) error {
	q := s.Orientation
	switch norm := math.Hypot(math.Hypot(q[0], q[1]), math.Hypot(q[2], q[3])); {
	case s.Time-s.Time != 0:
		return fmt.Errorf("the scan's time is %g", s.Time)
	case !(s.Position.Norm() < 1e9):
		return fmt.Errorf("a scan from %v is not finite, or is over 1e9 m away", s.Position)
	case !(math.Abs(norm-1) < 0.01):
		return fmt.Errorf("the orientation must be a unit quaternion, and its norm is %g", norm)
	case len(s.Depths) > 0 && len(s.Points) > 0:
		return errors.New("a scan has points or depths, and not both")
	case len(s.Depths) > 0 && len(s.Depths) != pixels:
		return fmt.Errorf("the image has %d depths, and the sensor %d pixels", len(s.Depths), pixels)
	case planar && (s.Position.Z != 0 || q[1] != 0 || q[2] != 0):
		return errors.New("in a planar scene, a sensor must be at z = 0, and turned only about z")
	}
	for i := 0; planar && i < len(s.Points); i++ {
		if z := math.Abs(s.Points[i].Z); z > 0 && !math.IsInf(z, 1) {
			return fmt.Errorf("point %d has z = %g in a planar scene", i, s.Points[i].Z)
		}
	}
	return nil
}
