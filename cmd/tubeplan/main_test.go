package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// roleVariable is set when a test runs this binary again, as something else than the tests.
const roleVariable = "TUBEPLAN_TEST_ROLE"

func TestMain(m *testing.M) {
	if os.Getenv(roleVariable) == "program" {
		main()
	}
	m.Run()
}

// outcome is what a user sees of one run of the program.
type outcome struct {
	stdout, stderr string
	code           int
}

func execute(t *testing.T, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	code := run(t.Context(), args, strings.NewReader(""), &stdout, &stderr)
	return outcome{stdout.String(), stderr.String(), code}
}

// executeIn runs the program in a folder, and so as a process of its own.
func executeIn(t *testing.T, folder, input string, args ...string) outcome {
	t.Helper()
	program, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Env = folder, append(os.Environ(), roleVariable+"=program")
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(input), &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return outcome{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// expect runs the program, and stops the test unless it exits with the code.
func expect(t *testing.T, code int, args ...string) outcome {
	t.Helper()
	got := execute(t, args...)
	if got.code != code {
		t.Fatalf("tubeplan %s: exit %d, want %d\n%s%s", strings.Join(args, " "), got.code, code, got.stdout, got.stderr)
	}
	return got
}

func decode[Result any](t *testing.T, text string) (result Result) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &result); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return result
}

func mustContain(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) && !strings.Contains(strings.Join(strings.Fields(text), " "), part) { // it may be wrapped
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}
