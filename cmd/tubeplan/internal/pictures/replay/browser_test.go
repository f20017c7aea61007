package replay_test

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

var browser = flag.Bool("browser", false, "run the tests in browser/, which need Node.js, npm ci, Chromium and Firefox")

// TestBrowser builds the program, and has Node.js drive the browsers over its pages.
func TestBrowser(t *testing.T) {
	if !*browser {
		t.Skip("the browser tests need Node.js, Chromium and Firefox: run .ci/browser")
	}
	program := filepath.Join(t.TempDir(), "tubeplan")
	tests, err := filepath.Glob("browser/*.test.js")
	if err != nil || len(tests) == 0 {
		t.Fatalf("there are no browser tests: %v", err)
	}
	for _, args := range [][]string{
		{"go", "build", "-o", program, "../../.."},
		append([]string{"node", "--test", "--test-concurrency=1", "--test-reporter=spec"}, tests...),
	} {
		cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
		cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), "TUBEPLAN="+program), os.Stdout, os.Stderr
		if err := cmd.Run(); err != nil {
			t.Fatalf("%s: %v", args[0], err)
		}
	}
}
