// Package synth searches, offline, for a controller and a tracking error bound.
//
// Nothing that it finds is taken on trust. A bound is returned only once its
// file has been written, read back, and passed the checker of package bounds.
// The same model and options give the same bound, whatever the number of cores.
//
// # Ball
//
// With the relative state r = c + L w, V is ‖w‖², and K is the feed-forward plus a polynomial in w. All coefficients
// are then near 1, and no multiplier meets an unknown V.
//
// The start is the best invariant ellipsoid of the linearised system, by a few small LMIs over its decay rate. If that
// is far from proven it is shrunk, with the same share of the planner's limits and the conditions, until a bound is
// proven; if none is, the search tries again from far less noise. The shares then grow to 1. Each has a move of its
// own, and their plain sum is what rises, so a request that is too hard gives up few of them. Last, steps lower
// log Σ reach².
//
// K is first of degree 2, and the certificates of degree 4. For a model of up to 8 states, growing and tightening each
// go on to a richer form where the prices show that this will pay. K of degree 3 flattens out towards its limits, and
// is taken if they bind and there is no noise, which is charged at K's steepest slope. Certificates of degree 6 are
// taken if the terms above degree 4, which are bounded by a constant, cost much.
//
// A step changes L, c, K and the proof's weights at once, by sequential quadratic programming. The claims are
// linearised in the step, and one SDP finds the best step in a trust region. Near the edge of what a vehicle can do,
// the proven bounds lie in a narrow curved valley, where linear steps stall. So the curvature is estimated by BFGS
// from the SDP's duals, and a step that climbs the side is corrected with the same slopes.
//
// The cost has four small terms more. One on each state's width keeps attitudes from ballooning. One grows steeply
// past the bandwidth, and one where a millimetre of position error would leave the bound. The last keeps noise to
// about half the bound's radius, so that a measurement can show a state to be inside. Zero error is kept at V ≤ ½.
//
// Sign symmetries, such as a plane's left and right, are read from the equations. They halve the unknowns and the
// claims to solve, and the checker knows nothing of them. On the sphere, lower terms are multiplied up by ‖w‖²,
// which removes the multiplier from the SDP.
//
// With a smoothing, the feed-forward holds the odd part of the equations still at 83% of each limit, which is the
// best line through a quadratic drag. Velocity with acceleration, and velocity alone, are tried in the order that the
// linearised model suggests. A search with neither follows, unless it cannot do better.
//
// # Alternate
//
// The K sub-problem fixes V, and finds the least ellipsoid that holds {V ≤ 1}, the most stabilising K, and the
// multipliers. The V sub-problem fixes K and the multipliers, and moves V and its ellipsoid within a trust region,
// with a slack on each claim. Algorithm 1 of Singh et al. alternates them to lower the slacks, from a guess that need
// not be feasible. Algorithm 2 alternates them to lower the ellipsoid's volume, by log det. Algorithm 3 repeats the
// V sub-problem while the slacks stay within tolerance, and then backtracks on the trust region.
//
// It departs from the paper in these ways.
//
//   - Each round works in the coordinates in which the last ellipsoid is the unit ball, so the SDPs stay well
//     scaled as the set shrinks.
//   - The guess is a linear bound about trim, or else about a point some way off it: a car can swing a point ahead
//     of it sideways.
//   - The dynamics are expanded afresh each round, and K moves in a trust region too, so the equations need not be
//     polynomial, or affine in the control.
//   - An infeasible K sub-problem shrinks the trust region, where the paper stops.
//   - Where alternation stalls, which is seldom at an optimum, K and the multipliers follow V to first order.
//   - Feedback past the bandwidth, and a set thinner than a millimetre, are charged for. Log det alone would flatten
//     the set without end.
package synth
