package maps

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/maps/internal/crs"
	"github.com/tubeplan/tubeplan/maps/internal/format/esri"
	"github.com/tubeplan/tubeplan/maps/internal/format/geotiff"
	"github.com/tubeplan/tubeplan/maps/internal/format/raster"
	"github.com/tubeplan/tubeplan/maps/internal/units"
)

func isGeoTIFF(s *source) bool { return geotiff.Detect(s.head) }

func isEsriGrid(s *source) bool { return esri.Detect(s.opening) }

func (l *layer) readGeoTIFF(src *source, opts *Options) error {
	var mask *io.SectionReader
	beside, err := src.beside(src.ext() + ".msk")
	if err != nil {
		return err
	}
	if beside != nil {
		mask = beside.bytes()
	}
	r, err := geotiff.Decode(src.bytes(), mask)
	if err == nil && r.System.Kind == crs.Unstated {
		err = readProjection(r, src, opts)
	}
	if err == nil {
		err = l.takeRaster(r, src, opts)
	}
	l.format = "GeoTIFF"
	return explainRaster(l.path, err)
}

func (l *layer) readEsriGrid(src *source, opts *Options) error {
	r, err := esri.Decode(src.lines, src.size)
	if err == nil {
		err = readProjection(r, src, opts)
	}
	if err == nil {
		err = l.takeRaster(r, src, opts)
	}
	l.format = "Esri ASCII"
	return explainRaster(l.path, err)
}

// readProjection takes the system from a .prj beside the file, unless the options give it.
func readProjection(r *raster.Raster, src *source, opts *Options) error {
	if opts.TerrainCRS != "" {
		return nil
	}
	if err := readBeside(src, ".prj", func(text []byte) error { return r.SetWKT(string(text)) }); err != nil {
		return fmt.Errorf("%w; name the system with --terrain-crs", err)
	}
	return nil
}

// readBeside passes on the text of a file beside a source, if there is one.
func readBeside(src *source, ending string, use func([]byte) error) error {
	beside, err := src.beside(ending)
	if beside == nil {
		return err
	}
	text, err := beside.text()
	if err != nil {
		return err
	}
	if err := use(text); err != nil {
		return fmt.Errorf("%s: %w", beside.path, err)
	}
	return nil
}

func explainRaster(path string, err error) error {
	advice := ""
	switch {
	case err == nil:
		return nil
	case errors.Is(err, geotiff.ErrBands):
		advice = "; if its first band holds elevations, " + advise(firstBand, path)
	case errors.Is(err, geotiff.ErrEncoding):
		advice = "; " + advise(toGeoTIFF, path)
	case errors.Is(err, geotiff.ErrMirrored):
		advice = "; if GDAL shows it the right way up, " + advise(toGeoTIFF, path)
	case errors.Is(err, raster.ErrUnplaced):
		advice = "; if a world file beside it does, " + advise(toGeoTIFF, path)
	}
	return fmt.Errorf("%s: %w%s", path, err, advice)
}

// takeRaster settles a grid's system and units. Its cells are read once the crop is known.
func (l *layer) takeRaster(r *raster.Raster, src *source, opts *Options) error {
	if err := readBeside(src, src.ext()+".aux.xml", r.SetAuxiliary); err != nil {
		return err
	}
	if err := r.Check(); err != nil {
		return err
	}
	if err := l.chooseSystem(r, opts); err != nil {
		return err
	}
	switch unit, given := units.Metres(opts.ElevationUnit); {
	case given:
		r.Unit = unit
	case r.Unit == crs.UnknownUnit:
		return errors.New("its numbers are in a unit that is not a known length; if they are elevations, give --elevation-unit")
	case r.Unit == 0 && r.System.Implied && r.System.Unit < 1:
		r.Unit = 1
		l.notes.add(Warning, "", "its grid is not in metres, and it does not say what its elevations are in: "+
			"taken as metres, the taller reading; if they are feet, give --elevation-unit ft")
	case r.Unit == 0 && !l.geographic && r.System.Unit != 1:
		return errors.New("its grid is not in metres, and it does not say what its elevations are in; give --elevation-unit m or ft")
	case r.Unit == 0 && r.System.Heights.Named:
		r.Unit = 1
		l.notes.add(Warning, "", "its vertical system is not known, and its elevations are taken as metres (--elevation-unit)")
	case r.Unit == 0:
		r.Unit = 1
		l.notes.add(Assumed, "", "elevations are in metres, as the file gives no unit (--elevation-unit)")
	}
	l.raster, l.ownHeights = r, true
	return nil
}

// parseCRS reads --terrain-crs. The unit of a local grid is zero unless it is given.
func parseCRS(text string) (crs.System, error) {
	kind, rest, _ := strings.Cut(lower(text), ":")
	unit, isUnit := units.Metres(rest)
	switch code, err := strconv.Atoi(rest); {
	case kind == "local" && (isUnit || rest == ""):
		return crs.Local(unit), nil
	case kind == "epsg" && err == nil && slices.Contains([]crs.Kind{crs.Degrees, crs.UTM, crs.WebMercator}, crs.FromCode(code).Kind):
		return crs.FromCode(code), nil
	}
	return crs.System{}, fmt.Errorf("--terrain-crs takes EPSG:CODE for degrees, UTM or Web Mercator on WGS84, or else local or local:UNIT for the grid's own coordinates, not %q", text)
}

// chooseSystem leaves a grid placed on WGS84, or else Projected with a unit, or Unstated in metres.
func (l *layer) chooseSystem(r *raster.Raster, opts *Options) error {
	s, convert := r.System, advise(toDegrees, l.path)
	if opts.TerrainCRS != "" {
		s, _ = parseCRS(opts.TerrainCRS) // the options have been checked
		if own := r.System; s.Kind == crs.Projected && s.Unit == 0 {
			if own.Kind == crs.Degrees || own.Kind == crs.OtherDatum {
				return errors.New("--terrain-crs local is for a grid of lengths, and this is in degrees")
			}
			s.Unit, s.Implied = cmp.Or(own.Unit, 1), own.Implied
		}
		s.Heights = r.System.Heights
	}
	name := printable(s.Name)
	switch {
	case s.Kind == crs.OtherDatum:
		return fmt.Errorf("its degrees (%s) are not on WGS84; %s", name, convert)
	case s.Kind == crs.Geocentric:
		return errors.New("its coordinates count from the Earth's centre, and so are no grid over the ground")
	case s.Kind == crs.Stretched:
		return fmt.Errorf("its projection (%s) stretches lengths, which would widen every gap; %s", name, convert)
	case s.Kind == crs.Unstated && looksLikeDegrees(r):
		s = crs.FromCode(4326)
		l.notes.add(Warning, "", "the file names no coordinate system, and its cells are as small as degrees: taken as longitude and latitude on WGS84 (--terrain-crs)")
	case s.Kind == crs.Unstated:
		s.Unit = 1
		l.notes.add(Assumed, "", "the file names no coordinate system: x and y are its own coordinates, in metres (--terrain-crs)")
	case s.Kind != crs.Projected:
	case s.Unit == crs.UnknownUnit || s.Unit == 0 && r.Unit > 0 && r.Unit != 1:
		return fmt.Errorf("the unit of its grid (%s) is not known; give --terrain-crs local:m or local:ft", name)
	default:
		if s.Unit == 0 {
			s.Unit = 1
			l.notes.add(Warning, "", "the unit of its grid is not known, and is taken for the metre (--terrain-crs local:UNIT)")
		}
		if s.Overridden {
			l.notes.add(Warning, "", crs.OverriddenUnit+" (--terrain-crs local:UNIT)")
		}
		l.notes.add(Assumed, "", fmt.Sprintf("the projected grid %s is used in its own metres: x and y are its eastings and northings", name))
	}
	r.System, l.geographic = s, s.Kind != crs.Projected && s.Kind != crs.Unstated
	if s.Approximate && l.geographic {
		l.notes.add(Warning, "", crs.NearDatum)
	}
	if l.geographic {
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
