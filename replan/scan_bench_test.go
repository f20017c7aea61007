package replan_test

import (
	"fmt"
	"math"
	"runtime"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
)

// BenchmarkAnHourOfScans flies straight down a street 40 m wide, with a scan and a replan every half second, and reports the live heap on the way.
func BenchmarkAnHourOfScans(b *testing.B) {
	bound, err := bounds.Load("x500")
	if err != nil {
		b.Fatal(err)
	}
	scan := replan.Scan{Orientation: [4]float64{1}, Sensor: replan.Sensor{
		Azimuth: r1.Interval{Lo: -math.Pi, Hi: math.Pi}, Elevation: r1.Interval{Lo: -math.Pi / 6, Hi: math.Pi / 6}, Columns: 360, Rows: 60, Range: 40,
	}}
	for i := range 360 * 60 {
		y, x := math.Sincos((float64(i%360) - 179.5) * math.Pi / 180)
		z, level := math.Sincos((float64(i/360) - 29.5) * math.Pi / 180)
		scan.Points = append(scan.Points, r3.Vector{X: x * level, Y: y * level, Z: z}.Mul(min(20/math.Abs(y*level), 40)))
	}
	goal := r3.Vector{X: 22_000}
	scene := &scenarios.Scene{
		Model: bound.ModelName(), Body: r3.Vector{X: 0.7, Y: 0.7, Z: 0.3}, Goal: scenarios.Goal{Min: goal, Max: goal},
		Region: collision.Box{Min: r3.Vector{Y: -20, Z: -2}, Max: r3.Vector{X: goal.X, Y: 20, Z: 2}},
	}
	for b.Loop() {
		p, err := replan.New(b.Context(), scene, bound, replan.Options{Range: 6, Thinnest: 0.5})
		for k := 0; k <= 7200 && err == nil; k++ {
			scan.Time = float64(k) / 2
			if scan.Position = p.At(scan.Time).Position; k%2400 == 0 {
				var stats runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&stats)
				b.ReportMetric(float64(stats.HeapAlloc)/1e6, fmt.Sprintf("MB-at-%d-min", k/120))
			}
			if err = p.Scan(scan); err == nil {
				_, err = p.Replan(b.Context())
			}
		}
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(scan.Position.X/1000, "km")
	}
}
