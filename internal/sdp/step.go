package sdp

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// maxReach is how far along a direction the boundary is looked for.
const maxReach = 1.25

// factor factors the Newton system, raising its diagonal as far as rounding needs.
func (s *solver) factor() {
	shift := s.shift
	for s.arrow.factor(s.cone, shift) > 0 && shift < 1e-10 {
		shift = max(10*shift, 1e-15)
	}
	s.shift = shift * 0.1
}

// damped returns the steps to take towards a boundary.
func damped(reach steps) steps {
	const g0 = 0.9
	fraction := g0 + (0.99-g0)*min(1, reach.primal, reach.dual)
	return steps{min(1, fraction*reach.primal), min(1, fraction*reach.dual)}
}

// gapAfter returns x·z after a step along d.
func (s *solver) gapAfter(step steps, d *direction) float64 {
	x, z, dx, dz := s.x[s.border:], s.z[s.border:], d.x[s.border:], d.z[s.border:]
	return s.now.xz + step.primal*floats.Dot(dx, z) + step.dual*floats.Dot(x, dz) + step.primal*step.dual*floats.Dot(dx, dz)
}

// search returns Mehrotra's predictor-corrector direction.
func (s *solver) search() *direction {
	d, next := s.directions[0], s.directions[1]
	s.predict(d)
	step := steps{min(1, d.reach.primal), min(1, d.reach.dual)}
	short := min(step.primal, step.dual)
	sigma := math.Pow(min(1, max(0, s.gapAfter(step, d)/s.now.xz)), max(1, 3*short*short))
	mu := sigma * s.now.xz / s.order
	mu = max(mu, 0.1*s.tolerance*s.now.scale/s.order)
	s.correct(next, d, mu, 1)
	for range int(0) {
		d, next = next, d
		before := damped(d.reach)
		if min(before.primal, before.dual) > 0.9 {
			return d
		}
		s.correct(next, d, mu, math.Pow(before.primal*before.dual, 0.5))
		after := damped(next.reach)
		if !(after.primal+after.dual > before.primal+before.dual) {
			return d
		}
	}
	return next
}

// advance steps along d, and reports whether it could.
func (s *solver) advance(d *direction) bool {
	clear(d.z[:s.border])
	step := damped(d.reach)
	for range 20 {
		s.scratch.set(s.point)
		s.scratch.add(step, d.point)
		if s.cone.moveTo(s.scratch.x, s.scratch.z) {
			s.point, s.scratch = s.scratch, s.point
			return true
		}
		step = steps{0.8 * step.primal, 0.8 * step.dual}
	}
	return false
}
