// Package layer is what passes from a reader to the merger: what one file holds, before it has a place in the scene.
package layer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/maps/internal/format/raster"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/option"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Layer is what one file holds, before it has a place in the scene.
type Layer struct {
	Path, Format string
	// Read counts what the file holds, and Placed the obstacles that came of it.
	// Adrift counts the features that have no terrain to stand on.
	Read, Placed, Adrift int
	Features             []Feature
	// Geographic is set where positions are degrees, and not the scene's metres.
	Geographic bool
	// OwnHeights is set where z is the file's own, as a scan's is, and does not count
	// from the ground. No floor is assumed under such a layer.
	OwnHeights bool
	// Planar is set for a map with no heights at all. It makes a scene with no model planar.
	Planar bool
	// Spatial is set for a map whose solids a planar scene takes a slice of.
	Spatial bool
	// Takes mentions the options that bear on this file, of those that only some formats take.
	Takes []string
	// Covers is the space that the file describes, free space included, where it
	// says. The default region is then this, with no room added above it.
	Covers *collision.Box
	// Build, where set, yields the solids that depend on the vehicle or the crop.
	Build func(View) error
	// Strays are a cloud's points that lie far from the rest. They do not count towards the region.
	Strays []r3.Vector
	// Misplaced is how far from their true places the layer's solids may be, where they are not grown by that.
	Misplaced float64
	// Draft is the setting of a file that is a problem and not only a map. Its
	// obstacles are among the features.
	Draft *scenarios.Draft
	// Raster is a terrain, whose cells are read once the crop is known.
	Raster *raster.Raster
	// Mission is nil in a file that can have none. Ceiling, unless zero, limits the height above its home.
	Mission *Mission
	Ceiling float64
	Notes   note.List
	// Lacks says which of the properties that the options name no feature has.
	Lacks []string
}

// View is what a reader may know of the scene that it builds solids for.
type View struct {
	Planar bool
	// Reach is all the ground that the vehicle can touch, or empty without a crop.
	Reach r2.Rect
	// Margin is how far from the region the vehicle can touch anything.
	Margin float64
	// Route and RouteHeights hold the start and the goals, as far as they are known. Start may be nil.
	Route        r2.Rect
	RouteHeights r1.Interval
	Start        *r3.Vector
}

// Add yields a solid in the scene's metres.
func (l *Layer) Add(name string, shape collision.Shape) {
	l.Features = append(l.Features, Feature{Name: name, Shape: shape})
}

// The formats, as a summary names them.
const (
	FormatGeoJSON   = "GeoJSON"
	FormatOSM       = "OpenStreetMap"
	FormatTable     = "table"
	FormatDynobench = "Dynobench"
	FormatPlan      = "QGroundControl"
	FormatOBJ       = "OBJ"
	FormatScene     = "scene"
)

// Failed puts the file's path before an error, if there is one and it lacks that.
func (l *Layer) Failed(err error) error {
	if err == nil || strings.HasPrefix(err.Error(), l.Path+":") {
		return err
	}
	return fmt.Errorf("%s: %w", l.Path, err)
}

// Warn adds warnings on the whole file.
func (l *Layer) Warn(warnings []string) {
	for _, text := range warnings {
		l.Notes.Add(note.Warning, "", text)
	}
}

// Cover sets the space that the file describes.
func (l *Layer) Cover(b collision.Box) {
	l.Covers = &collision.Box{Min: geom.TidyVector(b.Min), Max: geom.TidyVector(b.Max)}
}

// Slice returns the heights of a map in space that stop a planar vehicle.
func (l *Layer) Slice(all r1.Interval, opts *option.Set) r1.Interval {
	a := opts.Altitude
	if a == nil {
		l.Notes.Add(note.Warning, "", "the scene is planar, so all that is solid at any height blocks the way, "+
			"the floor too; give the vehicle's heights as {{Altitude LOW,HIGH}}")
		return all
	}
	heights := *a
	if !heights.Intersects(all) {
		l.Notes.Add(note.Warning, "",
			fmt.Sprintf("{{Altitude}} misses the map, whose heights are %.6g to %.6g m", all.Lo, all.Hi))
	}
	l.Notes.Add(note.Assumed, "",
		fmt.Sprintf("the scene is planar, and holds what is solid between z = %v and %v m ({{Altitude}})", a.Lo, a.Hi))
	return heights
}

// HasTerrain is true of a raster, and of a scene with a height field.
func (l *Layer) HasTerrain() bool { return l.Raster != nil || slices.ContainsFunc(l.Features, IsField) }

// BeyondCrop is the reason for skipping what the crop leaves out.
const BeyondCrop = "too far from the crop to be touched"
