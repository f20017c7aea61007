package bottleneck

import (
	"math"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/planning/steer"
)

const (
	// mostCells bounds the memory, to about 200 MB, and mostVisits the time.
	mostCells  = 1 << 18
	mostVisits = 1 << 24
	// finest is the radius of a cell that is cut no more, as a share of the probe's.
	finest = 0.125
	// A round cuts at least one cell in impatience for each round before it, so that rounds are few in a maze too.
	impatience = 1024
)

// unreached is the doubts of a cell that no chain of links leads to.
const unreached = math.MaxInt32 / 4

// verdict is the outcome of a trial.
type verdict uint8

const (
	undecided verdict = iota
	passable
	impassable
)

// trial decides whether the probe, at one rung, gets from one box to another.
type trial struct {
	tree
	ends [2]steer.Box
	rung rung
	// doubts has, for each end and each cell, the fewest doubtful links between them.
	doubts [2][]int32

	visits  int
	stop    func() bool
	stopped bool
}

// spent counts a visit to a cell, and reports whether the search must end.
func (t *trial) spent() bool {
	t.visits++
	t.stopped = t.stopped || t.visits > mostVisits || t.visits%256 == 0 && t.stop()
	return t.stopped
}

func (t *trial) decide(r rung) verdict {
	t.setRung(r)
	for round := 0; ; round++ {
		t.flood(0)
		least := int32(unreached)
		for c, doubts := range t.doubts[0] {
			if doubts < least {
				least = min(least, doubts+t.doubtOfEnd(1, int32(c)))
			}
		}
		switch {
		case least == 0:
			return passable
		case t.stopped:
			return undecided
		case least == unreached:
			return impassable
		case len(t.cells) >= mostCells:
			return undecided
		}
		t.flood(1)
		t.refine(least, round*len(t.cells)/impatience)
	}
}

func (t *trial) setRung(r rung) {
	t.rung = r
	for i := range t.cells {
		t.cells[i].state = unseen
	}
}

// stateOf classes a cell. The probe's room changes no faster than its place, so the room at the centre bounds the rest.
func (t *trial) stateOf(i int32) state {
	c := &t.cells[i]
	if c.state != unseen {
		return c.state
	}
	scale, radius := t.rung.scale(), t.radius(c)
	switch {
	case c.solid || !t.centreAdmits(c, rungUnder(scale-radius)):
		c.state = shut
	case !t.centreAdmits(c, t.rung) && t.hemmed(&c.Box, scale):
		c.state = shut
	case t.centreAdmits(c, t.rung) && t.centreAdmits(c, rungUnder(scale+radius)+1):
		c.state = open
	case radius < finest*scale || c.Size().Norm() < 4*skin:
		if c.state = settled; !c.moved {
			t.moveAnchor(c, rungUnder(scale-radius))
		}
	default:
		c.state = mixed
	}
	return c.state
}

func (t *trial) centreAdmits(c *cell, r rung) bool {
	return c.centre.admits(r, func() bool { return t.fits(r, centreOf(&c.Box)) })
}

// proven reports whether the probe is clear along a link, at a rung.
func (t *trial) proven(l *link, r rung) bool {
	return l.known.admits(r, func() bool {
		a, b := &t.cells[l.ends[0]], &t.cells[l.ends[1]]
		if !a.moved && !t.centreAdmits(a, r) || !b.moved && !t.centreAdmits(b, r) {
			return false
		}
		portal := t.portal(l)
		return t.passes(r, a.anchor, portal) && t.passes(r, portal, b.anchor)
	})
}

// doubtOf returns 0 for a link that is proven, 1 if cuts may yet prove it, and otherwise unreached.
func (t *trial) doubtOf(l *link) int32 {
	switch a, b := t.stateOf(l.ends[0]), t.stateOf(l.ends[1]); {
	case a == shut || b == shut:
		return unreached
	case t.proven(l, t.rung):
		return 0
	case a == mixed || b == mixed:
		return 1
	}
	return unreached
}

// landing returns the point of an end that a cell leads to.
func (t *trial) landing(end int, c int32) r3.Vector {
	part := overlap(&t.cells[c].Box, &t.ends[end])
	return part.Nearest(t.cells[c].anchor)
}

// doubtOfEnd is doubtOf for the line from a cell's anchor to an end.
func (t *trial) doubtOfEnd(end int, c int32) int32 {
	switch {
	case !meet(&t.cells[c].Box, &t.ends[end]) || t.stateOf(c) == shut:
		return unreached
	case t.passes(t.rung, t.cells[c].anchor, t.landing(end, c)):
		return 0
	case t.stateOf(c) == mixed:
		return 1
	}
	return unreached
}

// flood counts the doubts from an end to every cell, breadth first.
func (t *trial) flood(end int) {
	doubts := slices.Grow(t.doubts[end][:0], len(t.cells))[:len(t.cells)]
	t.doubts[end] = doubts
	var waves [2][]int32 // the cells with as many doubts as those in hand, and with one more
	for c := range doubts {
		if doubts[c] = t.doubtOfEnd(end, int32(c)); doubts[c] != unreached {
			waves[doubts[c]] = append(waves[doubts[c]], int32(c))
		}
	}
	for count := int32(0); len(waves[0])+len(waves[1]) > 0; count++ {
		for next := 0; next < len(waves[0]); next++ {
			c := waves[0][next]
			if doubts[c] != count {
				continue
			}
			if t.spent() {
				return
			}
			for _, i := range t.cells[c].links {
				l := &t.links[i]
				other := l.beyond(c)
				if doubts[other] <= count {
					continue
				}
				if more := t.doubtOf(l); count+more < doubts[other] {
					doubts[other], waves[more] = count+more, append(waves[more], other)
				}
			}
		}
		waves[0], waves[1] = waves[1], waves[0][:0]
	}
}

// refine cuts the cells at the doubtful links of the chains that have the least doubts, and more up to a quota.
func (t *trial) refine(least int32, quota int) {
	type suspect struct{ cell, doubts int32 }
	var suspects []suspect
	for c := range int32(len(t.cells)) {
		if t.cells[c].state != mixed {
			continue
		}
		if doubts := t.doubtsAt(c); doubts < unreached {
			suspects = append(suspects, suspect{c, doubts})
		}
	}
	slices.SortStableFunc(suspects, func(a, b suspect) int { return int(a.doubts - b.doubts) })
	depth := 3
	if t.planar {
		depth = 2
	}
	for i, s := range suspects {
		if i >= quota && s.doubts > least+1 || len(t.cells) >= mostCells || t.spent() {
			return
		}
		t.divide(s.cell, depth)
	}
}

// doubtsAt returns the fewest doubts of a chain from end to end that has one at a cell.
// A link counts only if it leads away from one end and towards the other, as those along a floor do not.
func (t *trial) doubtsAt(c int32) int32 {
	least := int32(unreached)
	if min(t.doubts[0][c], t.doubts[1][c]) == unreached {
		return least
	}
	for end := range t.ends {
		if t.doubtOfEnd(end, c) == 1 {
			least = min(least, 1+t.doubts[1-end][c])
		}
	}
	for _, i := range t.cells[c].links {
		l := &t.links[i]
		other := l.beyond(c)
		if (t.doubts[0][other]-t.doubts[0][c])*(t.doubts[1][other]-t.doubts[1][c]) != -1 {
			continue
		}
		through := t.doubts[0][c] + t.doubts[1][c]
		if !t.waits(&t.cells[c], &t.cells[other]) && t.doubtOf(l) == 1 {
			return min(least, through)
		}
	}
	return least
}

// waits reports whether a link's doubt lies with its other cell, which is then cut first:
// the one with no room at its centre, or else one that is far the larger.
func (t *trial) waits(c, other *cell) bool {
	if other.state != mixed {
		return false
	}
	if roomy := t.centreAdmits(c, t.rung); roomy != t.centreAdmits(other, t.rung) {
		return roomy
	}
	return t.radius(other) > 2*t.radius(c)
}

func (t *trial) divide(c int32, depth int) {
	if depth > 0 && t.stateOf(c) == mixed {
		upper := t.cut(c)
		t.divide(c, depth-1)
		t.divide(upper, depth-1)
	}
}
