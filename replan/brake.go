package replan

import (
	"math"

	"github.com/tubeplan/tubeplan/internal/planning/steer"
)

// lastStop returns about the last branch from a motion, between two times, that comes to rest in sight. The motion ends at rest.
func (s *space) lastStop(m *motion, from, to float64, seen scope) branch {
	allows := func(p steer.Piece) bool { return s.allows(&p, seen) }
	horizon := seen.horizon(m, from, to)
	if horizon == to {
		return branch{to, s.Steering.Backup(m.at(to), allows)}
	}
	early, late := from, horizon
	for range 10 {
		if middle := (early + late) / 2; s.brakeAlong(m.between(middle, horizon), func(steer.Piece) bool { return true }) != nil {
			early = middle
		} else {
			late = middle
		}
	}
	// A stop at the very edge of sight may not be proven in it.
	for _, share := range [...]float64{1, 0.97, 0.85, 0.5} {
		t := from + share*(early-from)
		if pieces := s.brakeAlong(m.between(t, horizon), allows); pieces != nil {
			return branch{t, pieces}
		}
	}
	return branch{}
}

// brakeAlong returns a backup trajectory that keeps to the path of some pieces, or nil if they are too short or one
// is not allowed. A straight stop would leave the path at a corner, just where that is least likely to be free.
// So it brakes on the straights, and flies each curve as it is, but slower in proportion.
func (s *space) brakeAlong(path []steer.Piece, allows func(steer.Piece) bool) (pieces []steer.Piece) {
	if len(path) == 0 {
		return nil
	}
	at := path[0].Start
	for _, given := range path {
		stop := s.Steering.Brake(s.Steering.State(at))
		v, a, length := given.Start.Velocity, given.Start.Accel, given.Length()
		straight, distance := v.Cross(a).Norm() <= 1e-9*v.Norm()*a.Norm(), stop.End.Position.Distance(at.Position)
		piece := steer.Piece{Start: at}
		switch {
		case stop.N == 0 || straight && distance <= length+1e-6:
			if rest := s.Steering.Backup(at, allows); rest != nil {
				return append(pieces, rest...)
			}
			return nil
		case straight:
			piece.Start.Accel, piece.Duration = stop.Inputs[0].Accel, stop.Cost*(1-math.Sqrt(1-length/distance))
		default:
			rate := min(at.Velocity.Norm()/v.Norm(), 1)
			piece.Start.Accel, piece.Duration = a.Mul(rate*rate), given.Duration/rate
		}
		if !allows(piece) {
			return nil
		}
		pieces, at = append(pieces, piece), piece.At(piece.Duration)
	}
	return nil
}
