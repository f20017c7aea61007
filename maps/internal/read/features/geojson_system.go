package features

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/maps/internal/advice"
	"github.com/tubeplan/tubeplan/maps/internal/crs"
	"github.com/tubeplan/tubeplan/maps/internal/note"
)

var crsCode = regexp.MustCompile(`(?i)(crs:?\d+h?|wgs ?84|\d+)\D*$`)

// ogcCodes are EPSG's codes for the systems that OGC names otherwise.
var ogcCodes = map[string]string{"crs84": "4326", "crs:84": "4326", "crs84h": "4979", "wgs84": "4326", "wgs 84": "4326",
	"crs83": "4269"}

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
	switch system, _ := crs.FromText("EPSG:" + cmp.Or(ogcCodes[code], code)); {
	case system.Kind == crs.Degrees && system.Approximate:
		g.Notes.Add(note.Warning, "", crs.NearDatum)
	case system.Kind != crs.Degrees:
		if strings.Contains(strings.ToUpper(name), "EPSG") {
			name = "EPSG:" + code
		}
		n.Failf("the coordinates are projected or on another datum (%.80s), not longitude and latitude on WGS84; %s",
			name, advice.Convert(advice.ToGeoJSON, g.Path))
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
