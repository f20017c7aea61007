package elevations

import (
	"fmt"
	"math"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
	"github.com/tubeplan/tubeplan/maps/internal/crs"
	"github.com/tubeplan/tubeplan/maps/internal/format/raster"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/note"
)

// Projection converts between WGS84 and a raster's coordinates.
type Projection interface {
	XY(geodesy.LatLon) r2.Point
	LatLon(r2.Point) geodesy.LatLon
}

// unprojected is degrees, with longitudes within 180° of its own, so that a raster may pass the antimeridian.
type unprojected float64

func (u unprojected) XY(p geodesy.LatLon) r2.Point {
	return r2.Point{X: float64(u) + geodesy.Wrap(p.Lon-float64(u)), Y: p.Lat}
}

func (unprojected) LatLon(p r2.Point) geodesy.LatLon { return geom.LatLon(p) }

// RasterMiddle returns the grid's centre, in its own coordinates.
func RasterMiddle(r *raster.Raster) r2.Point {
	return r.Place(r2.Point{X: float64(r.Columns) / 2, Y: float64(r.Rows) / 2})
}

// ProjectionOf is for a raster that is placed on WGS84.
func ProjectionOf(r *raster.Raster) Projection {
	switch r.System.Kind {
	case crs.UTM:
		return geodesy.UTM(r.System.Zone)
	case crs.WebMercator:
		return geodesy.WebMercator{}
	}
	return unprojected(RasterMiddle(r).X)
}

// checkOnEarth refuses a raster whose coordinates do not suit its system.
func checkOnEarth(r *raster.Raster) error {
	middle, widest := RasterMiddle(r), 100_000.0 // m
	place := ProjectionOf(r).LatLon(middle)
	if r.System.Kind == crs.Degrees {
		widest = 1
	}
	if !(math.Abs(place.Lat) <= 90 && math.Abs(place.Lon) <= 360 && max(r.Across.Norm(), r.Down.Norm()) <= widest) ||
		r.System.Kind == crs.UTM && (math.Abs(middle.X-500_000) > 1e6 || math.Abs(middle.Y) > 2e7) {
		return fmt.Errorf("its middle, %s, or the size of its cells does not suit its coordinate system, %s; "+
			"name the right one with {{TerrainCRS}}",
			note.Tuple([]float64{middle.X, middle.Y}), note.Printable(r.System.Name))
	}
	return nil
}
