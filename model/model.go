// Package model holds tracker/planner pairs as data.
//
// A model is one YAML file: a vehicle's equations, trim and limits, and the
// simple planning model that it follows. The relative dynamics that synthesis
// and proof work on are derived from the equations that are simulated, so the
// two cannot disagree. No code depends on a model's name.
package model

import (
	"embed"
	"maps"
	"slices"

	"github.com/tubeplan/tubeplan/internal/files/builtin"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
)

// maxFileSize is the most bytes in a model file.
const maxFileSize = 1 << 20

//go:embed builtin/*.yaml
var files embed.FS

var builtins = builtin.Set{Noun: "model", Files: files, Extension: ".yaml"}

// Model is a vehicle and the planner that it follows. It is immutable.
type Model struct {
	name, source string
	fileName     string // for messages
	conditions   Conditions
	disturbances []Disturbance
	overrides    map[string]float64
	planning     Planning
	smoothing    float64
	vehicle      *dynamics.Vehicle
	// system is unscheduled under the schedule, if there is one. offsets then has the gains of each state.
	system, unscheduled *dynamics.System
	schedule            *dynamics.Schedule
	offsets             [][]float64
}

// Names lists the built-in models.
func Names() []string { return builtins.Names() }

// Load returns the built-in model of that name, or else reads the file at that
// path. The overrides, which may be nil, replace constants of the model.
func Load(nameOrPath string, overrides map[string]float64) (*Model, error) {
	text, err := builtins.Read(nameOrPath, maxFileSize)
	if err != nil {
		return nil, err
	}
	return read(nameOrPath, text, overrides, nil)
}

// Parse is Load for a file's contents. The name is for messages.
func Parse(name string, data []byte, overrides map[string]float64) (*Model, error) {
	if len(data) > maxFileSize {
		return nil, textfile.TooLarge(maxFileSize)
	}
	text, err := textfile.Decode(name, data)
	if err != nil {
		return nil, err
	}
	return read(name, text, overrides, nil)
}

// Name returns the name that scenes call the model by.
func (m *Model) Name() string { return m.name }

// Source returns the model's file, without the Overrides.
func (m *Model) Source() string { return m.source }

// Overrides returns the constants that were replaced when the model was loaded.
func (m *Model) Overrides() map[string]float64 { return maps.Clone(m.overrides) }

// Planning returns the planning model that the vehicle follows.
func (m *Model) Planning() Planning { return m.planning }

// States names the vehicle's states in the scene's frame, in the order that slices of them take.
func (m *Model) States() []string { return slices.Clone(m.vehicle.States) }

// RelativeStates names the states that a bound is written over.
func (m *Model) RelativeStates() []string { return slices.Clone(m.system.States) }

// Controls names the controls, in the order that slices of them take.
func (m *Model) Controls() []string { return slices.Clone(m.system.Controls) }

// Dynamics returns the model's equations for tubeplan's own packages. Its
// results' types are internal, and may change in any release.
func (m *Model) Dynamics() (*dynamics.Vehicle, *dynamics.System) { return m.vehicle, m.system }
