package sharedtest

import (
	"os"
	"os/exec"
	"testing"
)

// Tool returns the path of another project's program, and skips the test where
// it is not installed. With TUBEPLAN_REQUIRE_TOOLS set, the test fails instead.
func Tool(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		absent(tb, name+" is not installed")
	}
	return path
}

func absent(tb testing.TB, why string) {
	tb.Helper()
	if os.Getenv("TUBEPLAN_REQUIRE_TOOLS") != "" {
		tb.Fatal(why)
	}
	tb.Skip(why)
}
