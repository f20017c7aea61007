package steer

import "github.com/tubeplan/tubeplan/collision"

// Sweep reports whether a keepout misses a world all along a piece. It is the geometry
// behind tube.Space.Clear, which is what every other package asks.
func (s *Steering) Sweep(w *collision.World, k *collision.Keepout, p *Piece) bool {
	return s.clear(w, k, *p)
}

// Padded returns the box with room for rounding, so that a motion can run along its edge.
func (b *Box) Padded() Box { return b.Grown(4 * max(Tolerance(b.Min), Tolerance(b.Max))) }
