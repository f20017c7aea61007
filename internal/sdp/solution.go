package sdp

import "gonum.org/v1/gonum/mat"

// Status says how a solve ended.
type Status int

// The ways in which a solve ends. Only the first three are answers.
const (
	// Optimal: both residuals and the gap are within the tolerance.
	Optimal Status = iota + 1
	// PrimalInfeasible: a ray shows that no point meets the constraints.
	PrimalInfeasible
	// DualInfeasible: a ray shows that the objective has no lower bound, if any point is feasible.
	DualInfeasible
	// AlmostOptimal: progress ended within 1000 times the tolerance.
	AlmostOptimal
	// Stalled: progress ended farther away than that.
	Stalled
	// IterationLimit: the iterations ran out.
	IterationLimit
	// Cancelled: the context ended.
	Cancelled
	// InvalidProblem: a number is not finite, or an unknown is not of this problem.
	InvalidProblem
	// TooLarge: the solve would need more memory than the limit.
	TooLarge
)

var statusNames = [...]string{
	0:                "unsolved",
	Optimal:          "optimal",
	PrimalInfeasible: "primal_infeasible",
	DualInfeasible:   "dual_infeasible",
	AlmostOptimal:    "almost_optimal",
	Stalled:          "stalled",
	IterationLimit:   "iteration_limit",
	Cancelled:        "cancelled",
	InvalidProblem:   "invalid_problem",
	TooLarge:         "too_large",
}

// String returns the status in lower case with underscores, such as "primal_infeasible".
func (s Status) String() string { return statusNames[s] }

// Solution is the outcome of a solve. After a failure it holds the best iterate.
type Solution struct {
	Status        Status
	Objective     float64 // c·x
	DualObjective float64 // b·y, a lower bound on the optimum if the dual residual is zero
	Iterations    int

	PrimalResidual float64 // ‖b − A x‖ / (1 + ‖b‖)
	DualResidual   float64 // ‖c − Aᵀy − z‖ / (1 + ‖c‖)
	Gap            float64 // max(|c·x − b·y|, x·z) / (1 + |c·x| + |b·y|)

	values []float64
}

// Value returns the value of an unknown.
func (s *Solution) Value(v Var) float64 { return s.values[v] }

// Matrix returns a copy of the value of a block.
func (s *Solution) Matrix(b Block) *mat.SymDense {
	if b.n == 0 {
		return &mat.SymDense{}
	}
	m := mat.NewSymDense(b.n, nil)
	for i := range b.n {
		for j := range i + 1 {
			m.SetSym(i, j, s.Value(b.At(i, j)))
		}
	}
	return m
}
