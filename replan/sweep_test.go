package replan_test

import (
	"math"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
)

// A sweep begins and ends straight ahead, and its pose slides from one extreme of its errors to the
// other. So the beams part there, and all of them miss a pole that is as thick as was stated.
func TestAPoleInTheSeamOfASlidingSweepIsNotFlownInto(t *testing.T) {
	t.Parallel()
	const ahead, radius = 8, 0.05
	sensor := replan.Sensor{
		Azimuth: r1.Interval{Lo: -math.Pi, Hi: math.Pi}, Elevation: r1.Interval{Lo: -math.Pi / 8, Hi: math.Pi / 8},
		Columns: 1024, Rows: 128, Range: 35, PositionError: 0.02, AngleError: 0.004,
	}
	scan := replan.Scan{Sensor: sensor, Orientation: [4]float64{1}}
	for column := range sensor.Columns {
		azimuth := 2 * math.Pi * (float64(column) + 0.5) / float64(sensor.Columns)
		slide := 1 - azimuth/math.Pi
		sin, cos := math.Sincos(azimuth + slide*sensor.AngleError)
		if cos > 0 && math.Abs(ahead*sin+slide*sensor.PositionError*cos) <= radius {
			t.Fatalf("column %d meets the pole", column)
		}
		y, x := math.Sincos(azimuth)
		for row := range sensor.Rows {
			z, level := math.Sincos(sensor.Elevation.Lo + sensor.Elevation.Length()*(float64(row)+0.5)/float64(sensor.Rows))
			scan.Points = append(scan.Points, r3.Vector{X: x * level, Y: y * level, Z: z}.Mul(sensor.Range))
		}
	}
	b, err := bounds.Load("x500-indoor")
	if err != nil {
		t.Fatal(err)
	}
	scene := &scenarios.Scene{
		Model: b.ModelName(), Body: r3.Vector{X: 0.7, Y: 0.7, Z: 0.3}, Goal: point(9, 0),
		Region: collision.Box{Min: r3.Vector{X: -1, Y: -3, Z: -1}, Max: r3.Vector{X: 12, Y: 3, Z: 1}},
	}
	p, err := replan.New(t.Context(), scene, b, replan.Options{Range: 4, Thinnest: 2 * radius, Search: patient})
	if err != nil {
		t.Fatal(err)
	}
	s := scanned{Pilot: p, t: t}
	result, pole := s.take(scan), r3.Vector{X: ahead}
	if result.Status != replan.Advancing || s.end().X > ahead-1 || p.Free(collision.Box{Min: pole, Max: pole}) {
		t.Errorf("%v, to %v", result.Status, s.end())
	}
}
