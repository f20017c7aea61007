package tracker

import (
	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/floats"
)

// This file tells a flight at its worst which way is worst.

// findUphill takes the gradient of the law's strain by central differences, but for a positive factor.
func (s *Simulator) findUphill() {
	const nudge = 1e-5
	copy(s.trial, s.state)
	for i, x := range s.state {
		s.uphill[i] = 0
		for _, sign := range [2]float64{-1, 1} {
			s.trial[i] = x + sign*nudge
			s.controller.model.Relative(s.controller.relative, s.trial, s.ref)
			s.uphill[i] += sign * s.controller.law.strain(s.controller.relative)
		}
		s.trial[i] = x
	}
}

// windward returns the part of the gradient that the wind acts on.
func (s *Simulator) windward() r3.Vector {
	var slope [3]float64
	for axis, i := range s.vehicle.Position {
		slope[axis] = s.uphill[i]
	}
	return r3.Vector{X: slope[0], Y: slope[1], Z: slope[2]}
}

// rise returns the vehicle's own part of dV/dt under a control, but for a positive factor.
func (s *Simulator) rise(control []float64) float64 {
	s.equations.Eval(s.trial, s.state, control, s.adversary.values)
	return floats.Dot(s.uphill, s.trial)
}
