package collision

import (
	"math"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"
)

// sweep is what one part of a keepout covers along a stretch, with three simple
// sets that each hold it: a box, a lane and, on a turn, a ring.
type sweep struct {
	stretch
	part *part
	box  Box
	// The lane is right ≤ across·(x − from) ≤ left.
	across      r2.Point
	right, left float64
	// The ring is inner2 ≤ ‖x − pivot‖² ≤ outer2, unless outer2 is zero.
	pivot          r2.Point
	inner2, outer2 float64
}

// enclose sets the box, the lane and the ring.
func (s *sweep) enclose() {
	p := s.part
	reach := p.radius + pad
	ahead := r3.Vector{X: positive(s.chord.X) + positive(s.bulge.X), Y: positive(s.chord.Y) + positive(s.bulge.Y), Z: positive(s.chord.Z)}
	behind := s.chord.Add(lift(xy(s.bulge), 0)).Sub(ahead)
	s.box.Min = s.from.Add(behind.Add(r3.Vector{X: -reach, Y: -reach, Z: p.bounds.Min.Z - pad}))
	s.box.Max = s.from.Add(ahead.Add(r3.Vector{X: reach, Y: reach, Z: p.bounds.Max.Z + pad}))
	s.outer2 = 0
	switch {
	case s.turn != 0:
		s.across = compose(s.heading, s.halfTurn).Ortho()
		s.encloseTurn()
	case s.length != 0:
		s.across, s.right, s.left = s.heading.Ortho(), p.bounds.Min.Y-pad, p.bounds.Max.Y+pad
		return
	default:
		s.across = outward(s.chord, 1).Ortho()
	}
	bulge := s.across.Dot(xy(s.bulge))
	s.right, s.left = -positive(-bulge)-reach, positive(bulge)+reach
}

// encloseTurn sets the ring: every point of the part circles the same pivot.
func (s *sweep) encloseTurn() {
	radius := s.length / s.turn // positive if the pivot is on the left
	if math.Abs(radius) > maxSize {
		return
	}
	b := &s.part.bounds
	s.pivot = xy(s.from).Add(s.heading.Ortho().Mul(radius))
	off, halfWidth := math.Abs(radius-s.part.centre.Y), (b.Max.Y-b.Min.Y)/2+pad
	long := math.Abs(s.part.centre.X) + (b.Max.X-b.Min.X)/2 + pad
	inner, outer := positive(off-halfWidth), off+halfWidth
	s.inner2, s.outer2 = inner*inner, outer*outer+long*long
}

// misses reports whether the box, the lane or the ring alone shows the entry to be clear.
func (s *sweep) misses(e *entry) bool {
	half := xy(e.Max).Sub(xy(e.Min)).Mul(0.5)
	centre := xy(e.Min).Add(half)
	if s.outer2 != 0 {
		dx, dy := math.Abs(centre.X-s.pivot.X), math.Abs(centre.Y-s.pivot.Y)
		near, far := r2.Point{X: positive(dx - half.X), Y: positive(dy - half.Y)}, r2.Point{X: dx + half.X, Y: dy + half.Y}
		if near.Dot(near) > s.outer2 || far.Dot(far) < s.inner2 {
			return true
		}
	}
	offset := s.across.Dot(centre.Sub(xy(s.from)))
	width := math.Abs(s.across.X)*half.X + math.Abs(s.across.Y)*half.Y
	return offset-width > s.left || offset+width < s.right || !e.meets(&s.box)
}

// witness returns a point of the sweep between two heights, if it has one.
func (s *sweep) witness(lo, hi float64) r2.Point {
	p := s.part
	at, heading := s.pose(s.reaching(lo-p.top.Z, hi-p.bottom.Z))
	return xy(at.Add(turned(spine(p.bottom, p.top, clamp(at.Z, lo, hi)-at.Z), heading)))
}

// hits reports whether the sweep touches a convex entry, or comes so near that
// no gap is found. It tries the likeliest pose, then the sweep's convex hull, and
// halves the stretch while that hull is too loose to tell.
func (s *sweep) hits(e *entry) bool {
	p := s.part
	t := s.abreast(e.nearest(s.from.Add(s.chord.Mul(0.5))))
	at, heading := s.pose(t)
	centre := at.Add(turned(p.centre, heading))
	toward := e.nearest(centre).Sub(centre)
	if scaled(unturned(toward, heading), p.coreScale).Norm2() <= 1 {
		return true
	}
	if s.turn == 0 && s.bulge == (r3.Vector{}) {
		return !s.separated(e, s.square(toward, t))
	}
	stray, slack := s.looseness()
	if slack <= p.tolerance {
		return !s.separated(e, toward)
	}
	if 16*stray*stray < toward.Norm2() {
		if s.separated(e, toward) {
			return false
		}
		still := sweep{stretch: stretch{from: at, heading: heading}, part: p, box: s.box}
		if !still.separated(e, toward) {
			return true
		}
	}
	var half sweep
	half.stretch, half.part = s.stretch, p
	half.halve()
	if half.enclose(); !half.misses(e) && half.hits(e) {
		return true
	}
	half.advance()
	half.enclose()
	return !half.misses(e) && half.hits(e)
}

// square turns d square to the chord, as a gap beside the fraction t must be.
func (s *sweep) square(d r3.Vector, t float64) r3.Vector {
	if t == 0 || t == 1 {
		return d
	}
	if across := d.Sub(s.chord.Mul(d.Dot(s.chord) / s.chord.Norm2())); across.Norm2() > pad*pad {
		return across
	}
	return d
}

// sag bounds how far a point of the part strays, on an arc, from the line between
// its two ends: an eighth of its acceleration over a motion that takes unit time.
func (s *sweep) sag() float64 {
	turn := math.Abs(s.turn)
	return (math.Abs(s.length) + s.part.radius*turn) * turn / 8
}

// looseness returns how far the motion strays from its chord, and how far the
// hull that separated tests may reach beyond the true sweep.
func (s *sweep) looseness() (stray, slack float64) {
	if s.turn == 0 {
		stray = s.bulge.Norm()
		return stray, stray
	}
	stray = s.sag()
	return stray, 2*stray + s.part.radius*math.Abs(s.turn)/2
}

// support returns the farthest point along the unit vector d, measured from the
// start, of a convex set that holds the sweep.
func (s *sweep) support(d r3.Vector) r3.Vector {
	first := turned(s.part.support(unturned(d, s.heading)), s.heading)
	if s.turn == 0 {
		if d.Dot(s.chord) > 0 {
			first = first.Add(s.chord)
		}
		if d.Dot(s.bulge) > 0 {
			first = first.Add(s.bulge)
		}
		return first
	}
	end := s.endHeading()
	if last := turned(s.part.support(unturned(d, end)), end).Add(s.chord); d.Dot(last) > d.Dot(first) {
		first = last
	}
	return first.Add(lift(outward(d, s.sag()), 0))
}

// separated reports whether some plane has the sweep on one side and the convex
// entry on the other, with pad between them. The search starts from the normal d.
func (s *sweep) separated(e *entry, d r3.Vector) bool {
	solid := e.local(&s.box, s.from)
	var search simplex
	for range maxSteps {
		d = d.Mul(1 / d.Norm())
		w := solid.support(d.Mul(-1)).Sub(s.support(d))
		if w.Dot(d) > pad {
			return true
		}
		if d = search.add(w); !(d.Norm2() > s.part.tolerance*s.part.tolerance) {
			break
		}
	}
	return false
}
