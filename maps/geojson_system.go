package maps

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/document"
)

var (
	crsCode = regexp.MustCompile(`(?i)(crs:?\d+h?|wgs ?84|\d+)\D*$`)
	wgs84   = []string{"4326", "4979", "crs84", "crs:84", "crs84h", "wgs84", "wgs 84"}
	// nearWGS84 are degrees on datums that follow a continent, within about 2 m
	// of WGS84: NAD83, ETRS89, RGF93, GDA, NZGD2000, JGD, SIRGAS and CGCS2000.
	nearWGS84 = []string{"crs83", "4269", "4617", "6318", "4258", "4937", "4171", "4283", "7844", "4167", "4612", "6668", "4674", "4490"}
)

const nearDatum = "the datum is not WGS84 but is taken for it, which may move the map by about 2 m"

// checkCRS refuses, by name, a coordinate system that is not degrees on WGS84.
func (g *geoJSON) checkCRS(n document.Node) {
	if !n.Present() {
		return
	}
	name := crsName(n)
	code := ""
	if parts := crsCode.FindStringSubmatch(name); parts != nil {
		code = strings.ToLower(parts[1])
	}
	switch {
	case slices.Contains(wgs84, code):
	case slices.Contains(nearWGS84, code):
		g.notes.add(Warning, "", nearDatum)
	default:
		if strings.Contains(strings.ToUpper(name), "EPSG") {
			name = "EPSG:" + code
		}
		n.Failf("the coordinates are projected or on another datum (%.80s), not longitude and latitude on WGS84; %s", name, advise(toGeoJSON, g.path))
	}
}

func crsName(n document.Node) string {
	if n.IsScalar() {
		return n.Text()
	}
	f := n.Pick("properties").Required("properties").Pick("name", "code", "href")
	if code := f.Optional("code"); code.Present() {
		return "EPSG:" + code.Text()
	}
	return f.Optional("name").Text() + f.Optional("href").Text()
}
