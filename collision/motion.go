package collision

import (
	"math"

	"github.com/golang/geo/r3"
)

const (
	// maxHalfTurns limits a climbing arc, so that its check ends soon.
	maxHalfTurns = 2048
	// leastTurn is the angle, in radians, below which an arc is a line: over
	// maxSize they part by far less than pad.
	leastTurn = 1e-14
)

// Arc is a motion at constant curvature and slope, along which the keepout turns
// with the heading. It may make up to 1024 full turns and be up to 1000 km long.
type Arc struct {
	From      r3.Vector
	Heading   float64 // at the start, in radians anticlockwise from +x
	Curvature float64 // in 1/m: positive to the left, 0 for straight on
	Length    float64 // horizontal, in metres
	Climb     float64 // the whole change of z, in metres
}

// PreparedArc is an Arc with its trigonometry done, for one that is checked
// often or in many places. The zero value is blocked everywhere.
type PreparedArc struct {
	first stretch
	count int // of equal stretches
}

// Prepare readies the arc for [World.PreparedFree].
func (a Arc) Prepare() PreparedArc {
	var p PreparedArc
	p.set(&a)
	return p
}

func (p *PreparedArc) set(a *Arc) {
	length, turn, climb := a.Length, a.Curvature*a.Length, a.Climb
	if !(math.Abs(turn) <= maxHalfTurns*math.Pi && math.Abs(length) <= maxSize && math.Abs(a.Heading) <= math.MaxFloat64) {
		return
	}
	p.count = 1
	if math.Abs(turn) < leastTurn {
		turn = 0
	} else if math.Abs(turn) > math.Pi {
		n := math.Ceil(math.Abs(turn) / math.Pi)
		p.count, length, turn, climb = int(n), length/n, turn/n, climb/n
	}
	s := &p.first
	s.from, s.heading, s.length, s.turn, s.halfTurn = a.From, direction(a.Heading), length, turn, direction(turn/2)
	s.setArc(climb)
}

// PoseFree reports whether the keepout is clear at one pose.
func (w *World) PoseFree(k *Keepout, p r3.Vector, heading float64) bool {
	return w.ArcFree(k, Arc{From: p, Heading: heading})
}

// ArcFree reports whether the keepout is clear all along an arc.
func (w *World) ArcFree(k *Keepout, a Arc) bool {
	var p PreparedArc
	p.set(&a)
	return w.PreparedFree(k, &p, r3.Vector{})
}

// PreparedFree is ArcFree for a prepared arc, moved by offset.
func (w *World) PreparedFree(k *Keepout, a *PreparedArc, offset r3.Vector) bool {
	var s sweep
	s.stretch = a.first
	start, travelled := s.from.Add(offset), r3.Vector{}
	for i := range a.count {
		if i > 0 {
			// Summing apart from start keeps its rounding from piling up.
			travelled = travelled.Add(s.chord)
			s.advance()
		}
		s.from = start.Add(travelled)
		if !w.free(k, &s) {
			return false
		}
	}
	return a.count > 0
}

// LineFree reports whether the keepout, at heading 0, is clear all along a segment.
func (w *World) LineFree(k *Keepout, from, to r3.Vector) bool {
	var s sweep
	s.from, s.chord, s.heading = from, to.Sub(from), east
	return w.free(k, &s)
}

// ParabolaFree reports whether the keepout, at heading 0, is clear at
// from + vel·t + acc·t²/2 for all t from 0 to duration.
func (w *World) ParabolaFree(k *Keepout, from, vel, acc r3.Vector, duration float64) bool {
	vel, acc = w.project(vel).Mul(duration), w.project(acc).Mul(duration*duration) // per whole motion
	if apex := -vel.Z / acc.Z; apex > 0 && apex < 1 {
		top := from.Add(vel.Add(acc.Mul(apex / 2)).Mul(apex))
		return w.monotoneFree(k, from, vel, acc, apex) && w.monotoneFree(k, top, vel.Add(acc.Mul(apex)), acc, 1-apex)
	}
	return w.monotoneFree(k, from, vel, acc, 1)
}

// monotoneFree is ParabolaFree where z never changes direction.
func (w *World) monotoneFree(k *Keepout, from, vel, acc r3.Vector, t float64) bool {
	var s sweep
	s.from, s.chord, s.bulge, s.heading = from, vel.Add(acc.Mul(t/2)).Mul(t), acc.Mul(-t*t/8), east
	return within(s.bulge, maxCoordinate) && w.free(k, &s)
}

// free reports whether every part of the keepout is clear along the sweep's stretch.
func (w *World) free(k *Keepout, s *sweep) bool {
	if w.planar {
		s.from.Z, s.chord.Z = 0, 0
	}
	if !within(s.from, maxCoordinate) || !within(s.from.Add(s.chord), maxCoordinate) {
		return false
	}
	parts := w.parts(k)
	for i := range parts {
		s.part = &parts[i]
		s.enclose()
		if w.hitsPlane(s) || w.hitsGroup(s, &w.root) {
			return false
		}
	}
	return len(parts) > 0
}

func (w *World) hitsPlane(s *sweep) bool {
	for i := range w.planes {
		// The sweep's box is exact in z.
		if e := &w.planes[i]; e.meets(&s.box) && (!w.planar || s.hits(e)) {
			return true
		}
	}
	return false
}

func (w *World) hitsGroup(s *sweep, group *entry) bool {
	for set := w.candidates(group, &s.box); set != 0; set &= set - 1 {
		if e := w.member(group, set); !s.misses(e) && w.hitsEntry(s, e) {
			return true
		}
	}
	return false
}

func (w *World) hitsEntry(s *sweep, e *entry) bool {
	switch e.kind {
	case kindGroup:
		return w.hitsGroup(s, e)
	case kindPrism:
		// What the part sweeps between the prism's heights is connected. If it
		// touches no wall, it lies wholly inside or wholly outside.
		return w.hitsGroup(s, e) || w.encloses(e, s.witness(e.Min.Z, e.Max.Z))
	default:
		return s.hits(e)
	}
}
