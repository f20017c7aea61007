package missions

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
)

// MAVLink's numbers for commands.
const commandWaypoint, fenceInside, fenceOutside, fenceNear, fenceAway = 16, 5001, 5002, 5003, 5004

// goingCommands are a waypoint, three loiters, a take-off, a loiter to altitude, a spline waypoint and a VTOL take-off.
var goingCommands = []int{commandWaypoint, 17, 18, 19, 22, 31, 82, 84}

// frames gives what the altitude counts from in MAVLink's global frames.
var frames = map[int]geom.Datum{0: geom.AboveSea, 5: geom.AboveSea, 3: geom.AboveHome, 6: geom.AboveHome,
	10: geom.AboveGround, 11: geom.AboveGround}

// newMission takes the home's latitude, longitude and altitude.
func newMission(home [3]float64) (*layer.Mission, error) {
	m := &layer.Mission{Home: layer.Waypoint{Name: "the home position", At: geodesy.LatLon{Lat: home[0], Lon: home[1]},
		Altitude: home[2], Datum: geom.AboveSea}}
	if !m.Home.Placed() && m.Home.Altitude == 0 { // as a ground station writes a home that is not set
		m.Home.Altitude = math.NaN()
	}
	return m, check(m.Home)
}

func check(w layer.Waypoint) error {
	switch {
	case w.Placed() && !w.At.Valid():
		return fmt.Errorf("(%v, %v) is not a latitude and then a longitude", w.At.Lat, w.At.Lon)
	case math.Abs(w.Altitude) > geom.Sky:
		return fmt.Errorf("an altitude of %v m is beyond the limit of %d", w.Altitude, geom.Sky)
	}
	return nil
}

var errFenceItem = errors.New("a fence among the mission's items cannot be read; draw it in the plan's fence view")

// addItem takes an item that goes somewhere, and counts any other. What is not given is NaN.
func addItem(m *layer.Mission, name string, command, frame int, position [3]float64) error {
	w := layer.Waypoint{Name: name, At: geodesy.LatLon{Lat: position[0], Lon: position[1]}, Altitude: position[2]}
	if !w.Placed() && len(m.Waypoints) == 0 {
		w.At = m.Home.At
	}
	var global bool
	switch w.Datum, global = frames[frame]; {
	case fenceInside <= command && command <= fenceAway:
		return errFenceItem
	case !slices.Contains(goingCommands, command):
		m.Notes.Add(note.Skipped, name, "command that is no waypoint, such as a landing or a jump")
	case !w.Placed():
		m.Notes.Add(note.Skipped, name, "waypoint with no position of its own")
	case math.IsNaN(w.Altitude):
		m.Notes.Add(note.Warning, name, "waypoint with no altitude: skipped")
	case !global:
		m.Notes.Add(note.Skipped, name, layer.UnrelatedAltitude)
	default:
		m.Waypoints = append(m.Waypoints, w)
		return check(w)
	}
	return nil
}
