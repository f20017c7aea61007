package maps

import (
	"regexp"
	"strings"
)

// Commands that turn FILE into something that is read. The tests run each.
const (
	toGeoJSON = "ogr2ogr -f GeoJSON -t_srs EPSG:4326 map.geojson FILE"
	fromCode  = "ogr2ogr -f GeoJSON -s_srs EPSG:CODE -t_srs EPSG:4326 map.geojson FILE"
	// layersToGeoJSON is for a format with layers, of which ogr2ogr can write only one to GeoJSON.
	layersToGeoJSON = "ogrmerge.py -single -f GeoJSON -t_srs EPSG:4326 -o map.geojson FILE"
	// cellsToGeoJSON is followed by the heading of the column of geometries.
	cellsToGeoJSON = "ogr2ogr -f GeoJSON map.geojson FILE -oo KEEP_GEOM_COLUMNS=NO -oo "
	// topologyToGeoJSON names no system, as TopoJSON has none.
	topologyToGeoJSON = "ogrmerge.py -single -f GeoJSON -o map.geojson FILE"
	toLAS             = "npm install --prefix scripts/laz2las && node scripts/laz2las/laz2las.js FILE cloud.las"
	toOSM             = "osmium cat FILE -o map.osm"
	toGeoTIFF         = "gdal_translate -ot Float32 -co COMPRESS=DEFLATE FILE terrain.tif"
	firstBand         = "gdal_translate -b 1 -ot Float32 -co COMPRESS=DEFLATE FILE terrain.tif"
	// warp keeps the highest of the cells that it merges, and marks the corners that it cannot fill.
	warp      = "gdalwarp -r max -ot Float32 -dstnodata -9999 "
	toDegrees = warp + "-t_srs EPSG:4326 FILE terrain.tif"
	toMosaic  = warp + "FILE terrain.tif"
)

var isPlainWord = regexp.MustCompile(`^[\pL\d_./:+][\pL\d_./:+=-]*$`).MatchString

// advise returns the end of a message, with a command for some files that a shell runs as it stands.
func advise(command string, paths ...string) string {
	words := make([]string, len(paths))
	for i, path := range paths {
		if strings.HasPrefix(path, "-") {
			path = "./" + path
		}
		words[i] = shellWord(path)
	}
	return "convert it with: " + strings.Replace(command, "FILE", strings.Join(words, " "), 1)
}

func shellWord(text string) string {
	if isPlainWord(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
