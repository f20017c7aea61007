package planner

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

// Bound is what planning needs of a tracking error bound. If it also has a method
// Lag() float64 that is positive, its vehicle runs behind a plan, and must start at rest.
type Bound interface {
	// ModelName names the vehicle. A scene for another is refused.
	ModelName() string
	// Planning returns the planning model, with the limits that the bound holds for.
	Planning() model.Planning
	// Envelope returns the bound projected to space.
	Envelope() collision.Envelope
}

// vehicle is a bound with a body on it.
type vehicle struct {
	name            string
	lags            bool
	steering        *steer.Steering
	envelope        collision.Poses
	body, clearance r3.Vector
	keepout         *collision.Keepout
}

func newVehicle(scene *scenarios.Scene, b Bound) (vehicle, error) {
	if b == nil {
		return vehicle{}, errors.New("there is no bound")
	}
	steering, err := steer.New(b.Planning())
	if err != nil {
		return vehicle{}, fmt.Errorf("the bound for %s: %w", b.ModelName(), err)
	}
	v := vehicle{name: b.ModelName(), steering: steering, envelope: collision.PosesOf(b)}
	if smooth, ok := b.(interface{ Lag() float64 }); ok {
		v.lags = smooth.Lag() > 0
	}
	return v, v.fit(scene)
}

func headed(g scenarios.Goal) bool { return g.Heading != nil }

// fit checks that a scene is sound and is for this vehicle, and takes its body and clearance.
func (v *vehicle) fit(scene *scenarios.Scene) error {
	if scene == nil {
		return errors.New("there is no scene")
	}
	if err := scene.Validate(); err != nil {
		return err
	}
	limits := v.steering.Limits()
	switch {
	case scene.Model != v.name:
		return fmt.Errorf("the scene is for model %q, and the bound is for %q", scene.Model, v.name)
	case scene.Planar && limits.Dims == 3:
		return fmt.Errorf("the scene's points have two numbers, and %s needs three", v.name)
	case !scene.Planar && limits.Dims == 2:
		return fmt.Errorf("the scene's points have three numbers, and %s is planar and needs two", v.name)
	case !v.steering.HasVelocity() && scene.Start.Velocity != r3.Vector{}:
		return fmt.Errorf("the start has a velocity, and %s plans as a %s, whose state has none", v.name, limits.Kind)
	case v.lags && scene.Start.Velocity != r3.Vector{}:
		return fmt.Errorf("the start has a velocity, and %s smooths its plans, so it must start at rest", v.name)
	case !v.steering.HasHeading() && (scene.Start.Heading != 0 && !v.envelope.AnyYaw || headed(scene.Goal) || slices.ContainsFunc(scene.Via, headed)):
		return fmt.Errorf("the start or a goal has a heading, and %s plans as a %s, whose state has none", v.name, limits.Kind)
	}
	if err := dynamics.CheckRegion(scene.Region.Min, scene.Region.Max); v.lags && err != nil {
		return err
	}
	if v.steering.HasVelocity() {
		if err := v.steering.Admit(&steer.Piece{Start: model.Reference{Velocity: scene.Start.Velocity}}); err != nil {
			return fmt.Errorf("the start is too fast for %s: %w", v.name, err)
		}
	}
	if v.keepout != nil && v.body == scene.Body && v.clearance == scene.Clearance {
		return nil
	}
	keepout := v.steering.Keepout(v.envelope, scene.Body, scene.Clearance)
	if math.IsInf(keepout.Radius(), 0) {
		return errors.New("the bound, the body or the clearance is not finite, or is over 1000 km")
	}
	v.body, v.clearance, v.keepout = scene.Body, scene.Clearance, keepout
	return nil
}
