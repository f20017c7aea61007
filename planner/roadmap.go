package planner

import (
	"errors"
	"fmt"
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/lattice"
	"github.com/tubeplan/tubeplan/internal/steer"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Bound is what planning needs of a tracking error bound.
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
	steering        *steer.Steering
	envelope        collision.Envelope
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
	v := vehicle{name: b.ModelName(), steering: steering, envelope: b.Envelope()}
	return v, v.fit(scene)
}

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
	case !v.steering.Coasts() && scene.Start.Velocity != r3.Vector{}:
		return fmt.Errorf("the start has a velocity, and %s plans as a %s, whose state has none", v.name, limits.Kind)
	case !limits.Turns() && (scene.Start.Heading != 0 && !v.envelope.AnyYaw || scene.Goal.Heading != nil):
		return fmt.Errorf("the start or the goal has a heading, and %s plans as a %s, whose state has none", v.name, limits.Kind)
	}
	if v.keepout != nil && v.body == scene.Body && v.clearance == scene.Clearance {
		return nil
	}
	keepout := collision.NewKeepout(v.envelope, scene.Body, scene.Clearance)
	if math.IsInf(keepout.Radius(), 0) {
		return errors.New("the bound, the body or the clearance is not finite, or is over 1000 km")
	}
	v.body, v.clearance, v.keepout = scene.Body, scene.Clearance, keepout
	return nil
}

// stridesAcross is how many motions of the coarsest lattice span the region.
const stridesAcross = 12

// mostLevels bounds the densities in a roadmap.
const mostLevels = 14

// Roadmap is a ladder of lattices of states, each twice as fine as the last, with
// the motions between neighbours. It knows no obstacles. It is immutable, so
// goroutines may share one.
type Roadmap struct {
	vehicle vehicle
	levels  []*lattice.Lattice
	samples float64
}

// NewRoadmap builds a roadmap for a bound and for scenes like the given one, of
// which it uses only the size of the region, the body and the clearance. Any
// scene of the same model can be planned on it.
//
// The coarsest lattice has about the given number of samples in the region. Zero
// picks a density to suit it, and is right but for experiments.
func NewRoadmap(scene *scenarios.Scene, b Bound, samples int) (*Roadmap, error) {
	v, err := newVehicle(scene, b)
	if err != nil {
		return nil, err
	}
	if samples < 0 {
		return nil, fmt.Errorf("a roadmap cannot have %d samples", samples)
	}
	size := scene.Region.Max.Sub(scene.Region.Min)
	stride := v.firstStride(size, samples)
	r := &Roadmap{vehicle: v, samples: lattice.Samples(v.steering, stride, size)}
	for last := v.lastStride(stride); stride >= last && len(r.levels) < mostLevels; stride /= 2 {
		r.levels = append(r.levels, lattice.New(v.steering, stride))
	}
	return r, nil
}

// Samples returns about how many samples the coarsest lattice has in the region.
func (r *Roadmap) Samples() int { return int(min(r.samples, math.MaxInt32)) }

// firstStride returns the length of a motion in the coarsest lattice, in metres.
func (v *vehicle) firstStride(size r3.Vector, samples int) float64 {
	span := max(size.Norm(), 1e-3)
	least := lattice.LeastStride(v.steering.Radius())
	if samples == 0 {
		return max(span/stridesAcross, least)
	}
	stride := max(span, least)
	for stride > max(least*1.02, span*1e-5) && lattice.Samples(v.steering, stride, size) < float64(samples) {
		stride /= 1.02
	}
	return stride
}

// lastStride returns the length below which no lattice is built. A gap that
// leaves less room than that may be missed.
func (v *vehicle) lastStride(first float64) float64 {
	if v.steering.Turns() {
		return lattice.LeastStride(v.steering.Radius())
	}
	return min(v.keepout.Radius()/24, first/8)
}
