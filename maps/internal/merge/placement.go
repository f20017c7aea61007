package merge

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/maps/internal/advice"
	"github.com/tubeplan/tubeplan/maps/internal/crs"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/read/elevations"
	"github.com/tubeplan/tubeplan/maps/internal/terrain"
)

// placement relates a layer's raster to the scene.
func (m *merger) placement(l *layer.Layer) (terrain.Placement, error) {
	r := l.Raster
	if !l.Geographic {
		unit := r.System.Unit
		if m.scene.Origin != nil && elevations.RasterMiddle(r).Norm()*unit > geom.MaxRange {
			return terrain.Placement{}, errOwnMetres(l)
		}
		return terrain.Placement{
			ToRaster: func(p r2.Point) r2.Point { return r2.Point{X: p.X / unit, Y: p.Y / unit} },
			ToScene:  func(p r2.Point) r2.Point { return p.Mul(unit) },
			Straight: true,
		}, nil
	}
	const highestLatitude = 82 // so that all within geom.MaxRange is below 85°
	if math.Abs(m.scene.Origin.Lat) > highestLatitude {
		return terrain.Placement{},
			errors.New("terrain in degrees or UTM cannot be placed within 8° of a pole; use a polar grid, in its own metres")
	}
	to, frame := elevations.ProjectionOf(r), m.frame
	far := geom.Radius(m.survey.reach)
	for _, share := range []r2.Point{{}, {X: 1}, {Y: 1}, {X: 1, Y: 1}, {X: 0.5, Y: 0.5}, {X: 0.25, Y: 0.5}} {
		if m.survey.reach.IsEmpty() {
			far = max(far, frame.Distance(to.LatLon(r.Place(r2.Point{X: share.X * float64(r.Columns),
				Y: share.Y * float64(r.Rows)}))))
		}
	}
	if !(far <= geom.MaxRange) {
		return terrain.Placement{}, fmt.Errorf("the terrain reaches %.0f km from the origin, and the limit is %d km; "+
			"it may lie elsewhere than the other maps; otherwise %s", far/1000, geom.MaxRange/1000, advice.Crop)
	}
	return terrain.Placement{
		ToRaster: func(p r2.Point) r2.Point { return to.XY(frame.LatLon(p)) },
		ToScene:  func(p r2.Point) r2.Point { return frame.XY(to.LatLon(p)) },
	}, nil
}

// errOwnMetres is for degrees that meet a terrain which is not placed on WGS84.
func errOwnMetres(l *layer.Layer) error {
	const cause = "the terrain is used in its own metres, and so has no latitudes or longitudes"
	if l.Raster.System.Kind == crs.Unstated {
		return errors.New(cause + "; name its system with {{TerrainCRS EPSG:CODE}} or, for a local grid, " +
			"say where its (0, 0) is with {{Origin LAT,LON}}")
	}
	return errors.New(cause + "; to give it some, " + advice.Convert(advice.ToDegrees, l.Path))
}

// explainOwnMetres returns errOwnMetres if there is such a terrain, and otherwise the error that it is given.
func (m *merger) explainOwnMetres(otherwise error) error {
	at := slices.IndexFunc(m.layers, func(l *layer.Layer) bool { return l.Raster != nil })
	switch {
	case at < 0:
		return otherwise
	case m.layers[at].Geographic:
		return fmt.Errorf("%w; if it shares the terrain's eastings and northings, give {{TerrainCRS local}}", otherwise)
	}
	return fmt.Errorf("%s: %w", m.layers[at].Path, errOwnMetres(m.layers[at]))
}
