package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/maps"
)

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
	f.declare(cmd)
	return cmd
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
	if err := errors.Join(f.faults...); err != nil {
		return err
	}
	sources := make([]maps.Source, len(paths))
	for i, path := range paths {
		sources[i].Name = path
	}
	result, err := maps.Merge(sources, f.opts)
	if err != nil {
		return err
	}
	if !result.Scene.Planar && (f.counts["body"] == 2 || f.counts["clearance"] == 2) {
		return errors.New("--body and --clearance take three numbers, unless the model is planar")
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
	return writeImportSummary(cmd.OutOrStdout(), &result.Summary, f.output)
}

// writeImportSummary writes all but the warnings, for a scene saved at a path.
func writeImportSummary(w io.Writer, s *maps.Summary, path string) error {
	var b strings.Builder
	list := func(ns []maps.Note) {
		for _, n := range ns {
			if n.Kind != maps.Warning {
				textfile.Fprintf(&b, "  %-9s %s\n", n.Kind, n)
			}
		}
	}
	for _, f := range s.Files {
		textfile.Fprintf(&b, "%s: %s, %d read, %s\n", f.Path, f.Format, f.Read, pluralised(f.Obstacles, "obstacle"))
		list(f.Notes)
	}
	textfile.Fprintf(&b, "%s: %s", path, pluralised(s.Obstacles, "obstacle"))
	if n := len(s.Warnings()); n > 0 {
		textfile.Fprintf(&b, ", %s", pluralised(n, "warning"))
	}
	textfile.Fprintf(&b, "\n  region    %s to %s m\n", bracketed(s.RegionMin), bracketed(s.RegionMax))
	if s.Origin != nil {
		textfile.Fprintf(&b, "  origin    latitude %v, longitude %v\n", s.Origin[0], s.Origin[1])
	}
	list(s.Notes)
	if len(s.Missing) > 0 {
		textfile.Fprintf(&b, "  missing   %s; to plan, import with --%s, or edit the scene\n",
			strings.Join(s.Missing, ", "), strings.Join(s.Missing, ", --"))
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func pluralised(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

func bracketed(numbers []float64) string {
	return "(" + strings.ReplaceAll(strings.Trim(fmt.Sprintf("%.10g", numbers), "[]"), " ", ", ") + ")"
}
