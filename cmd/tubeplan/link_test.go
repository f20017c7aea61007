package main

import (
	"net"
	"os"
	"path/filepath"
	"testing"
)

func TestLinkRefusesWhatItCannotFly(t *testing.T) {
	taken, err := net.ListenPacket("udp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	scene := filepath.Join(t.TempDir(), "scene.yaml")
	if err := os.WriteFile(scene, []byte(`{version: 1, model: quad, region: {min: [0, 0, 0], max: [9, 9, 9]}, body: [1, 1, 1], start: {position: [1, 1, 1]}, goal: {min: [5, 5, 5], max: [5, 5, 5]}}`), 0o600); err != nil {
		t.Fatal(err)
	}
	quad := func(flags ...string) []string {
		return append([]string{scene, "--bound", "internal/offboard/testdata/quad.json"}, flags...)
	}
	for words, args := range map[string][]string{
		"the bound has no rate":    {"forest"},
		"the bound has no delay":   {"forest", "--bound", "plane8-100hz"},
		"hover thrust must be":     quad("--hover", "NaN"),
		"three numbers are needed": quad("--origin", "1,2"),
		"the origin must be":       quad("--origin", "1,2,inf"),
		"cannot be stale":          quad("--stale", "10ms"),
		"is not an address":        quad("--mavlink", "tcp://127.0.0.1:0"),
		"--mavlink: listen udp":    quad(),
		"given for two outputs":    quad("--csv", scene+".out", "-o", scene+".out"),
	} {
		// The port is taken, so a refusal that failed would not leave it waiting for an autopilot.
		mustContain(t, expect(t, exitBadInput, append([]string{"link", "--mavlink", "udp://" + taken.LocalAddr().String()}, args...)...).stderr, words)
	}
}
