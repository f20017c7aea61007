package osm

import (
	"fmt"
	"slices"

	"github.com/golang/geo/r2"
)

// assemble gives each element its points.
func (d *decoder) assemble() ([]Element, error) {
	ways := map[int64]*record{}
	for _, r := range d.records {
		r.ID = fmt.Sprint(r.kind, "/", r.id)
		r.Line, r.Incomplete = d.line(r.nodes)
		// Overpass may give a way twice, once without its nodes.
		if r.kind == "way" && (ways[r.id] == nil || len(r.Line) > len(ways[r.id].Line)) {
			ways[r.id] = r
		}
	}
	points := 0
	for _, r := range d.records {
		if !slices.Contains(r.Tags, [2]string{"type", "multipolygon"}) {
			continue
		}
		var outer, inner [][]r2.Point
		for _, m := range r.members {
			line, incomplete := d.line(m.nodes)
			if way := ways[m.id]; way != nil && line == nil {
				line, incomplete = way.Line, way.Incomplete
			}
			if points += len(line); points > d.limit {
				return nil, fmt.Errorf("more than the limit of %d points in multipolygons", d.limit)
			}
			switch r.Incomplete = r.Incomplete || incomplete || line == nil; {
			case line == nil:
			case m.inner:
				inner = append(inner, line)
			default:
				outer = append(outer, line)
			}
		}
		r.Outer, r.Inner = join(outer), join(inner)
	}
	return d.elements(), nil
}

// elements marks the ways that multipolygons use, and lists all in the file's order.
func (d *decoder) elements() []Element {
	used := map[int64]bool{}
	for _, r := range d.records {
		for _, m := range r.members {
			used[m.id] = used[m.id] || r.Outer != nil
		}
	}
	elements := make([]Element, len(d.records))
	for i, r := range d.records {
		r.Member = r.kind == "way" && used[r.id]
		elements[i] = r.Element
	}
	return elements
}

func (d *decoder) line(nodes []reference) (line []r2.Point, incomplete bool) {
	for _, n := range nodes {
		if !n.placed {
			n.at, n.placed = d.nodes[n.id]
		}
		if incomplete = incomplete || !n.placed; n.placed {
			line = append(line, n.at)
		}
	}
	return line, incomplete
}

// join links lines end to end. A ring that cannot be closed is left open.
func join(lines [][]r2.Point) (rings [][]r2.Point) {
	ends, used := map[r2.Point][]int{}, make([]bool, len(lines))
	for i, line := range lines {
		for _, end := range []r2.Point{line[0], line[len(line)-1]} {
			ends[end] = append(ends[end], i)
		}
	}
	extend := func(ring []r2.Point) []r2.Point {
		for end := ring[len(ring)-1]; end != ring[0] && len(ends[end]) > 0; end = ring[len(ring)-1] {
			next := ends[end][0]
			if ends[end] = ends[end][1:]; used[next] {
				continue
			}
			line := slices.Clone(lines[next])
			if used[next] = true; line[0] != end {
				slices.Reverse(line)
			}
			ring = append(ring, line[1:]...)
		}
		return ring
	}
	for i, line := range lines {
		if !used[i] {
			used[i] = true
			ring := extend(slices.Clone(line))
			slices.Reverse(ring)
			rings = append(rings, extend(ring))
		}
	}
	return rings
}
