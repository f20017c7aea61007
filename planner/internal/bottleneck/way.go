package bottleneck

import (
	"container/heap"
	"math"
	"slices"

	"github.com/golang/geo/r3"
)

// step is a cell, with the cost of a way to it.
type step struct {
	cell int32
	cost float64
}

type frontier []step

func (f frontier) Len() int           { return len(f) }
func (f frontier) Less(i, j int) bool { return f[i].cost < f[j].cost }
func (f frontier) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(s any)        { *f = append(*f, s.(step)) }
func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

// way returns the points of a short way along proven links, after a trial that found it passable.
// It shuns links with little room to spare, so that it is tight only where it must be.
func (t *trial) way() []r3.Vector {
	const roomy, dearer = octave / 4, 16
	costs, arrivals := slices.Repeat([]float64{math.Inf(1)}, len(t.cells)), make([]*link, len(t.cells))
	var queue frontier
	for c := range int32(len(t.cells)) {
		if t.doubtOfEnd(0, c) == 0 {
			costs[c], queue = 0, append(queue, step{cell: c})
		}
	}
	for {
		s := heap.Pop(&queue).(step)
		if t.doubtOfEnd(1, s.cell) == 0 {
			return t.traced(s.cell, arrivals)
		}
		if s.cost > costs[s.cell] {
			continue
		}
		for _, i := range t.cells[s.cell].links {
			l := &t.links[i]
			other := l.beyond(s.cell)
			if costs[other] <= s.cost || t.doubtOf(l) != 0 {
				continue
			}
			length := t.cells[s.cell].anchor.Distance(t.cells[other].anchor)
			if !t.proven(l, t.rung+roomy) {
				length *= dearer
			}
			if s.cost+length < costs[other] {
				costs[other], arrivals[other] = s.cost+length, l
				heap.Push(&queue, step{other, costs[other]})
			}
		}
	}
}

// traced returns the way that ends in a cell, from the link by which each cell was reached.
func (t *trial) traced(c int32, arrivals []*link) []r3.Vector {
	way := []r3.Vector{t.landing(1, c), t.cells[c].anchor}
	for l := arrivals[c]; l != nil; l = arrivals[c] {
		c = l.beyond(c)
		way = append(way, t.portal(l), t.cells[c].anchor)
	}
	way = append(way, t.landing(0, c))
	slices.Reverse(way)
	return way
}
