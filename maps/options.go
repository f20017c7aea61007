package maps

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
	"github.com/tubeplan/tubeplan/maps/internal/units"
)

// Options are the flags of "tubeplan import", which messages name. Each may be
// left zero, and each overrides what a file says. Lengths are metres.
type Options struct {
	Name string
	// Model is a built-in's name or a file.
	Model           string
	Body, Clearance []float64
	Start           Place
	// Heading is the start's, in radians. Without it, the start faces the first goal.
	Heading *float64
	// Goals are points, or boxes as two corners, in the order of their visits.
	Goals []Place
	// GoalTolerance widens each goal that is a point to either side.
	GoalTolerance float64
	// Crop is the region's two corners on the ground, and Altitude its low and high z.
	Crop     Place
	Altitude []float64
	// Above is the low and high ends of a band over the terrain.
	Above []float64
	// Origin is a latitude and a longitude.
	Origin []float64

	HeightProperty, HeightUnit, LevelsProperty, RadiusProperty string
	LevelHeight, DefaultHeight, DefaultRadius                  float64
	// TerrainCRS is EPSG:CODE, local or local:UNIT.
	TerrainCRS, ElevationUnit string
	// MissionAltitudes is home, sea or terrain.
	MissionAltitudes string
	// Resolution is the side of a cloud's or a Moving AI map's cells, and Spacing the widest gap within a scanned surface.
	Resolution, Spacing float64
	// Unit and Up, which is y or z, are a mesh's or a cloud's. Hollow leaves a closed mesh free inside.
	Unit, Up string
	Hollow   bool
	// DropZeros takes a cloud's points at (0, 0, 0) for rays with no return.
	DropZeros bool
	// Unknown is solid or free, for an occupancy map's unknown cells.
	Unknown string
	// Columns name a table's columns, each as ROLE=COLUMN or ROLE=COLUMN:UNIT.
	Columns []string
}

// Place is a point or two corners. Each starts with x and y or, if Geographic,
// with latitude and longitude.
type Place struct {
	Numbers    []float64
	Geographic bool
}

func (p Place) given() bool { return p.Numbers != nil }

func (p Place) flag(name string) string {
	if p.Geographic {
		return name + "-latlon"
	}
	return name
}

// corners parts the numbers of two corners, and returns a point twice.
func (p Place) corners() (low, high Place) {
	if n := len(p.Numbers); n > 3 {
		return Place{p.Numbers[:n/2], p.Geographic}, Place{p.Numbers[n/2:], p.Geographic}
	}
	return p, p
}

func (p Place) latLon() geodesy.LatLon { return geodesy.LatLon{Lat: p.Numbers[0], Lon: p.Numbers[1]} }

func (p Place) check(flag string, counts ...int) error {
	if !p.given() {
		return nil
	}
	if !slices.Contains(counts, len(p.Numbers)) {
		return fmt.Errorf("%s takes %s numbers, not %d; part them with commas, and write decimals with a point", flag, alternatives(counts), len(p.Numbers))
	}
	if slices.ContainsFunc(p.Numbers, func(x float64) bool { return !(math.Abs(x) <= 1e9) }) {
		return fmt.Errorf("%s: a number must be finite, and at most 1e9", flag)
	}
	low, high := p.corners()
	if p.Geographic && (!low.latLon().Valid() || !high.latLon().Valid()) {
		return fmt.Errorf("%s takes a latitude within ±90 and then a longitude within ±180", flag)
	}
	for i := range low.Numbers {
		span := high.Numbers[i] - low.Numbers[i]
		if p.Geographic && i == 1 {
			span = geodesy.Wrap(span)
		}
		if span < 0 {
			return fmt.Errorf("%s is inverted: %v is above %v; give the low corner first", flag, low.Numbers[i], high.Numbers[i])
		}
	}
	return nil
}

func alternatives(counts []int) string {
	text := fmt.Sprint(counts[0])
	for _, count := range counts[1:] {
		text += fmt.Sprint(" or ", count)
	}
	return text
}

// check refuses what is wrong whatever the files hold.
func (o *Options) check() error {
	faults := []error{
		Place{Numbers: o.Body}.check("--body", 2, 3),
		Place{Numbers: o.Clearance}.check("--clearance", 2, 3),
		Place{Numbers: o.Altitude}.check("--altitude", 2),
		Place{Numbers: o.Above}.check("--above", 2),
		Place{o.Origin, true}.check("--origin", 2),
		o.Start.check(o.Start.flag("--start"), 2, 3),
		o.Crop.check(o.Crop.flag("--crop"), 4),
		checkSize("--goal-tolerance", o.GoalTolerance),
		checkSize("--level-height", o.LevelHeight),
		checkSize("--default-height", o.DefaultHeight),
		checkSize("--default-radius", o.DefaultRadius),
		checkSize("--resolution", o.Resolution),
		checkSize("--spacing", o.Spacing),
		checkChoice("--up", o.Up, "y", "z"),
		checkChoice("--unknown", o.Unknown, "solid", "free"),
	}
	for _, goal := range o.Goals {
		faults = append(faults, goal.check(goal.flag("--goal"), 2, 3, 4, 6))
	}
	if len(o.Altitude) == 2 && o.Altitude[0] > o.Altitude[1] {
		faults = append(faults, errors.New("--altitude is inverted; give the low one first"))
	}
	if len(o.Above) == 2 && !(0 <= o.Above[0] && o.Above[0] < o.Above[1] && o.Above[1] <= sky/2) {
		faults = append(faults, fmt.Errorf("--above takes a low height and then a higher one, from 0 to %d m", sky/2))
	}
	for _, unit := range [][2]string{{"--height-unit", o.HeightUnit}, {"--elevation-unit", o.ElevationUnit}, {"--unit", o.Unit}} {
		if _, ok := units.Metres(unit[1]); !ok && unit[1] != "" {
			faults = append(faults, fmt.Errorf("%s takes one of %s, not %q", unit[0], units.Names, unit[1]))
		}
	}
	if _, err := parseCRS(o.TerrainCRS); o.TerrainCRS != "" {
		faults = append(faults, err)
	}
	if _, ok := datumNames[o.MissionAltitudes]; !ok && o.MissionAltitudes != "" {
		faults = append(faults, fmt.Errorf("--mission-altitudes takes home, sea or terrain, not %q", o.MissionAltitudes))
	}
	return errors.Join(faults...)
}

func checkChoice(flag, given, one, other string) error {
	if given != "" && given != one && given != other {
		return fmt.Errorf("%s takes %s or %s, not %q", flag, one, other, given)
	}
	return nil
}

func checkSize(flag string, x float64) error {
	if !(x >= 0 && x <= sky) {
		return fmt.Errorf("%s takes metres up to %v, not %v", flag, sky, x)
	}
	return nil
}
