package replan

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/planning/steer"
)

// leastDepth is the share of the range within which a pose counts as at the edge of sight.
const leastDepth = 1e-3

// sight is the space that has been seen: a union of balls of one radius, or else a map.
type sight struct {
	views []r3.Vector
	// reach is the radius of a view, or zero if all of space is known. A planned
	// position within reach − margin of one has its whole keepout in it.
	reach, margin float64
	excursion     excursion
	// mapped, if set, takes the place of the views.
	mapped *mapped
}

// excursion is how far a backup trajectory may leave the region.
type excursion uint8

const (
	confined excursion = iota
	// returning allows a circle that comes back to the state that it left, from which a plan can resume.
	returning
	unconfined
)

// depth returns a distance that a planned position can move with the keepout
// still in sight. It is negative if the keepout may be out of sight already.
func (s sight) depth(p r3.Vector) float64 {
	least := math.Inf(1)
	for _, v := range s.views {
		least = min(least, p.Sub(v).Norm2())
	}
	return s.reach - s.margin - math.Sqrt(least)
}

// span returns a time for which a piece keeps in sight, and whether that is all
// of it. It advances by the depth, so it passes over no instant.
func (s sight) span(p *steer.Piece) (seconds float64, whole bool) {
	if s.mapped != nil {
		return s.mapped.span(p, s.mapped.free)
	}
	if s.reach == 0 {
		return p.Duration, true
	}
	for {
		at := p.At(seconds)
		depth := s.depth(at.Position)
		if !(depth > leastDepth*s.reach) {
			return seconds, false
		}
		// The distance gone in a time t is at most v t + a t²/2.
		v, a := at.Velocity.Norm(), at.Accel.Norm()
		if seconds += 2 * depth / (v + math.Sqrt(v*v+2*a*depth)); seconds >= p.Duration {
			return p.Duration, true
		}
	}
}

// horizon returns the time until which a motion keeps in sight, from one time to another.
func (s sight) horizon(m *motion, from, to float64) float64 {
	for _, p := range m.between(from, to) {
		seconds, whole := s.span(&p)
		if from += seconds; !whole {
			return from
		}
	}
	return to
}

// near returns the part of the sight that matters within a distance of a point. It reuses a buffer.
func (s sight) near(p r3.Vector, distance float64, buffer *[]r3.Vector) sight {
	*buffer = (*buffer)[:0]
	for _, v := range s.views {
		if p.Sub(v).Norm2() < (s.reach+distance)*(s.reach+distance) {
			*buffer = append(*buffer, v)
		}
	}
	s.views = *buffer
	return s
}
