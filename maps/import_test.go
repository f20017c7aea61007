package maps

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"
	"golang.org/x/text/encoding/unicode"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/scenarios"
)

var samples = []string{"block.geojson", "stand.csv", "room.yaml", "field.plan", "field.waypoints"}

func sampleText(tb testing.TB, name string) string {
	tb.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		tb.Fatal(err)
	}
	return string(text)
}

// edited returns a sample with the first of a text replaced.
func edited(tb testing.TB, name, old, with string) string {
	tb.Helper()
	text := sampleText(tb, name)
	if !strings.Contains(text, old) {
		tb.Fatalf("no %q in %s", old, name)
	}
	return strings.Replace(text, old, with, 1)
}

// importTexts is Merge for files in memory, whose names tell nothing of their formats.
func importTexts(opts Options, texts ...string) (*Result, error) {
	var sources []Source
	for _, text := range texts {
		sources = append(sources, Source{Name: "f", Reader: strings.NewReader(text), Files: os.DirFS("testdata")})
	}
	result, err := Merge(sources, opts)
	if err != nil {
		return nil, err
	}
	return result, result.WriteJSON(io.Discard)
}

// imported is a scene as its file reads back.
type imported struct {
	*scenarios.Scene
	Summary *Summary
	JSON    []byte
	t       *testing.T
}

func mustImport(t *testing.T, opts Options, texts ...string) imported {
	t.Helper()
	result, err := importTexts(opts, texts...)
	return readBack(t, result, err)
}

func importFiles(t *testing.T, opts Options, paths ...string) imported {
	t.Helper()
	result, err := importPaths(paths, opts)
	return readBack(t, result, err)
}

func readBack(t *testing.T, result *Result, err error) imported {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	if err := result.WriteJSON(&file); err != nil {
		t.Fatal(err)
	}
	draft, err := scenarios.ParseDraft("scene", file.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	if got, want := describeScene(result.Scene), describeScene(&draft.Scene); got != want {
		t.Errorf("the result's scene is %s, and its file's %s", got, want)
	}
	return imported{&draft.Scene, &result.Summary, file.Bytes(), t}
}

func describeScene(s *scenarios.Scene) string {
	return fmt.Sprint(s.Model, s.Planar, s.Region, s.Body, s.Clearance, s.Start, len(s.Via), s.Goal.Min, s.Goal.Max, len(s.Obstacles))
}

func wantRefusal(t *testing.T, want string, opts Options, texts ...string) {
	t.Helper()
	if _, err := importTexts(opts, texts...); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want one with %q", err, want)
	}
}

func (s imported) wantNote(kind Kind, count int, text string) {
	s.t.Helper()
	all := slices.Clone(s.Summary.Notes)
	for _, f := range s.Summary.Files {
		all = append(all, f.Notes...)
	}
	if !slices.ContainsFunc(all, func(n Note) bool { return n.Kind == kind && n.Count == count && strings.Contains(n.Text, text) }) {
		s.t.Errorf("no note of %d %s with %q in %q", count, kind, text, all)
	}
}

func (s imported) wantShapes(want ...collision.Shape) {
	s.t.Helper()
	var got []collision.Shape
	for _, o := range s.Obstacles {
		got = append(got, o.Shape)
	}
	if !reflect.DeepEqual(got, want) {
		s.t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

// solid reports whether a place lies in an obstacle. It shares no geometry with the importer.
func (s imported) solid(lat, lon, z float64) bool {
	x, y := s.Origin.XY(lat, lon)
	p := r2.Point{X: x, Y: y}
	encircles := func(ring []r2.Point) bool {
		angle := 0.0
		for i := range ring {
			a, b := ring[i].Sub(p), ring[(i+1)%len(ring)].Sub(p)
			angle += math.Atan2(a.Cross(b), a.Dot(b))
		}
		return math.Abs(angle) > math.Pi
	}
	return slices.ContainsFunc(s.Obstacles, func(o collision.Obstacle) bool {
		if c, ok := o.Shape.(collision.Cylinder); ok {
			return c.Z.Contains(z) && p.Sub(c.Center).Norm() <= c.Radius
		}
		prism := o.Shape.(collision.Prism)
		return prism.Z.Contains(z) && encircles(prism.Outline) && !slices.ContainsFunc(prism.Holes, encircles)
	})
}

// wantSolid checks places given as latitude, longitude and z.
func (s imported) wantSolid(want bool, places ...[3]float64) {
	s.t.Helper()
	for _, p := range places {
		if s.solid(p[0], p[1], p[2]) != want {
			s.t.Errorf("solid at %v is not %v", p, want)
		}
	}
}

func xyz(x, y, z float64) r3.Vector { return r3.Vector{X: x, Y: y, Z: z} }

func TestFilesAsPeopleSaveThem(t *testing.T) {
	t.Parallel()
	capitals := strings.NewReplacer(`"type"`, `"Type"`, "height", "HEIGHT", "features", "Features", "geometry", "Geometry",
		"Polygon", "POLYGON", "x_m", "X_M", "environment", "Environment", "center", "Center", "geoFence", "GeoFence", "inclusion", "Inclusion")
	for _, name := range samples {
		text := sampleText(t, name)
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		variants := []string{"\uFEFF" + text, wide, strings.ReplaceAll(text, "\n", "\r\n\r\n"), capitals.Replace(text)}
		if name == "stand.csv" {
			variants = append(variants, "Plot 7;;;;\n;;;;\n"+strings.NewReplacer(",", ";", ".", ",", "\n", "\n;;;;\n").Replace(text))
		}
		want := mustImport(t, Options{}, text).JSON
		for i, variant := range variants {
			if got := mustImport(t, Options{}, variant).JSON; !bytes.Equal(got, want) {
				t.Errorf("%s, variant %d: got\n%s\nwant\n%s", name, i, got, want)
			}
		}
	}
}

func TestCropKeepsWhatCanBeTouched(t *testing.T) {
	t.Parallel()
	const table = "name,xmin,xmax,ymin,ymax\ninside,1,2,1,2\nreaches in,9,900,0,1\nspans it,-900,900,-900,900\nbeside,11,12,0,1\nin reach of the body,75,76,0,1\nfar,200,201,0,1\n"
	s := mustImport(t, Options{Crop: Between(XY(0, 0), XY(10, 10)), Body: &r3.Vector{X: 30, Y: 1, Z: 1}}, table)
	if len(s.Obstacles) != 5 || s.Obstacles[1].Shape.(collision.Box).Max.X != 900 || s.Region.Max != xyz(10, 10, 60) {
		t.Errorf("got %+v", s.Scene)
	}
	s.wantNote(Skipped, 1, "too far from the crop")
}

func TestRegionStaysOnTheMap(t *testing.T) {
	t.Parallel()
	const table = "x,y,radius,height\n0,0,1,5\n100,50,1,20\n"
	s := mustImport(t, Options{Model: "plane8", Start: XYZ(5, 5, 3), Goals: []Place{XYZ(5, 45, 3), Between(XYZ(90, 40, 2), XYZ(95, 45, 4))}, GoalTolerance: 1}, table)
	want := &scenarios.Scene{
		Model: "plane8", Region: collision.Box{Min: xyz(-1, -1, 0), Max: xyz(101, 51, 30)}, Floor: new(0.0), Obstacles: s.Obstacles,
		Start: scenarios.Start{Position: xyz(5, 5, 3), Heading: 1.5708},
		Via:   []scenarios.Goal{{Min: xyz(4, 44, 2), Max: xyz(6, 46, 4)}}, Goal: scenarios.Goal{Min: xyz(90, 40, 2), Max: xyz(95, 45, 4)},
	}
	if !reflect.DeepEqual(s.Scene, want) || !slices.Equal(s.Summary.Missing, []string{"body"}) {
		t.Errorf("got %+v, missing %v", s.Scene, s.Summary.Missing)
	}
	s = mustImport(t, Options{Model: "plane8", Start: XYZ(-50, 5, 3)}, table)
	if s.Region.Min.X > -110 {
		t.Errorf("no room for a 30 m turn in %v", s.Region)
	}
	s.wantNote(Warning, 1, "beyond the maps' obstacles")
	mustImport(t, Options{Crop: Between(XY(0, 0), XY(500, 50))}, table).wantNote(Warning, 1, "crop reaches beyond")
}

func TestMerge(t *testing.T) {
	t.Parallel()
	block, stand, field := sampleText(t, "block.geojson"), sampleText(t, "stand.csv"), sampleText(t, "field.plan")
	wantRefusal(t, "Options.Origin", Options{}, block, stand)
	s := mustImport(t, Options{Origin: &scenarios.Origin{Lat: 47.37, Lon: 8.54}}, block, stand, field)
	s.wantSolid(true, [3]float64{47.37005, 8.5401, 22}, [3]float64{47.371, 8.541, 99}, [3]float64{47.370063, 8.540185, 49})
	if len(s.Obstacles) != 10 {
		t.Errorf("got %d obstacles", len(s.Obstacles))
	}

	// A draft takes the rest later, and comes out as if it had been given at once.
	rest := Options{Model: "quad10", Body: &r3.Vector{X: 1, Y: 1, Z: 1}, Start: LatLonZ(47.3706, 8.5402, 5), Goals: []Place{LatLonZ(47.3701, 8.5412, 5)}}
	draft := string(mustImport(t, Options{}, block).JSON)
	if got, want := mustImport(t, rest, draft).JSON, mustImport(t, rest, block).JSON; !bytes.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	wantRefusal(t, "its origin is", Options{Origin: &scenarios.Origin{Lat: 47, Lon: 8}}, draft)
	if low := mustImport(t, Options{}, draft, strings.Replace(draft, `"floor": 0`, `"floor": 1, "ceiling": 9`, 1)); *low.Floor != 1 || *low.Ceiling != 9 {
		t.Errorf("a second scene's planes were lost: %s", low.JSON)
	}
}

func TestRefusedOptions(t *testing.T) {
	t.Parallel()
	for want, opts := range map[string]Options{
		"Options.Start takes a point":            {Start: Between(XY(0, 0), XY(1, 1))},
		"Options.Crop takes a box":               {Crop: XY(0, 0)},
		"two points of one kind":                 {Goals: []Place{Between(XYZ(0, 0, 0), LatLonZ(1, 1, 1))}},
		"a place that is not set":                {Goals: []Place{{}}},
		"Options.Up is no axis":                  {Up: 7},
		"body: a size cannot be negative":        {Body: &r3.Vector{X: 1, Y: -1, Z: 1}},
		"Options.Start: a number must be finite": {Start: XYZ(math.NaN(), 0, 0)},
		"heading: a number must be finite":       {Start: XYZ(0, 0, 0), Heading: new(math.NaN())},
		"add the height":                         {Model: "quad10", Start: LatLon(47.37, 8.54)},
		"Options.Goals takes two numbers":        {Model: "car5", Goals: []Place{XYZ(1, 2, 3)}},
		"the latitude comes first":               {Start: LatLonZ(8.54, 47.37, 5)},
		"a latitude within ±90":                  {Goals: []Place{LatLonZ(147, 8, 5)}},
		"Options.Crop is inverted":               {Crop: Between(XY(5, 0), XY(1, 9))},
		"Options.Altitude is inverted":           {Altitude: &r1.Interval{Lo: 9, Hi: 1}},
		"start: lies outside the region":         {Crop: Between(XY(0, 0), XY(9, 9)), Start: XYZ(10, 1, 1)},
		"where fences end":                       {Altitude: &r1.Interval{Lo: 0, Hi: 2e5}},
		"upright plane":                          {Model: "pvtol6"},
		`did you mean "quad10"`:                  {Model: "quad1"},
		"Options.HeightUnit takes":               {HeightUnit: -1},
		`did you mean "height"`:                  {HeightProperty: "heigth"},
		"Options.DefaultHeight takes":            {DefaultHeight: -1},
	} {
		wantRefusal(t, want, opts, sampleText(t, "block.geojson"))
	}
	wantRefusal(t, "Options.Origin", Options{Start: LatLonZ(47, 8, 5)}, sampleText(t, "stand.csv"))
	wantRefusal(t, "its points have 2 numbers", Options{Model: "quad10"}, sampleText(t, "room.yaml"))
}

func TestOtherFormatsAreNamed(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		`<?xml version="1.0"?><kml/>`:                            "KML",
		`{"version": 0.6, "elements": []}`:                       "out:xml",
		`{"type": "Topology", "arcs": []}`:                       "TopoJSON",
		`{"spatialReference": {"wkid": 2263}, "features": [{}]}`: "Esri",
		`{"a": 1}`:                      "not a map",
		"Dear reader,\nthis is no map.": "no header",
		`{"type": "FeatureCollection", "features": [{"type": "Fea`: "cut short",
	} {
		wantRefusal(t, want, Options{}, text)
	}
	if _, err := Read("city.SHP", strings.NewReader(""), Options{}); err == nil || !strings.Contains(err.Error(), "shapefile") {
		t.Errorf("got %v", err)
	}
}

func TestLimits(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "vast.geojson")
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(path, 512<<20+1); err != nil {
		t.Fatal(err)
	}
	if _, err := Load(path, Options{}); err == nil || !strings.Contains(err.Error(), "limit of 512 MiB") {
		t.Errorf("got %v", err)
	}
	wantRefusal(t, "limit of 64 levels", Options{}, strings.Repeat(`{"type": "GeometryCollection", "geometries": [`, 40)+strings.Repeat("]}", 40))
	// Each of these edges needs hundreds of points.
	wantRefusal(t, "more than the limit", Options{}, `{"type": "LineString", "coordinates": [`+strings.Repeat("[8, 60], [12, 60], ", 400)+"[8, 61]]}")
}

// fuzzImport checks that nothing panics, and that a file is either refused or
// gives a scene, which WriteJSON has read back.
func fuzzImport(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed, false)
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, text string, crop bool) {
		var opts Options
		if crop {
			opts.Crop = Between(XY(-100, -100), XY(100, 100))
		}
		result, err := importTexts(opts, text)
		switch {
		case err == nil && result.Summary.Files[0].Obstacles != result.Summary.Obstacles:
			t.Fatalf("the counts differ: %+v", result.Summary)
		case err != nil && (strings.HasPrefix(err.Error(), "the scene:") && !strings.Contains(err.Error(), "limit") || strings.Contains(err.Error(), "obstacles[") && strings.HasPrefix(err.Error(), "the scene is")):
			if !strings.Contains(err.Error(), "too large") {
				t.Fatalf("a bad obstacle was made: %v", err)
			}
		}
	})
}

func FuzzGeoJSON(f *testing.F) {
	fuzzImport(f, sampleText(f, "block.geojson"), building(`"other_tags": "\"height\"=>\"7'4\\\"\"", "levels": 3`), `{"type":"MultiPolygon","coordinates":[[[[0,0],[1e-4,1e-4],[1e-4,0],[0,1e-4]],[[0,0,5]]]]}`,
		sampleText(f, "cases/ed318-circle.geojson"), sampleText(f, "cases/turbine.geojson"), sampleText(f, "cases/nan-height.geojson"))
}

func FuzzTable(f *testing.F) {
	fuzzImport(f, sampleText(f, "stand.csv"), "lat;lon;dx;dy;z;dz;yaw\n47,1;8,2;1;2;3;4;5\n", "xmin xmax ymin ymax zmin zmax\n0 1 2 3 4 5\n",
		sampleText(f, "cases/wkt.csv"), sampleText(f, "cases/halfsize.csv"), "wkt;width;floors;size\nLINESTRING Z (500 0 1, 510 0 2);4;9;1\nMULTIPOINT (1 2, 3 4);;;")
}

func FuzzDynobench(f *testing.F) { fuzzImport(f, sampleText(f, "room.yaml")) }

func FuzzPlan(f *testing.F) {
	fuzzImport(f, strings.Join(strings.Fields(sampleText(f, "field.plan")), ""), sampleText(f, "cases/legacy.fence"))
}

func BenchmarkImport(b *testing.B) {
	for _, count := range []int{1000, 10_000, 100_000} {
		var city, stand strings.Builder
		stand.WriteString("x_m,y_m,diameter_cm\n")
		for i := range count {
			lon, lat := 8+float64(i%300)*3e-4, 47+float64(i/300)*2e-4
			fmt.Fprintf(&city, `,{"type": "Feature", "properties": {"building": "yes", "height": "%d m"}, "geometry": {"type": "Polygon", "coordinates": `+
				`[[[%.7[2]f, %.7[3]f], [%.7[4]f, %.7[3]f], [%.7[4]f, %.7[5]f], [%.7[2]f, %.7[5]f], [%.7[2]f, %.7[3]f]]]}}`, 5+i%40, lon, lat, lon+2e-4, lat+1e-4)
			fmt.Fprintf(&stand, "%d.5,%d.25,%d\n", i%300, i/300, 5+i%40)
		}
		for _, c := range [][2]string{{"geojson", `{"type": "FeatureCollection", "features": [` + city.String()[1:] + "]}"}, {"csv", stand.String()}} {
			b.Run(fmt.Sprintf("%s/%d", c[0], count), func(b *testing.B) {
				b.SetBytes(int64(len(c[1])))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := importTexts(Options{}, c[1]); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// importPaths is Merge for files on the disk.
func importPaths(paths []string, opts Options) (*Result, error) {
	var sources []Source
	for _, path := range paths {
		sources = append(sources, Source{Name: path})
	}
	return Merge(sources, opts)
}
