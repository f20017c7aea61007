package maps

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
)

// slope returns an Esri grid of 20 × 20 cells that rises by 2 m a column from 400 m.
// The third cell of its third row has no data.
func slope(west, south, cell float64) string {
	text := fmt.Sprintf("ncols 20\nnrows 20\nxllcorner %v\nyllcorner %v\ncellsize %v\nNODATA_value -1\n", west, south, cell)
	for i := range 400 {
		if i == 42 {
			text += "-1 "
		} else {
			text += fmt.Sprint(400+2*(i%20), " ")
		}
	}
	return text
}

// hill lies under the samples near Zurich. Column i starts at 8.537° + i × 0.0005°.
var hill = slope(8.537, 47.366, 0.0005)

func (s imported) field() *collision.HeightField {
	s.t.Helper()
	for _, o := range s.Obstacles {
		if field, ok := o.Shape.(*collision.HeightField); ok {
			return field
		}
	}
	s.t.Fatal("the scene has no terrain")
	return nil
}

// onTerrain returns the heights of the first obstacle after the terrain.
func (s imported) onTerrain() r1.Interval {
	_, z := geom.Bounds(s.Obstacles[1].Shape)
	return z
}

func TestTerrainInItsOwnMetres(t *testing.T) {
	t.Parallel()
	s := mustImport(t, Options{Start: XYZ(1105, 2100, 500), Above: &r1.Interval{Lo: 50, Hi: 120}}, slope(1000, 2000, 10), "x,y,r,h\n1105,2055,1,30\n1190,2190,1,30\n")
	s.wantNote(Assumed, 1, "its own coordinates")
	s.wantNote(Assumed, 1, "1 cell with no data")
	if s.Floor != nil || s.Origin != nil || s.Start.Position.Z != 500 || s.field().Grid().Band.High != 120 {
		t.Errorf("got %+v", s.Scene)
	}
	// The tree's cell is at 420 m, and the ground between centres is 0.2 m off that at its sides.
	if z := s.onTerrain(); !z.ContainsInterval(r1.Interval{Lo: 419.8, Hi: 450.2}) || z.Length() > 30.41 {
		t.Errorf("the tree reaches over %v", z)
	}
	for p, want := range map[r2.Point]float64{{X: 1105, Y: 2100}: 421, {X: 1025, Y: 2175}: math.NaN(), {X: 999, Y: 2100}: math.NaN()} {
		if got := s.field().HeightAt(p); got != want && !math.IsNaN(want) || math.IsNaN(got) != math.IsNaN(want) {
			t.Errorf("the ground at %v is %v, want %v", p, got, want)
		}
	}
	if want := (collision.Box{Min: xyz(1000, 2000, 400), Max: xyz(1200, 2200, 558)}); mustImport(t, Options{}, slope(1000, 2000, 10)).Region != want {
		t.Errorf("the region is not %v", want)
	}
}

func TestPlacesInDegreesCountFromTheGround(t *testing.T) {
	t.Parallel()
	s := mustImport(t, Options{Start: LatLonZ(47.37, 8.5402, 20), Goals: []Place{Between(LatLonZ(47.371, 8.5452, 10), LatLonZ(47.3712, 8.5453, 30))}}, hill, sampleText(t, "block.geojson"))
	s.wantNote(Warning, 1, "as small as degrees")
	s.wantNote(Warning, 1, "the other maps cover a part")
	if s.Start.Position.Z != 412+20 || s.Goal.Min.Z != 432+10 || s.Goal.Max.Z != 432+30 {
		t.Errorf("got %+v and %+v", s.Start, s.Goal)
	}
	// The first building is 22.5 m tall, from 8.5400° to 8.5406°: on 411 m between two cells, and on a cell of 414 m.
	if z := s.onTerrain(); math.Abs(z.Lo-410) > 1.01 || z.Hi != 414+22.5 {
		t.Errorf("the building reaches over %v", z)
	}
}

// Home is on a cell of 408 m. The altitudes are 15 m above home, 30 m above terrain of 420 m, and 448 m above the sea.
func TestMissionsStandOnTheTerrain(t *testing.T) {
	t.Parallel()
	opts, ground := Options{TerrainCRS: EPSG(4326)}, slope(8.5371, 47.366, 0.0005)
	for _, name := range []string{"field.plan", "field.waypoints"} {
		s := mustImport(t, opts, ground, sampleText(t, name))
		if s.Start.Position.Z != 423 || s.Via[0].Min.Z != 450 || s.Goal.Min.Z != 448 || s.Summary.Warnings() != nil {
			t.Errorf("%s: got %+v, %q", name, s.Scene, s.Summary.Warnings())
		}
		if s = mustImport(t, opts, ground, edited(t, name, "408", "300")); s.Start.Position.Z != 423 {
			t.Errorf("%s: got %+v", name, s.Start)
		}
		s.wantNote(Warning, 1, "the file puts home at 300.0 m")
	}
	s := mustImport(t, opts, ground, edited(t, "field.plan", `"circles"`, `"parameters": [{"name": "FENCE_ALT_MAX", "value": 60}], "circles"`))
	if *s.Ceiling != 468 || s.onTerrain() != geom.EveryHeight {
		t.Errorf("got a ceiling of %v m, and a fence over %v", *s.Ceiling, s.onTerrain())
	}
}

func TestHeightsThatMayBeElevations(t *testing.T) {
	t.Parallel()
	zone := func(reference string) string {
		return `{"type": "Point", "coordinates": [8.5402, 47.37], "extent": {"radius": 1}, "layer": {"upper": 500, "upperReference": "` + reference + `"}}`
	}
	s := mustImport(t, Options{}, hill, collection(zone("AMSL"), zone("AGL")))
	if s.top(1) != 500 || s.top(2) != 912 {
		t.Errorf("got %v and %v m", s.top(1), s.top(2))
	}
	s = mustImport(t, Options{}, slope(0, 0, 10), "xmin,xmax,ymin,ymax,zmin,zmax\n105,105,50,60,430,440")
	if z := s.onTerrain(); z != (r1.Interval{Lo: 430, Hi: 860}) {
		t.Errorf("got %v", z)
	}
}

func TestASceneKeepsItsTerrain(t *testing.T) {
	t.Parallel()
	first := mustImport(t, Options{Above: &r1.Interval{Lo: 10, Hi: 20}}, hill)
	s := mustImport(t, Options{Above: &r1.Interval{Lo: 50, Hi: 120}, Start: LatLonZ(47.37, 8.5402, 80)}, string(first.JSON), sampleText(t, "block.geojson"))
	if band := s.field().Grid().Band; band.Low != 50 || band.Base == nil || math.Abs(s.Start.Position.Z-493) > 1.1 || s.top(1) < 414+22.5 || s.Floor != nil {
		t.Errorf("got %+v, and a top of %v m", s.Start, s.top(1))
	}
	if again := mustImport(t, Options{}, string(first.JSON)); !reflect.DeepEqual(again.JSON, first.JSON) {
		t.Error("importing a scene changed it")
	}
}

func TestACropOfTerrain(t *testing.T) {
	t.Parallel()
	s := mustImport(t, Options{Crop: Between(XY(1500, 1500), XY(2500, 1600))}, slope(0, 0, 100), "x,y,r,h\n1550,1550,1,9\n100,100,1,9\n2400,1550,1,9")
	s.wantNote(Warning, 1, "stops at its edge")
	s.wantNote(Warning, 1, "off the terrain")
	s.wantNote(Skipped, 1, "too far from the crop")
	if s.Region.Max.X != 2000 || s.Summary.Files[0].Read >= 100 || len(s.Obstacles) != 2 {
		t.Errorf("got %+v", s.Summary)
	}
}

func TestPlacesThatTheGroundRulesOutAreNamed(t *testing.T) {
	t.Parallel()
	for want, start := range map[string]Place{
		"under the ground": XYZ(105, 50, 80), "inside the terrain's solid": XYZ(105, 50, 420.5),
		"outside the band": XYZ(105, 50, 600), "edge of the terrain's data": XYZ(25, 175, 500),
	} {
		mustImport(t, Options{Start: start, Above: &r1.Interval{Lo: 50, Hi: 120}}, slope(0, 0, 10)).wantNote(Warning, 1, want)
	}
}

func TestRefusedTerrain(t *testing.T) {
	t.Parallel()
	local, block := slope(560_000, 5_180_000, 10), sampleText(t, "block.geojson")
	for _, c := range []struct {
		want  string
		opts  Options
		texts []string
	}{
		{"Options.Above needs terrain", Options{Above: &r1.Interval{Lo: 1, Hi: 2}}, []string{block}},
		{"Options.Above takes a low height", Options{Above: &r1.Interval{Lo: 9, Hi: 2}}, []string{hill}},
		{"not for a planar scene", Options{Model: "car5"}, []string{hill}},
		{"give Options.Above", Options{Altitude: &r1.Interval{Lo: 50, Hi: 120}}, []string{hill}},
		{"lies off the terrain", Options{Start: XYZ(0, 0, 500)}, []string{local}},
		{"has no data", Options{Start: LatLonZ(47.37475, 8.53825, 9)}, []string{hill}},
		{"the crop misses", Options{Crop: Between(XY(0, 0), XY(9, 9))}, []string{local}},
		{"name its system with Options.TerrainCRS", Options{}, []string{local, block}},
		{"name its system with Options.TerrainCRS", Options{Start: LatLonZ(47, 8, 9)}, []string{local}},
		{"Options.TerrainCRS (local)", Options{TerrainCRS: EPSG(32632)}, []string{local, "x,y\n560100,5180100"}},
		{"all of it lies off the terrain", Options{}, []string{local, "x,y\n1,2"}},
		{"does not suit its coordinate system", Options{TerrainCRS: EPSG(4326)}, []string{local}},
		{"Options.TerrainCRS takes", Options{TerrainCRS: EPSG(21781)}, []string{local}},
		{"Options.ElevationUnit", Options{TerrainCRS: LocalGrid(Foot)}, []string{local}},
		{"the limit is 250 km", Options{TerrainCRS: EPSG(4326)}, []string{slope(0, 0, 0.5)}},
		{"would bury them", Options{}, []string{hill, string(mustImport(t, Options{}, block).JSON)}},
		{"no ground is known", Options{}, []string{"ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 9\n-9999 -32768"}},
	} {
		wantRefusal(t, c.want, c.opts, c.texts...)
	}
}

func TestGroundThatIsAllZeroMayBeAFill(t *testing.T) {
	t.Parallel()
	mustImport(t, Options{}, "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 9\n0 0").wantNote(Warning, 1, "a fill that hides the ground")
}

func TestTerrainInFeet(t *testing.T) {
	t.Parallel()
	s := mustImport(t, Options{TerrainCRS: LocalGrid(Foot), ElevationUnit: Foot}, slope(1000, 0, 10))
	if s.Region.Min.X != 304.8 || math.Abs(s.field().HeightAt(r2.Point{X: 1105 * 0.3048, Y: 9})-421*0.3048) > 1e-4 {
		t.Errorf("got %+v", s.Region)
	}
}

func FuzzTerrain(f *testing.F) {
	const cells = "NODATA_value -1\n1 2 3 4 5 6 7 8 9 -1 11 12"
	fuzzImport(f, "ncols 4\nnrows 3\nxllcorner -20\nyllcorner 5\ncellsize 10\n"+cells, "ncols 4\nnrows 3\nxllcenter 179.999\nyllcenter 47\ndx 0.001\ndy 0.002\n"+cells,
		sampleText(f, "../internal/format/geotiff/testdata/float32-deflate-predictor3.tif"), sampleText(f, "../internal/format/geotiff/testdata/uint16-scaled-alpha.tif"))
}

func BenchmarkTerrain(b *testing.B) {
	for _, side := range []int{316, 1000, 3162} {
		var cells strings.Builder
		for i := range side * side {
			fmt.Fprint(&cells, 1000+i%side/7+i/side%50, " ")
		}
		text := fmt.Sprintf("ncols %[1]d\nnrows %[1]d\nxllcorner 560000\nyllcorner 5180000\ncellsize 2\n%s", side, cells.String())
		for name, system := range map[string]System{"local": LocalGrid(0), "UTM": EPSG(32632)} {
			b.Run(fmt.Sprintf("%s/%d", name, side*side), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if _, err := importTexts(Options{TerrainCRS: system}, text); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
