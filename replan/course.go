package replan

import (
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
)

const (
	// history is how much of its past a course keeps, in seconds.
	history = 10
	// forever caps the time into a hold, in seconds, so that its state stays finite.
	forever = 1e15
)

// motion is pieces that follow one another on the pilot's clock.
type motion struct {
	pieces []steer.Piece
	starts []float64
}

// extend appends pieces, the first of which starts at a time.
func (m *motion) extend(start float64, pieces []steer.Piece) {
	for _, p := range pieces {
		m.pieces, m.starts = append(m.pieces, p), append(m.starts, start)
		start += p.Duration
	}
}

// index returns the last piece that starts by t, or else the first.
func (m *motion) index(t float64) int {
	low := 0
	for high := len(m.starts) - 1; low < high; {
		if middle := (low + high + 1) / 2; m.starts[middle] <= t {
			low = middle
		} else {
			high = middle - 1
		}
	}
	return low
}

func (m *motion) at(t float64) model.Reference {
	i := m.index(t)
	if !(t > m.starts[i]) {
		return m.pieces[i].Start
	}
	return m.pieces[i].At(min(t-m.starts[i], m.pieces[i].Duration, forever))
}

// between returns the pieces that make up the motion from one time to another.
func (m *motion) between(from, to float64) (pieces []steer.Piece) {
	for i := m.index(from); i < len(m.pieces) && m.starts[i] < to; i++ {
		begin, end := max(from, m.starts[i]), min(to, m.starts[i]+m.pieces[i].Duration)
		if end > begin {
			pieces = append(pieces, steer.Piece{Start: m.at(begin), Duration: end - begin})
		}
	}
	return pieces
}

// Course is what a vehicle is committed to, for ever. Its times are the pilot's.
// It forgets what is more than ten seconds past. It is immutable, so goroutines
// may share one, and reading it does not move the pilot's clock.
type Course struct {
	motion // the last piece is the hold, and never ends
	// visits has the time at which the course is in each of the first so many goals of its mission.
	mission *mission
	visits  []float64
	// drifts has the sum of every jump from the first course up to the start of each piece.
	drifts []steer.Drift
}

// At returns the state and input at t seconds.
func (c *Course) At(t float64) model.Reference { return c.at(t) }

// Segments returns the course from one time to another.
func (c *Course) Segments(from, to float64) (segments []planner.Segment) {
	for _, p := range c.between(from, to) {
		segments = append(segments, planner.Segment(p))
	}
	return segments
}

// Hold returns the time at which the loiter or the rest begins, and the time that
// one lap of it takes, which is zero for rest.
func (c *Course) Hold() (begins, lap float64) {
	return c.starts[len(c.starts)-1], c.hold().Duration
}

// hold returns one lap of the hold.
func (c *Course) hold() steer.Piece {
	start := c.pieces[len(c.pieces)-1].Start
	return steer.Piece{Start: start, Duration: lapOf(start)}
}

func lapOf(hold model.Reference) float64 {
	if hold.TurnRate == 0 {
		return 0
	}
	return 2 * math.Pi / math.Abs(hold.TurnRate)
}

// Arrival returns the time at which the course reaches the last of the goals that
// it was made for, or +Inf if it does not go so far.
func (c *Course) Arrival() float64 { return c.arrivalFor(c.mission) }

func (c *Course) arrivalFor(m *mission) float64 {
	if m != c.mission || len(c.visits) < len(m.goals) {
		return math.Inf(1)
	}
	return c.visits[len(c.visits)-1]
}

// visited returns a copy of the visits to a mission's goals that are made by a time.
func (c *Course) visited(m *mission, by float64) []float64 {
	if m != c.mission {
		return nil
	}
	return upTo(c.visits, by)
}

func upTo(times []float64, last float64) []float64 {
	return slices.DeleteFunc(slices.Clone(times), func(t float64) bool { return t > last })
}

// ahead returns every state that the course takes from a time on, as pieces that end.
func (c *Course) ahead(from float64) []steer.Piece {
	begins, lap := c.Hold()
	return append(c.between(from, begins), steer.Piece{Start: c.at(max(from, begins)), Duration: lap})
}

// spliced returns a course that keeps to c until a time, and then follows the
// pieces, of which the last is one lap of a hold.
func (c *Course) spliced(now, join float64, pieces []steer.Piece) *Course {
	next := &Course{}
	for i := c.index(now - history); i < len(c.pieces) && c.starts[i] < join; i++ {
		kept := c.pieces[i]
		kept.Duration = min(kept.Duration, join-c.starts[i])
		next.extend(c.starts[i], []steer.Piece{kept})
	}
	next.extend(join, pieces)
	next.pieces[len(next.pieces)-1].Duration = math.Inf(1)
	return next
}

// join takes up the rounding between the last so many pieces, which were spliced on
// to an old course. The bound holds only for one unbroken motion of the planning
// model, so that is checked here, apart from how the pieces were made.
func (c *Course) join(promise *tube.Promise, old *Course, added int) error {
	kept := len(c.pieces) - added
	last := old.index(c.starts[max(kept-1, 0)])
	c.drifts = append(c.drifts, old.drifts[last+1-kept:last+1]...)
	drift, before, began := old.drifts[last], old.pieces[last], old.starts[last]
	for i := kept; i < len(c.pieces); i++ {
		piece := &c.pieces[i]
		before.Duration = min(before.Duration, c.starts[i]-began, forever) // as it is flown
		if err := promise.Steering.Splice(&drift, &before, piece); err != nil {
			return err
		}
		if err := promise.Absorbs(&drift); err != nil {
			return err
		}
		finite := steer.Piece{Start: piece.Start, Duration: min(piece.Duration, forever)}
		if err := promise.Steering.Admit(&finite); err != nil {
			return err
		}
		c.drifts, before, began = append(c.drifts, drift), *piece, c.starts[i]
	}
	return nil
}
