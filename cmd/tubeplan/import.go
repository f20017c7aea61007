package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/maps"
	"github.com/tubeplan/tubeplan/model"
)

type importFlags struct {
	opts   maps.Options
	output string
	json   bool
}

func importCommand() *cobra.Command {
	var f importFlags
	cmd := &cobra.Command{
		Use:   "import FILE... -o FILE",
		Short: "Turn maps into a scene",
		Long: `Merge maps into one scene: GeoJSON buildings, CSV tables of trees or boxes,
point clouds (PCD, PLY, LAS, x y z text), meshes (STL, OBJ, PLY, glTF), OctoMap,
ROS and Moving AI maps, terrain (GeoTIFF, Esri ASCII), Dynobench problems,
missions, and other scenes.

A map is never read as emptier than it is. What is unknown gets a cautious
default, and the summary counts whatever was skipped, repaired or assumed.
Without a model, a body, a start or a goal, the obstacles are still written.

Lengths are metres, with x east, y north and z above flat ground. With terrain,
z is elevation, and the Z of --start-latlon and --goal-latlon counts from the
ground at that place. A planar model takes points without Z.`,
		Example: `  tubeplan import city.geojson -o city.json --model quad10 --body 0.5,0.5,0.2 \
      --start-latlon 40.7030,-74.0160,30 --goal-latlon 40.7150,-74.0030,30
  tubeplan import footprints.geojson --height-property heightroof --height-unit ft -o city.json
  tubeplan import stems.csv --column diameter=dbh:in --default-height 35 -o stand.json
  tubeplan import scan.pcd --resolution 0.1 -o scan.json
  tubeplan import level.obj --up y --unit cm -o level.json
  tubeplan import bugtrap.yaml -o trap.json`,
		RunE: f.run,
	}
	o, flags := &f.opts, cmd.Flags()
	flags.SortFlags = false
	into := func(dst *[]float64) func(string) error {
		return numbersFlag(func(numbers []float64) { *dst = numbers })
	}
	place := func(name, metres, degrees string, set func(maps.Place)) {
		flags.Func(name, metres, numbersFlag(func(n []float64) { set(maps.Place{Numbers: n}) }))
		flags.Func(name+"-latlon", degrees, numbersFlag(func(n []float64) { set(maps.Place{Numbers: n, Geographic: true}) }))
	}
	flags.StringVarP(&f.output, "output", "o", "", "write the scene to `FILE`")
	flags.StringVar(&o.Model, "model", "", "the vehicle's `MODEL`, a built-in's name or a file")
	flags.Func("body", "the vehicle's `LENGTH,WIDTH,HEIGHT`", into(&o.Body))
	flags.Func("clearance", "also keep clear an ellipsoid with the semi-axes `X,Y,Z`", into(&o.Clearance))
	place("start", "start at `X,Y,Z`", "start at `LAT,LON,Z`", func(p maps.Place) { o.Start = p })
	heading := flags.Float64("heading", 0, "start facing `RAD` anticlockwise from east (default: towards the first goal)")
	place("goal", "go to `X,Y,Z`, or into a box given as two such corners; repeat to visit several in order",
		"as --goal, with `LAT,LON,Z`", func(p maps.Place) { o.Goals = append(o.Goals, p) })
	flags.Float64Var(&o.GoalTolerance, "goal-tolerance", 0, "widen a goal that is a point by `M` to each side")
	place("crop", "plan within `XMIN,YMIN,XMAX,YMAX`, and drop what cannot be touched from there",
		"as --crop, with `SOUTH,WEST,NORTH,EAST`", func(p maps.Place) { o.Crop = p })
	flags.Func("altitude", "plan between the heights `LOW,HIGH` (default: from the ground to above everything); for a planar model, the slice of a 3D map to avoid", into(&o.Altitude))
	flags.Func("above", "with terrain, stay between the heights `LOW,HIGH` above the ground", into(&o.Above))
	flags.Func("origin", "put (0, 0) at `LAT,LON` (default: the middle of the maps)", into(&o.Origin))
	flags.StringVar(&o.HeightProperty, "height-property", "", "read GeoJSON heights from the property `NAME`")
	flags.StringVar(&o.HeightUnit, "height-unit", "", "the `UNIT` of those heights, such as ft (default m)")
	flags.StringVar(&o.LevelsProperty, "levels-property", "", "read the number of levels from the property `NAME`")
	flags.StringVar(&o.RadiusProperty, "radius-property", "", "read a point's radius from the property `NAME`")
	flags.Float64Var(&o.LevelHeight, "level-height", 0, "count `M` for a level (default 4)")
	flags.Float64Var(&o.DefaultHeight, "default-height", 0, "make what has no height `M` tall (default: cautious, and in the summary)")
	flags.Float64Var(&o.DefaultRadius, "default-radius", 0, "give a point with no size the radius `M` (default: cautious, and in the summary)")
	flags.StringArrayVar(&o.Columns, "column", nil, "name a table's column as `ROLE=COLUMN[:UNIT]`, such as diameter=dbh:in or x=1; repeat for more")
	flags.StringVar(&o.TerrainCRS, "terrain-crs", "", "the terrain's `SYSTEM`: EPSG:CODE for degrees or UTM, or local[:UNIT] for its own coordinates (default: the file's)")
	flags.StringVar(&o.ElevationUnit, "elevation-unit", "", "the `UNIT` of the terrain's elevations (default: the file's, or m)")
	flags.StringVar(&o.MissionAltitudes, "mission-altitudes", "", "count a mission's altitudes from `DATUM`: home, sea or terrain (default: by each item's frame)")
	flags.Float64Var(&o.Resolution, "resolution", 0, "make the cells of a cloud or a Moving AI map `M` wide (default: a cloud's spacing; 1 for Moving AI)")
	flags.Float64Var(&o.Spacing, "spacing", 0, "close the gaps of up to `M` between a cloud's points (default: measured, and in the summary)")
	flags.BoolVar(&o.DropZeros, "drop-zeros", false, "drop a cloud's points at (0, 0, 0), which some lidars give for no return")
	flags.StringVar(&o.Unit, "unit", "", "the `UNIT` of a mesh or a cloud, such as mm (default: the file's, or m)")
	flags.StringVar(&o.Up, "up", "", "the `AXIS` that is up in a mesh or a cloud: y or z (default: the file's, or z)")
	flags.BoolVar(&o.Hollow, "hollow", false, "leave a closed mesh free inside, as for a room")
	flags.StringVar(&o.Unknown, "unknown", "solid", "the `STATE` of an occupancy map's unknown cells: solid or free")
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
		for name, x := range map[string]float64{"level-height": o.LevelHeight, "default-height": o.DefaultHeight, "default-radius": o.DefaultRadius,
			"resolution": o.Resolution, "spacing": o.Spacing} {
			if flags.Changed(name) && x == 0 {
				return fmt.Errorf("--%s must be above zero", name)
			}
		}
		return nil
	}
	return cmd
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

func (f *importFlags) run(cmd *cobra.Command, paths []string) error {
	switch {
	case len(paths) == 0:
		return operands("FILE")(cmd, paths)
	case f.output == "":
		return errors.New("import needs -o FILE, to write the scene to")
	}
	if err := checkOutputs(append([]string{f.opts.Model}, paths...), f.output); err != nil {
		return err
	}
	result, err := maps.Import(paths, f.opts)
	if err != nil {
		return err
	}
	if err := textfile.WriteAtomic(f.output, result.WriteJSON); err != nil {
		return err
	}
	for _, warning := range result.Summary.Warnings() {
		warn(cmd, warning)
	}
	if f.json {
		return printJSON(cmd, result.Summary)
	}
	return result.Summary.WriteText(cmd.OutOrStdout(), f.output)
}
