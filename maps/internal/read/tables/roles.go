package tables

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/units"
	"github.com/tubeplan/tubeplan/maps/internal/clues"
	"github.com/tubeplan/tubeplan/maps/internal/note"
)

// role is what a column means. Its value is its name in the options.
type role string

const (
	roleX, roleY, roleZ, roleLat, roleLon                       role = "x", "y", "z", "lat", "lon"
	roleDiameter, roleRadius, roleGirth, roleCrown, roleHeight  role = "diameter", "radius", "girth", "crown", "height"
	roleXMin, roleXMax, roleYMin, roleYMax, roleZMin, roleZMax  role = "xmin", "xmax", "ymin", "ymax", "zmin", "zmax"
	roleSizeX, roleSizeY, roleSizeZ, roleWidth, roleYaw, roleID role = "xsize", "ysize", "zsize", "width", "yaw", "name"
	roleHalfX, roleHalfY, roleHalfZ, roleCrownRadius            role = "xhalf", "yhalf", "zhalf", "crownradius"
	roleBase, roleHub, roleRotor                                role = "base", "hub", "rotor"
	// roleNone passes over a column, and may be given for several.
	roleMaxHeight, roleLevels, roleGeometry, roleNone role = "maxheight", "levels", "geometry", "none"
)

// headings lists each role's spellings, in lower case and without marks, units or fillers.
var headings = map[role][]string{
	roleX: {"x", "easting", "east", "cx", "gx"}, roleY: {"y", "northing", "north", "cy", "gy"}, roleZ: {"z", "cz"},
	roleLat: {"lat", "latitude", "latdec", "ylat"}, roleLon: {"lon", "lng", "long", "longitude", "londec", "xlong"},
	roleDiameter: {"diameter", "diam", "dia", "d", "dbh", "diameterbreastheight", "durchmesser", "stammdurchmesser",
		"bhd", "diametre", "diamètre"},
	roleRadius: {"radius", "r"},
	roleGirth:  {"girth", "circumference", "stammumfang", "circonference", "circonférence"},
	roleCrown: {"crown", "crowndiameter", "diametercrown", "crownwidth", "crownspread", "spread", "canopydiameter",
		"kronendurchmesser"},
	roleHeight: {"height", "h", "ht", "hoehe", "höhe", "baumhoehe", "baumhöhe", "hauteur", "altura"},
	roleXMin:   {"xmin", "minx"}, roleXMax: {"xmax", "maxx"}, roleYMin: {"ymin", "miny"}, roleYMax: {"ymax", "maxy"},
	roleZMin: {"zmin", "minz"}, roleZMax: {"zmax", "maxz"},
	roleSizeX: {"xsize", "sizex", "dx", "sx", "lx", "length"}, roleSizeY: {"ysize", "sizey", "dy", "sy", "ly", "depth"},
	roleSizeZ: {"zsize", "sizez", "dz", "sz", "lz"},
	roleWidth: {"width", "w"},
	roleYaw:   {"yaw", "rotation", "angle", "heading", "theta", "orientation", "bearing"},
	roleID:    {"name", "id", "label", "tag"},
	roleHalfX: halfHeadings("x"), roleHalfY: halfHeadings("y"), roleHalfZ: append(halfHeadings("z"), "halfheight"),
	roleCrownRadius: {"crownradius", "canopyradius", "kronenradius"},
	roleMaxHeight:   {"heightmax", "maxheight", "hmax", "agl", "heightagl", "aglheight", "topheight", "buildingheight"},
	roleLevels:      {"levels", "buildinglevels", "floors", "numfloors", "storeys", "stories"},
	roleGeometry:    {"geometry", "geom", "thegeom", "wkt", "wktgeom", "geomwkt", "geometrywkt", "geoshape", "shape"},
	roleBase:        {"baseheight", "heightbase", "minheight"},
	roleHub:         {"hubheight", "heighthub", "nabenhoehe", "nabenhöhe", "thh"},
	roleRotor:       {"rotordiameter", "rotordurchmesser", "trd"},
	roleNone:        {},
}

func halfHeadings(axis string) []string {
	spellings := []string{"h" + axis}
	for _, half := range []string{"half", "halfsize", "halfextent", "halfextents", "halflength", "halfwidth"} {
		spellings = append(spellings, half+axis, axis+half)
	}
	return spellings
}

var fillers = []string{
	"tree", "stem", "trunk", "total", "box", "obstacle", "pos", "position", "point", "center", "centre", "coord", "coordinate",
	"local", "utm", "gps", "wgs84", "decimal", "deg", "degrees", "dd", "rad", "at", "en",
}

var camelHump = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)

// readHeading parts a heading such as "Tree height (ft)" into "height" and its unit.
func readHeading(title string) (stem string, unit float64) {
	if len(title) > note.MaxNameLength {
		return "", 0
	}
	words := strings.FieldsFunc(strings.ToLower(camelHump.ReplaceAllString(title, "$1 $2")), clues.IsMark)
	if last := len(words) - 1; last > 0 {
		if metres, ok := units.Metres(words[last]); ok {
			words, unit = words[:last], metres
			if last > 1 && words[last-1] == "in" { // "height in m"
				words = words[:last-1]
			}
		}
	}
	return unfilled(strings.Join(slices.DeleteFunc(words, func(w string) bool { return slices.Contains(fillers, w) }),
		"")), unit
}

func isHeading(stem string) bool {
	for _, spellings := range headings {
		if slices.Contains(spellings, stem) {
			return true
		}
	}
	return false
}

// unfilled finds a role's spelling in a heading such as POSX, which has no mark between its words.
func unfilled(stem string) string {
	for _, filler := range fillers {
		for _, rest := range []string{strings.TrimPrefix(stem, filler), strings.TrimSuffix(stem, filler)} {
			if rest != stem && len(filler) > 2 && isHeading(rest) && !isHeading(stem) {
				return rest
			}
		}
	}
	return stem
}
