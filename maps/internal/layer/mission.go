package layer

import (
	"math"

	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/option"
)

// Mission is a start and then goals, with the notes that apply if it is used.
type Mission struct {
	// Home has an altitude above the sea. What is not known of it is NaN.
	Home      Waypoint
	Waypoints []Waypoint
	Notes     note.List
}

// Waypoint is a mission's item that goes somewhere.
type Waypoint struct {
	Name     string
	At       geodesy.LatLon
	Altitude float64
	Datum    geom.Datum
}

// Place returns its latitude and longitude.
func (w Waypoint) Place() option.Place {
	return option.Place{Numbers: []float64{w.At.Lat, w.At.Lon}, Geographic: true}
}

// Placed is false of NaN, and of (0, 0), which means "where the vehicle is".
func (w Waypoint) Placed() bool { return !math.IsNaN(w.At.Lat+w.At.Lon) && w.At != geodesy.LatLon{} }

// UnrelatedAltitude is a reason for skipping a waypoint.
const UnrelatedAltitude = "waypoint whose altitude cannot be related to the ground at home"
