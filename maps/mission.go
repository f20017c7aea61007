package maps

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
)

// MAVLink's numbers for commands.
const commandWaypoint, fenceInside, fenceOutside, fenceNear, fenceAway = 16, 5001, 5002, 5003, 5004

var (
	// Waypoint, three loiters, take-off, loiter to altitude, spline waypoint, VTOL take-off.
	goingCommands = []int{commandWaypoint, 17, 18, 19, 22, 31, 82, 84}
	// frames gives what the altitude counts from in MAVLink's global frames.
	frames = map[int]datum{0: aboveSea, 5: aboveSea, 3: aboveHome, 6: aboveHome, 10: aboveGround, 11: aboveGround}
)

// mission is a start and then goals, with the notes that apply if it is used.
type mission struct {
	// home has an altitude above the sea. What is not known of it is NaN.
	home      waypoint
	waypoints []waypoint
	notes     notes
}

type waypoint struct {
	name     string
	at       geodesy.LatLon
	altitude float64
	datum    datum
}

func (w waypoint) place() Place { return Place{[]float64{w.at.Lat, w.at.Lon}, true} }

// placed is false of NaN, and of (0, 0), which means "where the vehicle is".
func (w waypoint) placed() bool { return !math.IsNaN(w.at.Lat+w.at.Lon) && w.at != geodesy.LatLon{} }

// newMission takes the home's latitude, longitude and altitude.
func newMission(home [3]float64) (*mission, error) {
	m := &mission{home: waypoint{name: "the home position", at: geodesy.LatLon{Lat: home[0], Lon: home[1]}, altitude: home[2], datum: aboveSea}}
	if !m.home.placed() && m.home.altitude == 0 { // as a ground station writes a home that is not set
		m.home.altitude = math.NaN()
	}
	return m, m.home.check()
}

func (w waypoint) check() error {
	switch {
	case w.placed() && !w.at.Valid():
		return fmt.Errorf("(%v, %v) is not a latitude and then a longitude", w.at.Lat, w.at.Lon)
	case math.Abs(w.altitude) > sky:
		return fmt.Errorf("an altitude of %v m is beyond the limit of %d", w.altitude, sky)
	}
	return nil
}

var errFenceItem = errors.New("a fence among the mission's items cannot be read; draw it in the plan's fence view")

// add takes an item that goes somewhere, and counts any other. What is not given is NaN.
func (m *mission) add(name string, command, frame int, position [3]float64) error {
	w := waypoint{name: name, at: geodesy.LatLon{Lat: position[0], Lon: position[1]}, altitude: position[2]}
	if !w.placed() && len(m.waypoints) == 0 {
		w.at = m.home.at
	}
	var global bool
	switch w.datum, global = frames[frame]; {
	case fenceInside <= command && command <= fenceAway:
		return errFenceItem
	case !slices.Contains(goingCommands, command):
		m.notes.add(Skipped, name, "command that is no waypoint, such as a landing or a jump")
	case !w.placed():
		m.notes.add(Skipped, name, "waypoint with no position of its own")
	case math.IsNaN(w.altitude):
		m.notes.add(Warning, name, "waypoint with no altitude: skipped")
	case !global:
		m.notes.add(Skipped, name, unrelatedAltitude)
	default:
		m.waypoints = append(m.waypoints, w)
		return w.check()
	}
	return nil
}

const unrelatedAltitude = "waypoint whose altitude cannot be related to the ground at home"

// usableWaypoints returns those whose heights can be known.
func (m *merger) usableWaypoints(l *layer) (usable []waypoint) {
	for _, w := range l.mission.waypoints {
		if m.opts.MissionAltitudes != "" {
			w.datum = datumNames[m.opts.MissionAltitudes]
		}
		if w.datum == aboveSea && m.ground == nil && !m.scene.Planar && math.IsNaN(l.mission.home.altitude) {
			l.notes.add(Skipped, w.name, unrelatedAltitude)
		} else {
			usable = append(usable, w)
		}
	}
	return usable
}

// missionRoute returns some waypoints in the scene's metres.
func (m *merger) missionRoute(l *layer, waypoints []waypoint) ([]Place, error) {
	var route []Place
	for _, w := range waypoints {
		what := l.path + ": " + w.name
		at, err := m.locate(what, w.place())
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
		if z = tidy(z + w.altitude); z < ground && w.datum == aboveSea && !m.scene.Planar {
			l.notes.add(Warning, fmt.Sprintf("%s, by %.0f m", w.name, ground-z),
				"waypoint under the ground, as its frame counts from sea level; if it should count from home, give --mission-altitudes home")
		}
		route = append(route, Place{Numbers: coordinates(lift(at, z), m.scene.Planar)})
	}
	return route, nil
}

// datumNames are the values of --mission-altitudes.
var datumNames = map[string]datum{"home": aboveHome, "sea": aboveSea, "terrain": aboveGround}

// missionZero returns the z that a waypoint's altitude counts from. With
// no terrain, z = 0 is the ground at home.
func (m *merger) missionZero(l *layer, w waypoint, ground float64) (float64, error) {
	switch {
	case m.ground != nil && w.datum == aboveHome:
		return m.homeElevation(l)
	case m.ground != nil && w.datum == aboveSea:
		l.notes.add(Assumed, w.name, "altitude above sea level: taken as an elevation in the terrain's datum")
		return 0, nil
	case w.datum == aboveSea:
		return -l.mission.home.altitude, nil
	case m.ground == nil && w.datum == aboveGround:
		l.notes.add(Warning, w.name, "altitude above terrain: taken as above the scene's flat ground")
	}
	return ground, nil
}

// homeElevation prefers the terrain to the file, since an autopilot counts from
// where it stands and a ground station's figure is only a forecast.
func (m *merger) homeElevation(l *layer) (float64, error) {
	if m.ground == nil {
		return 0, nil
	}
	home := l.mission.home
	if home.placed() {
		if at, err := m.locate(home.name, home.place()); err == nil {
			if z, err := m.elevation(home.name, at); err == nil {
				const forecastError = 10 // m
				if math.Abs(z-home.altitude) > forecastError {
					l.notes.warnOnce(fmt.Sprintf("the file puts home at %.1f m, and the terrain at %.1f m; altitudes above home count from the terrain", home.altitude, z))
				}
				return z, nil
			}
		}
	}
	if math.IsNaN(home.altitude) {
		return 0, fmt.Errorf("%s: its altitudes count from home, which is not on the terrain and has no altitude; set the home position, or give --start and --goal", l.path)
	}
	l.notes.warnOnce(fmt.Sprintf("home is not on the terrain, so altitudes above it count from the file's %.1f m", home.altitude))
	return home.altitude, nil
}
