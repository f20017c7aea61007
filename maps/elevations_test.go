package maps

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	"github.com/tubeplan/tubeplan/maps/internal/advice"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
)

// At places all over a scene, the terrain's solid is above the cell that GDAL finds
// there, and the base of its band below. A start in degrees counts from that very cell.
func TestPlacementAgainstGDAL(t *testing.T) {
	for _, c := range []struct {
		file, convert string
		// excess is the most, in metres, that the solid may be above the cells on average.
		excess float64
	}{
		{"dem.tif", "", 6},
		{"davosdorf.tif", "", 3},
		{"srtm.tif", "", 20},
		{"west_bijou_gully.asc", "", 1},
		{"dem.tif", "gdal_translate -of AAIGrid FILE in.asc", 6},
		{"srtm.tif", "gdal_translate -of AAIGrid FILE in.asc", 20},
		{"dem.tif", "gdalwarp -t_srs EPSG:3857 FILE in.tif", 6},
		{"dem.tif", "gdalwarp -t_srs EPSG:32718 -dstalpha -dstnodata None FILE in.tif", 6},
		{"davosdorf.tif", "gdalwarp -t_srs EPSG:25832 FILE in.tif", 4},
	} {
		if !*long && (c.file != "dem.tif" || c.convert != "") {
			continue
		}
		t.Run(c.file+" "+c.convert, func(t *testing.T) {
			path := sharedtest.Path(t, "data/terrain/"+c.file)
			if inScratch(t); c.convert != "" {
				shell(t, strings.Replace(c.convert, "FILE", advice.ShellWord(path), 1))
				path = c.convert[strings.LastIndexByte(c.convert, ' ')+1:]
			}
			s := importFiles(t, Options{Above: &r1.Interval{Lo: 0, Hi: 9}}, path)
			grid := s.field().Grid()
			grid.Heights, grid.Band = grid.Band.Base, nil
			base, err := collision.NewHeightField(grid)
			if err != nil {
				t.Fatal(err)
			}
			rng, system := rand.New(rand.NewPCG(5, 6)), "-geoloc"
			var points []r2.Point
			var list strings.Builder
			for len(points) < 2000 {
				size := s.Region.Max.Sub(s.Region.Min)
				p := geom.Flat(s.Region.Min).Add(r2.Point{X: rng.Float64() * size.X, Y: rng.Float64() * size.Y})
				if math.IsNaN(s.field().HeightAt(p)) {
					continue
				}
				points = append(points, p)
				if s.Origin != nil {
					p.Y, p.X = s.Origin.LatLon(p.X, p.Y)
					system = "-wgs84"
				}
				fmt.Fprintf(&list, "%.10f %.10f\n", p.X, p.Y)
			}
			if err := os.WriteFile("places", []byte(list.String()), 0o600); err != nil {
				t.Fatal(err)
			}
			cells := strings.Fields(shell(t, "gdallocationinfo -valonly -b 1 "+system+" "+advice.ShellWord(path)+" <places"))
			if len(cells) != len(points) {
				t.Fatalf("GDAL finds ground at %d places of %d", len(cells), len(points))
			}
			excess, cell := 0.0, 0.0
			for i, p := range points {
				const printed = 1e-3 // GDAL rounds a text's cells to single precision
				cell, _ = strconv.ParseFloat(cells[i], 64)
				if top := s.field().HeightAt(p); !(base.HeightAt(p) <= cell+printed && cell <= top+printed) {
					t.Fatalf("at %v the cell is %v m, the solid %v and the base %v", p, cell, top, base.HeightAt(p))
				}
				excess += (s.field().HeightAt(p) - cell) / float64(len(points))
			}
			if t.Logf("the solid is %.2f m above the cells on average", excess); excess > c.excess {
				t.Errorf("that is more than %v m", c.excess)
			}
			if last := points[len(points)-1]; s.Origin != nil {
				lat, lon := s.Origin.LatLon(last.X, last.Y)
				if z := importFiles(t, Options{Start: LatLonZ(lat, lon, 80)}, path).Start.Position.Z; math.Abs(z-cell-80) > 1e-3 {
					t.Errorf("a start 80 m above %v m is at %v", cell, z)
				}
			}
		})
	}
}

func TestAdviceOnTerrainWorks(t *testing.T) {
	const placed = "gdal_translate -a_srs EPSG:4326 -ot Int16 "
	for _, c := range []struct{ name, paths, make string }{
		{"ZSTD", "in.tif", placed + "-co COMPRESS=ZSTD hill.asc in.tif"},
		{"12 bits", "in.tif", "gdal_translate -a_srs EPSG:4326 -ot UInt16 -a_nodata 0 -co NBITS=12 hill.asc in.tif"},
		{"several bands", "in.tif", placed + "-b 1 -b 1 -b 1 hill.asc in.tif"},
		{"does not say where", "in.tif", placed + "-co PROFILE=BASELINE -co TFW=YES --config GDAL_PAM_ENABLED NO hill.asc in.tif"},
		{"are not on WGS84", "in.tif", "gdalwarp -s_srs EPSG:4326 -t_srs EPSG:4230 hill.asc in.tif"},
		{"stretches lengths", "in.tif", "gdalwarp -s_srs EPSG:4326 -t_srs EPSG:4087 hill.asc in.tif"},
		{"no latitudes", "in.tif", "gdalwarp -s_srs EPSG:4326 -t_srs EPSG:3395 hill.asc in.tif"},
		{"in its own metres", "in.tif", "gdalwarp -s_srs EPSG:4326 -t_srs EPSG:2056 hill.asc in.tif"},
		{"one terrain", "west.tif east.tif", placed + "-srcwin 0 0 8 20 hill.asc west.tif && " + placed + "-srcwin 8 0 12 20 hill.asc east.tif"},
		{"netCDF", "in.nc", placed + "hill.asc in.nc"},
		{"Erdas", "in.img", placed + "hill.asc in.img"},
		{"Surfer", "in.grd", placed + "-of GSAG hill.asc in.grd"},
		{"virtual raster", "in.vrt", placed + "hill.asc in.vrt"},
		{"raw raster", "in.bil", placed + "hill.asc in.bil"},
		{"SRTM", "N47E008.hgt", "gdalwarp -s_srs EPSG:4326 -te 7.9995833333 46.9995833333 9.0004166667 48.0004166667 -ts 1201 1201 -ot Int16 -dstnodata -32768 hill.asc a.tif && gdal_translate a.tif N47E008.hgt"},
		{"DTED", "in.dt1", "gdalwarp -s_srs EPSG:4326 -te 7.9995833333 46.9995833333 9.0004166667 48.0004166667 -ts 1201 1201 -ot Int16 -dstnodata -32767 hill.asc a.tif && gdal_translate -of DTED a.tif in.dt1"},
	} {
		if !*long && c.name != "ZSTD" {
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			inScratch(t, "hill.asc", hill)
			shell(t, c.make)
			s := followAdvice(t, Options{Start: LatLonZ(47.37, 8.5422, 20), Crop: Between(LatLon(47.368, 8.54), LatLon(47.372, 8.544))}, c.name, strings.Fields(c.paths)...)
			if z := s.Start.Position.Z; z < 440 || z > 444 { // a warp takes the highest of the cells that it merges
				t.Errorf("a start 20 m above a cell of 420 m is at %v", z)
			}
		})
	}
}

// A Mercator is judged where it lies, and at 47° north it is half as large again as the ground.
func TestAMercatorsTerrainIsRefusedInItsOwnMetres(t *testing.T) {
	if !*long {
		t.Skip("needs -long")
	}
	inScratch(t, "hill.asc", hill)
	shell(t, "gdalwarp -s_srs EPSG:4326 -t_srs EPSG:3395 hill.asc in.tif")
	if _, err := Load("in.tif", Options{}); err == nil || !strings.Contains(err.Error(), "stretches lengths") {
		t.Error(err)
	}
}

// GDAL keeps these beside a file where it is told to keep them out of it.
func TestNoDataBesideTheFile(t *testing.T) {
	if !*long {
		t.Skip("needs -long")
	}
	for _, options := range []string{"-co PROFILE=GeoTIFF", "-co PROFILE=BASELINE", "-mask mask -a_nodata none --config GDAL_TIFF_INTERNAL_MASK NO"} {
		inScratch(t, "hill.asc", hill)
		shell(t, "gdal_translate -a_srs EPSG:4326 "+options+" hill.asc in.TIF")
		importFiles(t, Options{}, "in.TIF").wantNote(Assumed, 1, "1 cell with no data")
	}
}
