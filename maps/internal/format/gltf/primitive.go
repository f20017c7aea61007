package gltf

import (
	"errors"
	"fmt"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
)

// The modes of a primitive.
const (
	points = iota
	lines
	lineLoop
	lineStrip
	triangles
	triangleStrip
	triangleFan
)

// part is a primitive with its arrays.
type part struct {
	mode               int
	positions, indices *array
	// count is the number of corners.
	count  int
	morphs []morph
}

type morph struct {
	offsets *array
	weight  float64
}

func (s *store) part(p *primitive, weights []float64) (q part, err error) {
	if q.mode = triangles; p.Mode != nil {
		q.mode = *p.Mode
	}
	if q.mode < points || q.mode > triangleFan {
		return q, fmt.Errorf("a primitive's mode is %d, which is unknown", q.mode)
	}
	if q.positions, err = s.array(*p.Attributes.Position, 3); err != nil {
		return q, err
	}
	q.count = q.positions.count
	if p.Indices != nil {
		if q.indices, err = s.array(*p.Indices, 1); err != nil {
			return q, err
		}
		q.count = q.indices.count
	}
	for _, a := range []*array{q.positions, q.indices} {
		if a != nil && a.data == nil && len(a.replaced) < a.count {
			return q, errors.New("a primitive's accessor has no buffer view, " +
				"so its geometry is in an extension that cannot be read; export the model without compression")
		}
	}
	if q.mode == triangles && q.count%3 != 0 || q.mode == lines && q.count%2 != 0 || q.faces() < 1 {
		return q, fmt.Errorf("a primitive of mode %d cannot have %d corners", q.mode, q.count)
	}
	return q, s.addMorphs(&q, p.Targets, weights)
}

func (s *store) addMorphs(q *part, targets []attributes, weights []float64) error {
	const maxMorphs = 64
	for i, target := range targets[:min(len(targets), len(weights))] {
		if weights[i] == 0 || target.Position == nil {
			continue
		}
		offsets, err := s.array(*target.Position, 3)
		if err != nil {
			return err
		}
		if offsets.count != q.positions.count || len(q.morphs) == maxMorphs {
			return fmt.Errorf("a morph target differs in length from its primitive, or more than %d have a weight", maxMorphs)
		}
		q.morphs = append(q.morphs, morph{offsets, weights[i]})
	}
	return nil
}

// faces counts the points, lines or triangles.
func (q *part) faces() int {
	return [...]int{q.count, q.count / 2, q.count, q.count - 1, q.count / 3, q.count - 2, q.count - 2}[q.mode]
}

// face returns the places of a face's corners among the primitive's.
func (q *part) face(i int) [3]int {
	switch q.mode {
	case lines:
		return [3]int{2 * i, 2*i + 1, 2*i + 1}
	case lineLoop, lineStrip:
		return [3]int{i, (i + 1) % q.count, (i + 1) % q.count}
	case triangles:
		return [3]int{3 * i, 3*i + 1, 3*i + 2}
	case triangleStrip:
		return [3]int{i + i%2, i + 1 - i%2, i + 2}
	}
	return [3]int{0, i + 1, i + 2}
}

func (q *part) index(corner int) (int, error) {
	if q.indices == nil {
		return corner, nil
	}
	index := q.indices.at(corner, 0)
	if !(index >= 0 && index < float64(q.positions.count)) {
		return 0, fmt.Errorf("a primitive names vertex %v, but has only %d", index, q.positions.count)
	}
	return int(index), nil
}

func (q *part) position(index int) r3.Vector {
	p := q.positions.vector(index)
	for _, m := range q.morphs {
		p = p.Add(m.offsets.vector(index).Mul(m.weight))
	}
	return p
}

// addTo adds only the vertices that are used, as primitives may share their positions.
func (q *part) addTo(g *geometry.Geometry, world transform) error {
	numbers := map[int]int32{}
	for i := range q.faces() {
		if q.mode == points {
			index, err := q.index(i)
			if err != nil {
				return err
			}
			g.Points = append(g.Points, world.apply(q.position(index)))
			continue
		}
		var triangle [3]int32
		for k, corner := range q.face(i) {
			index, err := q.index(corner)
			if err != nil {
				return err
			}
			number, known := numbers[index]
			if !known {
				number, g.Vertices = int32(len(g.Vertices)), append(g.Vertices, world.apply(q.position(index)))
				numbers[index] = number
			}
			triangle[k] = number
		}
		g.Triangles = append(g.Triangles, triangle)
	}
	return nil
}
