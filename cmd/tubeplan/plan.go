package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/track"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

// planFlags are those that plan, fly and link share.
type planFlags struct {
	bound, saved, output, geojson string
	opts                          planner.Options
	json                          bool
	pictures                      pictures
}

func (f *planFlags) addTo(cmd *cobra.Command) {
	f.addSearch(cmd)
	cmd.Flags().StringVar(&f.saved, "plan", "", "do not search, but check the plan saved in `FILE` against the scene")
}

// addSearch adds all but --plan, for a command that must always search.
func (f *planFlags) addSearch(cmd *cobra.Command) {
	boundFlag(cmd, &f.bound)
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "write the plan to `FILE`")
	flags.StringVar(&f.geojson, "geojson", "", "write the plan's track to `FILE` for a GIS; the scene needs an origin")
	flags.Var(newSeconds(&f.opts.TimeLimit, planner.DefaultTimeLimit), "time-limit", "return the best safe plan found in this time, such as 2 or 50ms")
	flags.BoolVar(&f.opts.First, "first", false, "return the first safe plan, without shortening it")
	flags.BoolVar(&f.json, "json", false, "print one JSON object")
}

func planCommand() *cobra.Command {
	var f planFlags
	cmd := &cobra.Command{
		Use:   "plan SCENE",
		Short: "Plan a path that keeps the bound clear of every obstacle",
		Long: `Plan a path for the scene's vehicle, along which its body stays clear at every
position and attitude that the bound allows. With no path, the exit code is 1,
and the report gives the tightest place on the best way.`,
		Example: `  tubeplan plan forest -o plan.json --plot plan.svg
  tubeplan plan forest --bound plane8-wind --json
  tubeplan plan changed-scene.json --plan plan.json`,
		Args:              operands("SCENE"),
		ValidArgsFunction: completeOperand(scenarios.Names),
		RunE: func(cmd *cobra.Command, args []string) error {
			scene, b, err := f.load(cmd, args[0])
			if err != nil {
				return err
			}
			planned, err := f.plan(cmd.Context(), args[0], scene, b)
			if err != nil {
				return err
			}
			f.pictures.begin(scene, b, 0)
			f.pictures.follow(planned)
			return f.pictures.finish(cmd, f.json, planned)
		},
	}
	f.addTo(cmd)
	f.pictures.addPageFlag(cmd)
	plotFlag(cmd, &f.pictures.plot, "the plan and its tube")
	return cmd
}

// load reads the inputs, once it has checked that the outputs can be written.
func (f *planFlags) load(cmd *cobra.Command, sceneName string, outputs ...string) (*scenarios.Scene, *bounds.Bound, error) {
	if err := checkOutputs([]string{sceneName, f.bound, f.saved}, append(outputs, f.output, f.geojson, f.pictures.html, f.pictures.plot)...); err != nil {
		return nil, nil, err
	}
	scene, b, err := loadScene(sceneName, f.bound)
	if errors.Is(err, bounds.ErrNotProven) && f.json {
		err = errors.Join(err, printJSON(cmd, report.Plan{Status: report.NotProven, Reason: err.Error()}))
	}
	if err == nil && f.geojson != "" {
		err = track.Check(scene)
	}
	return scene, b, err
}

// plan searches for a plan or checks the saved one, and writes it if that is asked for.
func (f *planFlags) plan(ctx context.Context, sceneName string, scene *scenarios.Scene, b *bounds.Bound) (*report.Plan, error) {
	var planned *report.Plan
	if f.saved != "" {
		plan, err := planner.LoadPlan(f.saved)
		if err != nil {
			return nil, err
		}
		planned = report.SavedPlan(scene, b, plan)
	} else {
		began := time.Now()
		result, err := planner.Solve(ctx, scene, b, f.opts)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", sceneName, err)
		}
		planned = report.NewPlan(scene, b, result, time.Since(began))
		if err := f.explain(ctx, scene, b, planned); err != nil {
			return nil, err
		}
	}
	return planned, f.save(scene, planned)
}

// explain adds to the report of a search what kept it from the goal, if anything did.
func (f *planFlags) explain(ctx context.Context, scene *scenarios.Scene, b *bounds.Bound, planned *report.Plan) (err error) {
	ask := func(ctx context.Context) (planner.Explanation, error) { return planner.Explain(ctx, scene, b) }
	planned.Obstruction, err = report.Explain(ctx, planned.Status, f.opts, scene.Planar, ask)
	return err
}

// save writes a plan that reaches the goal, where that is asked for.
func (f *planFlags) save(scene *scenarios.Scene, planned *report.Plan) error {
	if planned.Fault() != nil {
		return nil
	}
	if f.geojson != "" {
		if err := textfile.WriteAtomic(f.geojson, func(w io.Writer) error { return track.Write(w, scene, planned.Identity, planned.Path) }); err != nil {
			return err
		}
	}
	if f.output != "" {
		return textfile.WriteAtomic(f.output, planned.Path.WriteJSON)
	}
	return nil
}

// answer is a result that may be a negative one.
type answer interface {
	WriteText(io.Writer) error
	Fault() error
}

// finish prints an answer, and returns its fault.
func finish(cmd *cobra.Command, asJSON bool, a answer) error {
	var err error
	if asJSON {
		err = printJSON(cmd, a)
	} else {
		err = a.WriteText(cmd.OutOrStdout())
	}
	if fault := a.Fault(); err == nil && fault != nil {
		return negative{fault}
	}
	return err
}
