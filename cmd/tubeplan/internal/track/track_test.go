package track

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/scenarios"
)

// helix climbs through two whole turns of 30 m radius about (0, 0).
type helix struct{}

func (helix) At(t float64) model.Reference {
	return model.Reference{Position: r3.Vector{X: 30 * math.Cos(t), Y: 30 * math.Sin(t), Z: 10 + t}}
}
func (helix) Duration() float64 { return 4 * math.Pi }
func (helix) Length() float64   { return 4 * math.Pi * math.Hypot(30, 1) }
func (helix) Breaks() []float64 { return nil }

func TestTrackFollowsThePlan(t *testing.T) {
	t.Parallel()
	for origin, lines := range map[scenarios.Origin]int{{Lat: 47, Lon: 8}: 1, {Lat: -16.8, Lon: 179.9999}: 5} {
		var file bytes.Buffer
		if err := Write(&file, &scenarios.Scene{Origin: &origin}, report.Identity{}, helix{}); err != nil {
			t.Fatal(err)
		}
		var track struct{ Features []trackFeature }
		if err := json.Unmarshal(file.Bytes(), &track); err != nil || len(track.Features) != lines {
			t.Fatalf("got %d lines, %v", len(track.Features), err)
		}
		reached := 10.0
		for _, f := range track.Features {
			line := f.Geometry.Coordinates
			for i, b := range line[1:] {
				a := line[i]
				x, y := origin.XY((a[1]+b[1])/2, (a[0]+b[0])/2)
				z := (a[2] + b[2]) / 2
				if off := (r3.Vector{X: x, Y: y, Z: z}).Distance(helix{}.At(z - 10).Position); off > 0.01 || a[2] != reached || math.Abs(b[0]) > 180 {
					t.Fatalf("from %v to %v the track is %v m off", a, b, off)
				}
				reached = b[2]
			}
		}
		if math.Abs(reached-10-4*math.Pi) > 1e-4 {
			t.Errorf("the track ends at z = %v", reached)
		}
	}
	if err := Write(io.Discard, &scenarios.Scene{}, report.Identity{}, helix{}); err == nil {
		t.Error("a scene with no origin gave a track")
	}
}

func TestOverTerrainHeightsAreAbsolute(t *testing.T) {
	t.Parallel()
	scene := &scenarios.Scene{Origin: &scenarios.Origin{Lat: 47, Lon: 8}, Obstacles: []collision.Obstacle{{Shape: &collision.HeightField{}}}}
	var track bytes.Buffer
	if err := Write(&track, scene, report.Identity{}, helix{}); err != nil || !strings.Contains(track.String(), `"altitudeMode":"absolute"`) {
		t.Errorf("got %.200s, %v", track.String(), err)
	}
}
