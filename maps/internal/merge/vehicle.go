package merge

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
	"github.com/tubeplan/tubeplan/model"
)

// chooseVehicle settles the scene's model, body and dimension, and its solid planes.
func (m *merger) chooseVehicle() error {
	s, opts := m.scene, m.opts
	if at := slices.IndexFunc(m.layers, func(l *layer.Layer) bool { return l.Draft != nil }); at >= 0 {
		m.base = m.layers[at]
		m.draft = *m.base.Draft
		s.Obstacles = nil
	} else {
		s.Planar = len(opts.Start.Numbers) == 2 ||
			!opts.Start.Given() && !slices.ContainsFunc(m.layers, func(l *layer.Layer) bool { return !l.Planar })
	}
	m.hasTerrain = slices.ContainsFunc(m.layers, (*layer.Layer).HasTerrain)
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
	if s.Planar && s.Model == "" && m.base == nil && opts.Start.Given() {
		m.notes.Add(note.Assumed, "", "the scene is planar, as the start has no height")
	}
	for _, l := range m.layers {
		if err := m.admit(l); err != nil {
			return fmt.Errorf("%s: %w", l.Path, err)
		}
	}
	if opts.Body != nil {
		s.Body, m.draft.HasBody = *opts.Body, true
	}
	if opts.Clearance != nil {
		s.Clearance = *opts.Clearance
	}
	return nil
}

// admit checks that a layer suits the vehicle, and adds its floor and ceiling.
func (m *merger) admit(l *layer.Layer) error {
	s := m.scene
	if l.Draft == nil {
		if l.Geographic && m.planning != nil && m.planning.Upright {
			return fmt.Errorf("this is a view from above, but %s moves in an upright plane", s.Model)
		}
		if l.Planar && m.hasTerrain {
			return errors.New("this map has no heights, so it cannot stand on terrain")
		}
		if l.Spatial && m.planning != nil && m.planning.Upright {
			return fmt.Errorf("this is a map of space, but %s moves in an upright plane", s.Model)
		}
		if !s.Planar && s.Floor == nil && !l.OwnHeights && !m.hasTerrain {
			s.Floor = new(0.0)
			m.notes.Add(note.Assumed, "", "the ground is flat, and solid at z = 0")
		}
		return nil
	}
	own := &l.Draft.Scene
	if own.Planar != s.Planar {
		return fmt.Errorf("its points have %d numbers, but those of the model or of an earlier file have %d",
			len(geom.Coordinates(own.Body, own.Planar)), len(geom.Coordinates(own.Body, s.Planar)))
	}
	if own.Floor != nil && (s.Floor == nil || *own.Floor > *s.Floor) {
		s.Floor = own.Floor
	}
	if own.Ceiling != nil && (s.Ceiling == nil || *own.Ceiling < *s.Ceiling) {
		s.Ceiling = own.Ceiling
	}
	if l != m.base {
		l.Notes.Add(note.Skipped, "", "its region, vehicle, start and goals: an earlier file gives them")
	}
	return nil
}

// growVehicle keeps the vehicle as much farther from everything as any layer's solids may be misplaced.
// A keepout is the union of the body's poses and the clearance, and not their sum, so each must grow.
func (m *merger) growVehicle() error {
	more := 0.0
	for _, l := range m.layers {
		more = max(more, l.Misplaced)
	}
	if more == 0 {
		return nil
	}
	if m.draft.HasBody {
		sides := geom.Coordinates(r3.Vector{X: 2 * more, Y: 2 * more, Z: 2 * more}, m.scene.Planar)
		m.scene.Body = m.scene.Body.Add(geom.Vector(sides))
	}
	c := m.scene.Clearance
	if c == (r3.Vector{}) {
		return nil
	}
	// The ellipsoid that holds the sum of the clearance and a ball, and touches it on the longest axis.
	longest := max(c.X, c.Y, c.Z)
	grow := func(axis float64) float64 {
		return math.Ceil(1000*math.Sqrt((longest+more)*(axis*axis/longest+more))-1e-9) / 1000
	}
	m.scene.Clearance = geom.Vector(geom.Coordinates(r3.Vector{X: grow(c.X), Y: grow(c.Y), Z: grow(c.Z)}, m.scene.Planar))
	return nil
}
