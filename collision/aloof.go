package collision

import (
	"github.com/golang/geo/r3"
)

// aloofGap is the room, in metres, that Aloof asks for beyond the keepout. It is
// more than the other checks give away, so they pass whatever it passes.
const aloofGap = 5e-3

// Aloof is a quick test of every motion that keeps, seen from above, within
// stray metres of a segment, and between the heights of its ends. True proves
// them all free at every heading. False proves nothing.
func (w *World) Aloof(k *Keepout, from, to r3.Vector, stray float64) bool {
	from, to = w.project(from), w.project(to)
	parts := w.parts(k)
	if len(parts) == 0 || !inRange(from) || !inRange(to) || !(stray >= 0 && stray <= maxSize) {
		return false
	}
	// A keepout has one part or two.
	a, b := &parts[0], &parts[len(parts)-1]
	reach := max(a.radius, b.radius) + stray + aloofGap
	var s sweep
	s.from, s.chord = from, to.Sub(from)
	s.box.Min = lower(from, to).Add(r3.Vector{X: -reach, Y: -reach, Z: min(a.bottom.Z, b.bottom.Z) - aloofGap})
	s.box.Max = upper(from, to).Add(r3.Vector{X: reach, Y: reach, Z: max(a.top.Z, b.top.Z) + aloofGap})
	s.across, s.right, s.left = outward(s.chord, 1).Ortho(), -reach, reach
	for i := range w.planes {
		if w.planes[i].meets(&s.box) {
			return false
		}
	}
	return !w.nearGroup(&s, &w.root)
}

// nearGroup reports whether the sweep's box and lane may meet a member of the group.
func (w *World) nearGroup(s *sweep, group *entry) bool {
	for set := w.candidates(group, &s.box); set != 0; set &= set - 1 {
		switch e := w.member(group, set); {
		case s.misses(e):
		case e.kind == kindGroup:
			if w.nearGroup(s, e) {
				return true
			}
		case e.kind == kindPrism:
			// A corridor that meets no wall lies wholly inside or wholly outside.
			if w.nearGroup(s, e) || w.encloses(e, xy(s.from)) {
				return true
			}
		case e.kind != kindWall || !s.offLine(e, s.left):
			return true
		}
	}
	return false
}
