package raster

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
)

var (
	wktHead       = regexp.MustCompile(`^\s*(?:COMPD_CS\["[^"]*",\s*)?(GEOGCS|PROJCS|LOCAL_CS)\["([^"]*)"`)
	wktVertical   = regexp.MustCompile(`VERT_?CS\[`)
	wktUnit       = regexp.MustCompile(`\bUNIT\["[^"]*",\s*([\d.eE+-]+)`)
	wktDatum      = regexp.MustCompile(`\bDATUM\["(?:D_)?([^"]*)"`)
	wktProjection = regexp.MustCompile(`PROJECTION\["([^"]*)"`)
	wktParameter  = regexp.MustCompile(`PARAMETER\["([^"]*)",\s*([\d.eE+-]+)`)
	wktDepth      = regexp.MustCompile(`(?i)"Direction",\s*-1|,\s*DOWN\]`).MatchString

	isWGS84       = regexp.MustCompile(`(?i)^WGS_?(19)?84$`).MatchString
	isNearWGS84   = regexp.MustCompile(`(?i)ETRS_?(19)?89|European_Terrestrial_Reference_System_1989|North_American_(Datum_)?1983|NAD_?(19)?83|GDA_?(1994|2020)|Geocentric_Datum_of_Australia|SIRGAS|^Unknown.based.on.(WGS.?84|GRS.?(19)?80)`).MatchString
	isWebMercator = regexp.MustCompile(`(?i)Pseudo.Mercator|Mercator_Auxiliary_Sphere`).MatchString
	isStretched   = regexp.MustCompile(`(?i)^(Mercator|Equirectangular|Plate_Carree|Equidistant_Cylindrical|Cylindrical_Equal_Area|Sinusoidal|Miller|Mollweide|Robinson)`).MatchString
)

// ErrDepths is the cause for a grid whose numbers grow downwards.
var ErrDepths = errors.New("the grid holds depths, not elevations")

// SetWKT takes the coordinate system, and the elevations' unit if it is there,
// from well-known text of the first version, in Esri's dialect or GDAL's.
func (r *Raster) SetWKT(text string) error {
	if at := wktVertical.FindStringIndex(text); at != nil {
		if wktDepth(text[at[0]:]) {
			return ErrDepths
		}
		text, r.Unit = text[:at[0]], lastUnit(text[at[0]:])
	}
	head := wktHead.FindStringSubmatch(text)
	if head == nil {
		return errors.New("the coordinate system is not well-known text that starts with GEOGCS or PROJCS")
	}
	datum, projection := firstGroup(wktDatum, text), firstGroup(wktProjection, text)
	s := System{Kind: Projected, Name: head[2], Unit: lastUnit(text), Approximate: isNearWGS84(datum)}
	placed := s.Approximate || isWGS84(datum)
	switch zone := utmZone(text); {
	case head[1] == "GEOGCS" && placed:
		s.Kind = Degrees
	case head[1] == "GEOGCS":
		s.Kind = OtherDatum
	case isWebMercator(text):
		s.Kind = WebMercator
	case isStretched(projection):
		s.Kind = Stretched
	case placed && zone != 0 && s.Unit == 1 && strings.EqualFold(projection, "Transverse_Mercator"):
		s.Kind, s.Zone = UTM, zone
	}
	r.System = s
	return nil
}

func firstGroup(pattern *regexp.Regexp, text string) string {
	if parts := pattern.FindStringSubmatch(text); parts != nil {
		return parts[1]
	}
	return ""
}

// lastUnit returns a system's own unit, which follows that of the degrees under it, or zero.
func lastUnit(text string) float64 {
	all := wktUnit.FindAllStringSubmatch(text, -1)
	if all == nil {
		return 0
	}
	if unit, err := strconv.ParseFloat(all[len(all)-1][1], 64); err == nil && unit >= 1e-3 && unit <= 1e4 {
		return unit
	}
	return 0
}

// utmZone returns the zone that a transverse Mercator's parameters describe, or zero.
func utmZone(text string) int {
	p := map[string]float64{}
	for _, parts := range wktParameter.FindAllStringSubmatch(text, -1) {
		p[strings.ToLower(parts[1])], _ = strconv.ParseFloat(parts[2], 64) // a bad number matches no zone
	}
	zone := (p["central_meridian"] + 183) / 6
	switch {
	case zone != math.Round(zone) || zone < 1 || zone > 60 || p["scale_factor"] != 0.9996 || p["false_easting"] != 500_000 || p["latitude_of_origin"] != 0:
	case p["false_northing"] == 0:
		return int(zone)
	case p["false_northing"] == 10_000_000:
		return -int(zone)
	}
	return 0
}
