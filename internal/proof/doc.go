// Package proof states what makes a tracking error bound true, and checks it
// with no solver.
//
// This folder is the whole of the trusted checker, and imports nothing else of
// tubeplan's. Each package uses only those above it:
//
//	interval  outward-rounded arithmetic on ranges of reals
//	poly      dense polynomials
//	expr      a model's equations: parsing, derivatives and evaluation
//	symbolic  exact identities between expressions
//	taylor    polynomials with a rigorous remainder, on the unit ball
//	dynamics  the relative system, derived from a vehicle, with its premises, smoothing and feed-forward
//	proof     the claims about a bound, and the check of their certificates
//
// Package multirotor is a second kind of proof, and uses only interval and dynamics.
//
// A Candidate is a set {V ≤ 1} and a controller K. Claims expands, from the
// system's own equations, the inequalities that together make the set invariant
// and keep every limit. Check subtracts a Certificate's squares from each and
// bounds what is left, all in Taylor-model arithmetic. Nothing that a solver
// said is trusted: a wrong certificate can only fail.
package proof
