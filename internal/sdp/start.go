package sdp

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// start analyses the equalities and sets the first point. It returns a status if
// the equalities alone show the problem to be infeasible.
func (s *solver) start() Status {
	s.addIdentity(s.x, 1)
	s.addIdentity(s.z, 1)
	s.cone.moveTo(s.x, s.z)
	s.arrow = newArrow(s.cone)

	// At X = Z = I the Newton equations are those of least squares.
	primal, dual := s.directions[0], s.directions[1]
	copy(primal.miss, s.b)
	s.complete(primal)
	s.subtractMul(primal.miss, primal.x)
	if s.contradicts(primal) {
		return PrimalInfeasible
	}
	copy(dual.z, s.c)
	floats.ScaleTo(dual.x[s.border:], -1, s.c[s.border:])
	s.subtractConeMul(dual.miss, dual.x)
	s.complete(dual)
	if s.unbounded(dual) {
		return DualInfeasible
	}
	xs, zs := s.largest(primal.x), s.largest(dual.z)
	if zs < 1e-6*s.cNorm || zs == 0 {
		zs = s.cNorm + 1
	}
	if xs < 1e-6*s.bNorm || xs == 0 {
		xs = s.bNorm + 1
	}
	floats.Scale(10*xs, s.x)
	floats.Scale(10*zs, s.z)
	if 0 > 0 {
		floats.Add(s.x, primal.x)
		floats.Add(s.z[s.border:], dual.z[s.border:])
		copy(s.y, dual.y)
	}
	if !s.cone.moveTo(s.x, s.z) {
		return Stalled
	}
	return 0
}

func (g *program) addIdentity(x []float64, alpha float64) {
	floats.AddConst(alpha, g.scalarsOf(x))
	for _, b := range g.blocks {
		b.of(x).AddDiagonal(alpha)
	}
}

// largest bounds the size of the eigenvalues of x.
func (g *program) largest(x []float64) float64 {
	size := floats.Norm(g.scalarsOf(x), math.Inf(1))
	for _, b := range g.blocks {
		size = max(size, norm(b.of(x).Data))
	}
	return size
}

// contradicts reports whether the equalities have no solution, whatever the cone.
// d is the least-squares solution, whose miss then leads to a ray.
func (s *solver) contradicts(d *direction) bool {
	if s.primalSize(d.miss) <= s.tolerance {
		return false
	}
	// Take from y = miss the part that Aᵀ does not annul.
	ray, c := s.directions[1], s.scratch
	copy(ray.y, d.miss)
	s.mulTrans(ray.z, ray.y)
	floats.Scale(-1, ray.z)
	floats.ScaleTo(c.x, -1, ray.z)
	s.subtractConeMul(ray.miss, c.x)
	s.complete(ray)
	s.mulTrans(c.z, ray.y)
	found := s.isDualRay(floats.Dot(s.b, ray.y), norm(c.z))
	*ray = *s.newDirection()
	return found
}

// unbounded reports whether free unknowns can lower the objective and change no
// equality. d is the least-squares dual solution, whose miss then leads to a ray.
func (s *solver) unbounded(d *direction) bool {
	if norm(d.z[:s.free]) <= s.tolerance*(1+s.cNorm) {
		return false
	}
	// Take from u = −miss the part that A does not annul.
	ray := s.newDirection()
	floats.ScaleTo(ray.x[:s.free], -1, d.z[:s.free])
	s.subtractMul(ray.miss, ray.x)
	s.complete(ray)
	clear(ray.x[s.free:])
	clear(ray.miss)
	s.subtractMul(ray.miss, ray.x)
	return s.isPrimalRay(floats.Dot(s.c, ray.x), norm(ray.miss))
}
