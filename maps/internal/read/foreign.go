package read

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/tubeplan/tubeplan/maps/internal/advice"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/option"
	"github.com/tubeplan/tubeplan/maps/internal/source"
)

// foreignFormat is one that people try, and that is not read.
type foreignFormat struct {
	name string
	// mark is a pattern for the start of the file, and endings are for a format that has no mark.
	mark, endings string
	// The advice is a command, or else words.
	command, words string
}

const (
	exportMesh  = "export it as glTF, OBJ or STL"
	exportCloud = "export its points as LAS, PLY or PCD"
	xmlRoot     = `(?s)^(?:<[?!].*?>\s*)*<(?:\w+:)?`
)

// foreignFormats are tried in order.
var foreignFormats = []foreignFormat{
	{name: "a shapefile", mark: `^\x00\x00\x27\x0a`, endings: ".shp", command: advice.ToGeoJSON},
	{name: "a part of a shapefile", endings: ".dbf .shx .prj .cpg", words: "give the .shp beside it"},
	{name: "a GeoPackage", mark: `(?s)^SQLite format 3.*gpkg_`, endings: ".gpkg", command: advice.LayersToGeoJSON},
	{name: "FlatGeobuf", mark: `^fgb\x03`, endings: ".fgb", command: advice.ToGeoJSON},
	{name: "KML", mark: xmlRoot + `kml\b`, command: advice.LayersToGeoJSON},
	{name: "KMZ", endings: ".kmz", command: advice.LayersToGeoJSON},
	{name: "GML", mark: xmlRoot + `FeatureCollection\b`, command: advice.LayersToGeoJSON},
	{name: "OpenStreetMap's binary format", mark: `(?s)^.{4,8}OSMHeader`, endings: ".pbf", command: advice.ToOSM},
	{name: "GeoParquet", mark: `^PAR1`, words: "export it as GeoJSON"},
	{name: "CityGML", mark: xmlRoot + `CityModel\b`, words: exportMesh},

	{name: "an SRTM tile", endings: ".hgt", command: advice.ToGeoTIFF},
	{name: "DTED", mark: `^UHL1`, command: advice.ToGeoTIFF},
	{name: "netCDF or HDF5", mark: `^(CDF[\x01\x02]|.HDF\r\n)`, command: advice.ToGeoTIFF},
	{name: "an Erdas Imagine raster", mark: `^EHFA_HEADER_TAG`, command: advice.ToGeoTIFF},
	{name: "a Surfer grid", mark: `^DS(AA|BB|RB)`, command: advice.ToGeoTIFF},
	{name: "a virtual raster of GDAL", mark: xmlRoot + `VRTDataset\b`, command: advice.ToGeoTIFF},
	{name: "a raw raster", endings: ".bil .flt", command: advice.ToGeoTIFF},
	{name: "an image", mark: `^(.PNG\r\n|P[1-6]\s|(?s:.{4,6})(JFIF|Exif))`,
		words: "for a ROS map, give the .yaml that names it, and for terrain a GeoTIFF"},

	{name: "E57", mark: `^ASTM-E57`, words: exportCloud},
	{name: "a Leica or FARO scan", endings: ".ptx .fls", words: exportCloud},
	{name: "a ROS bag", mark: `^(#ROSBAG|.MCAP0)`, endings: ".db3", words: exportCloud},
	{name: "VTK", mark: `^# vtk DataFile`, endings: ".vtp .vtu", words: exportMesh},
	{name: "COLLADA", mark: xmlRoot + `COLLADA\b`, words: exportMesh},
	{name: "FBX", mark: `^(Kaydara FBX|; FBX)`, words: exportMesh},
	{name: "STEP or IFC", mark: `^ISO-10303-21`, words: exportMesh},
	{name: "USD", mark: `^(PXR-USDC|#usda)`, endings: ".usdz", words: exportMesh},
	{name: "a drawing of AutoCAD", mark: `^(AC10\d\d|\s*0\s+SECTION\s|AutoCAD Binary DXF)`, words: exportMesh},
	{name: "a model in a format that is not read", mark: `^(BLENDER|#VRML|C?OFF\s)`,
		endings: ".3ds .3mf .skp .x3d .igs .iges", words: exportMesh},
	{name: "a world or a robot of a simulator", mark: xmlRoot + `(sdf|robot|mujoco)\b`,
		words: "give the meshes that it names, or " + exportMesh},

	{name: "Mission Planner's list of a fence's corners or of rally points", mark: `^#saved by (APM|Mission) Planner`,
		words: "load it there, and save the fence as a .waypoints file"},
	{name: "a spreadsheet", endings: ".xlsx .xls .ods", words: "save it as CSV"},
	{name: "an archive, or compressed", mark: `^(PK\x03\x04|\x1f.\x08|BZh\d|.7zXZ|7z..'\x1c)`,
		endings: ".zip .gz .tar .zst", words: "unpack it first"},
	{name: "a pointer of Git LFS, and not the file itself", mark: `^version https://git-lfs`,
		words: "fetch the file with Git LFS"},
	{name: "a web page, such as a server sends for an error", mark: `(?i)^(<!doctype html|<html)`,
		words: "download the map itself"},
	{name: "XML of a kind that is not read", mark: `^<`, words: "export it as GeoJSON"},
}

var foreignMarks = sync.OnceValue(func() []*regexp.Regexp {
	marks := make([]*regexp.Regexp, len(foreignFormats))
	for i, f := range foreignFormats {
		if f.mark != "" {
			marks[i] = regexp.MustCompile(f.mark)
		}
	}
	return marks
})

// findForeign returns a format's index, or -1. JSON is known by its content, whatever its ending.
func findForeign(s *source.File) int {
	const markedWithin = 8 << 10
	head, opening := s.Head[:min(len(s.Head), markedWithin)], s.Opening[:min(len(s.Opening), markedWithin)]
	for i, mark := range foreignMarks() {
		if mark != nil && (mark.Match(head) || mark.MatchString(opening)) ||
			slices.Contains(strings.Fields(foreignFormats[i].endings), s.Ext()) && !strings.HasPrefix(opening, `{"`) {
			return i
		}
	}
	return -1
}

func isForeign(s *source.File) bool { return findForeign(s) >= 0 }

func refuseForeign(_ *layer.Layer, s *source.File, _ *option.Set) error {
	f := foreignFormats[findForeign(s)]
	remedy := f.words
	if f.command != "" {
		remedy = advice.Convert(f.command, s.Path)
	}
	return fmt.Errorf("%s: this is %s; %s", s.Path, f.name, remedy)
}
