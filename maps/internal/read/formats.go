// Package read tells a file's format from its content, and has it read into a layer.
//
// The packages under it each know what a family of formats means. Those under format know only their bytes.
package read

import (
	"github.com/tubeplan/tubeplan/internal/files/movingai"
	"github.com/tubeplan/tubeplan/maps/internal/format/las"
	"github.com/tubeplan/tubeplan/maps/internal/format/obj"
	"github.com/tubeplan/tubeplan/maps/internal/format/octomap"
	"github.com/tubeplan/tubeplan/maps/internal/format/pcd"
	"github.com/tubeplan/tubeplan/maps/internal/format/ply"
	"github.com/tubeplan/tubeplan/maps/internal/format/rosmap"
	"github.com/tubeplan/tubeplan/maps/internal/format/stl"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/option"
	"github.com/tubeplan/tubeplan/maps/internal/read/elevations"
	"github.com/tubeplan/tubeplan/maps/internal/read/features"
	"github.com/tubeplan/tubeplan/maps/internal/read/grids"
	"github.com/tubeplan/tubeplan/maps/internal/read/missions"
	"github.com/tubeplan/tubeplan/maps/internal/read/solids"
	"github.com/tubeplan/tubeplan/maps/internal/source"
)

// format is one kind of file. Its reader yields solids and notes into a layer,
// and knows nothing of the other files, the route or the summary.
type format struct {
	// matches tells the format from the start of a file.
	matches func(*source.File) bool
	// read sets the layer's format and features. Its errors start with the file's path.
	read func(*layer.Layer, *source.File, *option.Set) error
}

// formats are tried in order: those with a signature first, and last the table, which has none.
var formats = []format{
	{elevations.IsGeoTIFF, elevations.ReadGeoTIFF},
	{elevations.IsEsriGrid, elevations.ReadEsriGrid},
	{source.OpensWith("QGC WPL"), missions.ReadWaypoints},
	{features.IsOSM, features.ReadOSM},
	{byHead(las.Detect), solids.ReadLAS},
	{byHead(octomap.Detect), grids.ReadOctoMap},
	{byText(pcd.Detect), solids.Reader("PCD", pcd.Decode)},
	{byText(ply.Detect), solids.Reader("PLY", ply.Decode)},
	{byText(movingai.Detect), grids.ReadMovingAI},
	{byText(movingai.DetectScenarios), grids.ReadMovingAI},
	{solids.IsGLTF, solids.ReadGLTF},
	{solids.IsSTL, solids.Reader("STL", stl.Decode)},
	{isOBJ, solids.Reader(layer.FormatOBJ, obj.Decode)},
	{isForeign, refuseForeign},
	{byText(rosmap.Detect), grids.ReadROSMap},
	{isDocument, readDocument},
	{func(*source.File) bool { return true }, readRows},
}

// Layer reads a file of any format.
func Layer(src *source.File, opts *option.Set) (*layer.Layer, error) {
	l := &layer.Layer{Path: src.Path}
	for _, f := range formats {
		if f.matches(src) {
			return l, f.read(l, src, opts)
		}
	}
	return l, nil
}

// byHead matches by a decoder's test of a file's first bytes, and byText by one of the same as text.
func byHead(detect func([]byte) bool) func(*source.File) bool {
	return func(s *source.File) bool { return detect(s.Head) }
}

func byText(detect func([]byte) bool) func(*source.File) bool {
	return func(s *source.File) bool { return detect([]byte(s.Opening)) }
}

func isOBJ(s *source.File) bool {
	return obj.Detect([]byte(s.Opening)) || s.Ext() == ".obj" && !isForeign(s)
}
