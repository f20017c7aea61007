// Package elevations reads rasters of terrain, and settles their systems and units.
package elevations

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/maps/internal/advice"
	"github.com/tubeplan/tubeplan/maps/internal/crs"
	"github.com/tubeplan/tubeplan/maps/internal/format/esri"
	"github.com/tubeplan/tubeplan/maps/internal/format/geotiff"
	"github.com/tubeplan/tubeplan/maps/internal/format/raster"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/option"
	"github.com/tubeplan/tubeplan/maps/internal/source"
)

// IsGeoTIFF matches any TIFF file.
func IsGeoTIFF(s *source.File) bool { return geotiff.Detect(s.Head) }

// IsEsriGrid matches the header of Esri's ASCII grid.
func IsEsriGrid(s *source.File) bool { return esri.Detect(s.Opening) }

// ReadGeoTIFF reads a file's header, with the mask and the system beside it.
func ReadGeoTIFF(l *layer.Layer, src *source.File, opts *option.Set) error {
	var mask *io.SectionReader
	beside, err := src.Beside(src.Ext() + ".msk")
	if err != nil {
		return err
	}
	if beside != nil {
		mask = beside.Bytes()
	}
	r, err := geotiff.Decode(src.Bytes(), mask)
	if err == nil && r.System.Kind == crs.Unstated {
		err = readProjection(r, src, opts)
	}
	if err == nil {
		err = takeRaster(l, r, src, opts)
	}
	l.Format = "GeoTIFF"
	return explainRaster(l.Path, err)
}

// ReadEsriGrid reads a file's header, with the system beside it.
func ReadEsriGrid(l *layer.Layer, src *source.File, opts *option.Set) error {
	r, err := esri.Decode(src.Lines, src.Size)
	if err == nil {
		err = readProjection(r, src, opts)
	}
	if err == nil {
		err = takeRaster(l, r, src, opts)
	}
	l.Format = "Esri ASCII"
	return explainRaster(l.Path, err)
}

// readProjection takes the system from a .prj beside the file, unless the options give it.
func readProjection(r *raster.Raster, src *source.File, opts *option.Set) error {
	if opts.TerrainCRS.Kind != crs.Unstated {
		return nil
	}
	if err := src.ReadBeside(".prj", func(text []byte) error { return r.SetWKT(string(text)) }); err != nil {
		return fmt.Errorf("%w; name the system with {{TerrainCRS}}", err)
	}
	return nil
}

func explainRaster(path string, err error) error {
	remedy := ""
	switch {
	case err == nil:
		return nil
	case errors.Is(err, geotiff.ErrBands):
		remedy = "; if its first band holds elevations, " + advice.Convert(advice.FirstBand, path)
	case errors.Is(err, geotiff.ErrEncoding):
		remedy = "; " + advice.Convert(advice.ToGeoTIFF, path)
	case errors.Is(err, geotiff.ErrMirrored):
		remedy = "; if GDAL shows it the right way up, " + advice.Convert(advice.ToGeoTIFF, path)
	case errors.Is(err, raster.ErrUnplaced):
		remedy = "; if a world file beside it does, " + advice.Convert(advice.ToGeoTIFF, path)
	}
	return fmt.Errorf("%s: %w%s", path, err, remedy)
}

// takeRaster settles a grid's system and units. Its cells are read once the crop is known.
func takeRaster(l *layer.Layer, r *raster.Raster, src *source.File, opts *option.Set) error {
	if err := src.ReadBeside(src.Ext()+".aux.xml", r.SetAuxiliary); err != nil {
		return err
	}
	if err := r.Check(); err != nil {
		return err
	}
	if err := chooseSystem(l, r, opts); err != nil {
		return err
	}
	switch {
	case opts.ElevationUnit > 0:
		r.Unit = opts.ElevationUnit
	case r.Unit == crs.UnknownUnit:
		return errors.New("its numbers are in a unit that is not a known length; " +
			"if they are elevations, give {{ElevationUnit}}")
	case r.Unit == 0 && r.System.Implied && r.System.Unit < 1:
		r.Unit = 1
		l.Notes.Add(note.Warning, "", "its grid is not in metres, and it does not say what its elevations are in: "+
			"taken as metres, the taller reading; if they are feet, give {{ElevationUnit ft}}")
	case r.Unit == 0 && !l.Geographic && r.System.Unit != 1:
		return errors.New("its grid is not in metres, and it does not say what its elevations are in; " +
			"give {{ElevationUnit m or ft}}")
	case r.Unit == 0 && r.System.Heights.Named:
		r.Unit = 1
		l.Notes.Add(note.Warning, "",
			"its vertical system is not known, and its elevations are taken as metres ({{ElevationUnit}})")
	case r.Unit == 0:
		r.Unit = 1
		l.Notes.Add(note.Assumed, "", "elevations are in metres, as the file gives no unit ({{ElevationUnit}})")
	}
	l.Raster, l.OwnHeights = r, true
	return nil
}

// chooseSystem leaves a grid placed on WGS84, or else Projected with a unit, or Unstated in metres.
func chooseSystem(l *layer.Layer, r *raster.Raster, opts *option.Set) error {
	s, convert := r.System, advice.Convert(advice.ToDegrees, l.Path)
	if opts.TerrainCRS.Kind != crs.Unstated {
		s = opts.TerrainCRS
		if own := r.System; s.Kind == crs.Projected && s.Unit == 0 {
			if own.Kind == crs.Degrees || own.Kind == crs.OtherDatum {
				return errors.New("{{TerrainCRS local}} is for a grid of lengths, and this is in degrees")
			}
			s.Unit, s.Implied = cmp.Or(own.Unit, 1), own.Implied
		}
		s.Heights = r.System.Heights
	}
	name := note.Printable(s.Name)
	switch {
	case s.Kind == crs.OtherDatum:
		return fmt.Errorf("its degrees (%s) are not on WGS84; %s", name, convert)
	case s.Kind == crs.Geocentric:
		return errors.New("its coordinates count from the Earth's centre, and so are no grid over the ground")
	case s.Kind == crs.Stretched:
		return fmt.Errorf("its projection (%s) stretches lengths, which would widen every gap; %s", name, convert)
	case s.Kind == crs.Unstated && looksLikeDegrees(r):
		s = crs.FromCode(4326)
		l.Notes.Add(note.Warning, "", "the file names no coordinate system, and its cells are as small as degrees: "+
			"taken as longitude and latitude on WGS84 ({{TerrainCRS}})")
	case s.Kind == crs.Unstated:
		s.Unit = 1
		l.Notes.Add(note.Assumed, "",
			"the file names no coordinate system: x and y are its own coordinates, in metres ({{TerrainCRS}})")
	case s.Kind != crs.Projected:
	case s.Unit == crs.UnknownUnit || s.Unit == 0 && r.Unit > 0 && r.Unit != 1:
		return fmt.Errorf("the unit of its grid (%s) is not known; give {{TerrainCRS local:m or local:ft}}", name)
	default:
		if s.Unit == 0 {
			s.Unit = 1
			l.Notes.Add(note.Warning, "",
				"the unit of its grid is not known, and is taken for the metre ({{TerrainCRS local:UNIT}})")
		}
		if s.Turned {
			l.Notes.Add(note.Warning, "", crs.TurnedAxes)
		}
		if s.Overridden {
			l.Notes.Add(note.Warning, "", crs.OverriddenUnit+" ({{TerrainCRS local:UNIT}})")
		}
		l.Notes.Add(note.Assumed, "",
			fmt.Sprintf("the projected grid %s is used in its own metres: x and y are its eastings and northings", name))
	}
	r.System, l.Geographic = s, s.Kind != crs.Projected && s.Kind != crs.Unstated
	if s.Approximate && l.Geographic {
		l.Notes.Add(note.Warning, "", crs.NearDatum)
	}
	if l.Geographic {
		return checkOnEarth(r)
	}
	return nil
}

// looksLikeDegrees is true of cells under 0.02 wide that lie on the globe, away from its (0, 0).
func looksLikeDegrees(r *raster.Raster) bool {
	far := r.Place(r2.Point{X: float64(r.Columns), Y: float64(r.Rows)})
	extent := r2.RectFromPoints(r.Corner, far)
	return max(r.Across.Norm(), r.Down.Norm()) < 0.02 && max(math.Abs(r.Corner.Y), math.Abs(far.Y)) <= 90.01 &&
		extent.X.Lo >= -180.01 && extent.X.Hi <= 360.01 && !extent.ExpandedByMargin(0.02).ContainsPoint(r2.Point{})
}
