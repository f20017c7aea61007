package sense_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/sense"
	"github.com/tubeplan/tubeplan/scenarios"
)

// longForest is 200 m of trees, with one to so many square metres.
func longForest(area float64) setting {
	s := settings[0]
	s.name, s.draw = fmt.Sprint("forest-", area), func(rng *rand.Rand) *scenarios.Scene { return randomForest(rng, 200, area) }
	return s
}

// BenchmarkLidar flies one unseen world for each iteration. It reports the wall-clock time that the pilot takes over a
// scan and the replan after it, and the average speed from rest to rest: along the way, and as the crow flies.
// It also reports how many scans there were, by which to divide the pilot's time in a CPU profile.
// The pilot's clock stands still during a replan, so that the speeds are the same on a busy machine.
func BenchmarkLidar(b *testing.B) {
	sparse, dense := lidars[2], lidar{"360x90", 360, 90, 0.7} // the latter is fly's own
	for _, c := range []struct {
		setting
		lidar lidar
	}{{settings[1], sparse}, {longForest(100), sparse}, {longForest(100), dense}, {longForest(70), dense}} {
		b.Run(c.name+"/"+c.lidar.name, func(b *testing.B) {
			var (
				bound                    = load(b, c.bound)
				times                    []time.Duration
				metres, headway, seconds float64
			)
			for seed := uint64(0); b.Loop(); seed++ {
				scene := c.draw(rand.New(rand.NewPCG(2, seed)))
				scene.Model = bound.ModelName()
				opts := c.options(bound, c.lidar, seed)
				opts.Replan = atOnce
				journey, err := sense.Run(b.Context(), scene, bound, opts)
				if err != nil || !journey.Arrived || len(journey.Flight.Violations) > 0 {
					b.Fatalf("world %d did not end well: %v", seed, err)
				}
				flown := journey.Flown
				times, metres, seconds = append(times, journey.Replans...), metres+flown.Length(), seconds+flown.Duration()
				headway += flown.At(flown.Duration()).Position.Distance(scene.Start.Position)
			}
			latency := report.NewLatency(times)
			for unit, value := range map[string]float64{
				"p50-ms": latency.P50, "p99-ms": latency.P99, "max-ms": latency.Max, "scans": float64(len(times)),
				"m/s": metres / seconds, "straight-m/s": headway / seconds, "ns/op": 0,
			} {
				b.ReportMetric(value, unit)
			}
		})
	}
}
