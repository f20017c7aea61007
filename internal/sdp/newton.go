package sdp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/tubeplan/tubeplan/internal/dense"
)

// point is a primal-dual point, or a direction.
type point struct{ x, y, z []float64 }

func (g *program) newPoint() point {
	return point{make([]float64, len(g.c)), make([]float64, len(g.b)), make([]float64, len(g.c))}
}

func (p point) set(q point) {
	copy(p.x, q.x)
	copy(p.y, q.y)
	copy(p.z, q.z)
}

// add moves p along d.
func (p point) add(step steps, d point) {
	dense.AddScaled(p.x, step.primal, d.x)
	dense.AddScaled(p.y, step.dual, d.y)
	dense.AddScaled(p.z, step.dual, d.z)
}

func norm(v []float64) float64 { return math.Sqrt(floats.Dot(v, v)) }

// direction is a solution, in the making, of the Newton equations
//
//	A dx = b − A x,   Aᵀdy + dz = c − Aᵀy − z,   dX + sym(X·dZ·Z⁻¹) = H.
//
// The last two always hold. The first is short by miss, and the border of dz,
// which must end as zero, holds what the free unknowns' dual equations are short by.
type direction struct {
	point
	miss   []float64
	target []float64 // H + X: the centring and second-order terms
	reach  steps     // to the boundary of the cone
}

func (g *program) newDirection() *direction {
	return &direction{point: g.newPoint(), miss: make([]float64, len(g.b)), target: make([]float64, len(g.c))}
}

// correction sets c to the solution of the Newton equations with H = 0 that
// makes up for what d is short by.
func (s *solver) correction(c point, d *direction) {
	copy(c.y, d.miss)
	clear(c.x)
	copy(c.x[:s.free], d.z)
	s.arrow.solve(c.y, c.x[:s.border])
	s.mulTrans(c.z, c.y)
	floats.Scale(-1, c.z)
	s.cone.addProduct(c.x, -1, s.x, c.z)
}

// complete solves the Newton equations for d, as well as the factors allow.
func (s *solver) complete(d *direction) {
	s.correction(s.scratch, d)
	d.add(steps{1, 1}, s.scratch)
}

// predict sets d to the direction that aims straight at the optimum.
func (s *solver) predict(d *direction) {
	clear(d.target)
	clear(d.y)
	copy(d.z, s.dualResidual)
	floats.ScaleTo(d.x, -1, s.x)
	clear(d.x[:s.border])
	s.cone.addProduct(d.x, -1, s.x, d.z)
	copy(d.miss, s.primalResidual)
	s.subtractConeMul(d.miss, d.x)
	s.complete(d)
	d.reach = s.cone.boundary(d.x, d.z, maxReach)
}

// correct sets d to the direction that aims at X·Z = mu·I, allowing for the
// second-order term dX·dZ of an earlier direction.
func (s *solver) correct(d, earlier *direction, mu, weight float64) {
	s.cone.setInverse(d.target, mu)
	s.cone.addProduct(d.target, -weight, earlier.x, earlier.z)
	change := floats.SubTo(s.scratch.x, d.target, earlier.target)
	d.set(earlier.point)
	dense.AddScaled(d.x, 1, change)
	s.measureMiss(d)
	s.complete(d)
	s.refine(d)
	d.reach = s.cone.boundary(d.x, d.z, maxReach)
}

func (s *solver) measureMiss(d *direction) float64 {
	copy(d.miss, s.primalResidual)
	s.subtractMul(d.miss, d.x)
	return s.missSize(d.miss, d.z)
}

func (s *solver) missSize(miss, z []float64) float64 {
	return max(s.primalSize(miss), norm(z[:s.free])/(1+s.cNorm))
}

// refine corrects d for the rounding errors of the factors.
func (s *solver) refine(d *direction) {
	size := s.measureMiss(d)
	goal := max(0.01*s.tolerance, 0.01*s.now.primal)
	for range int(5) {
		if size <= goal {
			return
		}
		c := s.scratch
		s.correction(c, d)
		copy(s.rowScratch, d.miss)
		s.subtractMul(s.rowScratch, c.x)
		floats.Add(c.z[:s.free], d.z[:s.free])
		after := s.missSize(s.rowScratch, c.z)
		if !(after < size) {
			return
		}
		clear(d.z[:s.free])
		d.add(steps{1, 1}, c)
		copy(d.miss, s.rowScratch)
		if after > size*0.7 {
			return
		}
		size = after
	}
}
