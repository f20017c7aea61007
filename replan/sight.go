package replan

import (
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/planning/steer"
)

// sight is space in which no obstacle is unknown: [everywhere], some [balls] or a [scanMap].
type sight interface {
	// span returns a time for which a piece keeps its keepout in sight, and whether that is all of it.
	// It passes over no instant.
	span(p *steer.Piece) (seconds float64, whole bool)
	// near returns a sight that is the same within a distance of a point, and may be quicker. It may use a buffer.
	near(p r3.Vector, distance float64, buffer *balls) sight
}

// everywhere is all of space.
type everywhere struct{}

func (everywhere) span(p *steer.Piece) (float64, bool)     { return p.Duration, true }
func (e everywhere) near(r3.Vector, float64, *balls) sight { return e }

// scope is where a motion may go: in sight, and in the region but for an excursion.
type scope struct {
	sight
	excursion excursion
}

// anywhere is the region, seen or not.
var anywhere = scope{sight: everywhere{}}

// excursion is how far a backup trajectory may leave the region.
type excursion uint8

const (
	confined excursion = iota
	// returning allows a circle that comes back to the state that it left, from which a plan can resume.
	returning
	unconfined
)

// horizon returns the time until which a motion keeps in sight, from one time to another.
func (s scope) horizon(m *motion, from, to float64) float64 {
	for _, p := range m.between(from, to) {
		seconds, whole := s.span(&p)
		if from += seconds; !whole {
			return from
		}
	}
	return to
}
