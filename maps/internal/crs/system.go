// Package crs reads coordinate systems, for every format that names one: from an
// EPSG code, from GeoTIFF's keys, and from well-known text in any dialect.
//
// It projects nothing. It tells what the coordinates are, what their units are,
// and how far their lengths are from those on the ground. What it does not know
// it marks as unknown, and never takes for metres.
package crs

// Kind is a family of coordinate systems.
type Kind uint8

// The kinds of system. Degrees, UTM and WebMercator can be placed on WGS84.
const (
	Unstated    Kind = iota
	Degrees          // longitude and latitude
	UTM              // a zone of Universal Transverse Mercator
	WebMercator      // the sphere of web maps
	Projected        // another grid; see System.CheckScale
	Stretched        // a grid of the whole world, whose lengths are far from true
	OtherDatum       // angles that are not degrees on a datum near WGS84
	Geocentric       // lengths from the Earth's centre
)

// Two feet, in metres.
const (
	Foot       = 0.3048
	SurveyFoot = 1200.0 / 3937
)

// UnknownUnit stands for a unit that a file names, and that is no known length.
const UnknownUnit = -1

// System is what a file's coordinates mean.
type System struct {
	Kind Kind
	// Name is for messages, and may hold any text of the file.
	Name string
	// Zone is a UTM zone's number, and is negative in the south.
	Zone int
	// Unit is that of a grid's x and y, in metres, and is zero where nothing says.
	Unit float64
	// Implied is set where the file does not spell the unit out, and only its code gives it.
	Implied bool
	// Overridden is set where the file gives another unit than its code has.
	Overridden bool
	// Approximate marks a datum within about 2 m of WGS84.
	Approximate bool
	// Turned marks a grid with an axis that runs west or south.
	Turned  bool
	Heights Heights

	projection projection
}

// Heights is what a file says of z.
type Heights struct {
	// Named is set where there is a vertical system, known or not.
	Named bool
	// Unit is in metres, and is zero where nothing says.
	Unit float64
	// Down marks depths.
	Down bool
}

// The warnings for a system that is Approximate, Overridden or Turned.
const (
	NearDatum      = "the datum is not WGS84 but is taken for it, which may move the map by about 2 m"
	OverriddenUnit = "the file gives another unit than its EPSG code has, and the file's is used"
	TurnedAxes     = "its grid has an axis that runs west or south, and x and y are kept as they are, " +
		"so the scene is a mirror image of the place, or is turned; project the map to its UTM zone"
)

// Local returns a grid that is true to scale, and has no place on the Earth.
func Local(unit float64) System {
	return System{Kind: Projected, Name: "local", Unit: unit, projection: projection{family: regional}}
}

// setUnit gives a grid the unit that its file spells out.
func (s *System) setUnit(metres float64) {
	s.Overridden = s.Implied && metres > 0 && !SameUnit(s.Unit, metres)
	s.Unit, s.Implied = metres, false
	switch {
	case metres == 1:
	case s.Kind == UTM:
		s.Kind = Projected
	case s.Kind == WebMercator:
		s.Kind = Stretched
	}
}

// SameUnit reports whether two units are one, as all the feet are for any map's extent.
func SameUnit(a, b float64) bool { return a > b*(1-1e-4) && a < b*(1+1e-4) }

// plausibleUnit returns a length that a file gives for its unit, or UnknownUnit.
func plausibleUnit(metres float64) float64 {
	if metres >= 1e-6 && metres <= 1e4 {
		return metres
	}
	return UnknownUnit
}
