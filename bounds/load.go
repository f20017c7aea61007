package bounds

import (
	"embed"
	"errors"
	"fmt"

	"github.com/tubeplan/tubeplan/internal/files/boundfile"
	"github.com/tubeplan/tubeplan/internal/files/builtin"
	"github.com/tubeplan/tubeplan/internal/files/document"
)

//go:embed builtin/*.json
var files embed.FS

var builtins = builtin.Set{Noun: "bound", Files: files, Extension: ".json"}

// ErrNotProven is wrapped by the error for a well-formed file whose proof does not hold.
var ErrNotProven = errors.New("the bound is not proven")

type notProven struct{ error }

func (notProven) Is(target error) bool { return target == ErrNotProven }

// Names lists the built-in bounds. Each built-in model has one of its own name.
func Names() []string { return builtins.Names() }

// Load reads and verifies the built-in bound of that name, or else the file at that path.
func Load(nameOrPath string) (*Bound, error) {
	text, err := builtins.Read(nameOrPath, boundfile.MaxSize)
	if err != nil {
		return nil, err
	}
	return Parse(nameOrPath, text)
}

// Parse reads and verifies a bound's file. The name is for messages.
func Parse(name string, data []byte) (*Bound, error) {
	root, err := document.Parse(name, data)
	if err != nil {
		return nil, err
	}
	record, err := boundfile.Read(root)
	if err != nil {
		return nil, err
	}
	shown, err := prove(record)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, notProven{err})
	}
	_, system := record.Model.Dynamics()
	b := &Bound{record: record, system: system, proven: shown}
	b.poses = b.withStray(b.envelope)
	return b, nil
}
