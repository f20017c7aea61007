package bottleneck

import (
	"cmp"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
)

const (
	// ample is a probe that holds the tube, corners and all. No wider way is sought.
	ample = octave * 5 / 6
	// hairline is the narrowest opening that is sought, in metres, unless the ladder ends first.
	hairline = 0.01
)

// Problem is a tour of goals among solids.
type Problem struct {
	Space *tube.Space
	// Obstacles are those that the space has indexed.
	Obstacles []collision.Obstacle
	Region    steer.Box
	Start     r3.Vector
	Goals     []steer.Box
	// Stop is asked now and then whether to give up.
	Stop func() bool
}

// Finding is what is known of the best way.
type Finding struct {
	// Reached counts the goals that a way was found to, however tight.
	Reached int
	// If that is not all, no opening towards the next is as large as this share of the tube. Zero says nothing.
	RuledOut float64
	// Sealed says that no smaller opening is ever sought.
	Sealed bool
	// Gap is the tightest place, if every goal was reached and the way is tight anywhere.
	Gap *Gap
}

// Find looks for the best way through the goals, in bounded time and memory.
func Find(p Problem) Finding {
	// The search moves the probe's centre, which is this far from the planned position.
	offset, semiAxes := p.Space.Outline()
	shifted := func(b steer.Box) steer.Box { return steer.Box{Min: b.Min.Add(offset), Max: b.Max.Add(offset)} }
	t := &trial{stop: p.Stop}
	t.world, t.semiAxes = &p.Space.Solids, semiAxes
	t.obstacles, t.planar = p.Obstacles, p.Space.Steering.Limits().Dims == 2
	least := max(lowest, min(rungUnder(hairline/2/min(semiAxes.X, semiAxes.Y, semiAxes.Z)), -octave))
	g := newGauge(&t.probe, &p, offset)

	var found Finding
	region, travelled := shifted(p.Region), []r3.Vector{p.Start.Add(offset)}
	from, most := t.eased(travelled[0], &region), ample
	for i, goal := range p.Goals {
		if goal = shifted(goal); goal.Min == goal.Max {
			goal.Min = t.eased(goal.Min, &region)
			goal.Max = goal.Min
		}
		t.ends = [2]steer.Box{{Min: from, Max: from}, goal}
		t.cells, t.links = append(t.cells[:0], t.newCell(region, false)), t.links[:0]
		way, known := t.widest(least, most)
		if way == nil {
			found = Finding{Reached: i, Sealed: known.fails == least}
			if known.fails <= 0 {
				found.RuledOut = known.fails.scale()
			}
			return found
		}
		if gap, before := g.tightestOn(way, known); gap != nil && (found.Gap == nil || gap.share() < found.Gap.share()) {
			gap.Goal, gap.Way = i, slices.Concat(travelled, t.straightened(known.fits, way[:before+1]))
			for k := range gap.Way {
				gap.Way[k] = gap.Way[k].Sub(offset)
			}
			gap.Way, found.Gap = slices.Compact(append(gap.Way, gap.Place)), gap
		}
		travelled = append(travelled, t.straightened(known.fits, way)...)
		from, found.Reached = way[len(way)-1], i+1
		if known.fits < 0 { // a later leg matters only if it is tighter
			most = known.fits
		}
	}
	return found
}

// widest returns the way for the largest probe between two rungs, or nil, and what it learnt of the rungs.
func (t *trial) widest(least, most rung) (way []r3.Vector, known bracket) {
	known = bracket{least - 1, most + 1}
	for r := min(0, most); known.fails-known.fits > 1; {
		switch t.decide(r) {
		case passable:
			way, known.fits = t.way(), r
		case impassable:
			known.fails = r
		default:
			return way, known
		}
		switch {
		case way == nil:
			r = max(r-octave, least)
		case r == 0 && known.fails > most:
			r = most
		default:
			r = known.fits + (known.fails-known.fits)/2
		}
	}
	return way, known
}

// tightestOn measures the places where a way has least room, and returns the tightest gap among them, or nil,
// with the index of the way's last point before it. A place with solids on one side only is no gap.
func (g *gauge) tightestOn(way []r3.Vector, known bracket) (tightest *Gap, before int) {
	const mostPlaces, spare = 32, 4
	type place struct {
		at     r3.Vector
		room   rung
		before int
	}
	var places, measured []place
	for i := range len(way) - 1 {
		if !g.passes(known.fails+spare, way[i], way[i+1]) {
			room, at := g.tightest(way[i], way[i+1], bracket{known.fits, known.fails + spare})
			places = append(places, place{at, room, i})
		}
	}
	slices.SortStableFunc(places, func(a, b place) int { return cmp.Compare(a.room, b.room) })
	for _, p := range places {
		near := func(q place) bool { return g.shrunk(q.at.Sub(p.at)).Norm() < p.room.scale()/4 }
		if len(measured) == mostPlaces || tightest != nil && g.stop() {
			break
		}
		if slices.ContainsFunc(measured, near) {
			continue
		}
		measured = append(measured, p)
		if gap := g.measure(p.at, p.room); gap != nil && (tightest == nil || gap.tighterThan(tightest)) {
			tightest, before = gap, p.before
		}
	}
	return tightest, before
}
