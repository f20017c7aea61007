package sdp

import (
	"context"

	"github.com/tubeplan/tubeplan/internal/dense"
)

// Settings tunes a solve. The zero value gives the defaults.
type Settings struct {
	Tolerance     float64 // on the relative residuals and gap; 1e-8 by default
	MaxIterations int     // 100 by default
}

// Solve solves p, which it does not change. It returns promptly once ctx ends.
func Solve(ctx context.Context, p *Problem, settings Settings) *Solution {
	if status := p.check(); status != 0 {
		return &Solution{Status: status}
	}
	parts := newPartition(p)
	if workspaceBytes(p, parts) > memoryLimit {
		return &Solution{Status: TooLarge}
	}
	s := newSolver(compile(dense.NewTeam(ctx), p, parts), settings)
	status := s.run()
	if s.team.Cancelled() {
		status = Cancelled
	}
	return s.solution(status)
}

// solver is the state of one solve.
type solver struct {
	*program
	tolerance     float64
	maxIterations int

	bNorm, givenBNorm, cNorm float64

	point                        // the iterate
	primalResidual, dualResidual []float64
	now, best                    quality
	bestX                        []float64
	iterations, bestAt           int

	cone       *cone
	arrow      *arrow
	shift      float64 // of the diagonal, for the next factorisation
	directions [2]*direction
	scratch    point
	rowScratch []float64
}

func newSolver(g *program, settings Settings) *solver {
	s := &solver{
		program: g, tolerance: 1e-8, maxIterations: 100,
		bNorm: norm(g.b), givenBNorm: g.givenNorm(g.b), cNorm: norm(g.c),
		point: g.newPoint(), scratch: g.newPoint(),
		primalResidual: make([]float64, len(g.b)), rowScratch: make([]float64, len(g.b)),
		dualResidual: make([]float64, len(g.c)), bestX: make([]float64, len(g.c)),
		cone: newCone(g), directions: [2]*direction{g.newDirection(), g.newDirection()},
	}
	if settings.Tolerance > 0 {
		s.tolerance = settings.Tolerance
	}
	if settings.MaxIterations > 0 {
		s.maxIterations = settings.MaxIterations
	}
	return s
}

// run follows the central path until there is a verdict.
func (s *solver) run() Status {
	if status := s.start(); status != 0 {
		return status
	}
	for ; !s.team.Cancelled(); s.iterations++ {
		s.measure()
		if status := s.verdict(); status != 0 {
			return status
		}
		s.factor()
		if !s.advance(s.search()) {
			return s.settle(Stalled)
		}
	}
	return Cancelled
}

func (s *solver) solution(status Status) *Solution {
	values := make([]float64, len(s.place))
	for v, at := range s.place {
		values[v] = s.bestX[at]
	}
	q := s.best
	return &Solution{
		Status: status, Objective: q.objective, DualObjective: q.dualObjective, Iterations: s.iterations,
		PrimalResidual: q.primal, DualResidual: q.dual, Gap: q.xz / q.scale,
		values: values,
	}
}
