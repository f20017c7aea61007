package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/internal/geometry/angle"
	"github.com/tubeplan/tubeplan/model"
)

// Identity names a model, and says how it differs from what the name suggests.
// Every result that names a model embeds one, or else prints Vehicle.
type Identity struct {
	Model string `json:"model,omitempty"`
	// Edited says that the model has a built-in's name, and not its file.
	Edited bool `json:"edited,omitempty"`
	// Set holds the constants that were overridden.
	Set map[string]float64 `json:"set,omitempty"`
}

// Identify returns a model's identity.
func Identify(m *model.Model) Identity {
	id := Identity{Model: m.Name(), Set: m.Overrides()}
	if name := strings.TrimSpace(m.Name()); slices.Contains(model.Names(), name) {
		original, err := model.Load(name, nil)
		id.Edited = err != nil || original.Source() != m.Source()
	}
	return id
}

// Marked reports whether the name alone would mislead.
func (id Identity) Marked() bool { return id.Edited || len(id.Set) > 0 }

// Label puts the identity into words, on one line.
func (id Identity) Label() string {
	text := textfile.Line(id.Model)
	if id.Edited {
		text += " (not the built-in's file)"
	}
	for i, name := range slices.Sorted(maps.Keys(id.Set)) {
		text += fmt.Sprintf("%s %s=%s", []string{" with", ","}[min(i, 1)], name, angle.AsWritten(id.Set[name]))
	}
	return text
}

// Vehicle names a model, and says how it differs from a built-in of that name.
func Vehicle(m *model.Model) string { return Identify(m).Label() }
