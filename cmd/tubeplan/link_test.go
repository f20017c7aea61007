package main

import (
	"bytes"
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
	log := filepath.Join(t.TempDir(), "log")
	short, key := filepath.Join(t.TempDir(), "short"), filepath.Join(t.TempDir(), "key")
	for path, digits := range map[string]int{short: 62, key: 64} {
		if err := os.WriteFile(path, bytes.Repeat([]byte("7"), digits), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for words, args := range map[string][]string{
		"the bound has no rate":    {"forest"},
		"the bound has no delay":   {"forest", "--bound", "plane8-100hz"},
		"hover thrust must be":     {"stand", "--hover", "NaN"},
		"three numbers are needed": {"stand", "--origin", "1,2"},
		"the origin must be":       {"stand", "--origin", "1,2,inf"},
		"cannot be stale":          {"stand", "--stale", "10ms"},
		"is not an address":        {"stand", "--mavlink", "tcp://127.0.0.1:0"},
		"--mavlink: listen udp":    {"stand"},
		"64 hexadecimal digits":    {"stand", "--signing-key", short},
		"--signing-key: ":          {"stand", "--signing-key", ""},
		"input":                    {"stand", "--signing-key", key, "--csv", key},
		"given for two outputs":    {"stand", "--csv", log, "-o", log},
	} {
		// The port is taken, so a refusal that failed would not leave it waiting for an autopilot.
		mustContain(t, expect(t, exitBadInput, append([]string{"link", "--mavlink", "udp://" + taken.LocalAddr().String()}, args...)...).stderr, words)
	}
}
