package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/internal/ownwind"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

const maxRuns = 10_000

// The values of --conditions.
const atRandom, atWorst, ideal = "random", "worst", "none"

type flyFlags struct {
	planFlags
	flight tracker.Options
	wind   tracker.Wind
	// conditions says how they are applied, and overrides has their limits.
	conditions string
	overrides  conditionFlags
	csv        string
	sense      float64
	lidar      lidarFlags
	runs       int
	seed       uint64
}

func flyCommand() *cobra.Command {
	var f flyFlags
	cmd := &cobra.Command{
		Use:   "fly SCENE",
		Short: "Plan, then simulate the full model under the bound's controller",
		Long: `Plan as the plan command does, then integrate the vehicle's full nonlinear
equations along the plan. If V passes 1, a control or state passes its limit, or
the body touches anything, that is reported and the exit code is 1.`,
		Example: `  tubeplan fly forest --html flight.html
  tubeplan fly stand --wind 4 --csv flight.csv
  tubeplan fly maze --sense 120 --html maze.html
  tubeplan fly warehouse --lidar --html warehouse.html
  tubeplan fly forest --runs 20 --plot flight.svg
  tubeplan fly forest --bound plane8-wind --wind 1 --wind-kind hostile
  tubeplan fly forest --bound plane8-100hz --rate 100
  tubeplan fly examples/lawn.yaml --bound rover.json --conditions worst`,
		Args:              operands("SCENE"),
		ValidArgsFunction: completeOperand(scenarios.Names),
		RunE:              func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	f.addTo(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.csv, "csv", "", "write the flight log to `FILE`; later runs add -2, -3, ... to its name")
	f.pictures.addFlightFlags(cmd)
	flags.Float64Var(&f.sense, "sense", 0, "reveal obstacles only within `R` metres, and replan in flight with a way out")
	f.lidar.addTo(cmd)
	flags.Float64Var(&f.flight.Rate, "rate", 0, "sample and hold the control at `HZ`; 0 is continuous (default: the bound's rate)")
	flags.Float64Var(&f.wind.Speed, "wind", 0, "blow a wind of up to `W` m/s: the model's own wind_x and wind_y, or else a drift of its position")
	flags.StringVar((*string)(&f.wind.Kind), "wind-kind", string(tracker.Steady), "steady, gusting or hostile")
	flags.Float64Var(&f.wind.Towards, "wind-towards", math.Pi/2, "where the wind blows to, in `RADIANS` anticlockwise from +x")
	flags.Lookup("wind-towards").DefValue = "1.571, towards +y"
	flags.StringVar(&f.conditions, "conditions", atRandom, "apply the bound's delay, noise, ranges and disturbances: random, worst or none")
	flags.Float64Var(&f.flight.Delay, "delay", 0, "delay each control by up to `S` seconds (default: the bound's delay)")
	flags.StringArrayVar(&f.overrides.noise, "noise", nil, "add errors to the measured states, as `STATE=ERROR,...` (default: the bound's)")
	flags.StringArrayVar(&f.overrides.ranges, "range", nil, "vary constants, as `NAME=LOW:HIGH,...` (default: the bound's)")
	flags.Float64Var(&f.flight.Disturbance, "disturbance", 1, "let the model's disturbances reach `SHARE` of their norms")
	completeFlag(cmd, "conditions", atRandom, atWorst, ideal)
	flags.IntVar(&f.runs, "runs", 0, "fly `N` starts drawn from the bound (default: one start, at zero error)")
	flags.Uint64Var(&f.seed, "seed", 1, "seed of the starts, the gusts and the conditions")
	completeFlag(cmd, "wind-kind", string(tracker.Steady), string(tracker.Gusting), string(tracker.Hostile))
	return cmd
}

// prepare checks the flags, and fills in those whose default comes from the bound.
func (f *flyFlags) prepare(cmd *cobra.Command, b *bounds.Bound) error {
	changed := cmd.Flags().Changed
	if changed("runs") && (f.runs < 1 || f.runs > maxRuns) {
		return fmt.Errorf("--runs must be from 1 to %d, not %d", maxRuns, f.runs)
	}
	if err := f.lidar.check(changed); err != nil {
		return err
	}
	if err := f.applyConditions(changed, b); err != nil {
		return err
	}
	if err := f.applyWind(changed, b); err != nil {
		return err
	}
	if err := f.flight.Validate(); err != nil {
		return err
	}
	for _, warning := range f.flight.Uncovered(b) {
		warn(cmd, warning)
	}
	return nil
}

// applyWind gives the flight the wind of the flags. That is the vehicle's own, if it has one.
func (f *flyFlags) applyWind(changed func(string) bool, b *bounds.Bound) error {
	o, wind := &f.flight, f.wind
	if o.Worst {
		o.Wind = tracker.Wind{Kind: tracker.Hostile, Speed: b.Wind(), Towards: wind.Towards}
		if !changed("wind-kind") {
			wind.Kind = tracker.Hostile
		}
	}
	if !changed("wind") && !changed("wind-kind") && !changed("wind-towards") {
		return nil
	}
	own := ownwind.Speed(b.Model())
	if !changed("wind") {
		if wind.Speed = cmp.Or(own, b.Wind()); wind.Speed == 0 {
			return errors.New("the bound is for calm air, so give the wind's speed with --wind")
		}
	}
	if wind.Seed = f.seed; own > 0 {
		o.OwnWind = &wind
	} else {
		o.Wind = wind
	}
	return nil
}

// applyConditions gives the flight the bound's conditions, but for those that have a flag.
func (f *flyFlags) applyConditions(changed func(string) bool, b *bounds.Bound) error {
	o, covered := &f.flight, tracker.Covered(b)
	switch f.conditions {
	case atRandom:
	case atWorst:
		o.Worst = true
	case ideal:
		covered.Delay, covered.Disturbance = 0, 0
		clear(covered.Noise)
		clear(covered.Ranges)
	default:
		return fmt.Errorf("--conditions is %s, %s or %s, not %q", atRandom, atWorst, ideal, f.conditions)
	}
	for name, pair := range map[string][2]*float64{
		"rate": {&o.Rate, &covered.Rate}, "delay": {&o.Delay, &covered.Delay}, "disturbance": {&o.Disturbance, &covered.Disturbance},
	} {
		if !changed(name) {
			*pair[0] = *pair[1]
		}
	}
	o.Noise, o.Ranges = covered.Noise, covered.Ranges
	if err := f.overrides.merge(o.Noise, o.Ranges); err != nil || len(o.Noise)+len(o.Ranges) == 0 {
		return err
	}
	_, err := b.Model().With(model.Conditions{Noise: o.Noise, Ranges: o.Ranges})
	return err
}

func (f *flyFlags) run(cmd *cobra.Command, sceneName string) error {
	scene, b, err := f.load(cmd, sceneName, f.csv)
	if err != nil {
		return err
	}
	if err := f.prepare(cmd, b); err != nil {
		return err
	}
	f.pictures.begin(scene, b, f.runs)
	var planned *report.Plan
	if cmd.Flags().Changed("sense") || f.lidar.on {
		if planned, err = f.explore(cmd, sceneName, scene, b); err == nil {
			err = f.explain(cmd.Context(), scene, b, planned)
		}
	} else {
		planned, err = f.plan(cmd.Context(), sceneName, scene, b)
	}
	if err != nil {
		return err
	}
	f.pictures.follow(planned)
	if planned.Path == nil {
		return f.pictures.finish(cmd, f.json, planned)
	}
	starts := [][]float64{nil}
	if f.runs > 0 {
		starts = tracker.Starts(b, f.runs, f.seed)
	}
	flights := make([]tracker.Flight, len(starts))
	for run, start := range starts {
		opts := f.flight
		opts.Start, opts.Wind.Seed, opts.Seed = start, f.seed+uint64(run), f.seed+uint64(run)
		if opts.OwnWind != nil {
			opts.OwnWind = new(*opts.OwnWind)
			opts.OwnWind.Seed = opts.Seed
		}
		flights[run], err = f.pictures.watch(opts, func(opts tracker.Options) (tracker.Flight, error) {
			return flyLogged(cmd.Context(), scene, b, planned.Path, opts, numbered(f.csv, run))
		})
		if err != nil {
			return err
		}
	}
	return f.pictures.finish(cmd, f.json, report.NewFlights(planned, f.flight, flights))
}

// flyLogged flies once, and writes the log unless its path is empty.
func flyLogged(ctx context.Context, scene *scenarios.Scene, b *bounds.Bound, path tracker.Path, opts tracker.Options, csv string) (flight tracker.Flight, err error) {
	if csv == "" {
		return tracker.Fly(ctx, scene, b, path, opts)
	}
	err = textfile.WriteAtomic(csv, func(w io.Writer) error {
		log := tracker.NewLog(w, b.Model())
		if flight, err = tracker.Fly(ctx, scene, b, path, observing(opts, log.Observe)); err != nil {
			return err
		}
		return log.Flush()
	})
	return flight, err
}

// observing adds an observer to any that the options have.
func observing(opts tracker.Options, observe func(tracker.Sample)) tracker.Options {
	earlier := opts.Observe
	opts.Observe = func(s tracker.Sample) {
		if earlier != nil {
			earlier(s)
		}
		observe(s)
	}
	return opts
}

// numbered returns the path of a run's file, counting from zero: a.csv, a-2.csv, a-3.csv.
func numbered(path string, run int) string {
	if path == "" || run == 0 {
		return path
	}
	extension := filepath.Ext(path)
	return fmt.Sprintf("%s-%d%s", strings.TrimSuffix(path, extension), run+1, extension)
}
