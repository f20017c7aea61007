// Package advice words the commands that turn a file which is refused into one that is read.
package advice

import (
	"regexp"
	"strings"
)

// Commands that turn FILE into something that is read. The tests run each.
const (
	ToGeoJSON = "ogr2ogr -f GeoJSON -t_srs EPSG:4326 map.geojson FILE"
	FromCode  = "ogr2ogr -f GeoJSON -s_srs EPSG:CODE -t_srs EPSG:4326 map.geojson FILE"
	// LayersToGeoJSON is for a format with layers, of which ogr2ogr can write only one to GeoJSON.
	LayersToGeoJSON = "ogrmerge.py -single -f GeoJSON -t_srs EPSG:4326 -o map.geojson FILE"
	// CellsToGeoJSON is followed by the heading of the column of geometries.
	CellsToGeoJSON = "ogr2ogr -f GeoJSON map.geojson FILE -oo KEEP_GEOM_COLUMNS=NO -oo "
	// TopologyToGeoJSON names no system, as TopoJSON has none.
	TopologyToGeoJSON = "ogrmerge.py -single -f GeoJSON -o map.geojson FILE"
	ToLAS             = "npm install --prefix scripts/laz2las && node scripts/laz2las/laz2las.js FILE cloud.las"
	ToOSM             = "osmium cat FILE -o map.osm"
	ToGeoTIFF         = "gdal_translate -ot Float32 -co COMPRESS=DEFLATE FILE terrain.tif"
	FirstBand         = "gdal_translate -b 1 -ot Float32 -co COMPRESS=DEFLATE FILE terrain.tif"
	// warp keeps the highest of the cells that it merges, and marks the corners that it cannot fill.
	warp      = "gdalwarp -r max -ot Float32 -dstnodata -9999 "
	ToDegrees = warp + "-t_srs EPSG:4326 FILE terrain.tif"
	ToMosaic  = warp + "FILE terrain.tif"
)

var isPlainWord = regexp.MustCompile(`^[\pL\d_./:+][\pL\d_./:+=-]*$`).MatchString

// Convert returns the end of a message, with a command for some files that a shell runs as it stands.
func Convert(command string, paths ...string) string {
	words := make([]string, len(paths))
	for i, path := range paths {
		if strings.HasPrefix(path, "-") {
			path = "./" + path
		}
		words[i] = ShellWord(path)
	}
	return "convert it with: " + strings.Replace(command, "FILE", strings.Join(words, " "), 1)
}

// ShellWord quotes a text, if a shell needs that.
func ShellWord(text string) string {
	if isPlainWord(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

// Crop ends a message on a map that is too large.
const Crop = "keep a part of the map with {{Crop}} or {{Crop in degrees}}"
