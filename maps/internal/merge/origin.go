package merge

import (
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/option"
	"github.com/tubeplan/tubeplan/maps/internal/read/elevations"
	"github.com/tubeplan/tubeplan/scenarios"
)

// exactRange is how far from the origin distances are right to a centimetre.
const exactRange = 13_000

// chooseOrigin never looks at the start or the goals, so that metres read from
// one import's scene mean the same in the next.
func (m *merger) chooseOrigin() error {
	var origin *scenarios.Origin
	if m.opts.Origin != nil {
		origin = new(*m.opts.Origin)
	}
	for _, l := range m.layers {
		if l.Draft == nil || l.Draft.Scene.Origin == nil {
			continue
		}
		own := l.Draft.Scene.Origin
		if origin != nil && *origin != *own {
			return fmt.Errorf("%s: its origin is %v,%v, but {{Origin}} or an earlier scene has %v,%v; "+
				"import the maps themselves together", l.Path, own.Lat, own.Lon, origin.Lat, origin.Lon)
		}
		origin = own
	}
	if origin == nil {
		geographic := slices.IndexFunc(m.layers, func(l *layer.Layer) bool { return l.Geographic })
		local := slices.IndexFunc(m.layers, func(l *layer.Layer) bool { return !l.Geographic })
		switch {
		case geographic < 0:
			return nil
		case local >= 0:
			return m.explainOwnMetres(fmt.Errorf("%s is in metres and %s in degrees; "+
				"say where the first one's (0, 0) is with {{Origin LAT,LON}}", m.layers[local].Path, m.layers[geographic].Path))
		}
		centre := m.middle()
		origin = &scenarios.Origin{Lat: math.Round(centre.Y*1e4) / 1e4, Lon: math.Round(geodesy.Wrap(centre.X)*1e4) / 1e4}
	}
	m.scene.Origin, m.frame = origin, geodesy.NewFrame(geodesy.LatLon(*origin))
	return nil
}

// middle returns the centre of a crop in degrees, or else the median of the
// features' centres, which a stray feature does not move, or else the terrain's.
func (m *merger) middle() r2.Point {
	if m.opts.Crop.Geographic {
		low, high := m.opts.Crop.Corners()
		return geom.ExtentInDegrees([][]r2.Point{{low.Point(), high.Point()}}).Center()
	}
	var lons, lats []float64
	add := func(p r2.Point) { lons, lats = append(lons, geodesy.Wrap(p.X)), append(lats, p.Y) }
	for _, l := range m.layers {
		for _, f := range l.Features {
			add(geom.ExtentInDegrees(f.Rings).Center())
		}
		if len(l.Features) == 0 && l.Mission != nil && l.Mission.Waypoints != nil {
			add(l.Mission.Waypoints[0].Place().Point())
		}
	}
	for _, l := range m.layers {
		if lons == nil && l.Raster != nil {
			middle := elevations.ProjectionOf(l.Raster).LatLon(elevations.RasterMiddle(l.Raster))
			add(r2.Point{X: middle.Lon, Y: middle.Lat})
		}
	}
	if lons == nil {
		return r2.Point{}
	}
	slices.Sort(lons)
	slices.Sort(lats)
	return r2.Point{X: lons[len(lons)/2], Y: lats[len(lats)/2]}
}

// locate returns the x and y of a place that an option or a mission gives.
func (m *merger) locate(what string, p option.Place) (r2.Point, error) {
	switch {
	case !p.Geographic:
		return r2.Point{X: p.Numbers[0], Y: p.Numbers[1]}, nil
	case m.scene.Origin == nil:
		return r2.Point{}, m.explainOwnMetres(fmt.Errorf("the maps are in metres, so %s has no place in them; "+
			"say where their (0, 0) is with {{Origin LAT,LON}}", what))
	}
	if distance := m.frame.Distance(p.LatLon()); distance > geom.MaxRange {
		return r2.Point{}, fmt.Errorf("%s lies %.0f km from the origin at %v,%v; the latitude comes first", what,
			distance/1000, m.scene.Origin.Lat, m.scene.Origin.Lon)
	}
	return geom.RoundPoint(m.frame.XY(p.LatLon())), nil
}
