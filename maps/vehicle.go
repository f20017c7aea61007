package maps

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/model"
)

// chooseVehicle settles the scene's model, body and dimension, and its solid planes.
func (m *merger) chooseVehicle() error {
	s, opts := m.scene, m.opts
	if at := slices.IndexFunc(m.layers, func(l *layer) bool { return l.draft != nil }); at >= 0 {
		m.base = m.layers[at]
		m.draft = *m.base.draft
		s.Obstacles = nil
	} else {
		s.Planar = len(opts.Start.Numbers) == 2 || !opts.Start.given() && !slices.ContainsFunc(m.layers, func(l *layer) bool { return !l.planar })
	}
	m.hasTerrain = slices.ContainsFunc(m.layers, (*layer).hasTerrain)
	s.Name = cmp.Or(opts.Name, s.Name)
	// A scene may name a model that is only a file somewhere else.
	if opts.Model != "" || slices.Contains(model.Names(), s.Model) {
		vehicle, err := model.Load(cmp.Or(opts.Model, s.Model), nil)
		if err != nil {
			return err
		}
		m.planning = new(vehicle.Planning())
		if m.steering, err = steer.New(*m.planning); err != nil {
			return err
		}
		s.Model, s.Planar = vehicle.Name(), m.planning.Dims == 2
	}
	if s.Planar && s.Model == "" && m.base == nil && opts.Start.given() {
		m.notes.add(Assumed, "", "the scene is planar, as the start has no height")
	}
	for _, l := range m.layers {
		if err := m.admit(l); err != nil {
			return fmt.Errorf("%s: %w", l.path, err)
		}
	}
	if !s.Planar && (len(opts.Body) == 2 || len(opts.Clearance) == 2) {
		return errors.New("--body and --clearance take three numbers, unless the model is planar")
	}
	if opts.Body != nil {
		s.Body, m.draft.HasBody = vector(opts.Body), true
	}
	if opts.Clearance != nil {
		s.Clearance = vector(opts.Clearance)
	}
	return nil
}

// admit checks that a layer suits the vehicle, and adds its floor and ceiling.
func (m *merger) admit(l *layer) error {
	s := m.scene
	if l.draft == nil {
		if l.geographic && m.planning != nil && m.planning.Upright {
			return fmt.Errorf("this is a view from above, but %s moves in an upright plane", s.Model)
		}
		if l.planar && m.hasTerrain {
			return errors.New("this map has no heights, so it cannot stand on terrain")
		}
		if l.spatial && m.planning != nil && m.planning.Upright {
			return fmt.Errorf("this is a map of space, but %s moves in an upright plane", s.Model)
		}
		if !s.Planar && s.Floor == nil && !l.ownHeights && !m.hasTerrain {
			s.Floor = new(0.0)
			m.notes.add(Assumed, "", "the ground is flat, and solid at z = 0")
		}
		return nil
	}
	own := &l.draft.Scene
	if own.Planar != s.Planar {
		return fmt.Errorf("its points have %d numbers, but those of the model or of an earlier file have %d",
			len(coordinates(own.Body, own.Planar)), len(coordinates(own.Body, s.Planar)))
	}
	if own.Floor != nil && (s.Floor == nil || *own.Floor > *s.Floor) {
		s.Floor = own.Floor
	}
	if own.Ceiling != nil && (s.Ceiling == nil || *own.Ceiling < *s.Ceiling) {
		s.Ceiling = own.Ceiling
	}
	if l != m.base {
		l.notes.add(Skipped, "", "its region, vehicle, start and goals: an earlier file gives them")
	}
	return nil
}
