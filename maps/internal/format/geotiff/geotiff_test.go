package geotiff

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"image"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	"github.com/tubeplan/tubeplan/maps/internal/crs"
	"github.com/tubeplan/tubeplan/maps/internal/format/raster"
)

var long = flag.Bool("long", false, "compare every encoding and coordinate system with GDAL")

// The samples are 21 × 19 cells of sampleAt, which gdal_translate wrote with the options in their names.
func sampleAt(column, row int) float64 {
	if column == 3 && row == 2 {
		return math.NaN()
	}
	return float64(column*column - 7*row - 20)
}

func samples(tb testing.TB) map[string][]byte {
	tb.Helper()
	paths, _ := filepath.Glob("testdata/*.tif")
	if len(paths) == 0 {
		tb.Fatal("there are no samples")
	}
	all := map[string][]byte{}
	for _, path := range paths {
		all[filepath.Base(path)] = load(tb, path)
	}
	return all
}

func load(tb testing.TB, path string) []byte {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func decode(data []byte) (*raster.Raster, error) {
	return Decode(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), nil)
}

func whole(data []byte) (*raster.Raster, []float32, error) {
	r, err := decode(data)
	if err != nil {
		return nil, nil, err
	}
	cells, _, err := r.Elevations(image.Rect(0, 0, r.Columns, r.Rows))
	return r, cells, err
}

func equal(got float32, want float64) bool {
	return math.IsNaN(want) && math.IsNaN(float64(got)) || float64(got) >= want && float64(got)-want < 1e-3
}

func TestSamples(t *testing.T) {
	t.Parallel()
	for name, data := range samples(t) {
		r, err := decode(data)
		if err != nil {
			t.Fatal(name, err)
		}
		if r.System.Kind != crs.UTM || r.System.Zone != 32 || r.Corner.X != 560_000 || r.Corner.Y != 5_180_190 || r.Down.Y != -10 {
			t.Errorf("%s: got %+v", name, r)
		}
		for _, w := range []image.Rectangle{image.Rect(0, 0, 21, 19), image.Rect(2, 1, 18, 17), image.Rect(17, 18, 20, 19)} {
			cells, _, err := r.Elevations(w)
			if err != nil {
				t.Fatal(name, err)
			}
			for i, got := range cells {
				if want := sampleAt(w.Min.X+i%w.Dx(), w.Min.Y+i/w.Dx()); !equal(got, want) {
					t.Fatalf("%s, cell %d of %v: got %v, want %v", name, i, w, got, want)
				}
			}
		}
	}
}

func TestAFileCutShortIsRefused(t *testing.T) {
	t.Parallel()
	for name, data := range samples(t) {
		for _, size := range []int{0, 3, 7, 30, 200, len(data) / 2, len(data) - 5} {
			if _, err := decode(data[:size]); err == nil {
				t.Errorf("%s: %d bytes of %d were read", name, size, len(data))
			}
		}
	}
}

func TestAHeaderThatPromisesTooMuchTakesNoMemory(t *testing.T) {
	data := samples(t)["float32-deflate-predictor3.tif"]
	for at := 10; binary.LittleEndian.Uint16(data[at:]) <= tagRowsPerStrip; at += 12 {
		if tag := binary.LittleEndian.Uint16(data[at:]); tag == tagWidth || tag == tagHeight || tag == tagRowsPerStrip {
			binary.LittleEndian.PutUint16(data[at+8:], 11_000)
		}
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, _, err := whole(data)
	runtime.ReadMemStats(&after)
	if taken := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, errCutShort) || taken > 1<<20 {
		t.Errorf("got %v after %d bytes", err, taken)
	}
}

func gdal(t *testing.T, tool string, args ...string) []byte {
	t.Helper()
	cmd := exec.Command(sharedtest.Tool(t, tool), args...)
	cmd.Env = append(os.Environ(), "GDAL_PAM_ENABLED=NO")
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %v: %v", tool, args, err)
	}
	return out
}

// checkAgainstGDAL compares every cell, and the grid's place, with GDAL's reading.
func checkAgainstGDAL(t *testing.T, path string) *raster.Raster {
	t.Helper()
	r, cells, err := whole(load(t, path))
	if err != nil {
		t.Fatal(err)
	}
	var info struct{ GeoTransform [6]float64 }
	if err := json.Unmarshal(gdal(t, "gdalinfo", "-json", path), &info); err != nil {
		t.Fatal(err)
	}
	for i, got := range []float64{r.Corner.X, r.Across.X, r.Down.X, r.Corner.Y, r.Across.Y, r.Down.Y} {
		if want := info.GeoTransform[i]; !(math.Abs(got-want) <= 1e-13*math.Abs(want)) {
			t.Errorf("number %d of the transform is %v, want %v", i, got, want)
		}
	}
	// The first half is the cells, and the second their mask.
	raw := filepath.Join(t.TempDir(), "cells")
	gdal(t, "gdal_translate", "-of", "ENVI", "-co", "INTERLEAVE=BSQ", "-ot", "Float64", "-unscale", "-b", "1", "-b", "mask", path, raw)
	data := load(t, raw)
	at := func(i int) float64 { return math.Float64frombits(binary.NativeEndian.Uint64(data[8*i:])) }
	for i, got := range cells {
		want := at(i) * cmp.Or(r.Unit, 1)
		if at(len(cells)+i) == 0 {
			want = math.NaN()
		}
		if !equal(got, want) {
			t.Fatalf("cell %d is %v, want %v", i, got, want)
		}
	}
	return r
}

func TestRealFilesAgainstGDAL(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]crs.Kind{"davosdorf": crs.Projected, "srtm": crs.Degrees, "dem": crs.UTM} {
		t.Run(name, func(t *testing.T) {
			if got := checkAgainstGDAL(t, sharedtest.Path(t, "data/terrain/"+name+".tif")).System; got.Kind != want {
				t.Errorf("got %+v", got)
			}
		})
	}
}

func translate(t *testing.T, options string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "out.tif")
	args := strings.Fields(options)
	for i := range args {
		args[i] = strings.ReplaceAll(args[i], "~", " ")
	}
	gdal(t, "gdal_translate", append(args, "testdata/float32-deflate-predictor3.tif", path)...)
	return path
}

func TestEncodingsAgainstGDAL(t *testing.T) {
	t.Parallel()
	all := []string{
		"-of COG -outsize 700 600", "-mo AREA_OR_POINT=Point", "-a_scale 0.5 -a_offset 7", "-a_srs EPSG:2263+6360 -a_scale 0.5 -a_offset 7",
		"-b 1 -b mask -co ALPHA=YES -a_nodata none -ot UInt16 -co INTERLEAVE=BAND -co COMPRESS=LZW",
		"-co SPARSE_OK=YES -srcwin -20 -20 50 50 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16",
	}
	for i, kind := range []string{"Byte", "Int16", "UInt16", "Int32", "UInt32", "Int64", "Float32", "Float64"} {
		for k, compression := range []string{"NONE", "PACKBITS", "LZW", "LZW -co PREDICTOR=2", "DEFLATE -co PREDICTOR=2", "DEFLATE -co PREDICTOR=3", "LZW -co PREDICTOR=3"} {
			if strings.HasSuffix(compression, "3") && !strings.HasPrefix(kind, "Float") {
				continue
			}
			storage := []string{"-co BLOCKYSIZE=7", "-co TILED=YES", "-co ENDIANNESS=BIG", "-co BIGTIFF=YES"}[(i+k)%4]
			all = append(all, fmt.Sprintf("-outsize 300 70 -r bilinear -ot %s -co COMPRESS=%s %s", kind, compression, storage))
		}
	}
	for i, options := range all {
		if *long || i == 0 || i == len(all)-1 { // each runs three programs
			t.Run(options, func(t *testing.T) { checkAgainstGDAL(t, translate(t, options)) })
		}
	}
}

func TestSystemsAsGDALWritesThem(t *testing.T) {
	t.Parallel()
	if !*long {
		t.Skip("needs -long")
	}
	for srs, want := range map[string]crs.System{
		"EPSG:4326": {Kind: crs.Degrees}, "EPSG:4269": {Kind: crs.Degrees, Approximate: true}, "EPSG:4267": {Kind: crs.OtherDatum},
		"EPSG:4326+3855": {Kind: crs.Degrees}, "+proj=longlat~+datum=WGS84": {Kind: crs.Degrees},
		"EPSG:32717": {Kind: crs.UTM, Zone: -17, Unit: 1}, "EPSG:26918+5703": {Kind: crs.UTM, Zone: 18, Unit: 1, Approximate: true},
		"+proj=utm~+zone=33~+south~+ellps=GRS80": {Kind: crs.UTM, Zone: -33, Unit: 1, Approximate: true},
		"EPSG:23032":                             {Kind: crs.Projected, Unit: 1}, "EPSG:2056": {Kind: crs.Projected, Unit: 1},
		"EPSG:2263": {Kind: crs.Projected, Unit: crs.SurveyFoot}, "EPSG:2222+8228": {Kind: crs.Projected, Unit: crs.Foot},
		"EPSG:3857": {Kind: crs.WebMercator, Unit: 1}, "ESRI:102100": {Kind: crs.WebMercator, Unit: 1},
		"+proj=merc~+datum=WGS84": {Kind: crs.Projected, Unit: 1},
	} {
		r, err := decode(load(t, translate(t, "-a_srs "+srs)))
		if err != nil {
			t.Fatal(srs, err)
		}
		if got := r.System; got.Kind != want.Kind || got.Zone != want.Zone || got.Unit != want.Unit || got.Approximate != want.Approximate {
			t.Errorf("%s: got %+v, want %+v", srs, r.System, want)
		}
	}
	if _, err := decode(load(t, translate(t, "-a_srs EPSG:32632+5715"))); !errors.Is(err, raster.ErrDepths) {
		t.Errorf("depths: got %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	for _, data := range samples(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r, err := decode(data)
		if err != nil || r.Check() != nil {
			return
		}
		w := image.Rect(r.Columns-40, r.Rows-40, r.Columns, r.Rows).Intersect(image.Rect(0, 0, r.Columns, r.Rows))
		seen := 0
		if err := r.Scan(w, func(_, _ int, stored []float64) { seen += len(stored) }); err == nil && seen != w.Dx()*w.Dy() {
			t.Fatalf("%d cells of %v were read", seen, w)
		}
	})
}
