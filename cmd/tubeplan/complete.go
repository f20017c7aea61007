package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// completeOperand offers the built-ins' names for a command's one argument. The shell offers files if none fits.
func completeOperand(names func() []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return slices.DeleteFunc(names(), func(name string) bool { return !strings.HasPrefix(name, typed) }), cobra.ShellCompDirectiveDefault
	}
}

// completeFlag offers choices for a flag that the command has.
func completeFlag(cmd *cobra.Command, flag string, choices ...string) {
	if err := cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveDefault)); err != nil {
		panic(err)
	}
}
