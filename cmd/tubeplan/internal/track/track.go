// Package track writes a plan as GeoJSON, to be seen on a map.
package track

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Motion is a plan, as *planner.Plan is.
type Motion interface {
	At(t float64) model.Reference
	Duration() float64
	Length() float64
	Breaks() []float64
}

// Check returns the error that Write would give for a scene, so that
// it can come before the planning.
func Check(scene *scenarios.Scene) error {
	if scene.Origin == nil {
		return errors.New(`GeoJSON needs a scene with a place on the Earth: add "origin": {"lat": LAT, "lon": LON}, or import with --origin`)
	}
	return nil
}

type trackFeature struct {
	Type       string `json:"type"`
	Properties struct {
		Name string `json:"name,omitempty"`
		report.Identity
		Length   float64 `json:"length_m"`
		Duration float64 `json:"duration_s"`
		// AltitudeMode is KML's word, which GDAL passes on.
		AltitudeMode string `json:"altitudeMode,omitempty"`
	} `json:"properties"`
	Geometry struct {
		Type        string      `json:"type"`
		Coordinates [][]float64 `json:"coordinates"`
	} `json:"geometry"`
}

// Write writes a plan as a GeoJSON line that stays within a centimetre of
// it. A third coordinate is the scene's z: the height above flat ground or, with
// terrain, the elevation in its datum. A line is cut in two where it crosses the antimeridian.
func Write(w io.Writer, scene *scenarios.Scene, vehicle report.Identity, plan Motion) error {
	if err := Check(scene); err != nil {
		return err
	}
	lines, err := degrees(scene, sample(plan))
	if err != nil {
		return err
	}
	features := make([]trackFeature, len(lines))
	for i, line := range lines {
		f := &features[i]
		f.Type, f.Geometry.Type, f.Geometry.Coordinates = "Feature", "LineString", line
		f.Properties.Name, f.Properties.Identity = scene.Name, vehicle
		f.Properties.Length, f.Properties.Duration = plan.Length(), plan.Duration()
		if slices.ContainsFunc(scene.Obstacles, isTerrain) {
			f.Properties.AltitudeMode = "absolute"
		} else if !scene.Planar {
			f.Properties.AltitudeMode = "relativeToGround"
		}
	}
	return json.NewEncoder(w).Encode(struct {
		Type     string         `json:"type"`
		Features []trackFeature `json:"features"`
	}{"FeatureCollection", features})
}

func isTerrain(o collision.Obstacle) bool {
	_, ok := o.Shape.(*collision.HeightField)
	return ok
}

// sample returns two points or more, whose chords follow the plan.
func sample(plan Motion) []r3.Vector {
	// A GIS joins points by lines straight in degrees, which at 70° north bend by 0.5 mm in longestChord.
	const tolerance, longestChord = 0.005, 100 // m
	at := func(t float64) r3.Vector { return plan.At(t).Position }
	points := []r3.Vector{at(0)}
	var extend func(from, to float64, depth int)
	extend = func(from, to float64, depth int) {
		a, b := at(from), at(to)
		// An uneven share too, as whole turns of a helix have their middle on the chord.
		strays := slices.ContainsFunc([]float64{0.5, 0.382}, func(share float64) bool {
			return at(from+share*(to-from)).Distance(a.Add(b.Sub(a).Mul(share))) > tolerance
		})
		if middle := (from + to) / 2; depth < 20 && (strays || a.Distance(b) > longestChord) {
			extend(from, middle, depth+1)
			extend(middle, to, depth+1)
			return
		}
		points = append(points, b)
	}
	from := 0.0
	for _, to := range append(plan.Breaks(), plan.Duration()) {
		extend(from, to, 0)
		from = to
	}
	return points
}

// maxRange is how far from the origin a point may be, in metres.
const maxRange = 500_000

// round keeps whole parts of a unit, and turns -0 to 0.
func round(x, parts float64) float64 { return math.Round(x*parts)/parts + 0 }

// degrees returns a track as lines of [longitude, latitude, z], to about 0.1 mm.
func degrees(scene *scenarios.Scene, points []r3.Vector) ([][][]float64, error) {
	frame := geodesy.NewFrame(geodesy.LatLon(*scene.Origin))
	lines := [][][]float64{nil}
	add := func(p r3.Vector) {
		position := []float64{round(p.X, 1e9), round(p.Y, 1e9), round(p.Z, 1e4)}
		if scene.Planar {
			position = position[:2]
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], position)
	}
	var last r3.Vector
	for i, point := range points {
		ground := r2.Point{X: point.X, Y: point.Y}
		if ground.Norm() > maxRange {
			return nil, errors.New("the plan is too far from the scene's origin to be placed on the Earth")
		}
		place := frame.LatLon(ground)
		p := r3.Vector{X: place.Lon, Y: place.Lat, Z: point.Z}
		if i > 0 && math.Abs(p.X-last.X) > 180 {
			side, share := math.Copysign(180, last.X), 0.0
			if step := geodesy.Wrap(p.X - last.X); step != 0 {
				share = (side - last.X) / step
			}
			cut := last.Add(p.Sub(last).Mul(share))
			add(r3.Vector{X: side, Y: cut.Y, Z: cut.Z})
			lines = append(lines, nil)
			add(r3.Vector{X: -side, Y: cut.Y, Z: cut.Z})
		}
		add(p)
		last = p
	}
	return lines, nil
}
