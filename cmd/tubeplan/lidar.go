package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/sense"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

const degree = math.Pi / 180

// lidarFlags describe the sensor of --lidar.
type lidarFlags struct {
	on                      bool
	view, errors            []float64
	spacing, thinnest, cell float64
}

func (f *lidarFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.on, "lidar", false, "see only by a simulated lidar, whose range is that of --sense (default 40 m, or six turning radii)")
	flags.Float64SliceVar(&f.view, "lidar-view", nil, "the lidar's field of view, as `WIDTH,HEIGHT` in degrees (default 360,90)")
	flags.Float64Var(&f.spacing, "lidar-spacing", 0, "the angle between the lidar's beams, in `DEGREES` (default: 0.4 to 0.7, by the sight that top speed needs)")
	flags.Float64SliceVar(&f.errors, "lidar-errors", nil, "how far off a scan is, as `POSITION,ANGLE,RANGE` in metres, degrees and metres (default 0.02,0.2,0.02)")
	flags.Float64Var(&f.thinnest, "thinnest", 0, "with --lidar, take every solid to be `M` metres thick or more (default: the scene's thinnest, from 0.2 up)")
	flags.Float64Var(&f.cell, "cell", 0, "with --lidar, map in cells of `M` metres (default: an eighth of the keepout's radius)")
	for _, list := range []string{"lidar-view", "lidar-errors"} {
		flags.Lookup(list).DefValue = ""
	}
}

// check refuses a lidar's flag without a lidar, or of the wrong form.
func (f *lidarFlags) check(changed func(string) bool) error {
	for _, name := range []string{"lidar-view", "lidar-spacing", "lidar-errors", "thinnest", "cell"} {
		if changed(name) && !f.on {
			return fmt.Errorf("--%s needs --lidar", name)
		}
	}
	switch {
	case changed("lidar-view") && len(f.view) != 2:
		return errors.New("--lidar-view needs a width and a height, such as 360,60")
	case changed("lidar-errors") && len(f.errors) != 3:
		return errors.New("--lidar-errors needs a position, an angle and a range, such as 0.02,0.2,0.02")
	case changed("thinnest") && !(f.thinnest > 0):
		return fmt.Errorf("--thinnest must be over 0 m, not %g", f.thinnest)
	case changed("cell") && !(f.cell > 0):
		return fmt.Errorf("--cell must be over 0 m, not %g", f.cell)
	}
	return nil
}

// equip puts the lidar on the vehicle of the first run.
func (f *flyFlags) equip(cmd *cobra.Command, opts *sense.Options, scene *scenarios.Scene, b *bounds.Bound) {
	const leastThinnest = 0.2
	l, changed := &f.lidar, cmd.Flags().Changed
	// The defaults count only where no numbers come before them.
	view, off := slices.Concat(l.view, []float64{360, 90}), slices.Concat(l.errors, []float64{0.02, 0.2, 0.02})
	opts.Lidar = &sense.Lidar{
		Width: view[0] * degree, Height: view[1] * degree, Spacing: l.spacing * degree, Cell: l.cell,
		PositionError: off[0], AngleError: off[1] * degree, RangeError: off[2], Flight: f.flight, Record: f.pictures.html != "",
	}
	flight := &opts.Lidar.Flight
	if flight.Seed, flight.Wind.Seed = f.seed, f.seed; f.runs > 0 {
		flight.Start = tracker.Starts(b, 1, f.seed)[0]
	}
	thinnest, name := sense.Thinnest(scene, leastThinnest)
	if opts.Lidar.Thinnest = cmp.Or(l.thinnest, max(thinnest, leastThinnest)); thinnest < opts.Lidar.Thinnest*(1-1e-6) {
		warn(cmd, fmt.Sprintf("%s is thinner than the %g m that the lidar is sure to hit, so nothing is promised; see --thinnest", name, opts.Lidar.Thinnest))
	}
	if off[0] >= opts.Lidar.Thinnest/2 {
		warn(cmd, fmt.Sprintf("beams that are each %g m off can all miss a solid %g m thick, so no scan shows any space free; "+
			"see --lidar-errors and --thinnest", off[0], opts.Lidar.Thinnest))
	}
	if !changed("lidar-spacing") {
		opts.Lidar.Spacing = spacingFor(b, scene, opts.Lidar.Thinnest)
	}
	if p := b.Planning(); !changed("sense") {
		if opts.Range = 40; p.Turns() {
			opts.Range = max(opts.Range, math.Round(6*p.Speed/p.TurnRate))
		}
	}
	if !changed("time-limit") {
		opts.Search.TimeLimit = 0 // the pilot's own, since the vehicle flies on
	}
}

// spacingFor returns the widest spacing, among those of common lidars, at which beams with no errors show space free as
// far as a vehicle needs to stop from its top speed. That is about thinnest/(√2 θ) for beams that are θ apart.
// Errors shorten it, and closer beams would win little of that back for their cost.
func spacingFor(b *bounds.Bound, scene *scenarios.Scene, thinnest float64) float64 {
	const finest, widest, betweenScans = 0.4 * degree, 0.7 * degree, 0.1
	p := b.Planning()
	if p.Accel == 0 {
		return widest
	}
	sight := p.Speed*(p.Speed/(2*p.Accel)+b.Lag()+replan.DefaultLead.Seconds()+betweenScans) + collision.NewKeepoutOf(b.Poses(), scene.Body, scene.Clearance).Radius()
	return min(max(thinnest/(math.Sqrt2*sight), finest), widest)
}
