package source

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestANamedFileIsLocal(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "image"), []byte("\uFEFFa\r\nb"), 0o600); err != nil {
		t.Fatal(err)
	}
	src := inMemory(filepath.Join(dir, "map.yaml"), nil)
	for _, name := range []string{"image", "./image", filepath.Join(dir, "image")} {
		image, err := src.named(name)
		if err != nil {
			t.Fatal(err)
		}
		if text, _ := io.ReadAll(image.Lines()); string(text) != "a\nb" {
			t.Errorf("%s: got %q", name, text)
		}
		image.Close()
	}
	for name, want := range map[string]string{
		"http://127.0.0.1/image": "not a local file", `\\127.0.0.1\share\image`: "not a local file",
		".": "not a regular file", "absent": "cannot be found",
	} {
		if _, err := src.named(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
