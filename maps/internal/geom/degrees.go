package geom

import (
	"fmt"
	"math"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
)

// CheckDegrees refuses a point that is no longitude and latitude.
func CheckDegrees(points ...r2.Point) error {
	for _, p := range points {
		if !LatLon(p).Valid() {
			return fmt.Errorf("(%v, %v) is not a latitude and then a longitude", p.Y, p.X)
		}
	}
	return nil
}

// LatLon takes a point whose X is the longitude.
func LatLon(p r2.Point) geodesy.LatLon { return geodesy.LatLon{Lat: p.Y, Lon: p.X} }

// MaxRange is how far from the origin, in metres, anything may be placed. Lengths there are 0.08% short.
const MaxRange = 250_000

// ExtentInDegrees counts longitudes from the first point's, so it may pass ±180°.
func ExtentInDegrees(rings [][]r2.Point) r2.Rect {
	first := rings[0][0]
	extent := r2.RectFromPoints(first)
	for _, ring := range rings {
		for _, p := range ring {
			if math.Abs(p.X-first.X) > 180 {
				p.X = first.X + geodesy.Wrap(p.X-first.X)
			}
			extent = extent.AddPoint(p)
		}
	}
	return extent
}
