// Package sdp solves semidefinite programs by a primal-dual interior-point method.
//
// A [Problem] minimises a linear function of free scalars, non-negative scalars
// and the entries of positive semidefinite matrices, subject to linear equalities.
//
// [Solve] says [Optimal] only of a point whose residuals and duality gap, measured
// on the problem as it was given, are within the tolerance, and says infeasible
// only when it holds a ray that shows it. Its result is the same, bit for bit,
// whatever the number of threads.
//
// It starts from an infeasible point, and takes the HKM direction with Mehrotra's corrector.
//
// Equalities that share no block form groups, as the claims of an SOS program do. The Schur complement
// is then block diagonal, with a border for the free unknowns and shared slacks. Each of its columns is
// formed from a whole product, or only at the entries that are needed, whichever costs less.
//
// Near the optimum the factors are wrong in a few directions, so they precondition a conjugate
// residual method. Dependent equalities are found at the start. Package dense has the kernels.
package sdp
