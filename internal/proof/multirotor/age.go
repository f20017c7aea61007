package multirotor

import "math"

// stages is how many equal lags stand for the age of a control.
const stages = 6

// age says how a signal that is sampled, late and held differs from a steady stand-in for it.
//
// The stand-in is the signal's mean over an age X: either one fixed age, or the Erlang distribution
// of a chain of lags. At the age a the two differ by at most ψ(a) = E|a − X| times the signal's steepest slope.
//
// A control starts to act at an age of D or less, and stops at D + h or less. ψ is convex, so up to D + h/2 it is under
// γ = max(ψ(0), (ψ(D) + ψ(D + h))/2). What it has over γ at D + h/2 + x it had in hand at D + h/2 − x, under the same control.
// Moving the difference back to there leaves one that is within γ, plus the rate of a ripple that is within h²/8.
type age struct {
	// delay is the longest.
	delay float64
	// rate is that of each lag, and mean the fixed age.
	rate, mean float64
	// fromLags and fromMean are γ for the two stand-ins.
	fromLags, fromMean, ripple float64
}

func newAge(p *Problem) age {
	// A longer delay or period is sound. The first factor covers proof.Jitter, and a short delay would only make the check slow.
	const jitter, shortest = 1 + 1e-5, 0.012
	a, period := age{delay: max(p.Delay*jitter, shortest)}, 0.0
	if p.Rate > 0 {
		period = jitter / p.Rate
	}
	middle := number(a.delay).Add(product(period, 0.5))
	a.mean = middle.Hi / 2
	a.rate = stages * (1 + math.Sqrt(1-1.0/stages)) / middle.Hi // which about balances the young ages against the old
	a.ripple = product(period, period, 0.125).Hi

	const timeRounding = 1e-9 // in the means, and in a controller's clock
	gamma := func(mean, variance float64) float64 {
		// ψ is at most the root mean square.
		psi := func(age float64) float64 {
			return number(sum(number(age).Sub(number(mean)).Pow(2), number(variance)).Hi).Sqrt().Hi
		}
		old := sum(number(psi(a.delay)), number(psi(number(a.delay).Add(number(period)).Hi))).Mul(number(0.5))
		return number(max(mean, old.Hi)).Add(number(timeRounding)).Hi
	}
	mean := stages / a.rate
	a.fromLags, a.fromMean = gamma(mean, mean*mean/stages), gamma(a.mean, 0)
	return a
}

// Lead returns how far ahead along the reference the planned force is taken: by the mean lag of the attitude loop, and the fixed age.
func (p *Problem) Lead() float64 { return 1/p.AttitudeGain + newAge(p).mean }
