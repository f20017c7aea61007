package maps

import (
	"errors"
	"fmt"
	"slices"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/maps/internal/crs"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/option"
	"github.com/tubeplan/tubeplan/maps/internal/read/tables"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Options say what the maps do not, or override what they do. Each may be left zero. Lengths are metres.
type Options struct {
	// Name is the scene's.
	Name string
	// Model is the vehicle's: a built-in's name or a file. A planar one makes the scene planar.
	Model string
	// Body and Clearance are as in a Scene.
	Body, Clearance *r3.Vector

	// Start is a point. Without a Model, one with no height makes the scene planar.
	Start Place
	// Heading is the start's, in radians anticlockwise from east. Without it, the start faces the first goal.
	Heading *float64
	// Goals are points or boxes, in the order of their visits.
	Goals []Place
	// GoalTolerance widens each goal that is a point to either side.
	GoalTolerance float64

	// Crop is the region on the ground: a box with no heights. What cannot be touched from there is dropped.
	Crop Place
	// Altitude is the region's range of z or, for a planar model, the slice of a map in space that it must avoid.
	Altitude *r1.Interval
	// Above is a band of heights over the terrain to stay within.
	Above *r1.Interval
	// Origin is where (0, 0) lies. The default is the middle of the maps that are in degrees.
	Origin *scenarios.Origin

	// These name the properties of GeoJSON or OpenStreetMap that hold a height, a number of levels and a radius.
	HeightProperty, LevelsProperty, RadiusProperty string
	// HeightUnit is that of those heights.
	HeightUnit Unit
	// LevelHeight counts for each level of a building. The default is 4.
	LevelHeight float64
	// DefaultHeight and DefaultRadius replace the cautious defaults for what has no size.
	DefaultHeight, DefaultRadius float64
	// Columns name those of a table.
	Columns []Column

	// TerrainCRS is the terrain's coordinate system.
	TerrainCRS System
	// ElevationUnit is that of the terrain's elevations.
	ElevationUnit Unit
	// MissionAltitudes is what all of a mission's altitudes count from. The default is each item's own frame.
	MissionAltitudes Datum

	// Resolution is the side of a cloud's cells, or of a Moving AI map's.
	Resolution float64
	// Spacing is the widest gap between a cloud's points that is closed. By default it is measured.
	Spacing float64
	// DropZeros takes a cloud's points at (0, 0, 0) for rays with no return.
	DropZeros bool
	// Unit and Up are a mesh's or a cloud's. The defaults are the file's, or else the metre and z.
	Unit Unit
	Up   Axis
	// Hollow leaves a closed mesh free inside, as for a room.
	Hollow bool
	// UnknownFree takes an occupancy map's unknown cells, and all beyond it, as free.
	UnknownFree bool

	// Mention, if set, gives the words by which errors and notes name an option, for a
	// program whose users know the options by other names. The default is Mention.String.
	Mention func(Mention) string
}

// Unit is a unit of length, in metres. Any other is a conversion away, as Unit(0.9144) is the yard.
type Unit float64

// Some units.
const (
	Metre      Unit = 1
	Centimetre Unit = 0.01
	Millimetre Unit = 0.001
	Foot       Unit = 0.3048
	SurveyFoot Unit = 1200.0 / 3937
	Inch       Unit = 0.0254
)

// Axis is one of a file's.
type Axis uint8

// The axes that may be up.
const (
	YAxis Axis = iota + 1
	ZAxis
)

// Datum is what an altitude counts from.
type Datum uint8

// The datums.
const (
	AboveHome Datum = iota + 1
	AboveSea
	AboveTerrain
)

// System is a coordinate system. The zero System is the file's own.
type System struct {
	code         int
	unit         Unit
	coded, local bool
}

// EPSG returns the system of a code for degrees, for a zone of UTM or for Web Mercator, on or near WGS84.
func EPSG(code int) System { return System{code: code, coded: true} }

// LocalGrid returns the system that keeps a terrain's own eastings and northings as x and y.
// They are in some unit or, if that is zero, in the file's.
func LocalGrid(unit Unit) System { return System{unit: unit, local: true} }

func (s System) resolve() (crs.System, error) {
	switch {
	case s.local:
		return crs.Local(float64(s.unit)), nil
	case !s.coded:
		return crs.System{}, nil
	}
	if system := crs.FromCode(s.code); slices.Contains([]crs.Kind{crs.Degrees, crs.UTM, crs.WebMercator}, system.Kind) {
		return system, nil
	}
	return crs.System{}, fmt.Errorf("{{TerrainCRS}} takes EPSG:CODE for degrees, UTM or Web Mercator on WGS84, "+
		`or else local or local:UNIT for the grid's own coordinates, not "EPSG:%d"`, s.code)
}

var (
	axes   = map[Axis]string{0: "", YAxis: "y", ZAxis: "z"}
	datums = map[Datum]*geom.Datum{0: nil, AboveHome: new(geom.AboveHome), AboveSea: new(geom.AboveSea),
		AboveTerrain: new(geom.AboveGround)}
)

// resolve checks the options, and returns them as the readers use them.
func (o Options) resolve() (*option.Set, error) {
	system, systemErr := o.TerrainCRS.resolve()
	set := &option.Set{
		Name: o.Name, Model: o.Model, Body: o.Body, Clearance: o.Clearance, Heading: o.Heading, GoalTolerance: o.GoalTolerance,
		Altitude: o.Altitude, Above: o.Above, Origin: o.Origin,
		HeightProperty: o.HeightProperty, LevelsProperty: o.LevelsProperty, RadiusProperty: o.RadiusProperty,
		HeightUnit: float64(o.HeightUnit), LevelHeight: o.LevelHeight, DefaultHeight: o.DefaultHeight,
		DefaultRadius: o.DefaultRadius,
		TerrainCRS:    system, ElevationUnit: float64(o.ElevationUnit), MissionAltitudes: datums[o.MissionAltitudes],
		Resolution: o.Resolution, Spacing: o.Spacing, DropZeros: o.DropZeros,
		Unit: float64(o.Unit), Up: axes[o.Up], Hollow: o.Hollow, UnknownFree: o.UnknownFree,
	}
	for _, c := range o.Columns {
		set.Columns = append(set.Columns, c.resolve())
	}
	faults := []error{o.resolvePlaces(set), set.Check(), systemErr, tables.CheckColumns(set.Columns)}
	if _, ok := axes[o.Up]; !ok {
		faults = append(faults, errors.New("{{Up}} is no axis"))
	}
	if _, ok := datums[o.MissionAltitudes]; !ok {
		faults = append(faults, errors.New("{{MissionAltitudes}} is no datum"))
	}
	return set, errors.Join(faults...)
}

func (o Options) resolvePlaces(set *option.Set) (err error) {
	switch {
	case o.Start.isBox():
		return errors.New("{{Start}} takes a point, and not a box")
	case o.Crop != Place{} && (!o.Crop.isBox() || o.Crop.low.count == 3):
		return errors.New("{{Crop}} takes a box with no heights; those are {{Altitude}}")
	case slices.Contains(o.Goals, Place{}):
		return errors.New("{{Goals}} holds a place that is not set")
	}
	if set.Start, err = o.Start.resolve("Start"); err != nil {
		return err
	}
	if set.Crop, err = o.Crop.resolve("Crop"); err != nil {
		return err
	}
	for _, p := range o.Goals {
		goal, err := p.resolve("Goals")
		if err != nil {
			return err
		}
		set.Goals = append(set.Goals, goal)
	}
	return nil
}
