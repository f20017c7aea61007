//go:build unix

package main

import (
	"bufio"
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/tubeplan/tubeplan/internal/files/textfile"
)

// A test of signals runs this binary again, as a program that never finishes a file.
func init() {
	if os.Getenv(roleVariable) == "stuck writer" {
		os.Exit(untilSignal(func(context.Context) int {
			_ = textfile.WriteAtomic(os.Args[1], func(io.Writer) error {
				_, _ = os.Stderr.WriteString("writing\n")
				select {}
			})
			return exitDone
		}))
	}
}

// signalled sends a signal once ready returns, and returns the exit code.
func signalled(t *testing.T, role string, signal syscall.Signal, ready func(stderr io.Reader), args ...string) int {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, os.Args[0], args...)
	cmd.Env = append(os.Environ(), roleVariable+"="+role)
	stderr, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	ready(stderr)
	if err := cmd.Process.Signal(signal); err != nil {
		t.Fatal(err)
	}
	_ = cmd.Wait() // the exit code says more
	return cmd.ProcessState.ExitCode()
}

// printed waits for a line that has the word, and does not deny it.
func printed(word string) func(io.Reader) {
	return func(stderr io.Reader) {
		for lines := bufio.NewScanner(stderr); lines.Scan(); {
			if strings.Contains(lines.Text(), word) && !strings.Contains(lines.Text(), "not ") {
				return
			}
		}
	}
}

func TestASignalStopsCodeThatTakesNoContext(t *testing.T) {
	t.Parallel()
	for command, signal := range map[string]syscall.Signal{"verify": syscall.SIGINT, "plan": syscall.SIGTERM} {
		t.Run(command, func(t *testing.T) {
			t.Parallel()
			pipe := filepath.Join(t.TempDir(), "pipe")
			if err := syscall.Mkfifo(pipe, 0o600); err != nil {
				t.Fatal(err)
			}
			reading := func(io.Reader) {
				writer, err := os.OpenFile(pipe, os.O_WRONLY, 0)
				if err != nil {
					t.Fatal(err)
				}
				t.Cleanup(func() { writer.Close() })
			}
			if code := signalled(t, "program", signal, reading, command, pipe); code != 128+int(signal) {
				t.Errorf("exit %d", code)
			}
		})
	}
}

func TestASignalLeavesNothingHalfWritten(t *testing.T) {
	t.Parallel()
	path := writeText(t, "plan.json", "an earlier plan")
	code := signalled(t, "stuck writer", syscall.SIGTERM, printed("writing"), path)
	if files, err := os.ReadDir(filepath.Dir(path)); err != nil || len(files) != 1 || code != 143 || readText(t, path) != "an earlier plan" {
		t.Errorf("exit %d leaves %v (%v)", code, files, err)
	}
}

func TestAnInterruptedSynthesisKeepsItsBestBound(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "bound.json")
	if code := signalled(t, "program", syscall.SIGINT, printed("proven"), "synth", "pvtol6", "-o", path); code != exitDone {
		t.Fatalf("exit %d", code)
	}
	expect(t, exitDone, "verify", path)
}
