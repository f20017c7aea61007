package merge

import (
	"fmt"
	"math"

	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/option"
)

// usableWaypoints returns those whose heights can be known.
func (m *merger) usableWaypoints(l *layer.Layer) (usable []layer.Waypoint) {
	for _, w := range l.Mission.Waypoints {
		if m.opts.MissionAltitudes != nil {
			w.Datum = *m.opts.MissionAltitudes
		}
		if w.Datum == geom.AboveSea && m.ground == nil && !m.scene.Planar && math.IsNaN(l.Mission.Home.Altitude) {
			l.Notes.Add(note.Skipped, w.Name, layer.UnrelatedAltitude)
		} else {
			usable = append(usable, w)
		}
	}
	return usable
}

// missionRoute returns some waypoints in the scene's metres.
func (m *merger) missionRoute(l *layer.Layer, waypoints []layer.Waypoint) ([]option.Place, error) {
	var route []option.Place
	for _, w := range waypoints {
		what := l.Path + ": " + w.Name
		at, err := m.locate(what, w.Place())
		if err != nil {
			return nil, err
		}
		ground, err := m.elevation(what, at)
		if err != nil {
			return nil, err
		}
		z, err := m.missionZero(l, w, ground)
		if err != nil {
			return nil, err
		}
		if z = geom.Tidy(z + w.Altitude); z < ground && w.Datum == geom.AboveSea && !m.scene.Planar {
			l.Notes.Add(note.Warning, fmt.Sprintf("%s, by %.0f m", w.Name, ground-z),
				"waypoint under the ground, as its frame counts from sea level; "+
					"if it should count from home, give {{MissionAltitudes home}}")
		}
		route = append(route, option.Place{Numbers: geom.Coordinates(geom.Lift(at, z), m.scene.Planar)})
	}
	return route, nil
}

// missionZero returns the z that a waypoint's altitude counts from. With
// no terrain, z = 0 is the ground at home.
func (m *merger) missionZero(l *layer.Layer, w layer.Waypoint, ground float64) (float64, error) {
	switch {
	case m.ground != nil && w.Datum == geom.AboveHome:
		return m.homeElevation(l)
	case m.ground != nil && w.Datum == geom.AboveSea:
		l.Notes.Add(note.Assumed, w.Name, "altitude above sea level: taken as an elevation in the terrain's datum")
		return 0, nil
	case w.Datum == geom.AboveSea:
		return -l.Mission.Home.Altitude, nil
	case m.ground == nil && w.Datum == geom.AboveGround:
		l.Notes.Add(note.Warning, w.Name, "altitude above terrain: taken as above the scene's flat ground")
	}
	return ground, nil
}

// homeElevation prefers the terrain to the file, since an autopilot counts from
// where it stands and a ground station's figure is only a forecast.
func (m *merger) homeElevation(l *layer.Layer) (float64, error) {
	if m.ground == nil {
		return 0, nil
	}
	home := l.Mission.Home
	if home.Placed() {
		if at, err := m.locate(home.Name, home.Place()); err == nil {
			if z, err := m.elevation(home.Name, at); err == nil {
				const forecastError = 10 // m
				if math.Abs(z-home.Altitude) > forecastError {
					l.Notes.WarnOnce(fmt.Sprintf("the file puts home at %.1f m, and the terrain at %.1f m; "+
						"altitudes above home count from the terrain", home.Altitude, z))
				}
				return z, nil
			}
		}
	}
	if math.IsNaN(home.Altitude) {
		return 0, fmt.Errorf("%s: its altitudes count from home, which is not on the terrain and has no altitude; "+
			"set the home position, or give {{Start}} and {{Goals}}", l.Path)
	}
	l.Notes.WarnOnce(fmt.Sprintf("home is not on the terrain, so altitudes above it count from the file's %.1f m",
		home.Altitude))
	return home.Altitude, nil
}
