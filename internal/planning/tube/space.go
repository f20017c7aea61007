package tube

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/scenarios"
)

// AnyTime is when a piece begins that has no place in a flight yet. It is clear only if it is clear whenever it is flown.
const AnyTime = -1.0

// Space is a tube among solids. It belongs to one goroutine.
type Space struct {
	*Tube
	// Solids is the index. Its owner may add to it and remove from it.
	Solids collision.World
}

// Reset indexes the solids of a scene. It reads only the obstacles, the floor, the ceiling and whether the scene is planar.
func (s *Space) Reset(scene *scenarios.Scene) {
	s.Solids.Reset(collision.Space{
		Obstacles: scene.Obstacles, Floor: scene.Floor, Ceiling: scene.Ceiling,
		Planar: scene.Planar, Upright: s.Steering.Limits().Upright,
	})
}

// Clear reports whether the vehicle touches nothing all along a piece, which begins so many seconds into
// the flight. Every tube has one size throughout and no solid moves, so the answer is the same at any time.
func (s *Space) Clear(p *steer.Piece, _ float64) bool {
	return s.Steering.Sweep(&s.Solids, s.Keepout, p)
}

// ClearUntil returns a time until which a chain of pieces is clear, if it begins at a time, or +Inf if all of it is.
func (s *Space) ClearUntil(pieces []steer.Piece, begins float64) float64 {
	const halvings = 20
	seconds := 0.0
	for _, p := range pieces {
		if !s.Clear(&p, begins+seconds) {
			_, free := s.narrow(p, begins+seconds, halvings)
			return begins + (seconds + free)
		}
		seconds += p.Duration
	}
	return math.Inf(1)
}

// narrow halves a blocked piece so many times, down to its first instant that is
// blocked. It returns what is left, and the seconds before that, which are clear.
func (s *Space) narrow(p steer.Piece, begins float64, halvings int) (rest steer.Piece, seconds float64) {
	for range halvings {
		p.Duration /= 2
		if s.Clear(&p, begins+seconds) {
			seconds, p.Start = seconds+p.Duration, p.At(p.Duration)
		}
	}
	return p, seconds
}

// FirstContact returns about where a blocked piece first is so, and with what. The contact may be with collision.Nothing.
func (s *Space) FirstContact(p steer.Piece, begins float64) (r3.Vector, collision.Contact) {
	const halvings = 40
	rest, _ := s.narrow(p, begins, halvings)
	for past := rest.Duration; past > 0 && past < p.Duration; past *= 2 {
		at := rest.At(past)
		if contact := s.Contact(at.Position, at.Heading); contact.Obstacle != collision.Nothing {
			return at.Position, contact
		}
	}
	return rest.Start.Position, collision.Contact{Obstacle: collision.Nothing}
}

// Fits reports whether there is room for the tube at a pose.
func (s *Space) Fits(position r3.Vector, heading float64) bool {
	return s.Solids.PoseFree(s.Keepout, position, heading)
}

// FitsNowhere reports whether there is proven to be no room for the tube at any pose in a box.
func (s *Space) FitsNowhere(positions collision.Box) bool {
	return s.Solids.Buries(s.Keepout, positions)
}

// Contact returns what leaves no room for the tube at a pose. Its Obstacle is collision.Nothing if none is known to.
func (s *Space) Contact(position r3.Vector, heading float64) collision.Contact {
	contact, _ := s.Solids.Blocker(s.Keepout, position, heading)
	return contact
}
