package tube

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Tube is a promise with a body on it. It is immutable, so goroutines may share one.
type Tube struct {
	Promise
	// Keepout is what must stay clear about a planned pose.
	Keepout         *collision.Keepout
	body, clearance r3.Vector
}

// New returns the tube of a bound in a scene, or says why the promise does not cover that scene.
func New(b Bound, scene *scenarios.Scene) (*Tube, error) {
	promise, err := Of(b)
	if err != nil {
		return nil, err
	}
	return (&Tube{Promise: promise}).In(scene)
}

// In is New for another scene. It returns the same tube, unless the body or the clearance differs.
func (t *Tube) In(scene *scenarios.Scene) (*Tube, error) {
	if err := t.covers(scene); err != nil {
		return nil, err
	}
	if t.Keepout != nil && t.body == scene.Body && t.clearance == scene.Clearance {
		return t, nil
	}
	return t.Around(scene.Body, scene.Clearance)
}

// Around returns the tube about a body, with a clearance, as a scene gives them.
func (p *Promise) Around(body, clearance r3.Vector) (*Tube, error) {
	t := &Tube{Promise: *p, body: body, clearance: clearance}
	if p.Steering.Limits().Upright {
		body, clearance = collision.SideView(body), collision.SideView(clearance)
	}
	t.Keepout = collision.NewKeepoutOf(p.Poses, body, clearance)
	if math.IsInf(t.Keepout.Radius(), 0) {
		return nil, errors.New("the bound, the body or the clearance is not finite, or is over 1000 km")
	}
	return t, nil
}

// covers checks that a scene is sound, and is one for this vehicle.
func (p *Promise) covers(scene *scenarios.Scene) error {
	if scene == nil {
		return errors.New("there is no scene")
	}
	if err := scene.Validate(); err != nil {
		return err
	}
	switch dims := p.Steering.Limits().Dims; {
	case scene.Model != p.Name:
		return fmt.Errorf("the scene is for model %q, and the bound is for %q", scene.Model, p.Name)
	case scene.Planar && dims == 3:
		return fmt.Errorf("the scene's points have two numbers, and %s needs three", p.Name)
	case !scene.Planar && dims == 2:
		return fmt.Errorf("the scene's points have three numbers, and %s is planar and needs two", p.Name)
	}
	if err := p.admitStart(scene.Start.Velocity); err != nil {
		return err
	}
	if !p.Steering.HasHeading() && p.statesHeading(scene) {
		return fmt.Errorf("the start or a goal has a heading, and %s plans as a %s, whose state has none",
			p.Name, p.Steering.Limits().Kind)
	}
	if p.Lag > 0 {
		return dynamics.CheckRegion(scene.Region.Min, scene.Region.Max)
	}
	return nil
}

// admitStart says why a flight may not start at a velocity.
func (p *Promise) admitStart(velocity r3.Vector) error {
	switch {
	case velocity == r3.Vector{}:
		return nil
	case !p.Steering.HasVelocity():
		return fmt.Errorf("the start has a velocity, and %s plans as a %s, whose state has none", p.Name, p.Steering.Limits().Kind)
	case p.StartsAtRest():
		return fmt.Errorf("the start has a velocity, and %s smooths its plans, so it must start at rest", p.Name)
	}
	if err := p.Steering.Admit(&steer.Piece{Start: model.Reference{Velocity: velocity}}); err != nil {
		return fmt.Errorf("the start is too fast for %s: %w", p.Name, err)
	}
	return nil
}

// statesHeading reports whether a scene asks for a heading. A vehicle that is clear at any yaw may start at any.
func (p *Promise) statesHeading(scene *scenarios.Scene) bool {
	headed := func(g scenarios.Goal) bool { return g.Heading != nil }
	return scene.Start.Heading != 0 && !p.Poses.AnyYaw || headed(scene.Goal) || slices.ContainsFunc(scene.Via, headed)
}
