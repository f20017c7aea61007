package maps

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/scenarios"
)

const plot = `{"type": "Polygon", "coordinates": [[[8, 47], [8.001, 47], [8.001, 47.001], [8, 47.001], [8, 47]]]}`

func featureOf(properties, geometry string) string {
	return fmt.Sprintf(`{"type": "Feature", "properties": {%s}, "geometry": %s}`, properties, geometry)
}

func building(properties string) string { return featureOf(properties, plot) }

func collection(features ...string) string {
	return `{"type": "FeatureCollection", "features": [` + strings.Join(features, ",\n") + "]}"
}

func (s imported) top(i int) float64 {
	_, z := geom.Bounds(s.Obstacles[i].Shape)
	return z.Hi
}

func TestBlock(t *testing.T) {
	t.Parallel()
	s := mustImport(t, Options{}, sampleText(t, "block.geojson"))
	s.wantSolid(true, [3]float64{47.37005, 8.5401, 22.5}, [3]float64{47.3702, 8.541002, 2}, [3]float64{47.370401, 8.5412, 0}, [3]float64{47.37083, 8.5408, 18})
	s.wantSolid(false, [3]float64{47.37005, 8.5401, 22.6}, [3]float64{47.3702, 8.5403, 1}, [3]float64{47.3703, 8.5411, 1}, [3]float64{47.37084, 8.5408, 1})
	if name := s.Obstacles[0].Name; name != "Bäckerhof (way/1)" {
		t.Errorf("the name is %q", name)
	}
}

func TestHeights(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		properties string
		opts       Options
		want       float64
		kind       Kind
		note       string
	}{
		{properties: `"height": "574'"`, want: 174.9552},
		{properties: `"height": "7'4\""`, want: 2.2352},
		{properties: `"height": "40 ft"`, want: 12.192},
		{properties: `"height": "12 m"`, want: 12},
		{properties: `"height": "4m"`, want: 4},
		{properties: `"height": "0,8"`, want: 0.8},
		{properties: `"height": 12, "building:levels": "4"`, want: 12},
		{properties: `"tags": {"HEIGHT": 12}, "roof": {"height": 3}`, want: 12},
		{properties: `"other_tags": "\"a\"=>\"b\",\"height\"=>\"7'4\\\"\""`, want: 2.2352},
		{properties: `"tags": "{ \"height\": 12 }"`, want: 12},
		{properties: `"Height_ft": 100`, want: 30.48},
		{properties: `"height": 100`, opts: Options{HeightUnit: Foot}, want: 30.48},
		{properties: `"a": {"Z": "100"}, "height": 1`, opts: Options{HeightProperty: "a.z", HeightUnit: Foot}, want: 30.48},
		{`"height": "10", "building:levels": "63"`, Options{}, 256, Warning, "the taller reading"},
		{`"height": 10, "Height": 30`, Options{}, 30, Assumed, "several readings"},
		{`"Building_Levels": "2;3", "roof:levels": 2`, Options{}, 20, Assumed, "from levels"},
		{`"etagen": 2.5, "roof:height": 7`, Options{LevelsProperty: "etagen", LevelHeight: 3}, 16, Assumed, "from levels"},
		{`"height": 3, "min_height": 20`, Options{}, 23, Repaired, "min_height"},
		{`"min_height": 200`, Options{}, 250, Assumed, "solid down to the ground"},
		{``, Options{}, 50, Assumed, "no height: 50 m"},
		{`"height": null`, Options{DefaultHeight: 17}, 17, Assumed, "no height: 17 m"},
		{`"height": 0`, Options{}, 50, Warning, "not a positive length"},
		{`"height": -1`, Options{}, 50, Warning, "not a positive length"},
		{`"height": "NaN"`, Options{}, 50, Warning, "not a positive length"},
		{properties: `"AGL": 310`, want: 310},
		{`"building:levels": "G+12"`, Options{}, 56, Assumed, "from levels"},
		{`"building:levels": "5 floors"`, Options{}, 24, Assumed, "from levels"},
		{`"building:levels": 2, "building:min_level": 30`, Options{}, 132, Repaired, "min_level"},
		{`"height": 8, "building:min_level": 30`, Options{}, 124, Warning, "the taller reading"},
		{`"height": 10, "roof:height": 60`, Options{}, 70, Repaired, "roof:height"},
		{`"roof:levels": 10`, Options{DefaultHeight: 7}, 47, Assumed, "no height"},
		{`"height": "120 m AGL"`, Options{}, 120, Warning, "not a positive length"},
		{`"height": "30 storeys"`, Options{}, 124, Warning, "not a positive length"},
		{`"height": 20, "base_height": 100`, Options{}, 120, Repaired, "min_height"},
		{`"height": 10, "heightroof": 400`, Options{}, 10, Warning, `"heightroof" may be the height`},
		{`"RelHMax": 150, "rel_z": 2, "height_source": "survey of 2019", "top_photo": "2019-05-01"`, Options{}, 150, Warning, `"relhmax" may be the height`},
		{`"Z_Max": 212`, Options{}, 212, Warning, `"z_max" may be the height`},
		{`"anzahl_geschosse": 40`, Options{}, 164, Warning, "may be the number of levels"},
		{`"maxHeight": 212`, Options{}, 212, Warning, "may be the height"},
		{`"upperLimit": {"value": 95, "unit": 6}`, Options{}, geom.Sky, Warning, "solid at every height"},
		{`"layer": {"upper": 400, "upperReference": "AGL", "uom": "ft"}`, Options{}, 121.92, Assumed, "airspace"},
		{`"layer": {"upper": 95, "upperReference": "STD", "uom": "FL"}`, Options{}, geom.Sky, Warning, "solid at every height"},
		{`"layer": {"upper": 500, "upperReference": "WGS84"}`, Options{}, 610, Assumed, "sea level"},
		{`"layer": {"lower": 0}`, Options{}, geom.Sky, Warning, "solid at every height"},
		{`"highway": NaN, "@id": "way/1", "name": "a: NaN \\", "height": -Infinity`, Options{}, 50, Assumed, "no height"},
		{`"building": "church", "building:levels": 1`, Options{}, 150, Assumed, "church"},
		{`"HEIGHTROOF": 1408.4, "landuse": "05"`, Options{}, 1408.4, Warning, `"heightroof" may be the height`},
	} {
		t.Run(c.properties, func(t *testing.T) {
			s := mustImport(t, c.opts, building(c.properties))
			if got := s.top(0); got != c.want {
				t.Errorf("got %v m, want %v", got, c.want)
			}
			if c.note != "" {
				s.wantNote(c.kind, 1, c.note)
			} else if notes := s.Summary.Files[0].Notes; len(notes) > 0 {
				t.Errorf("got notes %q", notes)
			}
		})
	}
}

func TestSizesOfPoints(t *testing.T) {
	t.Parallel()
	const point = `{"type": "Point", "coordinates": [8, 47]}`
	for text, want := range map[string][2]float64{
		featureOf(`"radius": 2, "radius_units": "km"`, point):                                        {2000, 50},
		featureOf(`"radius": "0.5 NM"`, point):                                                       {926, 50},
		featureOf(`"bufferDistance": 300`, point):                                                    {300, 50},
		featureOf(`"area_in_meters": 4900`, point):                                                   {70, 50},
		featureOf(`"stammdurchmesser": 60, "marker-size": "large"`, point):                           {5, 50},
		featureOf(`"t_hh": 80, "t_rd": 100`, point):                                                  {50, 130},
		featureOf(`"height": 100, "rotor:diameter": 90`, point):                                      {45, 145},
		featureOf(`"height:hub": 100`, point):                                                        {100, 200},
		featureOf(`"generator:source": "wind"`, point):                                               {100, 300},
		`{"type": "Feature", "height": 80, "geometry": ` + point[:len(point)-1] + `, "radius": 30}}`: {30, 80},
	} {
		if c := mustImport(t, Options{}, text).Obstacles[0].Shape.(collision.Cylinder); [2]float64{c.Radius, c.Z.Hi} != want {
			t.Errorf("%s: got %+v", text, c)
		}
	}
	mustImport(t, Options{}, featureOf(`"size": 80`, point)).wantNote(Warning, 1, "Options.RadiusProperty")
	mustImport(t, Options{RadiusProperty: "koko"}, featureOf(`"koko": 80`, point)).wantShapes(stem(0, 0, 80, 50))
	wantRefusal(t, "Options.DefaultRadius", Options{}, featureOf(`"radius": "3 blocks"`, point))
	mustImport(t, Options{}, featureOf(`"geometry": "POLYGON((8 47, 8.001 47, 8.001 47.001, 8 47))"`, point)).wantSolid(true, [3]float64{47.0005, 8.0009, 1})
	mustImport(t, Options{}, building(`"height:hub": 135, "rotor:diameter": 400`)).wantSolid(true, [3]float64{47.002, 8.0005, 300})
}

func TestUnknownHeightIsTheTallestOfItsKind(t *testing.T) {
	t.Parallel()
	s := mustImport(t, Options{}, collection(building(""), building(`"height": 300`), building(`"barrier": "wall"`), building("")))
	if s.top(0) != 300 || s.top(2) != 10 {
		t.Errorf("got %v and %v m", s.top(0), s.top(2))
	}
	s.wantNote(Assumed, 2, "no height: 300 m")
}

func TestFormsOfGeoJSON(t *testing.T) {
	t.Parallel()
	rings := `[[[8, 47], [8, 47.001], [8, 47.001], [8.001, 47.001], [8.001, 47]]]` // clockwise, open, and with a repeat
	for _, text := range []string{
		plot, building(""), "[" + building("") + "]", building("") + "\n" + building(""), "\x1e" + building(""),
		`{"features": [{"properties": [], "geometry": ` + plot + `}], "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::4326"}}}`,
		featureOf("", `{"type": "MultiPolygon", "coordinates": [[], `+rings+`]}`),
		featureOf("", `{"type": "GeometryCollection", "geometries": [`+plot+`]}`),
		featureOf("", `{"type": "Polygon", "coordinates": [[[8, 47, 2], ["8.001", "47", null], [8.001, 47.001, 2, 0], [8, 47.001]]]}`),
		featureOf("", `{"type": "Polygon", "coordinates": [`+rings[1:len(rings)-1]+`, `+rings[1:]+`}`),
		featureOf("", `{"type": "Polygon", "coordinates": [[[8, 47], [8.001, 47.001], [8.001, 47], [8, 47.001], [8, 47]]]}`),
		featureOf(`"building": "yes"`, `{"type": "MultiLineString", "coordinates": `+rings+`}`),
		building(`"landuse": "residential", "place": "Altona"`),
	} {
		s := mustImport(t, Options{}, text)
		s.wantSolid(true, [3]float64{47.0001, 8.0005, 49}, [3]float64{47.0005, 8.0001, 0})
		s.wantSolid(false, [3]float64{47.0011, 8.0005, 1})
	}
}

func TestWhatIsSkippedIsCounted(t *testing.T) {
	t.Parallel()
	const line = `{"type": "LineString", "coordinates": [[8, 47], [8.001, 47]]}`
	text := collection(building(`"building": "yes", "landuse": "retail", "@id": "way/1"`),
		building(`"landuse": "grass", "@id": "way/2"`), featureOf(`"highway": "primary", "maxheight": 4, "@id": "way/3"`, line),
		featureOf(`"highway": "primary", "bridge": "yes"`, line), building(`"natural": "water"`), featureOf("", "null"))
	s := mustImport(t, Options{}, text)
	s.wantNote(Skipped, 2, "on the ground by its tags")
	s.wantNote(Skipped, 1, "water")
	s.wantNote(Skipped, 1, "no geometry")
	if car := mustImport(t, Options{Model: "car5"}, text); len(s.Obstacles) != 2 || len(car.Obstacles) != 3 {
		t.Errorf("got %d obstacles in the air and %d on the ground", len(s.Obstacles), len(car.Obstacles))
	}
	for _, mark := range []string{`"properties": {"exceededTransferLimit": true}`, `"numberMatched": 7`} {
		mustImport(t, Options{}, "{"+mark+", "+text[1:]).wantNote(Warning, 1, "only some of its features")
	}
}

func TestRefusedGeoJSON(t *testing.T) {
	t.Parallel()
	with := func(crs string) string {
		return strings.TrimSuffix(collection(building("")), "}") + `, "crs": ` + crs + "}"
	}
	point := func(position string) string { return `{"type": "Point", "coordinates": ` + position + "}" }
	for text, want := range map[string]string{
		with(`{"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::25832"}}`): "(EPSG:25832)",
		with(`{"type": "EPSG", "properties": {"code": 3857}}`):                          "(EPSG:3857)",
		with(`"EPSG:4267"`):          "(EPSG:4267)",
		point("[565000.5, 5934000]"): "projected coordinates",
		point("[37, -122]"):          "longitude first",
		point("[8]"):                 "expected a position",
		point("[NaN, 1]"):            "must be finite",
		point(`["NaN", 1]`):          "must be finite",
		collection():                 "no features",
		collection(plot, `{"type": "Circle", "coordinates": [8, 47]}`): `f:2:10: features[1].type: "Circle" is no type`,
		`{"type": "Feature", "geom": {}}`:                              `"geometry" is missing`,
		`{"type": "Polygon", "coordinates": [[8, 47], [9, 47]]}`:       "expected a list",
		`{"type": "LineString", "coordinates": [[0, 0], [20, 30]]}`:    "in metres and not degrees",
		collection(plot, plot, point("[0, 0]")):                        "feature 3: it reaches 5",
	} {
		wantRefusal(t, want, Options{}, text)
	}
	crop := Options{Crop: Between(LatLon(47, 8), LatLon(47.001, 8.001))}
	mustImport(t, crop, collection(plot, point("[0, 0]"), point("[-172, -47]"))).wantNote(Skipped, 2, "too far from the crop")
	wantRefusal(t, "it reaches", crop, `{"type": "Polygon", "coordinates": [[[0, 40], [20, 40], [10, 55]]]}`)
}

// The corners are from GeographicLib's CartConvert.
func TestPositions(t *testing.T) {
	t.Parallel()
	s := mustImport(t, Options{Origin: &scenarios.Origin{Lat: -16.8, Lon: 179.99}}, `{"type": "Polygon", "coordinates": [[[-179.97, -16.78], [179.99, -16.8], [179.99, -16.78]]]}`)
	outline := s.Obstacles[0].Shape.(collision.Prism).Outline
	if p := outline[0]; math.Hypot(p.X-4264.37122, p.Y-2212.90953) > 1e-3 {
		t.Errorf("got %v", p)
	}
	// The north edge follows its parallel, 11 cm off the straight line. 1e-7° is 1.1 cm.
	s.wantSolid(true, [3]float64{-16.78 - 1e-7, -179.99, 1})
	s.wantSolid(false, [3]float64{-16.78 + 1e-7, -179.99, 1})
}
