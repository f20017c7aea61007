package raster

import (
	"fmt"
	"slices"
)

// Kind is a family of coordinate systems.
type Kind uint8

// The kinds of system. Degrees, UTM and WebMercator can be placed on WGS84.
const (
	Unstated    Kind = iota
	Degrees          // longitude and latitude
	UTM              // a zone of Universal Transverse Mercator
	WebMercator      // the sphere of web maps
	Projected        // another grid whose lengths are true
	Stretched        // a grid of the whole world, whose lengths are far from true
	OtherDatum       // degrees that are not near WGS84
)

// System is what a grid's coordinates mean.
type System struct {
	Kind Kind
	// Name is for messages, and may hold any text of the file.
	Name string
	// Zone is a UTM zone's number, and is negative in the south.
	Zone int
	// Unit is a Projected grid's, in metres, and is zero where the file does not say.
	Unit float64
	// Approximate marks a datum within about 2 m of WGS84.
	Approximate bool
}

// The two feet, in metres.
const (
	Foot       = 0.3048
	SurveyFoot = 1200.0 / 3937
)

// nearWGS84 are degrees on datums that follow a continent: NAD83, ETRS89, RGF93,
// GDA, NZGD2000, JGD, SIRGAS and CGCS2000.
var nearWGS84 = []int{4269, 4617, 6318, 4258, 4937, 4171, 4283, 7844, 4167, 4612, 6668, 4674, 4490}

// utmSeries are runs of EPSG's codes, a zone to a code.
var utmSeries = []struct {
	first, last, firstZone int
	south, approximate     bool
}{
	{32601, 32660, 1, false, false}, {32701, 32760, 1, true, false}, // WGS84
	{25828, 25838, 28, false, true},                              // ETRS89
	{26901, 26923, 1, false, true}, {6330, 6348, 1, false, true}, // NAD83
	{28348, 28358, 48, true, true}, {7846, 7859, 46, true, true}, // GDA94 and GDA2020
	{31965, 31976, 11, false, true}, {31977, 31985, 17, true, true}, // SIRGAS 2000
}

// Geographic returns the system of EPSG's code for degrees.
func Geographic(code int) System {
	s := System{Kind: Degrees, Name: fmt.Sprint("EPSG:", code), Approximate: slices.Contains(nearWGS84, code)}
	if code != 4326 && code != 4979 && !s.Approximate {
		s.Kind = OtherDatum
	}
	return s
}

// Grid returns the system of EPSG's code for a projection.
func Grid(code int) System {
	s := System{Kind: Projected, Name: fmt.Sprint("EPSG:", code)}
	for _, series := range utmSeries {
		if series.first <= code && code <= series.last {
			s.Kind, s.Zone, s.Approximate = UTM, series.firstZone+code-series.first, series.approximate
			if series.south {
				s.Zone = -s.Zone
			}
		}
	}
	switch code {
	case 3857, 3785:
		s.Kind = WebMercator
	case 3395, 3832, 4087, 6933, 32662, 32663:
		s.Kind = Stretched
	}
	return s
}
