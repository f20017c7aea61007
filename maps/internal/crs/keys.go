package crs

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// The TIFF tags that hold GeoTIFF's keys. LAS gives its records the same numbers.
const (
	TagKeys    = 34735
	TagDoubles = 34736
	TagText    = 34737
)

// GeoTIFF's keys, and some of their values.
const (
	keyModel, keyRasterType, keyCitation                  = 1024, 1025, 1026
	keyGeographic, keyDatum, keyAngularUnit, keyEllipsoid = 2048, 2050, 2054, 2056
	keyProjected, keyProjectedCitation, keyConversion     = 3072, 3073, 3074
	keyMethod, keyLinearUnit, keyLinearUnitSize           = 3075, 3076, 3077
	keyVertical, keyVerticalUnit                          = 4096, 4099

	modelProjected, modelGeographic, modelGeocentric = 1, 2, 3
	pixelIsPoint, userCode                           = 2, 32767
)

// methods names GeoTIFF's projections as well-known text does.
var methods = map[int]string{
	1: "transverse Mercator", 2: "transverse Mercator", 3: "oblique Mercator", 4: "Laborde", 5: "oblique Mercator",
	6: "oblique Mercator", 7: "Mercator", 8: "Lambert conic", 9: "Lambert conic", 10: "azimuthal equal area",
	11: "Albers", 12: "azimuthal equidistant", 14: "stereographic", 15: "polar stereographic", 16: "stereographic",
	17: "equirectangular", 18: "Cassini", 20: "Miller", 22: "polyconic", 23: "Robinson", 24: "sinusoidal",
	25: "Van der Grinten", 26: "New Zealand", 27: "transverse Mercator, south orientated", 28: "cylindrical equal area", 9815: "Hotine",
}

// parameterKeys give each key's meaning. Of two with one meaning, the later key counts.
var parameterKeys = map[int]parameter{
	3078: firstParallel, 3079: secondParallel, 3080: originLongitude, 3081: originLatitude, 3082: falseEasting,
	3083: falseNorthing, 3085: originLatitude, 3086: falseEasting, 3087: falseNorthing, 3089: originLatitude,
	3090: falseEasting, 3091: falseNorthing, 3092: scaleFactor, 3093: scaleFactor,
}

// Keys are GeoTIFF's, by the type of their values.
type Keys struct {
	codes   map[int]int
	numbers map[int]float64
	texts   map[int]string
}

// ReadKeys takes the content of the three tags.
func ReadKeys(directory []uint64, doubles []float64, text string) Keys {
	k := Keys{map[int]int{}, map[int]float64{}, map[int]string{}}
	for at := 4; at+4 <= len(directory); at += 4 { // after a header of four
		switch key, tag, count, value := int(directory[at]), directory[at+1], directory[at+2], directory[at+3]; {
		case tag == 0:
			k.codes[key] = int(value)
		case tag == TagDoubles && value < uint64(len(doubles)):
			k.numbers[key] = doubles[value]
		case tag == TagText && value < uint64(len(text)):
			k.texts[key] = strings.TrimRight(text[value:][:min(count, uint64(len(text))-value)], "|\x00")
		}
	}
	return k
}

// PixelIsPoint reports whether a raster's coordinates are those of its cells' centres.
func (k Keys) PixelIsPoint() bool { return k.codes[keyRasterType] == pixelIsPoint }

// HasVerticalSystem reports whether the keys name one, and not only a unit.
func (k Keys) HasVerticalSystem() bool { return k.codes[keyVertical] != 0 }

// System returns what the keys describe.
func (k Keys) System() (System, error) {
	s := k.horizontal()
	if _, text, ok := strings.Cut(k.texts[keyProjectedCitation], "ESRI PE String = "); ok && !k.isCode(keyProjected) {
		var err error
		if s, err = FromText(text); err != nil {
			return s, err
		}
	}
	s.Heights = cmp.Or(s.Heights, k.heights())
	return s, nil
}

// isCode reports whether a key holds an EPSG code.
func (k Keys) isCode(key int) bool { return k.codes[key] != 0 && k.codes[key] != userCode }

func (k Keys) heights() (h Heights) {
	if k.HasVerticalSystem() {
		h = heightsOfCode(k.codes[keyVertical])
	}
	if unit := k.codes[keyVerticalUnit]; unit != 0 {
		h.Unit = cmp.Or(lengths[unit], UnknownUnit)
	}
	return h
}

func (k Keys) horizontal() System {
	model, unit := k.codes[keyModel], k.unit()
	var s System
	switch {
	case k.isCode(keyProjected): // which says more than the model does, where a writer has set both
		s = FromCode(k.codes[keyProjected])
	case model == modelGeocentric:
		return System{Kind: Geocentric, Name: "geocentric"}
	case model == modelGeographic || model == 0 && k.codes[keyProjected] == 0 && unit == 0 && k.codes[keyGeographic] != 0:
		return k.geographic()
	case model == modelProjected || k.codes[keyProjected]+k.codes[keyConversion]+k.codes[keyMethod] != 0:
		s = k.ownGrid(unit)
	case unit != 0:
		s = Local(unit)
		s.Name = ownGridName
	default:
		return System{}
	}
	if s.Kind == Degrees || s.Kind == OtherDatum || s.Kind == Geocentric {
		return s
	}
	citation := k.texts[keyCitation]
	if unit != 0 {
		s.setUnit(unit)
	} else if s.Unit == 0 {
		s.Unit = unitInName(citation)
	}
	if citation != "" && citation != "unknown" {
		s.Name = fmt.Sprintf("%s (%s)", citation, s.Name)
	}
	return s
}

// unit returns the linear one, or zero.
func (k Keys) unit() float64 {
	switch code := k.codes[keyLinearUnit]; code {
	case 0:
		return 0
	case userCode:
		return plausibleUnit(k.numbers[keyLinearUnitSize])
	default:
		return cmp.Or(lengths[code], UnknownUnit)
	}
}

// unitInName returns the foot that ends EPSG's name for a grid, or zero.
func unitInName(name string) float64 {
	switch horizontal, _, _ := strings.Cut(name, " + "); {
	case strings.HasSuffix(horizontal, "(ftUS)"):
		return SurveyFoot
	case strings.HasSuffix(horizontal, "(ft)"):
		return Foot
	}
	return 0
}

const ownGridName = "a grid of the file's own"

// ownGrid returns a grid that has no code, but has a conversion's, or a method and its parameters.
func (k Keys) ownGrid(unit float64) System {
	// The zones of UTM are 160xx and 161xx, as WGS84's grids are 326xx and 327xx. Those of the US states come before them.
	const firstState, lastState, north, south = 10101, 15399, 16000, 16100
	s := System{Kind: Projected, Name: ownGridName}
	conversion, degrees := k.codes[keyConversion], k.geographic()
	zone := conversion % 100
	isUTM := (conversion-zone == north || conversion-zone == south) && 1 <= zone && zone <= 60
	switch {
	case isUTM && degrees.Kind == Degrees:
		s = FromCode(conversion - north + 32600)
		s.Approximate, s.Implied = degrees.Approximate, false
	case isUTM, firstState <= conversion && conversion <= lastState:
		s.projection.family = regional
	default:
		method := methods[k.codes[keyMethod]]
		s.Turned = isTurned(plain(method))
		if s.projection = k.parameters(unit).projection(method); s.projection.family == worldwide {
			s.Kind = Stretched
		}
	}
	return s
}

func (k Keys) parameters(unit float64) parameters {
	p := parameters{}
	for _, key := range slices.Sorted(maps.Keys(k.numbers)) {
		name, ok := parameterKeys[key]
		if !ok {
			continue
		}
		if p[name] = k.numbers[key]; unit > 0 && (name == falseEasting || name == falseNorthing) {
			p[name] *= unit
		}
	}
	return p
}

func (k Keys) geographic() System {
	const datumWGS84, ellipsoidWGS84, ellipsoidGRS80 = 6326, 7030, 7019
	ellipsoid := k.codes[keyEllipsoid]
	s := System{Kind: OtherDatum, Name: "degrees on a datum of the file's own"}
	switch {
	case !slices.Contains([]int{0, 9102, 9122}, k.codes[keyAngularUnit]): // not degrees
	case k.isCode(keyGeographic):
		s = geographic(k.codes[keyGeographic])
	case k.codes[keyDatum] == datumWGS84:
		s = geographic(4326)
	case !k.isCode(keyDatum) && (ellipsoid == ellipsoidWGS84 || ellipsoid == ellipsoidGRS80):
		s.Kind, s.Approximate = Degrees, true
	}
	return s
}
