package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
)

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "tubeplan",
		Short: "Fast motion planning under a proven tracking error bound",
		Long: `tubeplan plans with a simple model, and keeps clear of obstacles a bound on how
far the full nonlinear model can stray from the plan. A file proves the bound.

SCENE, MODEL and BOUND are each a built-in's name or a file.
Exit 0: done. Exit 1: a negative answer. Exit 2: bad usage or input.`,
		Example:       "  tubeplan fly forest",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages ", fmt.Sprintf(".FlagUsagesWrapped %d ", report.Columns)))
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w (see %s --help)", err, cmd.CommandPath())
	})
	root.AddCommand(
		flyCommand(),
		planCommand(),
		benchCommand(),
		synthCommand(),
		verifyCommand(),
		inspectCommand(),
		auditCommand(),
		importCommand(),
		exportCommand(),
		serveCommand(),
		linkCommand(),
		sdpCommand(),
		modelCommand(),
		listCommand(),
		versionCommand(),
	)
	return root
}

// operands accepts exactly the named arguments.
func operands(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("%s needs %s (see %s --help)", cmd.Name(), strings.Join(names[len(args):], " and "), cmd.CommandPath())
		case len(args) > len(names):
			return fmt.Errorf("%s does not take the argument %q (see %s --help)", cmd.Name(), args[len(names)], cmd.CommandPath())
		}
		return nil
	}
}
