// Package option holds an import's options, as the readers and the merger use them.
//
// A message names an option by a mark: {{Crop}}, {{Crop in degrees}} or, with an example of
// its value, {{Origin LAT,LON}}. The word is a field of maps.Options. Package maps replaces
// each mark with its caller's name for the option, which for the command is a flag.
package option

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/maps/internal/crs"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Set are those of package maps, which documents them, with each unit in metres and zero where it is not given.
type Set struct {
	Name, Model     string
	Body, Clearance *r3.Vector
	Start, Crop     Place
	Heading         *float64
	Goals           []Place
	GoalTolerance   float64
	Altitude, Above *r1.Interval
	Origin          *scenarios.Origin

	HeightProperty, LevelsProperty, RadiusProperty        string
	HeightUnit, LevelHeight, DefaultHeight, DefaultRadius float64
	Columns                                               []Column

	// TerrainCRS is Unstated where it is not given. A local grid may have no unit.
	TerrainCRS       crs.System
	ElevationUnit    float64
	MissionAltitudes *geom.Datum

	Resolution, Spacing, Unit float64
	// Up is "y", "z" or empty.
	Up                             string
	Hollow, DropZeros, UnknownFree bool
}

// Column gives a role to the column of a table that has some heading, or some number from 1.
type Column struct {
	Role, Title string
	Unit        float64
	Degrees     bool
}

// Check refuses what is wrong whatever the files hold.
func (o *Set) Check() error {
	faults := []error{
		checkVector("{{Body}}", o.Body),
		checkVector("{{Clearance}}", o.Clearance),
		checkInterval("{{Altitude}}", o.Altitude),
		checkInterval("{{Above}}", o.Above),
		o.Start.check("Start"),
		o.Crop.check("Crop"),
		checkSize("{{GoalTolerance}}", o.GoalTolerance),
		checkSize("{{LevelHeight}}", o.LevelHeight),
		checkSize("{{DefaultHeight}}", o.DefaultHeight),
		checkSize("{{DefaultRadius}}", o.DefaultRadius),
		checkSize("{{Resolution}}", o.Resolution),
		checkSize("{{Spacing}}", o.Spacing),
		checkSize("{{HeightUnit}}", o.HeightUnit),
		checkSize("{{ElevationUnit}}", o.ElevationUnit),
		checkSize("{{Unit}}", o.Unit),
		checkSize("{{TerrainCRS}}", o.TerrainCRS.Unit),
	}
	if o.Origin != nil {
		faults = append(faults, Place{[]float64{o.Origin.Lat, o.Origin.Lon}, true}.checkAs("{{Origin}}"))
	}
	for _, goal := range o.Goals {
		faults = append(faults, goal.check("Goals"))
	}
	if a := o.Altitude; a != nil && a.Lo > a.Hi {
		faults = append(faults, errors.New("{{Altitude}} is inverted; give the low one first"))
	}
	if a := o.Above; a != nil && !(0 <= a.Lo && a.Lo < a.Hi && a.Hi <= geom.Sky/2) {
		faults = append(faults, fmt.Errorf("{{Above}} takes a low height and then a higher one, from 0 to %d m", geom.Sky/2))
	}
	return errors.Join(faults...)
}

func checkNumbers(name string, numbers ...float64) error {
	if slices.ContainsFunc(numbers, func(x float64) bool { return !(math.Abs(x) <= 1e9) }) {
		return fmt.Errorf("%s: a number must be finite, and at most 1e9", name)
	}
	return nil
}

func checkVector(name string, v *r3.Vector) error {
	if v == nil {
		return nil
	}
	return checkNumbers(name, v.X, v.Y, v.Z)
}

func checkInterval(name string, i *r1.Interval) error {
	if i == nil {
		return nil
	}
	return checkNumbers(name, i.Lo, i.Hi)
}

func checkSize(name string, x float64) error {
	if !(x >= 0 && x <= geom.Sky) {
		return fmt.Errorf("%s takes metres up to %v, not %v", name, geom.Sky, x)
	}
	return nil
}
