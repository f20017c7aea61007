// Package merge builds one scene from layers: its vehicle, origin, ground, route, obstacles and region, in that order.
package merge

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/maps/internal/option"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/scenarios"
)

// merger builds one scene from layers.
type merger struct {
	layers []*layer.Layer
	opts   *option.Set
	// draft is the scene so far, and scene a pointer to its Scene.
	draft scenarios.Draft
	scene *scenarios.Scene
	// base is the first layer that is a problem, if any. It supplies what the options do not.
	base *layer.Layer
	// planning and steering are the model's, where the model is known.
	planning *model.Planning
	steering *steer.Steering
	frame    geodesy.Frame
	// ground is read, where a layer has terrain, once the crop is known.
	hasTerrain bool
	ground     *ground
	survey     survey
	notes      note.List
}

// Layers returns one scene, and the notes on it as a whole. Each layer gains its own.
func Layers(layers []*layer.Layer, opts *option.Set) (*scenarios.Draft, note.List, error) {
	if len(layers) == 0 {
		return nil, nil, errors.New("there is no map to import")
	}
	if err := checkProperties(layers); err != nil {
		return nil, nil, err
	}
	m := &merger{layers: layers, opts: opts}
	m.scene = &m.draft.Scene
	for _, step := range []func() error{
		m.chooseVehicle, m.growVehicle, m.chooseOrigin, m.chooseCrop, m.chooseGround, m.chooseRoute,
		m.placeLayers, m.checkFences, m.checkCovered, m.chooseFloor, m.chooseRegion, m.placeStrays, m.closeFences,
	} {
		if err := step(); err != nil {
			return nil, nil, err
		}
	}
	if err := m.validate(); err != nil {
		return nil, nil, fmt.Errorf("the scene is not valid: %w", err)
	}
	return new(m.draft), m.notes, nil
}

// validate checks the scene, with stand-ins for a start and a goal that it lacks.
func (m *merger) validate() error {
	s := *m.scene
	if !m.draft.HasStart {
		s.Start = scenarios.Start{Position: s.Region.Min}
	}
	if !m.draft.HasGoal {
		s.Goal = scenarios.Goal{Min: s.Region.Min, Max: s.Region.Max}
	}
	return s.Validate()
}

// checkProperties refuses a property's name where every GeoJSON file lacks one,
// since that is a slip. Where only some do, it warns.
func checkProperties(layers []*layer.Layer) error {
	served := slices.ContainsFunc(layers, func(l *layer.Layer) bool {
		return (l.Format == layer.FormatGeoJSON || l.Format == layer.FormatOSM) && l.Lacks == nil
	})
	for _, l := range layers {
		for _, lack := range l.Lacks {
			if !served {
				return fmt.Errorf("%s: %s", l.Path, lack)
			}
			l.Notes.Add(note.Warning, "", lack)
		}
	}
	return nil
}
