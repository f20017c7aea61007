package maps

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Result is a scene's file, and what was done to make it.
type Result struct {
	JSON    []byte
	Summary Summary
}

// Import merges the maps in some files into one scene.
func Import(paths []string, opts Options) (*Result, error) {
	if err := opts.check(); err != nil {
		return nil, err
	}
	var layers []*layer
	for _, path := range paths {
		src, err := openSource(path)
		if err != nil {
			return nil, err
		}
		defer func() { src.close() }() // a layer may build its solids from the file later
		l, err := readLayer(src, &opts)
		if err != nil {
			return nil, err
		}
		layers = append(layers, l)
	}
	return merge(layers, &opts)
}

// merger builds one scene from layers.
type merger struct {
	layers []*layer
	opts   *Options
	// draft is the scene so far, and scene a pointer to its Scene.
	draft scenarios.Draft
	scene *scenarios.Scene
	// base is the first layer that is a problem, if any. It supplies what the options do not.
	base *layer
	// planning and steering are the model's, where the model is known.
	planning *model.Planning
	steering *steer.Steering
	frame    geodesy.Frame
	// ground is read, where a layer has terrain, once the crop is known.
	hasTerrain bool
	ground     *ground
	survey     survey
	notes      notes
}

func merge(layers []*layer, opts *Options) (*Result, error) {
	if len(layers) == 0 {
		return nil, errors.New("there is no map to import")
	}
	if err := checkProperties(layers); err != nil {
		return nil, err
	}
	m := &merger{layers: layers, opts: opts}
	m.scene = &m.draft.Scene
	for _, step := range []func() error{
		m.chooseVehicle, m.chooseOrigin, m.chooseCrop, m.chooseGround, m.chooseRoute, m.placeLayers, m.checkFences, m.checkCovered, m.chooseFloor, m.chooseRegion, m.closeFences,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	var file bytes.Buffer
	if err := m.draft.WriteJSON(&file); err != nil {
		return nil, fmt.Errorf("the scene is not valid: %w", err)
	}
	if _, err := scenarios.ParseDraft("the scene", file.Bytes()); err != nil {
		return nil, fmt.Errorf("%w; %s", err, cropAdvice)
	}
	return &Result{JSON: file.Bytes(), Summary: m.summary()}, nil
}

const cropAdvice = "keep a part of the map with --crop or --crop-latlon"

func (m *merger) summary() Summary {
	s := Summary{
		Obstacles: len(m.scene.Obstacles), Notes: m.notes.sorted(), Missing: []string{},
		RegionMin: coordinates(m.scene.Region.Min, m.scene.Planar), RegionMax: coordinates(m.scene.Region.Max, m.scene.Planar),
	}
	if o := m.scene.Origin; o != nil {
		s.Origin = []float64{o.Lat, o.Lon}
	}
	for _, l := range m.layers {
		s.Files = append(s.Files, FileSummary{Path: l.path, Format: l.format, Read: l.read, Obstacles: l.placed, Notes: l.notes.sorted()})
	}
	for i, has := range []bool{m.scene.Model != "", m.draft.HasBody, m.draft.HasStart, m.draft.HasGoal} {
		if !has {
			s.Missing = append(s.Missing, []string{"model", "body", "start", "goal"}[i])
		}
	}
	return s
}
