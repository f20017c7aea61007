package sharedtest

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

// MuJoCo returns the folder of the npm package that holds the plant. Like Tool,
// it skips or fails the test without Node.js, or until "npm ci" has run there.
func MuJoCo(tb testing.TB) string {
	tb.Helper()
	Tool(tb, "node")
	dir := filepath.Join(root(tb), "internal", "testkit", "mujoco")
	if _, err := os.Stat(filepath.Join(dir, "node_modules", "@mujoco", "mujoco")); err != nil {
		absent(tb, "MuJoCo is not installed: run .ci/mujoco")
	}
	// The test cache cannot see what other programs read, but notes each folder that the test lists.
	err := filepath.WalkDir(root(tb), func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && (entry.Name() == ".git" || entry.Name() == "node_modules") {
			return fs.SkipDir
		}
		return err
	})
	if err != nil {
		tb.Fatal(err)
	}
	return dir
}
