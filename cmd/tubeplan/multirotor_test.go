package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAMultirotorWithNoForceErrorIsNotForHardware(t *testing.T) {
	t.Parallel()
	// A proof for a larger error is one for none.
	text, err := os.ReadFile("../../bounds/builtin/x500.json")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "ideal.json")
	if err := os.WriteFile(path, []byte(strings.Replace(string(text), "norm: 0.72", "norm: 0", 1)), 0o600); err != nil {
		t.Fatal(err)
	}
	mustContain(t, expect(t, exitDone, "export", path).stderr, "not for hardware", "error_z")
	if got := expect(t, exitDone, "export", "x500").stderr; got != "" {
		t.Errorf("the x500 is warned of: %s", got)
	}
}
