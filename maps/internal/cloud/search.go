package cloud

import (
	"math"

	"github.com/golang/geo/r3"
)

// sector is a set of directions about an axis.
type sector uint8

const (
	anywhere sector = iota
	ahead           // within 60° of the axis
	abeam           // more than 60° from it, and from its opposite
)

// search looks for the point nearest to a centre, in a sector and between two distances.
type search struct {
	*tree
	centre, axis r3.Vector
	sector       sector
	// least and best are squares. best falls as points are found.
	least, best float64
	// offset leads from the centre to the best point, and is zero while there is none.
	offset r3.Vector
}

// nearest returns the offset of the nearest point that is over least and under most away, or zero.
func (t *tree) nearest(centre r3.Vector, least, most float64, within sector, axis r3.Vector) r3.Vector {
	s := search{tree: t, centre: centre, axis: axis.Normalize(), sector: within, least: least * least, best: most * most}
	s.visit(0)
	return s.offset
}

// reach returns the square of the distance to a node's box, or infinity if no point in it can count.
func (s *search) reach(n *node) float64 {
	low, high := unpack(n.low).Sub(s.centre), unpack(n.high).Sub(s.centre)
	middle, half := low.Add(high).Mul(0.5), high.Sub(low).Mul(0.5)
	outside := middle.Abs().Sub(half)
	near := outside.Add(outside.Abs()).Mul(0.5).Norm2()
	if near >= s.best {
		return near
	}
	far := middle.Abs().Add(half).Norm2()
	along, slack := middle.Dot(s.axis), half.Dot(s.axis.Abs())
	most, least := max(along+slack, 0), max(math.Abs(along)-slack, 0)
	if far <= s.least || s.sector == ahead && 4*most*most < near || s.sector == abeam && 4*least*least > far {
		return math.Inf(1)
	}
	return near
}

func (s *search) visit(at uint32) {
	n := &s.nodes[at]
	if n.count > 0 {
		for _, p := range s.packed[n.first : n.first+n.count] {
			offset := unpack(p).Sub(s.centre)
			if d := offset.Norm2(); d < s.best && d > s.least && s.admits(offset, d) {
				s.best, s.offset = d, offset
			}
		}
		return
	}
	first, second := at+1, n.first
	near, far := s.reach(&s.nodes[first]), s.reach(&s.nodes[second])
	if far < near {
		first, second, near, far = second, first, far, near
	}
	if near < s.best {
		s.visit(first)
	}
	if far < s.best {
		s.visit(second)
	}
}

func (s *search) admits(offset r3.Vector, square float64) bool {
	along := offset.Dot(s.axis)
	aligned := 4*along*along > square
	return s.sector == anywhere || s.sector == ahead && aligned && along > 0 || s.sector == abeam && !aligned
}
