package geotiff

import (
	"encoding/xml"
	"errors"
	"fmt"
	"strings"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/maps/internal/crs"
	"github.com/tubeplan/tubeplan/maps/internal/format/raster"
)

// ErrMirrored is the cause for a file whose rows have two readings.
var ErrMirrored = errors.New("its pixel scale is negative in y, so by the standard its first row is the southernmost, " +
	"and by GDAL the northernmost")

// describe says where a grid lies, and what its numbers mean.
func describe(r *raster.Raster, d directory) error {
	keys := crs.ReadKeys(d.integers(crs.TagKeys), d.doubles(crs.TagDoubles), d.text(crs.TagText))
	scale, tie, m := d.doubles(tagPixelScale), d.doubles(tagTiePoints), d.doubles(tagTransform)
	switch {
	case len(scale) >= 2 && len(tie) >= 6:
		if scale[1] < 0 {
			return ErrMirrored
		}
		r.SetTransform([6]float64{tie[3] - tie[0]*scale[0], scale[0], 0, tie[4] + tie[1]*scale[1], 0, -scale[1]})
		if keys.HasVerticalSystem() && len(scale) > 2 && scale[2] != 0 { // where GDAL keeps these for a system with heights
			r.Scale, r.Offset = scale[2], tie[5]-tie[2]*scale[2]
		}
	case len(m) == 16:
		r.SetTransform([6]float64{m[3], m[0], m[1], m[7], m[4], m[5]})
	}
	if keys.PixelIsPoint() {
		r.Corner = r.Place(r2.Point{X: -0.5, Y: -0.5})
	}
	system, err := keys.System()
	if err != nil {
		return err
	}
	if err := r.SetSystem(system); err != nil {
		return err
	}
	return readMetadata(r, d)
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
