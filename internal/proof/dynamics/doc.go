// Package dynamics derives a relative system: how the error between a vehicle
// and its planner moves. Synthesis and proof know a vehicle only in this form.
//
// docs/method.md gives the idea. The rest of this comment has the derivations.
//
// # The relative system
//
// A followed velocity in the equations is its error plus the planner's, which is one more unknown within the speed
// limit. A disturbance in the scene's frame is first turned by the heading ψ, which keeps its norm.
//
// To prove that the yaw and the velocity turn with ψ, sines and cosines become complex exponentials, and everything
// is multiplied out with rational coefficients, constants as they were written. The difference of the two sides must
// be the zero polynomial. Both must also be defined at every ψ, but for the poles of a tangent, where they hold by
// continuity. The bound's ellipsoid, or else a state limit, must keep the heading error and its noise short of ±π.
//
// # The smoothed reference
//
// For a window W, the plan p is sampled at the multiples of h = W/6. The reference is q(t) = Σ wₖ p(kh) over the nine
// latest samples, with weights that are positive and sum to 1. Their mean in time is t − 9h/2, and their variance is
// that of the moving mean, 35h²/12, plus the spline's, h²/3. For a double integrator with the acceleration a:
//
//   - q̇ keeps the planner's limits on velocity, which are convex. It is a convex combination of the plan's mean
//     velocities over a window.
//   - ‖q̈‖ ≤ a. It is a convex combination of the samples' second differences over h², each of which is a mean of p̈.
//   - The jerk is at most 2a/W. It is the difference of two such means, over W.
//   - ‖q(t) − p(t − 9h/2)‖ ≤ 13ah²/8. Expand p about the mean time: the linear terms cancel, and the rest is at most
//     a/2 times the variance.
//
// A single integrator's second differences are at most 2v/h, and over a window they telescope to an acceleration of
// 2v/W. Its stray is v times the weights' mean distance in time, which is largest at a knot: 14h/9. Differences
// magnify rounding, so every limit allows each sample an error of half a micrometre.
//
// # Feed-forward
//
// Now let p be the reference's velocity, acceleration and jerk. The trim of the states moves by S p, and that of the
// controls by F p, where neither takes the jerk. With r measured from the moved trim, and u = K(r) + F p,
//
//	ṙ = g(z, p) = f(r + S p, K(r) + F p) − the reference's own motion − S ṗ,    for z = (r, K(r)).
//
// Each part of p is an unknown within its limit, in the limits and the attitude too, so any S and F are sound. Under a
// delay D and a period h, a control in force took p up to D + h earlier. The velocity has since changed by at most
// D + h times the acceleration's limit, and the acceleration likewise: two more unknowns, along F. They also cover
// the wait for the first control, since a flight starts at rest.
//
// An enclosure of ∂g/∂p cannot see how much F and S cancel. So a rate that is not linear in p is split at the trim z₀
// and p's middle p̄, by the mean value theorem:
//
//	g(z, p) − g(z, p̄) = [g(z₀, p) − g(z₀, p̄)] + Σ Dⱼ (zⱼ − z₀ⱼ),    Dⱼ = ∂g/∂zⱼ(ζ, p) − ∂g/∂zⱼ(ζ, p̄).
//
// The bracket is the residual. The bound's file states an ellipsoid for it, which the checker confirms by bisecting
// the range of p. It is then one more input.
//
// Each Dⱼ is enclosed over the bound, on a grid of boxes in p. Its middle joins the drift. The rest is a sector
// condition: an input whose radius ρ(w) vanishes at trim, with a polynomial bound on ρ², so that its charge
// a‖G‖² + ρ²/4a is still a polynomial.
package dynamics
