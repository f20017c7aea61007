package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/golang/geo/r3"
	"github.com/spf13/cobra"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/figure"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/serve"
	"github.com/tubeplan/tubeplan/scenarios"
)

type inspectFlags struct {
	body, plot string
	json       bool
}

func inspectCommand() *cobra.Command {
	var f inspectFlags
	cmd := &cobra.Command{
		Use:   "inspect BOUND",
		Short: "Show a bound, and the narrowest gap that its vehicle passes",
		Long: `Show a bound's reach on each axis, the narrowest gap that its vehicle
passes, what the bound is proven for, and the range of each state in it. With
--json, print V and K too, as expressions. The bound is V <= 1.`,
		Example: `  tubeplan inspect x500 --body 0.6,0.6,0.25
  tubeplan inspect plane8 --plot bound.svg
  tubeplan inspect plane8-wind --json`,
		Args:              operands("BOUND"),
		ValidArgsFunction: completeOperand(bounds.Names),
		RunE:              func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	cmd.Flags().StringVar(&f.body, "body", "", "the body's `SIZE` in metres, as LENGTH,WIDTH,HEIGHT, "+
		"or a scene to take it and the clearance from (default: the body in a built-in scene of the model)")
	cmd.Flags().BoolVar(&f.json, "json", false, "print one JSON object")
	plotFlag(cmd, &f.plot, "the bound's projections")
	return cmd
}

func (f *inspectFlags) run(cmd *cobra.Command, name string) error {
	if err := checkOutputs([]string{name, f.body}, f.plot); err != nil {
		return err
	}
	b, err := loadBound(name)
	if f.json && errors.Is(err, bounds.ErrNotProven) {
		return finish(cmd, true, report.Unproven(err))
	} else if err != nil {
		return err
	}
	body := usualBody(b)
	if cmd.Flags().Changed("body") {
		if body, err = givenBody(f.body, b); err != nil {
			return fmt.Errorf("--body: %w", err)
		}
	}
	gap, err := report.NewNarrowestGap(b, body)
	if err == nil && f.plot != "" {
		err = figure.Bound(b).Save(f.plot)
	}
	switch {
	case err != nil:
		return err
	case f.json:
		return printJSON(cmd, report.NewPlain(b, gap))
	}
	return report.Bound(cmd.OutOrStdout(), b, gap)
}

// usualBody returns the body in the first built-in scene of a bound's model, or else one of no size.
func usualBody(b *bounds.Bound) report.Body {
	for _, name := range scenarios.Names() {
		if scene, err := scenarios.Load(name); err == nil && scene.Model == b.ModelName() {
			return report.Body{Size: scene.Body, Scene: name}
		}
	}
	return report.Body{}
}

// givenBody reads a list of lengths, or else the body of the scene of that name.
func givenBody(text string, b *bounds.Bound) (report.Body, error) {
	items := strings.Split(text, ",")
	if _, isNumber := parseNumber(items[0]); !isNumber && text != "" {
		scene, err := serve.LoadScene(text)
		if err != nil {
			return report.Body{}, err
		}
		return report.Body{Size: scene.Body, Clearance: scene.Clearance, Scene: text}, nil
	}
	if len(items) < b.Planning().Dims || len(items) > 3 {
		return report.Body{}, fmt.Errorf("give the length, width and height, as in 0.6,0.6,0.25, not %q", text)
	}
	var size [3]float64
	for i, item := range items {
		var ok bool
		if size[i], ok = parseNumber(item); !ok || !(size[i] >= 0 && size[i] <= 1e6) {
			return report.Body{}, fmt.Errorf("a length is from 0 to 1e6 m, not %q", item)
		}
	}
	return report.Body{Size: r3.Vector{X: size[0], Y: size[1], Z: size[2]}}, nil
}
