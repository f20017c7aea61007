// Package sharedtest finds the reference data that lies beside the repository,
// and the other projects' tools that tests compare with.
package sharedtest

import (
	"os"
	"path/filepath"
	"testing"
)

// Path returns the path of a file in the folder "shared" beside the repository, and skips the test where that
// is absent. With TUBEPLAN_REQUIRE_TOOLS set, a folder that is there but lacks the file fails the test instead.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	folder := filepath.Join(root(tb), "..", "shared")
	if _, err := os.Stat(folder); err != nil {
		tb.Skipf("the reference data ../shared is absent, and with it %s", name)
	}
	path := filepath.Join(folder, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		absent(tb, "the reference data ../shared has no "+name)
	}
	return path
}

// root returns the repository's folder.
func root(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
	}
	return dir
}
