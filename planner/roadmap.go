package planner

import (
	"fmt"
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
	"github.com/tubeplan/tubeplan/planner/internal/lattice"
	"github.com/tubeplan/tubeplan/scenarios"
)

const (
	// stepsAcross is how many motions of the coarsest lattice span the region.
	stepsAcross = 9
	// stepsBetween is the fewest motions between a start and its goal in the first lattice tried.
	stepsBetween = 2
)

// mostLevels bounds the densities in a roadmap.
const mostLevels = 24

// Roadmap is a ladder of lattices of states, each twice as fine as the last, with
// the motions between neighbours. It knows no obstacles. It is immutable, so
// goroutines may share one.
type Roadmap struct {
	vehicle *tube.Tube
	layers  []layer // coarsest first
	samples float64
}

// layer is a lattice with a rule for searching it.
type layer struct {
	*lattice.Lattice
	level int
	// climbFirst keeps the airplane as high as is of use. Most obstacles stand on the
	// ground and climbing costs little, so that finds most paths among far fewer nodes.
	climbFirst bool
	// stops keeps a model with a velocity of its own at rest in every sample, where
	// it finds what the single integrator does, among as few nodes.
	stops bool
}

// NewRoadmap builds a roadmap for a bound and for scenes like the given one, of
// which it uses only the size of the region, the body and the clearance. Any
// scene of the same model can be planned on it.
//
// The coarsest lattice has about the given number of samples in the region. Zero
// picks a density to suit it, and is right but for experiments.
func NewRoadmap(scene *scenarios.Scene, b Bound, samples int) (*Roadmap, error) {
	v, err := tube.New(b, scene)
	if err != nil {
		return nil, err
	}
	if samples < 0 {
		return nil, fmt.Errorf("a roadmap cannot have %d samples", samples)
	}
	size := scene.Region.Max.Sub(scene.Region.Min)
	step := firstStep(v.Steering, size, samples)
	r := &Roadmap{vehicle: v, samples: v.Steering.Samples(step, size)}
	for level, last := 0, v.Steering.FinestStep(step, v.Keepout.Radius()); step >= last && level < mostLevels; level++ {
		l := lattice.New(v.Steering, step)
		if v.Steering.Slope() > 0 {
			r.layers = append(r.layers, layer{Lattice: l, level: level, climbFirst: true})
		}
		if v.Steering.HasVelocity() {
			r.layers = append(r.layers, layer{Lattice: l.AtRest(), level: level, stops: true})
		}
		r.layers = append(r.layers, layer{Lattice: l, level: level})
		step /= 2
	}
	return r, nil
}

// Samples returns about how many samples the coarsest lattice has in the region.
func (r *Roadmap) Samples() int { return int(min(r.samples, math.MaxInt32)) }

// order lists the layers in the order that a search tries them: first those whose
// motions suit a distance, and then finer and coarser ones by turns.
func (r *Roadmap) order(dst []int, distance float64) []int {
	home := 0
	for home+1 < len(r.layers) && r.layers[home].Step > distance/stepsBetween {
		home++
	}
	for home > 0 && r.layers[home-1].level == r.layers[home].level {
		home--
	}
	for finer, coarser := home, home-1; len(dst) < len(r.layers); {
		if finer < len(r.layers) && (coarser < 0 || finer-home < 3*(home-coarser)) {
			dst, finer = append(dst, finer), finer+1
		} else {
			dst, coarser = append(dst, coarser), coarser-1
		}
	}
	return dst
}

// firstStep returns the length of a motion in the coarsest lattice, in metres.
func firstStep(steering *steer.Steering, size r3.Vector, samples int) float64 {
	span := max(size.Norm(), 1e-3)
	least := steering.FinestStep(span, 0)
	if samples == 0 {
		return max(span/stepsAcross, least)
	}
	step := max(span, least)
	for step > max(least*1.02, span*1e-5) && steering.Samples(step, size) < float64(samples) {
		step /= 1.02
	}
	return step
}
