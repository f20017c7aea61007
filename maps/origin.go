package maps

import (
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
	"github.com/tubeplan/tubeplan/scenarios"
)

const (
	// maxRange is how far from the origin, in metres, anything may be placed. Lengths there are 0.08% short.
	maxRange = 250_000
	// exactRange is how far from the origin distances are right to a centimetre.
	exactRange = 13_000
)

// chooseOrigin never looks at the start or the goals, so that metres read from
// one import's scene mean the same in the next.
func (m *merger) chooseOrigin() error {
	var origin *scenarios.Origin
	if m.opts.Origin != nil {
		origin = &scenarios.Origin{Lat: m.opts.Origin[0], Lon: m.opts.Origin[1]}
	}
	for _, l := range m.layers {
		if l.draft == nil || l.draft.Scene.Origin == nil {
			continue
		}
		own := l.draft.Scene.Origin
		if origin != nil && *origin != *own {
			return fmt.Errorf("%s: its origin is %v,%v, but --origin or an earlier scene has %v,%v; import the maps themselves together", l.path, own.Lat, own.Lon, origin.Lat, origin.Lon)
		}
		origin = own
	}
	if origin == nil {
		geographic := slices.IndexFunc(m.layers, func(l *layer) bool { return l.geographic })
		local := slices.IndexFunc(m.layers, func(l *layer) bool { return !l.geographic })
		switch {
		case geographic < 0:
			return nil
		case local >= 0:
			return m.explainOwnMetres(fmt.Errorf("%s is in metres and %s in degrees; say where the first one's (0, 0) is with --origin LAT,LON", m.layers[local].path, m.layers[geographic].path))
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
		low, high := m.opts.Crop.corners()
		return extentInDegrees([][]r2.Point{{low.point(), high.point()}}).Center()
	}
	var lons, lats []float64
	add := func(p r2.Point) { lons, lats = append(lons, geodesy.Wrap(p.X)), append(lats, p.Y) }
	for _, l := range m.layers {
		for _, f := range l.features {
			add(extentInDegrees(f.rings).Center())
		}
		if len(l.features) == 0 && l.mission != nil && l.mission.waypoints != nil {
			add(l.mission.waypoints[0].place().point())
		}
	}
	for _, l := range m.layers {
		if lons == nil && l.raster != nil {
			middle := projectionOf(l.raster).LatLon(rasterMiddle(l.raster))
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

// point returns a geographic place as a feature's rings have it.
func (p Place) point() r2.Point { return r2.Point{X: p.Numbers[1], Y: p.Numbers[0]} }

// extentInDegrees counts longitudes from the first point's, so it may pass ±180°.
func extentInDegrees(rings [][]r2.Point) r2.Rect {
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

// locate returns the x and y of a place that a flag or a mission gives.
func (m *merger) locate(what string, p Place) (r2.Point, error) {
	switch {
	case !p.Geographic:
		return r2.Point{X: p.Numbers[0], Y: p.Numbers[1]}, nil
	case m.scene.Origin == nil:
		return r2.Point{}, m.explainOwnMetres(fmt.Errorf("%s is in degrees, but the maps are in metres; say where their (0, 0) is with --origin LAT,LON", what))
	}
	if distance := m.frame.Distance(p.latLon()); distance > maxRange {
		return r2.Point{}, fmt.Errorf("%s lies %.0f km from the origin at %v,%v; the latitude comes first", what, distance/1000, m.scene.Origin.Lat, m.scene.Origin.Lon)
	}
	return roundPoint(m.frame.XY(p.latLon())), nil
}
