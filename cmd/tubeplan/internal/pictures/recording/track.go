package recording

import (
	"math"
	"sort"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/tracker"
)

const (
	// maxKnots is about the most knots in a reference's track.
	maxKnots = 16384
	// maxTurn is the most that a track turns between knots while it can keep its tolerance, in radians.
	// A tube drawn between knots cuts inside a turn by up to half of this times its reach.
	maxTurn = 0.02
)

// Knot is a planned pose at a time.
type Knot struct {
	Time     float64
	Position r3.Vector
	Heading  float64
}

// Place returns where an offset in the planner's frame lies in the scene.
func (k Knot) Place(offset r3.Vector) r3.Vector { return k.Position.Add(turned(offset, k.Heading)) }

// Track is a path as knots in order of time, to be joined by straight lines.
type Track []Knot

// At returns the pose at a time, or at the nearer end. The track must have a knot.
func (t Track) At(time float64) Knot {
	i := sort.Search(len(t), func(i int) bool { return t[i].Time > time })
	if i == 0 || i == len(t) {
		return t[max(i-1, 0)]
	}
	return blend(t[i-1], t[i], time)
}

func blend(a, b Knot, time float64) Knot {
	share := (time - a.Time) / (b.Time - a.Time)
	return Knot{time, a.Position.Add(b.Position.Sub(a.Position).Mul(share)), a.Heading + share*(b.Heading-a.Heading)}
}

// Duration returns the time of the last knot, or zero.
func (t Track) Duration() float64 {
	if len(t) == 0 {
		return 0
	}
	return t[len(t)-1].Time
}

// newTrack follows a path to within a tolerance in metres, which is widened until
// there are no more than limit knots besides the path's breaks.
func newTrack(path tracker.Path, tolerance float64, limit int) Track {
	ends := append(path.Breaks(), path.Duration())
	for turn := maxTurn; ; tolerance, turn = 4*tolerance, 2*turn {
		s := sampler{path: path, tolerance: tolerance, turn: turn, limit: limit + len(ends)}
		s.track = Track{s.knot(0)}
		for _, end := range ends {
			s.reach(s.knot(end))
		}
		if len(s.track) <= s.limit {
			return s.track
		}
	}
}

type sampler struct {
	path            tracker.Path
	tolerance, turn float64
	limit           int
	track           Track
}

func (s *sampler) knot(time float64) Knot {
	ref := s.path.At(time)
	return Knot{time, ref.Position, ref.Heading}
}

// reach extends the track to a knot. Between breaks a path is a line, a parabola
// or a helix, and a short one of those is furthest from its chord at the middle.
func (s *sampler) reach(to Knot) {
	const instant = 1e-6 // seconds
	from := s.track[len(s.track)-1]
	if to.Time <= from.Time || len(s.track) > s.limit {
		return
	}
	middle := s.knot((from.Time + to.Time) / 2)
	strays := middle.Position.Distance(blend(from, to, middle.Time).Position) > s.tolerance
	if to.Time-from.Time > instant && (strays || math.Abs(to.Heading-from.Heading) > s.turn) {
		s.reach(middle)
		s.reach(to)
		return
	}
	s.track = append(s.track, to)
}
