// Package multirotor proves tracking error bounds for a dynamics.Multirotor, from
// the peak-to-peak gains of a linear loop. docs/multirotors.md has the model.
//
// The controller asks for the planned force, less a position gain and a velocity
// gain times the error. Along any level direction, and along the vertical, the
// error then obeys one linear system. All else is an input to it, with a limit
// that follows from the conditions and from the Peaks of the loop's own signals.
// Check shows that those inputs keep every signal short of its peak, so that none
// can be the first to reach it.
//
//	candidate.go  what a bound's file states
//	inputs.go     the limits of the inputs
//	response.go   what inputs within limits can do to a signal
//	check.go      the claims
//
// A file has the gains, and a peak for each of five signals: along an axis, along any level direction, and vertically.
//
// # One linear loop
//
// Let μ be the assumed mass over the true one, H the attitude loop, τ₁ its mean lag, and c the drag that is fed
// forward. Take the error e from the reference, made early by τ₁ and put through H. That path is within a few
// millimetres of the reference, which are added to the reach and the noise. Along any one direction,
//
//	e″ = μ̄ (H[z + w] − c e′) + d,    y = −kp e − kd e′,
//
// where z is y through six equal lags, and μ̄ is the middle of one of twelve cells of μ's range. All else is in the
// two inputs d and w. These are their parts, and what bounds each:
//
//	d  the wind and the force error            c times the wind, and the stated norms
//	d  the drag less c times the airspeed      its extreme up to the greatest airspeed, from the velocity's peak
//	d  the planned force acting early or late  the reference's jerk, times half the range of a control's age
//	d  the wrong mass                          μ − 1 times the planned acceleration and the weight,
//	                                           and μ − μ̄ times the peak of the rest
//	w  noise                                   the gains times its limits
//	w  the feedback's age, less z              γ times the peak of y′, plus the rate of a small ripple
//
// # The age
//
// Under a delay D and a period h, a control acts from an age of at most D until one of at most D + h. At the age a,
// y differs from z by at most ψ(a) = E|a − X| times its steepest slope, where X is the age that the lags average
// over. ψ is convex, so what it has above γ = max(ψ(0), (ψ(D) + ψ(D + h))/2) late in a control, it had in hand earlier
// in the same one. Moving it there leaves γ, and a ripple of h²/8.
//
// # From inputs to signals
//
// For a signal r₀·x of x′ = Ax + Bw, take any step τ and the rows rₖ₊₁ = rₖ(I + τA). Then
// τ (rₖ·x)′ = rₖ₊₁·x − rₖ·x + τ rₖBw exactly. So
//
//	r₀·x ≤ max over k of  rₖ·x(0) + Σ τ sup rᵢBw over i < k.
//
// As τ falls, the sum tends to the integral of the impulse response's magnitude, which no bound can beat. The weight
// is constant, so it keeps its sign in the sum. The rows are made in floating point, and their rounding and the last
// of them are charged at the largest state.
//
// # The other claims
//
// The same sums bound the level part of the commanded force less tan(tilt) times its vertical part, with the planned
// force at its worst, and so the commands keep to their limits. They also bound the error along five elevations,
// which gives the rounded cylinder of bounds.Bound.Poses. The body may have any yaw, and the tilt of any force that
// is delivered, with its error.
package multirotor
