package maps

import (
	"flag"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
)

var long = flag.Bool("long", false, "run all the advice of the refusals, and every comparison with other tools")

func TestForeignFormatsAreKnownByTheirContent(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"ASTM-E57\x01\x00": "E57", "#ROSBAG V2.0\n": "ROS bag", "\x89MCAP0\r\n": "ROS bag", "Kaydara FBX Binary  \x00": "FBX",
		"ISO-10303-21;\nHEADER;": "STEP", "PK\x03\x04\x14\x00": "archive", "\x1f\x8b\x08\x00": "compressed", "\x89PNG\r\n\x1a\n": "image",
		"\xff\xd8\xff\xe0\x00\x10JFIF": "image", "\uFEFF<?xml version='1.0'?>\n<!-- a -->\n<COLLADA>": "COLLADA", "<sdf version='1.6'>": "simulator",
		"<!DOCTYPE html>": "web page", "<gpx>": "XML", "version https://git-lfs.github.com/spec/v1\n": "Git LFS",
		"#saved by APM Planner 1.3\n47 8\n47 8.1\n": "Mission Planner", "  0\nSECTION\n  2\n": "AutoCAD",
	} {
		wantRefusal(t, want, Options{}, text)
	}
	// These start a little like one of them.
	for _, heading := range []string{"P1,x,y", "OFFSET,x,y", "DSM,x,y"} {
		mustImport(t, Options{}, heading+"\n,1,2")
	}
}

// shell runs a command in the test's folder.
func shell(t *testing.T, command string) string {
	t.Helper()
	for part := range strings.SplitSeq(command, " && ") {
		sharedtest.Tool(t, strings.Fields(part)[0])
	}
	cmd := exec.Command(sharedtest.Tool(t, "sh"), "-c", command)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, stderr.String())
	}
	return string(out)
}

// inScratch moves a test to an empty folder, and writes files there from pairs of a name and a text.
func inScratch(t *testing.T, files ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for i := 0; i < len(files); i += 2 {
		if err := os.WriteFile(files[i], []byte(files[i+1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

// followAdvice runs the command that ends the refusal of some files, and imports what that writes.
func followAdvice(t *testing.T, opts Options, name string, paths ...string) imported {
	t.Helper()
	_, err := importPaths(paths, opts)
	if err == nil || !strings.Contains(err.Error(), name) {
		t.Fatalf("got %v, want a refusal that names %s", err, name)
	}
	_, command, ok := strings.Cut(err.Error(), "convert it with: ")
	if !ok {
		t.Fatalf("no command in %v", err)
	}
	shell(t, strings.Replace(command, "EPSG:CODE", "EPSG:32632", 1))
	return importFiles(t, opts, regexp.MustCompile(`map\.geojson|map\.osm|terrain\.tif`).FindString(command))
}

func TestAdviceOnFeaturesWorks(t *testing.T) {
	const ring = "[[[8, 47], [8.001, 47], [8.001, 47.001], [8, 47.001], [8, 47]]]"
	layers := func(path string) string {
		return "ogr2ogr -nln trees both.gpkg tree.json && ogr2ogr -update -nln houses both.gpkg house.json && ogr2ogr " + path + " both.gpkg"
	}
	yard := sampleText(t, "yard.osm")
	for _, c := range []struct{ name, path, make string }{
		{"shapefile", "the town's.shp", `ogr2ogr -t_srs EPSG:32632 "the town's.shp" house.json`},
		{"GeoPackage", "in.gpkg", layers("in.gpkg")},
		{"KML", "in.kml", layers("in.kml")},
		{"KMZ", "in.kmz", layers("-f LIBKML in.kmz")},
		{"GML", "in.gml", layers("in.gml")},
		{"FlatGeobuf", "in.fgb", "ogr2ogr in.fgb house.json"},
		{"EPSG:32632", "in.json", "ogr2ogr -f GeoJSON -t_srs EPSG:32632 in.json house.json"},
		{"names no system", "in.json", "ogr2ogr -f GeoJSON -t_srs EPSG:32632 utm.json house.json && grep -v crs utm.json >in.json"},
		{"Esri's JSON", "esri.json", "true"},
		{"TopoJSON", "topo.json", "true"},
		{"GeoJSON or binary", "cells.csv", "true"},
		{"binary format", "in.pbf", "osmium cat yard.osm -o in.pbf"},
	} {
		if !*long && c.name != "shapefile" {
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			inScratch(t, "house.json", collection(building(`"height": 70`)), "yard.osm", strings.Replace(yard, `v="4"`, `v="17"`, 1),
				"tree.json", collection(featureOf(`"height": 9`, `{"type": "Point", "coordinates": [8.002, 47]}`)),
				"esri.json", `{"geometryType": "esriGeometryPolygon", "spatialReference": {"wkid": 4326}, "fields": [{"name": "height", "type": "esriFieldTypeDouble"}],
					"features": [{"attributes": {"height": 70}, "geometry": {"rings": `+ring+`}}]}`,
				"topo.json", `{"type": "Topology", "arcs": `+ring+`, "objects": {"a": {"type": "GeometryCollection", "geometries": [{"type": "Polygon", "arcs": [[0]], "properties": {"height": 70}}]}}}`,
				"cells.csv", "height,Geo Shape\n70,\""+strings.ReplaceAll(plot, `"`, `""`)+"\"\n")
			shell(t, c.make)
			s := followAdvice(t, Options{}, c.name, c.path)
			if s.wantSolid(true, [3]float64{47.0009, 8.0009, 69}); strings.Contains(c.make, "tree.json") {
				s.wantSolid(true, [3]float64{47, 8.002, 8})
			}
		})
	}
}
