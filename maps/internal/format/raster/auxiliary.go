package raster

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/units"
	"github.com/tubeplan/tubeplan/maps/internal/crs"
)

// SetAuxiliary applies the .aux.xml in which GDAL keeps what a file's own format
// has no room for. As in GDAL, it overrides the file.
func (r *Raster) SetAuxiliary(text []byte) error {
	var aux struct {
		SRS, GeoTransform string
		Bands             []struct {
			Band                                 int `xml:"band,attr"`
			NoDataValue, Scale, Offset, UnitType string
		} `xml:"PAMRasterBand"`
	}
	if err := xml.Unmarshal(text, &aux); err != nil {
		return fmt.Errorf("not valid XML: %w", err)
	}
	if aux.SRS != "" {
		if err := r.SetWKT(aux.SRS); err != nil {
			return err
		}
	}
	if aux.GeoTransform != "" {
		var t [6]float64
		if _, err := fmt.Sscan(strings.ReplaceAll(aux.GeoTransform, ",", " "), &t[0], &t[1], &t[2], &t[3], &t[4],
			&t[5]); err != nil {
			return fmt.Errorf("GeoTransform is not six numbers: %w", err)
		}
		r.SetTransform(t)
	}
	for _, b := range aux.Bands {
		if b.Band != 1 {
			continue
		}
		for _, item := range [][2]string{{"nodata", b.NoDataValue}, {"scale", b.Scale}, {"offset", b.Offset},
			{"unittype", b.UnitType}} {
			if err := r.SetMeaning(item[0], item[1]); err != nil {
				return err
			}
		}
	}
	return nil
}

// SetMeaning applies one of GDAL's facts about a band: "nodata", "scale",
// "offset" or "unittype". Any other, and an empty value, changes nothing.
func (r *Raster) SetMeaning(role, value string) error {
	value = strings.TrimSpace(value)
	x, err := strconv.ParseFloat(value, 64)
	switch {
	case value == "":
	case role == "unittype":
		r.Unit = unitNamed(value)
	case role != "nodata" && role != "scale" && role != "offset":
	case role == "nodata" && (strings.Contains(strings.ToLower(value), "nan") || strings.Contains(value, "#")): // as C libraries print NaN
		r.Masked = true
	case err != nil:
		return fmt.Errorf("the %s, %.40q, is not a number", role, value)
	case role == "nodata":
		r.NoData = append(r.NoData, x)
	case role == "scale":
		r.Scale = x
	default:
		r.Offset = x
	}
	return nil
}

func unitNamed(name string) float64 {
	if slices.Contains([]string{"us survey foot", "ftus", "us-ft", "foot_us"}, strings.ToLower(name)) {
		return crs.SurveyFoot
	}
	if metres, ok := units.Metres(name); ok && metres <= 1 { // as a band's unit, "nm" is no nautical mile
		return metres
	}
	return crs.UnknownUnit
}
