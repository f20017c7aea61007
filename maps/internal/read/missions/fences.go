package missions

import (
	"fmt"
	"math"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
)

func addPolygonFence(l *layer.Layer, ring []r2.Point, inclusion bool) error {
	if len(ring) < 3 {
		return fmt.Errorf("a fence needs three points or more, not %d", len(ring))
	}
	addFence(l, layer.Feature{Form: layer.Area, Rings: [][]r2.Point{ring}}, inclusion, layer.KeptIn)
	return geom.CheckDegrees(ring...)
}

func addCircleFence(l *layer.Layer, centre r2.Point, radius float64, inclusion bool) error {
	if !(radius > 0 && radius <= geom.MaxRange) {
		return fmt.Errorf("a radius is above 0 and at most %d m, not %v", geom.MaxRange, radius)
	}
	least, greatest := fenceRadii(centre.Y, radius)
	if radius = greatest; inclusion {
		radius = least
	}
	addFence(l, layer.Feature{Form: layer.Spot, Rings: [][]r2.Point{{centre}}, Shape: collision.Cylinder{Radius: radius}},
		inclusion, layer.KeptNear)
	return geom.CheckDegrees(centre)
}

// fenceRadii bounds the true distances that an autopilot may take for a radius.
// PX4 measures on a sphere of 6371 km, and ArduPilot on a flat patch of one of
// 6378.1 km. Both keep positions to 1e-7°, and metres in single precision.
func fenceRadii(lat, radius float64) (least, greatest float64) {
	const px4, ardupilot, rounding = 6_371_000, 6_378_100, 0.02 // m
	along, across := geodesy.Radii(lat)
	flatness := radius * radius * math.Abs(math.Tan(lat*math.Pi/180)) / (5 * px4)
	slack := min(flatness, radius) + rounding + 1e-6*radius
	least, greatest = radius*min(1, along/ardupilot)-slack, radius*max(1, across/px4)+slack
	return max(0, math.Floor(least*1000)/1000), math.Ceil(greatest*1000) / 1000
}

// addFence adds a keep-out zone or, for an inclusion fence, its outside.
func addFence(l *layer.Layer, f layer.Feature, inclusion bool, outside layer.Form) {
	l.Read++
	f.Name, f.Z = fmt.Sprint("exclusion fence ", l.Read), geom.EveryHeight
	if inclusion {
		f.Name, f.Form = fmt.Sprint("outside inclusion fence ", l.Read), outside
	}
	l.Features = append(l.Features, f)
}

func noteInclusions(l *layer.Layer) {
	inclusions := 0
	for _, f := range l.Features {
		if f.Form == layer.KeptIn || f.Form == layer.KeptNear {
			inclusions++
		}
	}
	if inclusions > 1 {
		l.Notes.Add(note.Assumed, "", "the vehicle stays inside every inclusion fence at once")
	}
}
