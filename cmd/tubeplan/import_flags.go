package main

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"
	"github.com/spf13/cobra"

	"github.com/tubeplan/tubeplan/internal/files/units"
	"github.com/tubeplan/tubeplan/maps"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/scenarios"
)

// importFlags turns the flags of import into options.
type importFlags struct {
	opts   maps.Options
	output string
	json   bool
	// faults are those of the values that parse but do not suit their flags.
	faults []error
	// counts has how many numbers each list was last given.
	counts map[string]int
}

// flagOf returns the flag for an option, as the messages of package maps then name it.
func flagOf(m maps.Mention) string {
	name, ok := map[string]string{"Goals": "goal", "Columns": "column", "TerrainCRS": "terrain-crs",
		"UnknownFree": "unknown"}[m.Field]
	if !ok {
		name = strings.ToLower(wordStart.ReplaceAllString(m.Field, "$1-$2"))
	}
	if m.Degrees {
		name += "-latlon"
	}
	return strings.TrimSpace("--" + name + " " + m.Example)
}

var wordStart = regexp.MustCompile(`([a-z])([A-Z])`)

func (f *importFlags) declare(cmd *cobra.Command) {
	o, flags := &f.opts, cmd.Flags()
	o.Mention, f.counts, flags.SortFlags = flagOf, map[string]int{}, false
	list := func(name, usage string, counts []int, set func([]float64)) {
		flags.Func(name, usage, f.list(name, counts, set))
	}
	place := func(name, metres, degrees string, counts []int, set func(maps.Place)) {
		list(name, metres, counts, func(n []float64) { set(placeOf(n, maps.XY, maps.XYZ)) })
		list(name+"-latlon", degrees, counts, func(n []float64) { set(placeOf(n, maps.LatLon, maps.LatLonZ)) })
	}
	size := func(name, usage string, dst **r3.Vector) {
		list(name, usage, []int{2, 3}, func(n []float64) { *dst = &r3.Vector{X: n[0], Y: n[1], Z: append(n, 0)[2]} })
	}
	heights := func(name, usage string, dst **r1.Interval) {
		list(name, usage, []int{2}, func(n []float64) { *dst = &r1.Interval{Lo: n[0], Hi: n[1]} })
	}
	word := func(name, usage string, parse func(string) error) {
		flags.Func(name, usage, func(text string) error {
			if err := parse(text); err != nil && text != "" {
				f.faults = append(f.faults, fmt.Errorf("--%s takes %w, not %q", name, err, text))
			}
			return nil
		})
	}
	flags.StringVarP(&f.output, "output", "o", "", "write the scene to `FILE`")
	flags.StringVar(&o.Model, "model", "", "the vehicle's `MODEL`, a built-in's name or a file")
	size("body", "the vehicle's `LENGTH,WIDTH,HEIGHT`", &o.Body)
	size("clearance", "also keep clear an ellipsoid with the semi-axes `X,Y,Z`", &o.Clearance)
	place("start", "start at `X,Y,Z`", "start at `LAT,LON,Z`", []int{2, 3}, func(p maps.Place) { o.Start = p })
	heading := flags.Float64("heading", 0, "start facing `RAD` anticlockwise from east (default: towards the first goal)")
	place("goal", "go to `X,Y,Z`, or into a box given as two such corners; repeat to visit several in order",
		"as --goal, with `LAT,LON,Z`", []int{2, 3, 4, 6}, func(p maps.Place) { o.Goals = append(o.Goals, p) })
	flags.Float64Var(&o.GoalTolerance, "goal-tolerance", 0, "widen a goal that is a point by `M` to each side")
	place("crop", "plan within `XMIN,YMIN,XMAX,YMAX`, and drop what cannot be touched from there",
		"as --crop, with `SOUTH,WEST,NORTH,EAST`", []int{4}, func(p maps.Place) { o.Crop = p })
	heights("altitude", "plan between the heights `LOW,HIGH` (default: from the ground to above everything); "+
		"for a planar model, the slice of a 3D map to avoid", &o.Altitude)
	heights("above", "with terrain, stay between the heights `LOW,HIGH` above the ground", &o.Above)
	list("origin", "put (0, 0) at `LAT,LON` (default: the middle of the maps)", []int{2},
		func(n []float64) { o.Origin = &scenarios.Origin{Lat: n[0], Lon: n[1]} })
	flags.StringVar(&o.HeightProperty, "height-property", "", "read GeoJSON heights from the property `NAME`")
	word("height-unit", "the `UNIT` of those heights, such as ft (default m)", unitInto(&o.HeightUnit))
	flags.StringVar(&o.LevelsProperty, "levels-property", "", "read the number of levels from the property `NAME`")
	flags.StringVar(&o.RadiusProperty, "radius-property", "", "read a point's radius from the property `NAME`")
	flags.Float64Var(&o.LevelHeight, "level-height", 0, "count `M` for a level (default 4)")
	flags.Float64Var(&o.DefaultHeight, "default-height", 0,
		"make what has no height `M` tall (default: cautious, and in the summary)")
	flags.Float64Var(&o.DefaultRadius, "default-radius", 0,
		"give a point with no size the radius `M` (default: cautious, and in the summary)")
	word("column", "name a table's column as `ROLE=COLUMN[:UNIT]`, such as diameter=dbh:in or x=1; repeat for more",
		f.addColumn)
	word("terrain-crs", "the terrain's `SYSTEM`: EPSG:CODE for degrees or UTM, "+
		"or local[:UNIT] for its own coordinates (default: the file's)", f.setSystem)
	word("elevation-unit", "the `UNIT` of the terrain's elevations (default: the file's, or m)", unitInto(&o.ElevationUnit))
	word("mission-altitudes", "count a mission's altitudes from `DATUM`: home, sea or terrain (default: by each item's frame)",
		choiceInto(&o.MissionAltitudes, "home, sea or terrain",
			map[string]maps.Datum{"home": maps.AboveHome, "sea": maps.AboveSea, "terrain": maps.AboveTerrain}))
	flags.Float64Var(&o.Resolution, "resolution", 0,
		"make the cells of a cloud or a Moving AI map `M` wide (default: a cloud's spacing; 1 for Moving AI)")
	flags.Float64Var(&o.Spacing, "spacing", 0,
		"close the gaps of up to `M` between a cloud's points (default: measured, and in the summary)")
	flags.BoolVar(&o.DropZeros, "drop-zeros", false, "drop a cloud's points at (0, 0, 0), which some lidars give for no return")
	word("unit", "the `UNIT` of a mesh or a cloud, such as mm (default: the file's, or m)", unitInto(&o.Unit))
	word("up", "the `AXIS` that is up in a mesh or a cloud: y or z (default: the file's, or z)",
		choiceInto(&o.Up, "y or z", map[string]maps.Axis{"y": maps.YAxis, "z": maps.ZAxis}))
	flags.BoolVar(&o.Hollow, "hollow", false, "leave a closed mesh free inside, as for a room")
	word("unknown", "the `STATE` of an occupancy map's unknown cells: solid or free (default \"solid\")",
		choiceInto(&o.UnknownFree, "solid or free", map[string]bool{"solid": false, "free": true}))
	flags.StringVar(&o.Name, "name", "", "the scene's `NAME`")
	flags.BoolVar(&f.json, "json", false, "print the summary as JSON")
	cmd.MarkFlagsMutuallyExclusive("start", "start-latlon")
	cmd.MarkFlagsMutuallyExclusive("crop", "crop-latlon")
	completeFlag(cmd, "up", "y", "z")
	completeFlag(cmd, "unknown", "solid", "free")
	completeFlag(cmd, "model", model.Names()...)
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if flags.Changed("heading") {
			o.Heading = heading
		}
		for name, x := range map[string]float64{
			"level-height": o.LevelHeight, "default-height": o.DefaultHeight, "default-radius": o.DefaultRadius,
			"resolution": o.Resolution, "spacing": o.Spacing,
		} {
			if flags.Changed(name) && x == 0 {
				return fmt.Errorf("--%s must be above zero", name)
			}
		}
		return nil
	}
}

// numbersFlag reads a list such as "1,2.5,-3".
func numbersFlag(set func([]float64)) func(string) error {
	return func(text string) error {
		var numbers []float64
		for item := range strings.SplitSeq(strings.Trim(text, "[]() "), ",") {
			x, err := strconv.ParseFloat(strings.TrimSpace(item), 64)
			if err != nil {
				return errors.New("expected numbers parted by commas")
			}
			numbers = append(numbers, x)
		}
		set(numbers)
		return nil
	}
}

// list returns the parser of a flag that takes one of some counts of numbers.
func (f *importFlags) list(name string, counts []int, set func([]float64)) func(string) error {
	return numbersFlag(func(numbers []float64) {
		if f.counts[name] = len(numbers); slices.Contains(counts, len(numbers)) {
			set(numbers)
			return
		}
		allowed := strings.ReplaceAll(strings.Trim(fmt.Sprint(counts), "[]"), " ", " or ")
		f.faults = append(f.faults, fmt.Errorf("--%s takes %s numbers, not %d; "+
			"part them with commas, and write decimals with a point", name, allowed, len(numbers)))
	})
}

// placeOf takes the two or three numbers of a point, or those of two corners.
func placeOf(n []float64, flat func(a, b float64) maps.Place, raised func(a, b, z float64) maps.Place) maps.Place {
	switch half := len(n) / 2; len(n) {
	case 2:
		return flat(n[0], n[1])
	case 3:
		return raised(n[0], n[1], n[2])
	default:
		return maps.Between(placeOf(n[:half], flat, raised), placeOf(n[half:], flat, raised))
	}
}

// The errors of the parsers below say what the flag takes.

func choiceInto[T any](dst *T, words string, choices map[string]T) func(string) error {
	return func(text string) error {
		var ok bool
		if *dst, ok = choices[text]; !ok {
			return errors.New(words)
		}
		return nil
	}
}

func unitInto(dst *maps.Unit) func(string) error {
	return func(text string) error {
		metres, ok := units.Metres(text)
		if *dst = maps.Unit(metres); !ok {
			return errors.New("one of " + units.Names)
		}
		return nil
	}
}

func (f *importFlags) setSystem(text string) error {
	kind, rest, _ := strings.Cut(strings.ToLower(strings.TrimSpace(text)), ":")
	unit, isUnit := units.Metres(rest)
	switch code, err := strconv.Atoi(rest); {
	case kind == "local" && (isUnit || rest == ""):
		f.opts.TerrainCRS = maps.LocalGrid(maps.Unit(unit))
	case kind == "epsg" && err == nil:
		f.opts.TerrainCRS = maps.EPSG(code)
	default:
		return errors.New("EPSG:CODE for degrees, UTM or Web Mercator on WGS84, " +
			"or else local or local:UNIT for the grid's own coordinates")
	}
	return nil
}

func (f *importFlags) addColumn(text string) error {
	role, heading, _ := strings.Cut(text, "=")
	c := maps.Column{Role: maps.Role(strings.ToLower(strings.TrimSpace(role))), Heading: strings.TrimSpace(heading)}
	if at := strings.LastIndexByte(c.Heading, ':'); at >= 0 {
		metres, isUnit := units.Metres(c.Heading[at+1:])
		c.Unit, c.Degrees = maps.Unit(metres), c.Role == maps.RoleGeometry && c.Heading[at+1:] == "deg"
		if isUnit || c.Degrees {
			c.Heading = c.Heading[:at]
		}
	}
	if c.Heading == "" {
		return errors.New("ROLE=COLUMN or ROLE=COLUMN:UNIT")
	}
	f.opts.Columns = append(f.opts.Columns, c)
	return nil
}
