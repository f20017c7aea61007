package geotiff

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/maps/internal/format/raster"
)

// GeoTIFF's keys, and some of their values.
const (
	keyModel, keyRasterType, keyCitation                    = 1024, 1025, 1026
	keyGeographic, keyDatum, keyAngularUnit, keyEllipsoid   = 2048, 2050, 2054, 2056
	keyProjected, keyProjectedCitation, keyProjection       = 3072, 3073, 3074
	keyMethod, keyLinearUnit, keyLinearUnitSize             = 3075, 3076, 3077
	keyVertical, keyVerticalUnit                            = 4096, 4099
	modelProjected, modelGeographic, pixelIsPoint, userCode = 1, 2, 2, 32767
)

// These are by EPSG's codes.
var (
	lengths   = map[int]float64{9001: 1, 9002: raster.Foot, 9003: raster.SurveyFoot, 9036: 1000, 1033: 0.01, 1025: 0.001}
	verticals = map[int]float64{
		5702: raster.SurveyFoot, 6360: raster.SurveyFoot, 8052: raster.SurveyFoot, 5754: 0.3048007491,
		6130: raster.Foot, 6131: raster.Foot, 6132: raster.Foot, 8050: raster.Foot, 8228: raster.Foot,
	}
	depths = []int{
		5336, 5612, 5614, 5706, 5715, 5734, 5739, 5789, 5831, 5861, 5862, 5863, 5864, 5865, 5866, 5867, 5873,
		6357, 6358, 6359, 7976, 8051, 8053, 8358, 8378, 8897, 9287, 9288, 9672,
	}
)

// stretchingMethods are GeoTIFF's numbers for Mercator, equirectangular, Miller,
// Robinson, sinusoidal and cylindrical equal-area projections.
var stretchingMethods = []int{7, 17, 20, 23, 24, 28}

// geoKeys holds a directory of keys by the type of their values.
type geoKeys struct {
	codes   map[int]int
	numbers map[int]float64
	texts   map[int]string
}

func readKeys(d directory) geoKeys {
	k := geoKeys{map[int]int{}, map[int]float64{}, map[int]string{}}
	all, doubles, text := d.integers(tagKeys), d.doubles(tagKeyDoubles), d.text(tagKeyText)
	for at := 4; at+4 <= len(all); at += 4 { // after a header of four
		switch key, tag, count, value := int(all[at]), all[at+1], all[at+2], all[at+3]; {
		case tag == 0:
			k.codes[key] = int(value)
		case tag == tagKeyDoubles && value < uint64(len(doubles)):
			k.numbers[key] = doubles[value]
		case tag == tagKeyText && value < uint64(len(text)):
			k.texts[key] = strings.TrimRight(text[value:][:min(count, uint64(len(text))-value)], "|")
		}
	}
	return k
}

// describe says where a grid lies, and what its numbers mean.
func describe(r *raster.Raster, d directory) error {
	k := readKeys(d)
	scale, tie, m := d.doubles(tagPixelScale), d.doubles(tagTiePoints), d.doubles(tagTransform)
	vertical := k.codes[keyVertical]
	switch {
	case len(scale) >= 2 && len(tie) >= 6:
		r.SetTransform([6]float64{tie[3] - tie[0]*scale[0], scale[0], 0, tie[4] + tie[1]*scale[1], 0, -scale[1]})
		if vertical != 0 && len(scale) > 2 && scale[2] != 0 { // where GDAL keeps these for a system with heights
			r.Scale, r.Offset = scale[2], tie[5]-tie[2]*scale[2]
		}
	case len(m) == 16:
		r.SetTransform([6]float64{m[3], m[0], m[1], m[7], m[4], m[5]})
	}
	if k.codes[keyRasterType] == pixelIsPoint {
		r.Corner = r.Place(r2.Point{X: -0.5, Y: -0.5})
	}
	switch unit := k.codes[keyVerticalUnit]; {
	case slices.Contains(depths, vertical):
		return raster.ErrDepths
	case unit != 0:
		r.Unit = cmp.Or(lengths[unit], raster.UnknownUnit)
	case vertical != 0 && vertical != userCode:
		r.Unit = cmp.Or(verticals[vertical], 1)
	}
	r.System = k.system()
	if _, wkt, ok := strings.Cut(k.texts[keyProjectedCitation], "ESRI PE String = "); ok && k.codes[keyProjected]%userCode == 0 {
		if err := r.SetWKT(wkt); err != nil {
			return err
		}
	}
	return readMetadata(r, d)
}

func (k geoKeys) system() raster.System {
	model, code, projection := k.codes[keyModel], k.codes[keyProjected], k.codes[keyProjection]
	degrees := k.geographic()
	s := raster.System{Kind: raster.Projected, Name: "a grid of the file's own"}
	switch {
	case model == modelGeographic || model == 0 && code == 0 && k.codes[keyGeographic] != 0:
		return degrees
	case code != 0 && code != userCode:
		s = raster.Grid(code)
	case degrees.Kind == raster.Degrees && projection/100-160 <= 1 && projection > 16000 && projection%100 >= 1 && projection%100 <= 60:
		s = raster.Grid(projection - 16000 + 32600) // the zones are 160xx and 161xx, as WGS84's are 326xx and 327xx
		s.Approximate = degrees.Approximate
	case slices.Contains(stretchingMethods, k.codes[keyMethod]):
		s.Kind = raster.Stretched
	case model != modelProjected && k.codes[keyLinearUnit] == 0:
		return raster.System{}
	}
	citation := k.texts[keyCitation]
	switch unit := k.codes[keyLinearUnit]; {
	case unit == userCode && k.numbers[keyLinearUnitSize] >= 1e-3 && k.numbers[keyLinearUnitSize] <= 1e4:
		s.Unit = k.numbers[keyLinearUnitSize]
	case unit != 0:
		s.Unit = cmp.Or(lengths[unit], raster.UnknownUnit)
	default: // GeoTIFF 1.1 leaves the unit to the code, whose name shows a foot
		horizontal, _, _ := strings.Cut(citation, " + ")
		if strings.HasSuffix(horizontal, "(ftUS)") {
			s.Unit = raster.SurveyFoot
		} else if strings.HasSuffix(horizontal, "(ft)") {
			s.Unit = raster.Foot
		}
	}
	if s.Kind == raster.UTM && s.Unit != 0 && s.Unit != 1 {
		s.Kind = raster.Projected
	}
	if citation != "" && citation != "unknown" {
		s.Name = fmt.Sprintf("%s (%s)", citation, s.Name)
	}
	return s
}

func (k geoKeys) geographic() raster.System {
	const datumWGS84, ellipsoidWGS84, ellipsoidGRS80 = 6326, 7030, 7019
	code, datum, ellipsoid := k.codes[keyGeographic], k.codes[keyDatum], k.codes[keyEllipsoid]
	s := raster.System{Kind: raster.OtherDatum, Name: "degrees on a datum of the file's own"}
	switch {
	case !slices.Contains([]int{0, 9102, 9122}, k.codes[keyAngularUnit]): // not degrees
	case code != 0 && code != userCode:
		s = raster.Geographic(code)
	case datum == datumWGS84:
		s = raster.Geographic(4326)
	case datum%userCode == 0 && (ellipsoid == ellipsoidWGS84 || ellipsoid == ellipsoidGRS80):
		s.Kind, s.Approximate = raster.Degrees, true
	}
	return s
}

// readMetadata applies GDAL's own two tags.
func readMetadata(r *raster.Raster, d directory) error {
	var metadata struct {
		Item []struct {
			Role   string `xml:"role,attr"`
			Sample int    `xml:"sample,attr"`
			Value  string `xml:",chardata"`
		}
	}
	if text := d.text(tagMetadata); text != "" {
		if err := xml.Unmarshal([]byte(strings.ToValidUTF8(text, "?")), &metadata); err != nil {
			return fmt.Errorf("GDAL's metadata, which may scale the elevations, is not valid XML: %w", err)
		}
	}
	for _, item := range metadata.Item {
		if item.Sample == 0 {
			if err := r.SetMeaning(item.Role, item.Value); err != nil {
				return err
			}
		}
	}
	return r.SetMeaning("nodata", d.text(tagNoData))
}
