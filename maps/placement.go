package maps

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
	"github.com/tubeplan/tubeplan/maps/internal/crs"
	"github.com/tubeplan/tubeplan/maps/internal/format/raster"
	"github.com/tubeplan/tubeplan/maps/internal/terrain"
)

// projection converts between WGS84 and a raster's coordinates.
type projection interface {
	XY(geodesy.LatLon) r2.Point
	LatLon(r2.Point) geodesy.LatLon
}

// unprojected is degrees, with longitudes within 180° of its own, so that a raster may pass the antimeridian.
type unprojected float64

func (u unprojected) XY(p geodesy.LatLon) r2.Point {
	return r2.Point{X: float64(u) + geodesy.Wrap(p.Lon-float64(u)), Y: p.Lat}
}

func (unprojected) LatLon(p r2.Point) geodesy.LatLon { return latLon(p) }

func rasterMiddle(r *raster.Raster) r2.Point {
	return r.Place(r2.Point{X: float64(r.Columns) / 2, Y: float64(r.Rows) / 2})
}

// projectionOf is for a raster that is placed on WGS84.
func projectionOf(r *raster.Raster) projection {
	switch r.System.Kind {
	case crs.UTM:
		return geodesy.UTM(r.System.Zone)
	case crs.WebMercator:
		return geodesy.WebMercator{}
	}
	return unprojected(rasterMiddle(r).X)
}

// checkOnEarth refuses a raster whose coordinates do not suit its system.
func checkOnEarth(r *raster.Raster) error {
	middle, widest := rasterMiddle(r), 100_000.0 // m
	place := projectionOf(r).LatLon(middle)
	if r.System.Kind == crs.Degrees {
		widest = 1
	}
	if !(math.Abs(place.Lat) <= 90 && math.Abs(place.Lon) <= 360 && max(r.Across.Norm(), r.Down.Norm()) <= widest) ||
		r.System.Kind == crs.UTM && (math.Abs(middle.X-500_000) > 1e6 || math.Abs(middle.Y) > 2e7) {
		return fmt.Errorf("its middle, %s, or the size of its cells does not suit its coordinate system, %s; name the right one with --terrain-crs",
			tuple([]float64{middle.X, middle.Y}), printable(r.System.Name))
	}
	return nil
}

// placement relates a layer's raster to the scene.
func (m *merger) placement(l *layer) (terrain.Placement, error) {
	r := l.raster
	if !l.geographic {
		unit := r.System.Unit
		if m.scene.Origin != nil && rasterMiddle(r).Norm()*unit > maxRange {
			return terrain.Placement{}, errOwnMetres(l)
		}
		return terrain.Placement{
			ToRaster: func(p r2.Point) r2.Point { return r2.Point{X: p.X / unit, Y: p.Y / unit} },
			ToScene:  func(p r2.Point) r2.Point { return p.Mul(unit) },
			Straight: true,
		}, nil
	}
	const highestLatitude = 82 // so that all within maxRange is below 85°
	if math.Abs(m.scene.Origin.Lat) > highestLatitude {
		return terrain.Placement{}, errors.New("terrain in degrees or UTM cannot be placed within 8° of a pole; use a polar grid, in its own metres")
	}
	to, frame := projectionOf(r), m.frame
	far := radius(m.survey.reach)
	for _, share := range []r2.Point{{}, {X: 1}, {Y: 1}, {X: 1, Y: 1}, {X: 0.5, Y: 0.5}, {X: 0.25, Y: 0.5}} {
		if m.survey.reach.IsEmpty() {
			far = max(far, frame.Distance(to.LatLon(r.Place(r2.Point{X: share.X * float64(r.Columns), Y: share.Y * float64(r.Rows)}))))
		}
	}
	if !(far <= maxRange) {
		return terrain.Placement{}, fmt.Errorf("the terrain reaches %.0f km from the origin, and the limit is %d km; it may lie elsewhere than the other maps; otherwise %s", far/1000, maxRange/1000, cropAdvice)
	}
	return terrain.Placement{
		ToRaster: func(p r2.Point) r2.Point { return to.XY(frame.LatLon(p)) },
		ToScene:  func(p r2.Point) r2.Point { return frame.XY(to.LatLon(p)) },
	}, nil
}

// errOwnMetres is for degrees that meet a terrain which is not placed on WGS84.
func errOwnMetres(l *layer) error {
	const cause = "the terrain is used in its own metres, and so has no latitudes or longitudes"
	if l.raster.System.Kind == crs.Unstated {
		return errors.New(cause + "; name its system with --terrain-crs EPSG:CODE or, for a local grid, say where its (0, 0) is with --origin LAT,LON")
	}
	return errors.New(cause + "; to give it some, " + advise(toDegrees, l.path))
}

// explainOwnMetres returns errOwnMetres if there is such a terrain, and otherwise the error that it is given.
func (m *merger) explainOwnMetres(otherwise error) error {
	at := slices.IndexFunc(m.layers, func(l *layer) bool { return l.raster != nil })
	switch {
	case at < 0:
		return otherwise
	case m.layers[at].geographic:
		return fmt.Errorf("%w; if it shares the terrain's eastings and northings, give --terrain-crs local", otherwise)
	}
	return fmt.Errorf("%s: %w", m.layers[at].path, errOwnMetres(m.layers[at]))
}
