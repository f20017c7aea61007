package crs

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The keywords of WKT 1, of Esri's dialect of it, and of WKT 2.
var (
	wrapperWords    = []string{"COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS", "COORDINATEMETADATA"}
	projectedWords  = []string{"PROJCS", "PROJCRS", "PROJECTEDCRS", "DERIVEDPROJCRS"}
	localWords      = []string{"LOCAL_CS", "ENGCRS", "ENGINEERINGCRS"}
	geodeticWords   = []string{"GEOGCS", "GEOCCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS"}
	verticalWords   = []string{"VERT_CS", "VERTCS", "VERTCRS", "VERTICALCRS"}
	baseWords       = []string{"GEOGCS", "BASEGEOGCRS", "BASEGEODCRS"}
	datumWords      = []string{"DATUM", "GEODETICDATUM", "TRF", "ENSEMBLE"}
	lengthUnitWords = []string{"UNIT", "LENGTHUNIT"}
	angleUnitWords  = []string{"UNIT", "ANGLEUNIT"}
)

// These match plain names.
var (
	isWGS84     = regexp.MustCompile(`^d?(wgs(19)?84|worldgeodeticsystem1984.*)$`).MatchString
	isNearWGS84 = regexp.MustCompile(`etrs(19)?89|europeanterrestrialreferencesystem1989|northamerican(datum)?1983|` +
		`nad(19)?83|gda(1994|2020)|geocentricdatumofaustralia|sirgas|sistemadereferenciageocentrico|` +
		`^d?unknownbasedon(wgs84|grs(19)?80)`).MatchString
	isWebMercator = regexp.MustCompile(`pseudomercator|mercatorauxiliarysphere`).MatchString
	isTurned      = regexp.MustCompile(`(south|west)orient`).MatchString
)

var codes = regexp.MustCompile(`(?i)^\s*EPSG:(\d{1,6})(?:\+(\d{1,6}))?[\s\x00]*$`)

// FromText reads well-known text, or EPSG:CODE. Where the text has only a vertical system, the Kind is Unstated.
func FromText(text string) (System, error) {
	if parts := codes.FindStringSubmatch(text); parts != nil {
		level, _ := strconv.Atoi(parts[1]) // the pattern admits only a number
		s := FromCode(level)
		if vertical, err := strconv.Atoi(parts[2]); err == nil {
			s.Heights = heightsOfCode(vertical)
		}
		return s, nil
	}
	root, err := parseTree(strings.TrimPrefix(text, "\uFEFF"))
	if err != nil {
		return System{}, fmt.Errorf("the coordinate system is not well-known text: %w", err)
	}
	var s System
	if s.readParts(root); s == (System{}) {
		return s, errors.New("the coordinate system is not well-known text of a projected, geographic or local system")
	}
	return s, nil
}

// readParts takes the first horizontal system under a node, and the vertical one.
func (s *System) readParts(parent *node) {
	for _, n := range parent.children {
		heights := s.Heights
		switch is := func(words []string) bool { return slices.Contains(words, n.keyword) }; {
		case is(wrapperWords):
			s.readParts(n)
			continue
		case is(verticalWords):
			s.Heights = readHeights(n)
			continue
		case s.Kind != Unstated:
			continue
		case is(projectedWords):
			*s = readProjected(n)
		case is(localWords):
			*s = Local(unitOf(n))
			s.Name = n.name()
		case is(geodeticWords):
			*s = readGeodetic(n)
		default:
			continue
		}
		s.Heights = cmp.Or(heights, heightsWithin(n))
	}
}

// unitOf returns the unit of a system's first axis, or zero.
func unitOf(system *node) float64 {
	unit := cmp.Or(system.child("AXIS").child(lengthUnitWords...), system.child(lengthUnitWords...))
	if unit == nil {
		return 0
	}
	return plausibleUnit(unit.number())
}

// codeOf returns the EPSG code that a node gives itself, or zero.
func codeOf(n *node) int {
	for _, id := range n.all("AUTHORITY", "ID") {
		if code, err := strconv.Atoi(id.value(1)); err == nil && strings.EqualFold(id.name(), "EPSG") {
			return code
		}
	}
	return 0
}

func readHeights(n *node) Heights {
	h := Heights{Named: true, Unit: cmp.Or(unitOf(n), heightsOfCode(codeOf(n)).Unit),
		Down: plain(n.child("AXIS").value(1)) == "down"}
	for _, p := range n.all("PARAMETER") {
		h.Down = h.Down || plain(p.name()) == "direction" && p.number() < 0
	}
	return h
}

// heightsWithin returns what a horizontal system itself says of z: by a third axis, or as Esri's programs do.
func heightsWithin(n *node) Heights {
	if vertical := n.child(verticalWords...); vertical != nil {
		return readHeights(vertical)
	}
	if unit := n.child("LINUNIT"); unit != nil {
		return Heights{Named: true, Unit: plausibleUnit(unit.number())}
	}
	for _, axis := range n.all("AXIS") {
		direction, unit := plain(axis.value(1)), cmp.Or(axis.child(lengthUnitWords...), n.child("LENGTHUNIT"))
		if (direction == "up" || direction == "down") && unit != nil {
			return Heights{Named: true, Unit: plausibleUnit(unit.number()), Down: direction == "down"}
		}
	}
	return Heights{}
}

// readDatum reports whether a geographic system is on WGS84 or near it, and which.
func readDatum(n *node) (placed, approximate bool) {
	datum := plain(n.child(datumWords...).name())
	if meridian := n.child("PRIMEM", "PRIMEMERIDIAN"); meridian != nil && meridian.number() != 0 {
		return false, false
	}
	approximate = isNearWGS84(datum) || slices.Contains(nearWGS84, codeOf(n))
	return approximate || isWGS84(datum), approximate
}

// degreesIn returns the size in degrees of a unit of angle, which is one where there is none.
func degreesIn(unit *node) float64 {
	if degrees := unit.number() * 180 / math.Pi; unit != nil && !(math.Abs(degrees-1) < 0.01) {
		return degrees
	}
	return 1
}

func readGeodetic(n *node) System {
	s := System{Kind: OtherDatum, Name: n.name()}
	unit := cmp.Or(n.child("AXIS").child(angleUnitWords...), n.child(angleUnitWords...))
	switch placed, approximate := readDatum(n); {
	case n.keyword == "GEOCCS" || plain(n.child("CS").name()) == "cartesian":
		s.Kind = Geocentric
	case placed && degreesIn(unit) == 1 && n.child("DERIVINGCONVERSION") == nil:
		s.Kind, s.Approximate = Degrees, approximate
	}
	return s
}

func readProjected(n *node) System {
	byCode := FromCode(codeOf(n))
	s := System{Kind: Projected, Name: n.name(), Unit: unitOf(n)}
	if s.Unit == 0 {
		s.Unit, s.Implied = byCode.Unit, byCode.Implied
	}
	base, conversion := n.child(baseWords...), cmp.Or(n.child("CONVERSION"), n)
	method := conversion.child("METHOD", "PROJECTION").name()
	p := readParameters(conversion, max(s.Unit, 0), degreesIn(base.child(angleUnitWords...)))
	if s.projection = p.projection(method); s.projection.family == "" {
		s.projection = byCode.projection
	}
	s.Turned = byCode.Turned || hasTurnedAxes(n, conversion, plain(method))
	placed, approximate := readDatum(base)
	switch zone := p.utmZone(); {
	case isWebMercator(plain(n.name()+method)) && s.Unit == 1:
		s.Kind = WebMercator
	case s.projection.family == worldwide || byCode.Kind == Stretched || byCode.Kind == WebMercator:
		s.Kind = Stretched
	case placed && zone != 0 && !s.Turned && s.Unit == 1 && plain(method) == "transversemercator":
		s.Kind, s.Zone, s.Approximate = UTM, zone, approximate
	}
	return s
}

// hasTurnedAxes reports whether a grid has an axis that runs west or south. Both of a polar grid's run along meridians.
func hasTurnedAxes(grid, conversion *node, method string) bool {
	var directions []string
	for _, axis := range grid.all("AXIS") {
		directions = append(directions, plain(axis.value(1)))
	}
	if has := func(d string) bool { return slices.Contains(directions, d) }; directions != nil {
		return has("west") || has("south") && has("east") || isTurned(method)
	}
	// Esri's dialect has no axes. Its Krovak runs south and west, unless it is named for the north or scaled by -1.
	flips := func(p *node) bool { return plain(p.name()) == "xscale" && p.number() < 0 }
	return isTurned(method) || strings.HasPrefix(method, "krovak") && !strings.Contains(method, "north") &&
		!slices.ContainsFunc(conversion.all("PARAMETER"), flips)
}

// parameterNames give the meaning of a plain name. A name that is not here does not bear on the scale.
var parameterNames = []struct {
	parameter parameter
	matches   func(string) bool
}{
	{originLatitude, regexp.MustCompile(`^latitudeof.*(origin|cent(er|re))$`).MatchString},
	{originLongitude, regexp.MustCompile(`^centralmeridian$|^longitudeofnaturalorigin$`).MatchString},
	{firstParallel, regexp.MustCompile(`^standardparallel1$|^latitudeof(1st)?standardparallel$`).MatchString},
	{secondParallel, regexp.MustCompile(`^standardparallel2$|^latitudeof2ndstandardparallel$`).MatchString},
	{scaleFactor, regexp.MustCompile(`^scalefactor`).MatchString},
	{falseEasting, regexp.MustCompile(`easting`).MatchString},
	{falseNorthing, regexp.MustCompile(`northing`).MatchString},
}

// readParameters takes the units, in metres and in degrees, of those that have none of their own.
func readParameters(conversion *node, metres, degrees float64) parameters {
	p := parameters{}
	for _, n := range conversion.all("PARAMETER") {
		own := n.child("UNIT", "LENGTHUNIT", "ANGLEUNIT")
		for _, name := range parameterNames {
			switch isLength := name.parameter == falseEasting || name.parameter == falseNorthing; {
			case !name.matches(plain(n.name())):
			case name.parameter == scaleFactor:
				p[name.parameter] = n.number()
			case isLength && own != nil:
				p[name.parameter] = n.number() * own.number()
			case isLength:
				p[name.parameter] = n.number() * cmp.Or(metres, 1)
			case own != nil:
				p[name.parameter] = n.number() * degreesIn(own)
			default:
				p[name.parameter] = n.number() * degrees
			}
		}
	}
	return p
}
