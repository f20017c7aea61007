package tracker

import (
	"math"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/model"
)

// reference is what a vehicle tracks: its source, smoothed if the bound says so. It does not allocate.
type reference struct {
	smoothing dynamics.Smoothing
	source    Source
	// coasts marks a double integrator, which goes straight on from the end of a path.
	coasts bool
	path   Path // the source, if it is one
	// taken keeps the latest samples, each at its number modulo the length.
	taken [64]struct {
		number   float64
		position r3.Vector
	}
}

func newReference(b *bounds.Bound, source Source) *reference {
	r := &reference{smoothing: b.Smoothing(), coasts: b.Planning().Kind == model.DoubleIntegrator}
	for k := range r.taken {
		r.taken[k].number = math.NaN()
	}
	r.continueOn(source)
	return r
}

// continueOn takes the samples that are yet to come from a source.
func (r *reference) continueOn(source Source) {
	r.source = source
	r.path, _ = source.(Path)
}

// At returns the point that the reach is measured from. It reads the source at t, and never later.
func (r *reference) At(t float64) model.Reference {
	planned := r.source.At(t) // which moves a pilot's clock
	if r.smoothing.Window == 0 || !finite(t) {
		return planned
	}
	m := r.motion(t)
	return model.Reference{Position: m.Position, Velocity: m.Velocity, Accel: m.Accel}
}

// motion returns the smoothed reference at a finite time.
func (r *reference) motion(t float64) dynamics.Motion { return r.ahead(t - r.smoothing.Lead) }

// ahead returns the motion of the time t + Lead, which is known at t.
func (r *reference) ahead(t float64) dynamics.Motion {
	newest, share := r.smoothing.Knot(t)
	var samples [dynamics.Taps]r3.Vector
	for k := range samples {
		samples[k] = r.sample(newest - float64(len(samples)-1-k))
	}
	return r.smoothing.Spline(&samples, share)
}

func (r *reference) sample(number float64) r3.Vector {
	slot := &r.taken[uint64(int64(number))%uint64(len(r.taken))]
	if slot.number != number {
		t := number * r.smoothing.Step()
		planned := r.source.At(t)
		if slot.number, slot.position = number, planned.Position; r.coasts && r.path != nil && t > r.path.Duration() {
			slot.position = planned.Position.Add(planned.Velocity.Mul(t - r.path.Duration()))
		}
	}
	return slot.position
}

// Reference returns the point that a bound's reach is measured from, along a source. That is the
// source itself, unless the bound smooths its plans. The result then belongs to one goroutine.
func Reference(b *bounds.Bound, source Source) Source {
	if b.Smoothing().Window == 0 {
		return source
	}
	return newReference(b, source)
}

// Flown is Reference for a path. It lasts until the reference has arrived: for the
// bound's Lag longer than a path that ends in motion, and until it is at rest after any other.
func Flown(b *bounds.Bound, path Path) Path {
	if b.Smoothing().Window == 0 {
		return path
	}
	return flown{newReference(b, path)}
}

type flown struct{ *reference }

func (f flown) Duration() float64 {
	const still = 1e-9 // m/s
	end := f.path.Duration()
	if f.coasts && f.path.At(end).Velocity.Norm() > still {
		return end + f.smoothing.Lag()
	}
	return end + f.smoothing.Memory()
}

// Breaks returns the knots at which the jerk may jump: those that follow a break of the path, or either of its ends.
func (f flown) Breaks() (breaks []float64) {
	next, end := 0.0, f.Duration()
	for _, t := range slices.Concat([]float64{0}, f.path.Breaks(), []float64{f.path.Duration()}) {
		first, _ := f.smoothing.Knot(t)
		for next = max(next, first); next <= first+dynamics.Taps; next++ {
			if knot := next*f.smoothing.Step() + f.smoothing.Lead; knot > 0 && knot < end {
				breaks = append(breaks, knot)
			}
		}
	}
	return breaks
}
