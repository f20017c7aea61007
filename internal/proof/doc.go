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
//
// docs/method.md gives the idea. The rest of this comment is the argument in full, for the system
// ṙ = f(r, u) + Σ Eₖ(r) dₖ and the coordinates r = c + L w, in which the bound lies in ‖w‖ ≤ 1.
//
// # Certificates
//
// For a claim that p is positive, the checker forms p − Σ qᵢ² − m·(1 − V), and shows that its constant term outweighs
// the rest: on the ball, a homogeneous part is at most its Bombieri norm, √(Σ c_α² α!/|α|!). Squares are stored, and
// not Gram matrices, so nothing has to be shown positive semidefinite. Except on V = 1, m is a sum of squares too.
//
// A smooth function is replaced by its Taylor polynomial, with the remainder in integral form. abs, min, max, tanh,
// x|x| and a root such as √(u² + ε²) are replaced by a Chebyshev series of low degree over their argument's range,
// whose error is enclosed by interval arithmetic, piece by piece. At a kink, a derivative is the whole range of
// slopes. A proof that is Fitted replaces every function so, which is closer on a wide set.
//
// # Inputs
//
// dV/dt is linear in each d. An interval needs only its two ends. A ball of radius ρ adds ρ‖G‖, which is at most
// a‖G‖² + ρ²/4a for any weight a > 0. A disc may instead be covered by a regular polygon.
//
// An unknown p in the equations, a range or a disturbance, adds (p − p̄)·∂f/∂p to f at its middle p̄, by the mean value
// theorem, with the slope enclosed over all of p's range. That is one more input. If p stands only in one divisor,
// the reciprocal is taken as the unknown, and f is linear in it.
//
// With noise n, the control K(r + n) differs from K(r) by some ν with |νⱼ| ≤ Σ nᵢ·sup|∂Kⱼ/∂rᵢ|, where the supremum is
// over the bound widened by the noise. So ν is an input too, along ∂f/∂u. In a frame that turns, the errors in x and
// y count as the disc around their box.
//
// # A held and late control
//
// Let y(t) = K(r(t)), with r measured against the reference of the same instant. The control in force at t was
// measured at s(t), so it is
//
//	u(t) = y(t) + δ(t) + ν(t),    δ(t) = −∫ ẏ from s(t) to t.
//
// Control k is measured at sₖ, and acts from tₖ until tₖ₊₁. For a delay D and a period h, all that is assumed is that
// tₖ − sₖ ≤ D and tₖ₊₁ − sₖ ≤ D + h. That holds for uneven steps at most h apart, if the sensor's longest delay and the
// actuator's add up to D. Measurements may be out of order.
//
// Lemma. For α > 0, let ‖x‖² be the integral of e^(2αt) x(t)² from 0 to any T. Then ‖δⱼ‖ ≤ γ‖ẏⱼ‖, with
//
//	γ = (e^(αD) − 1)/α + e^(αD) h (2/π + (e^(αh) − 1)/√12).
//
// Proof. Split the integral for δ at max(s(t), t − D). The later part, with its weight, is at most the convolution
// of e^(αt)|ẏ| with e^(ατ) on [0, D], whose gain is the kernel's integral. The earlier part is the integral from sₖ to
// t − D, for t − D in [sₖ, tₖ₊₁ − D]. Those spans are no longer than h, and they are disjoint, since every later
// sⱼ ≥ tₖ₊₁ − D. On each it is e^(αD) times a Volterra operator with the kernel e^(ατ) ≤ 1 + (e^(αh) − 1) τ/h. The
// kernel 1 has the norm 2h/π, by Wirtinger's inequality, and the kernel τ at most its Hilbert–Schmidt norm, h²/√12. ∎
//
// Theorem. Suppose that for some λⱼ > 0, at every r with V ≤ 1, for every real δ and every input,
//
//	½ dV/dt + α (V − 1) + Σ λⱼ (γ² ẏⱼ² − δⱼ²) < 0,
//
// where dV/dt and ẏ are taken along ṙ = f(r, y) + B (δ + ν) + Σ E d, and B encloses ∂f/∂u over the controls that can
// act. Then V(0) ≤ 1 gives V(t) ≤ 1 for ever.
//
// Proof. Let T > 0 be any time up to which V ≤ 1. Multiply by e^(2αt) and integrate:
//
//	½ e^(2αT) (V(T) − 1) < ½ (V(0) − 1) − Σ λⱼ (γ² ‖ẏⱼ‖² − ‖δⱼ‖²) ≤ 0.
//
// So V(T) < 1, and V never gets to 1. The inequality is strict on a compact set, so it holds just outside it too,
// which covers a start on the edge. ∎
//
// To put this as a claim, each ball of inputs gets a multiplier, as above. What is left is a concave quadratic q in δ,
// ν and those inputs, scaled to a vector ξ: q(ξ) = 2g·ξ + ‖z + Zξ‖² − ‖ξ‖², with g, z and Z functions of w. The checker
// bounds ‖Z‖ ≤ σ < 1 on the ball, guesses a polynomial x(w) for the peak, and uses q(ξ) ≤ q(x) + ‖½∇q(x)‖²/(1 − σ²).
// So the claim has no variables but w.
//
// # The start
//
// With a delay, a vehicle may run on its trim controls for up to D before the first control acts. That adds
// Δ = y(0) − trim to δ for as long. By (a + b)² ≤ (1 + η) a² + (1 + 1/η) b², the theorem holds with (1 + η) γ² in place
// of γ², from any start with V + 2 (1 + 1/η) D e^(2αD) Σ λⱼ Δⱼ² < 1. The checker claims that of zero error and of
// each given error. η is the proof's Reserve.
//
// # The cautious argument
//
// The method alternate, and a bound of version 1, prove the bound for every |δⱼ| ≤ eⱼ, as one more input. Further
// claims show that |dKⱼ/dt| (D + h)(1 + η) < eⱼ throughout the bound, under every input, δ included. At the first
// instant when V passed 1 or a δⱼ passed eⱼ, the second is ruled out by those claims and the first by the fall of V.
// So neither happens.
package proof
