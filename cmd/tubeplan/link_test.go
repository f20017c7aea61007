package main

import (
	"net"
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
	for words, args := range map[string][]string{
		"the bound has no rate":    {"forest"},
		"the bound has no delay":   {"forest", "--bound", "plane8-100hz"},
		"hover thrust must be":     {"stand", "--hover", "NaN"},
		"three numbers are needed": {"stand", "--origin", "1,2"},
		"the origin must be":       {"stand", "--origin", "1,2,inf"},
		"cannot be stale":          {"stand", "--stale", "10ms"},
		"is not an address":        {"stand", "--mavlink", "tcp://127.0.0.1:0"},
		"--mavlink: listen udp":    {"stand"},
		"given for two outputs":    {"stand", "--csv", log, "-o", log},
	} {
		// The port is taken, so a refusal that failed would not leave it waiting for an autopilot.
		mustContain(t, expect(t, exitBadInput, append([]string{"link", "--mavlink", "udp://" + taken.LocalAddr().String()}, args...)...).stderr, words)
	}
}
