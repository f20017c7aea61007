package collision

import (
	"math"

	"github.com/golang/geo/r3"
)

// maxSteps ends a search for the nearest point that rounding keeps from converging.
const maxSteps = 64

// simplex is the state of the Gilbert–Johnson–Keerthi search for the point of
// a convex set that is nearest to the origin. The search only proposes
// directions: its callers prove a gap by the set's support along them.
type simplex struct {
	points [3]r3.Vector
	n      int
}

// add takes another point of the set and returns the nearest point of the hull
// so far, keeping only the points that span it.
func (s *simplex) add(w r3.Vector) r3.Vector {
	switch s.n {
	case 0:
		s.points[0], s.n = w, 1
		return w
	case 1:
		return s.segment(w, s.points[0])
	case 2:
		return s.triangle(w, s.points[0], s.points[1])
	default:
		return s.tetrahedron(w, s.points[0], s.points[1], s.points[2])
	}
}

// shift moves the set, and returns the nearest point of the hull so far. A search
// goes on from there in fewer steps than it would take afresh.
func (s *simplex) shift(by r3.Vector) (nearest r3.Vector) {
	old := *s
	s.n = 0
	for _, p := range old.points[:old.n] {
		nearest = s.add(p.Add(by))
	}
	return nearest
}

// segment, triangle and tetrahedron search only the faces that hold the newest point, a.
func (s *simplex) segment(a, b r3.Vector) r3.Vector {
	ab := b.Sub(a)
	along, length2 := -a.Dot(ab), ab.Norm2()
	switch {
	case along <= 0:
		s.points[0], s.n = a, 1
		return a
	case along >= length2:
		s.points[0], s.n = b, 1
		return b
	}
	s.points[0], s.points[1], s.n = a, b, 2
	v := a.Add(ab.Mul(along / length2))
	// A second projection removes the rounding along a long segment.
	return v.Sub(ab.Mul(v.Dot(ab) / length2))
}

func (s *simplex) triangle(a, b, c r3.Vector) r3.Vector {
	ab, ac := b.Sub(a), c.Sub(a)
	normal := ab.Cross(ac)
	area2 := normal.Norm2()
	// The origin's foot is a + (u ab + v ac) / area2.
	side := a.Cross(normal)
	u, v := ac.Dot(side), -ab.Dot(side)
	if u >= 0 && v >= 0 && u+v <= area2 && area2 > 1e-20*ab.Norm2()*ac.Norm2() {
		s.points, s.n = [3]r3.Vector{a, b, c}, 3
		return normal.Mul(a.Dot(normal) / area2)
	}
	var other simplex
	p, q := s.segment(a, b), other.segment(a, c)
	if q.Norm2() < p.Norm2() {
		*s = other
		return q
	}
	return p
}

func (s *simplex) tetrahedron(a, b, c, d r3.Vector) r3.Vector {
	ab, ac, ad := b.Sub(a), c.Sub(a), d.Sub(a)
	volume := ab.Dot(ac.Cross(ad))
	solid := volume*volume > 1e-20*ab.Norm2()*ac.Norm2()*ad.Norm2()
	// The origin is a + Σ weight·edge; it lies beyond the face opposite a negative weight.
	weights := [3]float64{-a.Dot(ac.Cross(ad)) / volume, -a.Dot(ad.Cross(ab)) / volume, -a.Dot(ab.Cross(ac)) / volume}
	inCone := weights[0] >= 0 && weights[1] >= 0 && weights[2] >= 0
	if solid && inCone && weights[0]+weights[1]+weights[2] <= 1 {
		return r3.Vector{}
	}
	ring := [5]r3.Vector{b, c, d, b, c}
	nearest, least := a, math.Inf(1)
	for i, weight := range weights {
		if solid && !inCone && weight >= 0 {
			continue
		}
		var face simplex
		if p := face.triangle(a, ring[i+1], ring[i+2]); p.Norm2() < least {
			*s, nearest, least = face, p, p.Norm2()
		}
	}
	return nearest
}
