package scenarios

import (
	"embed"
	"maps"
	"slices"

	"github.com/tubeplan/tubeplan/internal/files/builtin"
	"github.com/tubeplan/tubeplan/internal/files/document"
)

//go:embed builtin/*.yaml
var files embed.FS

var builtins = builtin.Set{Noun: "scene", Files: files, Extension: ".yaml"}

// generated has the built-in scenes that code makes.
var generated = map[string]func() *Scene{forestName: forest, wideForestName: wideForest, standName: stand, officeName: office}

// Names returns the names of the built-in scenes, sorted.
func Names() []string {
	names := slices.AppendSeq(builtins.Names(), maps.Keys(generated))
	slices.Sort(names)
	return names
}

// Load returns the built-in scene of that name, or else reads a file. A file
// that has a built-in's name is reached as ./forest. The scene is valid, and
// the caller's to change.
func Load(nameOrPath string) (*Scene, error) {
	if generate, ok := generated[nameOrPath]; ok {
		return generate(), nil
	}
	if data, ok := builtins.Text(nameOrPath); ok {
		return Parse(nameOrPath, data)
	}
	root, err := document.ReadLarge(nameOrPath)
	if err != nil {
		return nil, builtin.Explain(err, builtins.Noun, nameOrPath, Names())
	}
	return readScene(root)
}

// Parse reads a scene from JSON or YAML, in UTF-8, UTF-16 or UTF-32. The name is
// for messages, and one that ends in .json rules out YAML. The scene is valid.
func Parse(name string, data []byte) (*Scene, error) {
	root, err := document.ParseLarge(name, data)
	if err != nil {
		return nil, err
	}
	return readScene(root)
}
