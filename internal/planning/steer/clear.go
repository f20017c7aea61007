package steer

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// Keepout returns what must stay clear about a pose, for a scene's body and clearance.
func (s *Steering) Keepout(poses collision.Poses, body, clearance r3.Vector) *collision.Keepout {
	if s.limits.Upright {
		body, clearance = collision.SideView(body), collision.SideView(clearance)
	}
	return collision.NewKeepoutOf(poses, body, clearance)
}

// Clear reports whether a keepout is clear of a world all along a piece.
func (s *Steering) Clear(w *collision.World, k *collision.Keepout, p *Piece) bool {
	return s.clear(w, k, *p)
}

// Narrow halves a blocked piece so many times, down to its first instant that is
// blocked. It returns what is left, and the seconds before that, which are clear.
func (s *Steering) Narrow(w *collision.World, k *collision.Keepout, p Piece, halvings int) (rest Piece, seconds float64) {
	for range halvings {
		if p.Duration /= 2; s.Clear(w, k, &p) {
			seconds, p.Start = seconds+p.Duration, p.At(p.Duration)
		}
	}
	return p, seconds
}

// ClearFor returns a time for which a world leaves pieces clear, counted from their start, or +Inf if it leaves them all clear.
func (s *Steering) ClearFor(w *collision.World, k *collision.Keepout, pieces []Piece) (seconds float64) {
	for _, p := range pieces {
		if !s.Clear(w, k, &p) {
			_, free := s.Narrow(w, k, p, 20)
			return seconds + free
		}
		seconds += p.Duration
	}
	return math.Inf(1)
}

// Padded returns the box with room for rounding, so that a motion can run along its edge.
func (b *Box) Padded() Box { return b.Grown(4 * max(Tolerance(b.Min), Tolerance(b.Max))) }
