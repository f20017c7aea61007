package collision

import (
	"math"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"
)

// stretch is a line, a parabola or at most half a turn of a helix, along which z
// never changes direction. Seen from above, it stays in the parallelogram
// from + [0, 1] chord + [0, 1] bulge.
type stretch struct {
	from, chord r3.Vector
	bulge       r3.Vector // from the middle of the chord to the middle of the motion
	heading     r2.Point  // at the start
	// An arc has a horizontal length, and turns by an angle whose half is halfTurn.
	length, turn float64
	halfTurn     r2.Point
}

// setArc shapes the stretch from its heading, its length and a turn that is not zero.
func (s *stretch) setArc(climb float64) {
	span := 2 * s.length / s.turn * s.halfTurn.Y
	level := compose(s.heading, s.halfTurn).Mul(span)
	s.chord = lift(level, climb)
	s.bulge = lift(level.Ortho().Mul(-s.halfTurn.Y/(2+2*s.halfTurn.X)), 0) // half the chord × tan(turn/4)
}

func (s *stretch) endHeading() r2.Point { return compose(compose(s.heading, s.halfTurn), s.halfTurn) }

// halve cuts the stretch to its first half.
func (s *stretch) halve() {
	if s.turn == 0 {
		s.chord, s.bulge = s.chord.Mul(0.5).Add(s.bulge), s.bulge.Mul(0.25)
		return
	}
	cos := math.Sqrt((1 + s.halfTurn.X) / 2)
	s.halfTurn = r2.Point{X: cos, Y: s.halfTurn.Y / (2 * cos)}
	s.length, s.turn = s.length/2, s.turn/2
	s.setArc(s.chord.Z / 2)
}

// advance moves on to the next stretch of the same curve and duration.
func (s *stretch) advance() {
	s.from = s.from.Add(s.chord)
	if s.turn == 0 {
		s.chord = s.chord.Sub(s.bulge.Mul(8))
		return
	}
	turn := compose(s.halfTurn, s.halfTurn)
	s.heading, s.chord, s.bulge = compose(s.heading, turn), turned(s.chord, turn), turned(s.bulge, turn)
}

// height returns z at the fraction t of the stretch.
func (s *stretch) height(t float64) float64 { return s.from.Z + t*(s.chord.Z+4*(1-t)*s.bulge.Z) }

// pose returns the position and heading at the fraction t of the stretch.
func (s *stretch) pose(t float64) (r3.Vector, r2.Point) {
	if s.turn == 0 {
		return s.from.Add(s.chord.Mul(t)).Add(s.bulge.Mul(4 * t * (1 - t))), s.heading
	}
	half := direction(t * s.turn / 2)
	middle := compose(s.heading, half)
	return s.from.Add(lift(middle.Mul(2*half.Y/s.turn*s.length), t*s.chord.Z)), compose(middle, half)
}

// abreast returns the fraction of the chord that is nearest to p, seen from above.
func (s *stretch) abreast(p r2.Point) float64 { return along(xy(s.chord), p.Sub(xy(s.from))) }

// reaching returns a fraction at which z lies in [lo, hi], or comes nearest to that.
func (s *stretch) reaching(lo, hi float64) float64 {
	for _, end := range [2]float64{0, 1} {
		if z := s.height(end); lo <= z && z <= hi {
			return end
		}
	}
	t := 0.5
	for step := 0.25; step > 1e-17; step /= 2 {
		z := s.height(t)
		if lo <= z && z <= hi {
			break
		}
		t += math.Copysign(step, (lo-z)*s.chord.Z)
	}
	return t
}
