package scenarios

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/document"
)

//go:embed builtin/*.yaml
var builtin embed.FS

// Names returns the names of the built-in scenes, sorted.
func Names() []string {
	names := []string{forestName, wideForestName}
	files, _ := builtin.ReadDir("builtin") // the compiler has checked that it is there
	for _, file := range files {
		names = append(names, strings.TrimSuffix(file.Name(), ".yaml"))
	}
	slices.Sort(names)
	return names
}

// Load returns the built-in scene of that name, or else reads a file. A file
// that has a built-in's name is reached as ./forest. The scene is valid, and
// the caller's to change.
func Load(nameOrPath string) (*Scene, error) {
	switch nameOrPath {
	case forestName:
		return forest(), nil
	case wideForestName:
		return wideForest(), nil
	}
	if data, err := builtin.ReadFile("builtin/" + nameOrPath + ".yaml"); err == nil {
		return Parse(nameOrPath, data)
	}
	root, err := document.Read(nameOrPath)
	if errors.Is(err, fs.ErrNotExist) {
		names := Names()
		return nil, fmt.Errorf("%w, nor is it a built-in scene (%s)%s", err, strings.Join(names, ", "), document.DidYouMean(nameOrPath, names))
	}
	if err != nil {
		return nil, err
	}
	return readScene(root)
}

// Parse reads a scene from JSON or YAML, in UTF-8, UTF-16 or UTF-32. The name is
// for messages, and one that ends in .json rules out YAML. The scene is valid.
func Parse(name string, data []byte) (*Scene, error) {
	root, err := document.Parse(name, data)
	if err != nil {
		return nil, err
	}
	return readScene(root)
}
