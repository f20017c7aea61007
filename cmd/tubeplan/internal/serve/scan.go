package serve

import (
	"context"
	"encoding/binary"
	"errors"
	"math"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/replan"
)

func (s *server) scan(_ context.Context, r *request) (reply, error) {
	if !s.scans {
		return reply{}, errors.New(`to take scans, load the scene with "sense" and "thinnest"`)
	}
	var position [3]float64
	scan := replan.Scan{Time: r.Required("t").Number(), Sensor: readSensor(r.Required("sensor"), s.dims())}
	r.Required("position").Tuple(position[:s.dims()])
	r.Required("orientation").Tuple(scan.Orientation[:])
	scan.Position = r3.Vector{X: position[0], Y: position[1], Z: position[2]}
	switch points, depths := r.Optional("points"), r.Optional("depths"); {
	case points.Present() == depths.Present():
		r.Failf(`give one of "points" and "depths"`)
	case points.Present():
		scan.Points = readPoints(points, s.dims())
	default:
		if scan.Depths = readDepths(depths); len(scan.Depths) == 0 {
			depths.Failf("has no pixels")
		}
	}
	if r.Err() != nil {
		return reply{}, r.Err()
	}
	return reply{}, s.pilot.Scan(scan)
}

func readSensor(n document.Node, dims int) replan.Sensor {
	f := n.Fields("azimuth", "elevation", "columns", "rows", "range", "position_error", "angle_error", "range_error")
	angles := func(key string) r1.Interval {
		var ends [2]float64
		f.Required(key).Tuple(ends[:])
		return r1.Interval{Lo: ends[0], Hi: ends[1]}
	}
	sensor := replan.Sensor{
		Azimuth: angles("azimuth"), Columns: f.Required("columns").Int(), Range: f.Required("range").Number(),
		PositionError: f.Optional("position_error").Number(), AngleError: f.Optional("angle_error").Number(), RangeError: f.Optional("range_error").Number(),
	}
	if dims == 3 {
		sensor.Elevation, sensor.Rows = angles("elevation"), f.Required("rows").Int()
	}
	return sensor
}

// readPoints takes a list of points, or their coordinates packed.
func readPoints(n document.Node, dims int) (points []r3.Vector) {
	var p [3]float64
	if !n.IsList() {
		for i, x := range unpack(n, dims) {
			if p[i%dims] = float64(x); i%dims == dims-1 {
				points = append(points, r3.Vector{X: p[0], Y: p[1], Z: p[2]})
			}
		}
		return points
	}
	for _, item := range n.List() {
		if item.IsNull() {
			continue
		}
		if item.Len() != dims {
			item.Failf("needs %d numbers, and has %d", dims, item.Len())
			return nil
		}
		for i, x := range item.List() {
			p[i] = numberOrNaN(x)
		}
		points = append(points, r3.Vector{X: p[0], Y: p[1], Z: p[2]})
	}
	return points
}

func readDepths(n document.Node) (depths []float32) {
	if !n.IsList() {
		return unpack(n, 1)
	}
	for _, item := range n.List() {
		depths = append(depths, float32(numberOrNaN(item)))
	}
	return depths
}

// unpack reads base64 of little-endian float32s, in groups of so many.
func unpack(n document.Node, group int) []float32 {
	data := n.Bytes()
	if len(data)%(4*group) != 0 {
		n.Failf("has %d bytes, which is no multiple of %d", len(data), 4*group)
	}
	numbers := make([]float32, len(data)/4)
	for i := range numbers {
		numbers[i] = math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:]))
	}
	return numbers
}
