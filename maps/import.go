package maps

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Result is a scene, and what was done to make it.
type Result struct {
	Draft   *scenarios.Draft
	Summary Summary
}

// WriteJSON writes the scene's file, if that would read back.
func (r *Result) WriteJSON(w io.Writer) error {
	// A mesh always reads back, and doing so would double the memory that it takes.
	light := *r.Draft
	light.Scene.Obstacles = slices.DeleteFunc(slices.Clone(light.Scene.Obstacles), func(o collision.Obstacle) bool {
		_, isMesh := o.Shape.(*collision.Mesh)
		return isMesh
	})
	var file bytes.Buffer
	if err := light.WriteJSON(&file); err != nil {
		return fmt.Errorf("the scene is not valid: %w", err)
	}
	if _, err := scenarios.ParseDraft("the scene", file.Bytes()); err != nil {
		return fmt.Errorf("%w; %s", err, cropAdvice)
	}
	if len(light.Scene.Obstacles) == len(r.Draft.Scene.Obstacles) {
		_, err := file.WriteTo(w)
		return err
	}
	runtime.GC() // so that the meshes are packed in the room that indexing them took
	return r.Draft.WriteJSON(w)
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
		m.chooseVehicle, m.growClearance, m.chooseOrigin, m.chooseCrop, m.chooseGround, m.chooseRoute, m.placeLayers, m.checkFences, m.checkCovered, m.chooseFloor, m.chooseRegion, m.placeStrays, m.closeFences,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	if err := m.validate(); err != nil {
		return nil, fmt.Errorf("the scene is not valid: %w", err)
	}
	return &Result{Draft: new(m.draft), Summary: m.summary()}, nil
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
