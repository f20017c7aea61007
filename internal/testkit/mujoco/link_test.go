package mujoco_test

import (
	"path/filepath"
	"testing"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
)

// The stand-in in autopilot/ is flown by the real program's link command.
func TestLink(t *testing.T) {
	if !*long {
		t.Skip("needs -long")
	}
	sharedtest.MuJoCo(t)
	tubeplan := filepath.Join(t.TempDir(), "tubeplan")
	succeed(t, "go", "build", "-o", tubeplan, "../../../cmd/tubeplan")
	t.Setenv("TUBEPLAN", tubeplan)
	t.Setenv("SCENES", builtIn(t, "stand")+string(filepath.ListSeparator)+builtIn(t, "office"))
	succeed(t, "node", "--test", "autopilot/link.test.js")
}
