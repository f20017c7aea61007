package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/internal/files/boundfile"
	"github.com/tubeplan/tubeplan/internal/files/builtin"
	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/internal/offline/refute"
)

func verifyCommand() *cobra.Command {
	var (
		modelPath string
		asJSON    bool
	)
	cmd := &cobra.Command{
		Use:   "verify BOUND",
		Short: "Check a bound's proof, with no solver",
		Long: `Check a bound's proof against its model's true dynamics, control limits and
state limits, in interval arithmetic. The exit code is 0 only if it is proven.

Given V and K in the plain form that inspect --json prints, hunt for a state
that refutes them. They have no proof, so the exit code is 1 even if none is found.`,
		Example: `  tubeplan verify plane8
  tubeplan verify their-bound.json --model their-vehicle.yaml`,
		Args:              operands("BOUND"),
		ValidArgsFunction: completeOperand(bounds.Names),
		RunE: func(cmd *cobra.Command, args []string) error {
			verdict, err := verifyArgument(cmd.Context(), args[0], modelPath)
			if errors.Is(err, bounds.ErrNotProven) {
				verdict = report.Unproven(err)
			} else if err != nil {
				return err
			}
			return finish(cmd, asJSON, verdict)
		},
	}
	cmd.Flags().StringVar(&modelPath, "model", "", "the `MODEL` of a plain V and K, if it is no built-in")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return cmd
}

// verifyArgument reads its file once, as it may be a pipe.
func verifyArgument(ctx context.Context, name, modelPath string) (*report.Verdict, error) {
	load := func() (*bounds.Bound, error) { return bounds.Load(name) }
	if !slices.Contains(bounds.Names(), name) {
		text, err := textfile.Read(name, boundfile.MaxSize)
		if err != nil {
			return nil, builtin.Explain(err, "bound", name, bounds.Names())
		}
		root, err := document.Parse(name, text)
		if err != nil {
			return nil, err
		}
		if boundfile.IsPlain(root) {
			return hunt(ctx, name, root, modelPath)
		}
		load = func() (*bounds.Bound, error) { return bounds.Parse(name, text) }
	}
	b, err := load()
	if modelPath != "" && (err == nil || errors.Is(err, bounds.ErrNotProven)) {
		return nil, fmt.Errorf("--model is for a plain V and K, and %s carries its own model", name)
	}
	if err != nil {
		return nil, err
	}
	return report.Proven(b), nil
}

func hunt(ctx context.Context, name string, root document.Node, modelPath string) (*report.Verdict, error) {
	conjecture, err := refute.ReadPlain(root, modelPath)
	if err != nil {
		return nil, err
	}
	findings, err := refute.Hunt(ctx, conjecture)
	if err != nil {
		return report.Unproven(fmt.Errorf("%s: %w", name, err)), nil
	}
	return report.Hunted(conjecture.Model, conjecture.System, findings), nil
}
