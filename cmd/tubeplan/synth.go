package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/spf13/cobra"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/figure"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/synth"
)

type synthFlags struct {
	opts         synth.Options
	conditions   conditionFlags
	output, plot string
	smoothing    float64
	set, contain []string
}

func synthCommand() *cobra.Command {
	var f synthFlags
	cmd := &cobra.Command{
		Use:   "synth MODEL -o FILE",
		Short: "Compute a bound, a controller and their proof",
		Long: `Search for a controller K and a tracking error bound that holds whatever the
planner does, and write them with their proof. Ctrl-C keeps the best proven
bound so far. If there is none, nothing is written and the exit code is 1.`,
		Example: `  tubeplan synth plane8 -o plane8.json
  tubeplan synth plane8 --set mass=1.2 --rate 200 -o heavy.json
  tubeplan synth car5 --contain y_r=0.2,theta_r=0.05 -o car.json`,
		Args:              operands("MODEL"),
		ValidArgsFunction: completeOperand(model.Names),
		RunE:              func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "write the bound to `FILE`")
	flags.StringVar((*string)(&f.opts.Method), "method", "", "ball or alternate, or peak for a multirotor (default: the one that suits the model)")
	flags.StringVar((*string)(&f.opts.Objective), "objective", "", "reach, or volume for the log det (default: the method's own)")
	f.conditions.register(cmd)
	flags.Float64Var(&f.smoothing, "smoothing", 0, "track a moving mean of `S` seconds of the plan, with feed-forward; 0 is none (default: the model's)")
	flags.StringArrayVar(&f.set, "set", nil, "override constants of the model, as `NAME=VALUE,...`")
	flags.StringArrayVar(&f.contain, "contain", nil, "make the bound hold a starting error, as `STATE=OFFSET,...`; repeat for more")
	flags.IntVar(&f.opts.Degree, "degree", 0, "degree of ball's certificates, 4 or 6 (default: raised as needed)")
	flags.IntVar(&f.opts.VDegree, "v-degree", 0, "degree of alternate's V, 2 or 4 (default: the one that suits the model)")
	flags.Float64Var(&f.opts.Bandwidth, "bandwidth", 0, "about the fastest feedback that ball uses, in `RAD/S` (default 60)")
	plotFlag(cmd, &f.plot, "the progress of the search")
	completeFlag(cmd, "method", string(synth.Ball), string(synth.Alternate), string(synth.Peak))
	completeFlag(cmd, "objective", string(synth.Reach), string(synth.Volume))
	return cmd
}

func (f *synthFlags) run(cmd *cobra.Command, name string) error {
	if f.output == "" {
		return errors.New("synth needs -o FILE, to write the bound to")
	}
	overrides, err := assignments("--set", f.set...)
	if err != nil {
		return err
	}
	m, err := model.Load(name, overrides)
	if err == nil {
		m, err = f.conditions.apply(cmd, m)
	}
	if err == nil && cmd.Flags().Changed("smoothing") {
		m, err = m.WithSmoothing(f.smoothing)
	}
	if err != nil {
		return err
	}
	for _, text := range f.contain {
		offsets, err := assignments("--contain", text)
		if err != nil {
			return err
		}
		f.opts.Contain = append(f.opts.Contain, offsets)
	}
	if err := checkOutputs([]string{name}, f.output, f.plot); err != nil {
		return err
	}

	began, shown := time.Now(), newProgress(cmd.ErrOrStderr())
	var steps []synth.Progress
	f.opts.Progress = func(p synth.Progress) {
		steps = append(steps, p)
		if p.Best {
			saving.Store(true)
		}
		shown.show(progressLine(p, time.Since(began)))
	}
	b, err := synth.Run(cmd.Context(), m, f.opts)
	shown.finish()
	if failure := new(synth.Failure); errors.As(err, &failure) || errors.Is(err, context.Canceled) {
		return errors.Join(negative{err}, f.draw(m, steps, err))
	} else if err != nil {
		return err
	}
	if cmd.Context().Err() != nil {
		warn(cmd, "interrupted: keeping the best proven bound so far")
	}
	if err := textfile.WriteAtomic(f.output, b.WriteJSON); err != nil {
		return err
	}
	warnIfIdeal(cmd, b)
	for _, fact := range b.Describe() {
		if fact.Advice != "" {
			warn(cmd, fact.Advice)
		}
	}
	if err := f.draw(m, steps, nil); err != nil {
		return err
	}
	return report.Synthesised(cmd.OutOrStdout(), b, f.output, time.Since(began))
}

// progressLine gives the room only of a set that is not proven. A proven one may
// still have less than the search would like, which says nothing to a user.
func progressLine(p synth.Progress, elapsed time.Duration) string {
	state := fmt.Sprintf("not yet proven, short by %.2g", max(-p.Room, 0))
	switch {
	case p.Share < 1:
		state = fmt.Sprintf("working up, at %.0f%% of the request", math.Floor(100*p.Share))
	case p.Best:
		state = "proven, and the best so far"
	case p.Proven:
		state = "proven"
	}
	return fmt.Sprintf("%s step %d, %.1f s: reach %s, %s", p.Method, p.Step, elapsed.Seconds(), report.Lengths(p.Reach), state)
}

// draw saves the figure of a search, if that is asked for.
func (f *synthFlags) draw(m *model.Model, steps []synth.Progress, fault error) error {
	if f.plot == "" {
		return nil
	}
	return figure.Synthesis(m, steps, faultText(fault)).Save(f.plot)
}
