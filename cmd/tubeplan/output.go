package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
)

// printJSON writes a result as the one JSON object of standard output.
func printJSON[Result any](cmd *cobra.Command, result Result) error {
	encoder := json.NewEncoder(cmd.OutOrStdout())
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(result)
}

func warn(cmd *cobra.Command, message string) {
	const prefix = "warning: "
	fmt.Fprint(cmd.ErrOrStderr(), report.Wrap(prefix+textfile.Line(message), len(prefix))+"\n")
}

// checkOutputs refuses, before any work, an output that cannot be written or
// that would replace an input or another output. Empty paths are passed over.
func checkOutputs(inputs []string, outputs ...string) error {
	for k, output := range outputs {
		if output == "" {
			continue
		}
		if err := textfile.CheckWritable(output); err != nil {
			return err
		}
		for _, input := range inputs {
			if sameFile(input, output) {
				return fmt.Errorf("%s is an input, and would be overwritten", output)
			}
		}
		for _, earlier := range outputs[:k] {
			if filepath.Clean(earlier) == filepath.Clean(output) {
				return fmt.Errorf("%s is given for two outputs", output)
			}
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
