package maps

import (
	"bytes"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/movingai"
	"github.com/tubeplan/tubeplan/maps/internal/format/las"
	"github.com/tubeplan/tubeplan/maps/internal/format/obj"
	"github.com/tubeplan/tubeplan/maps/internal/format/octomap"
	"github.com/tubeplan/tubeplan/maps/internal/format/pcd"
	"github.com/tubeplan/tubeplan/maps/internal/format/ply"
	"github.com/tubeplan/tubeplan/maps/internal/format/rosmap"
	"github.com/tubeplan/tubeplan/maps/internal/format/stl"
)

// format is one kind of file. Its reader yields solids and notes into a layer,
// and knows nothing of the other files, the route or the summary.
type format struct {
	// matches tells the format from the start of a file.
	matches func(*source) bool
	// read sets the layer's format and features. Its errors start with the file's path.
	read func(*layer, *source, *Options) error
}

// formats are tried in order: those with a signature first, and last the table, which has none.
var formats = []format{
	{isGeoTIFF, (*layer).readGeoTIFF},
	{isEsriGrid, (*layer).readEsriGrid},
	{opensWith("QGC WPL"), (*layer).readWaypoints},
	{isOSM, (*layer).readOSM},
	{byHead(las.Detect), (*layer).readLAS},
	{byHead(octomap.Detect), (*layer).readOctoMap},
	{byText(pcd.Detect), geometryReader("PCD", pcd.Decode)},
	{byText(ply.Detect), geometryReader("PLY", ply.Decode)},
	{byText(movingai.Detect), (*layer).readMovingAI},
	{byText(movingai.DetectScenarios), (*layer).readMovingAI},
	{isGLTF, (*layer).readGLTF},
	{isSTL, geometryReader("STL", stl.Decode)},
	{isOBJ, geometryReader(formatOBJ, obj.Decode)},
	{isForeign, refuseForeign},
	{byText(rosmap.Detect), (*layer).readROSMap},
	{isDocument, (*layer).readDocument},
	{func(*source) bool { return true }, (*layer).readRows},
}

func readLayer(src *source, opts *Options) (*layer, error) {
	l := &layer{path: src.path}
	for _, f := range formats {
		if f.matches(src) {
			return l, f.read(l, src, opts)
		}
	}
	return l, nil
}

// byHead matches by a decoder's test of a file's first bytes, and byText by one of the same as text.
func byHead(detect func([]byte) bool) func(*source) bool {
	return func(s *source) bool { return detect(s.head) }
}

func byText(detect func([]byte) bool) func(*source) bool {
	return func(s *source) bool { return detect([]byte(s.opening)) }
}

// signature matches a binary file that starts with one of some bytes.
func signature(marks ...string) func(*source) bool {
	return func(s *source) bool {
		for _, mark := range marks {
			if bytes.HasPrefix(s.head, []byte(mark)) {
				return true
			}
		}
		return false
	}
}

// opensWith matches a text that starts with some words, in any letter case and encoding.
func opensWith(words string) func(*source) bool {
	return func(s *source) bool { return strings.EqualFold(s.opening[:min(len(s.opening), len(words))], words) }
}
