package multirotor

import (
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
)

var number = interval.Point

func sum(terms ...interval.Interval) (total interval.Interval) {
	for _, term := range terms {
		total = total.Add(term)
	}
	return total
}

func product(factors ...float64) interval.Interval {
	total := number(1)
	for _, factor := range factors {
		total = total.Mul(number(factor))
	}
	return total
}

func hypot(a, b float64) interval.Interval { return interval.Norm(number(a), number(b)) }

// rounding is more than a controller's own arithmetic adds to a force, in m/s², and to a position or a velocity.
const rounding = 1e-6

// reference bounds the path that the error is taken from. That is the smoothed reference, early by the attitude
// loop's mean lag and then put through the loop, so that the planned force flies it exactly but for its timing.
type reference struct {
	dynamics.Smoothed
	// gain is the loop's, from peak to peak.
	gain float64
	// offset and drift bound the path's distance from the smoothed reference, and that distance's rate.
	offset, drift float64
}

// newReference bounds two kernels. The loop's impulse response h has lobes that shrink by the overshoot M. The offset is the
// acceleration convolved with a kernel of integral τ₁²/2 − τ₂, whose negative lobes add up to less than e² M τ₂/(1 − M).
func newReference(p *Problem) reference {
	one := number(1)
	first, second := one.Div(number(p.AttitudeGain)), one.Div(product(p.AttitudeGain, p.RateGain)) // τ₁ and τ₂
	var overshoot interval.Interval
	if ringing := product(4, p.AttitudeGain).Div(number(p.RateGain)).Sub(one); !(ringing.Hi <= 0) { // (1 − ζ²)/ζ²
		overshoot = interval.Pi.Neg().Div(number(max(ringing.Hi, 0.01)).Sqrt()).Exp()
	}
	lobes := overshoot.Div(one.Sub(overshoot))
	kernel := sum(first.Pow(2).Div(number(2)), second.Neg(), lobes.Mul(second).Mul(number(2).Exp()).Mul(number(2)))
	r := reference{Smoothed: dynamics.Smoothing{Window: p.Window}.Limits(p.Planner), gain: one.Add(lobes.Mul(number(2))).Hi}
	r.offset, r.drift = kernel.Mul(number(r.Accel)).Add(number(rounding)).Hi, kernel.Mul(number(r.Jerk)).Add(number(rounding)).Hi
	return r
}

// inputs are the limits of all that drives the loop, for some of the masses.
type inputs struct {
	// ratio is the assumed mass over the true one, as the linear system has it.
	ratio float64
	// round is an acceleration in any direction, and weight a vertical one that is constant.
	round    float64
	weight   interval.Interval
	channels [Channels]channelInputs
	// largest bounds every input, and every state while the signals keep to their peaks.
	largest float64
}

type channelInputs struct {
	// accel is besides the round one and the weight.
	accel float64
	// noise is what measuring adds to the feedback. With its age, that adds up to feedback plus the rate of a ripple.
	noise, feedback, ripple float64
	// The state when the first control acts: the error, its rate, how far each lag is from the one before, the force and its rate.
	position, velocity, lags, force, forceRate float64
	// slew is the feedback's until then.
	slew float64
}

// dragError bounds how far the drag is from the linear one that is fed forward, for each kilogram.
// At an airspeed a that is |k(a) − c| a, where k(a) = Drag[0] + Drag[1] a.
func dragError(p *Problem, c *Candidate, ref reference) float64 {
	fastest := sum(product(ref.gain, ref.Speed), number(p.Wind), hypot(c.Peaks[Level][Velocity], c.Peaks[Vertical][Velocity])).Hi
	linear, quadratic := p.Drag[0].Div(number(p.Mass)).Sub(number(c.Drag)), p.Drag[1].Div(number(p.Mass))
	atFastest := linear.Add(quadratic.Mul(number(fastest))).Mul(number(fastest)).Mag()
	if !(linear.Lo < 0) || -linear.Lo >= quadratic.Mul(product(2, fastest)).Hi { // it has no extreme on the way there
		return atFastest
	}
	if !(quadratic.Lo > 0) { // so there may be no quadratic part to turn it round
		return max(atFastest, product(linear.Lo, fastest).Mag())
	}
	return max(atFastest, number(linear.Lo).Pow(2).Div(quadratic.Mul(number(4))).Mag())
}

// newInputs takes a range of the ratio of the masses.
func newInputs(p *Problem, c *Candidate, ref reference, ratios interval.Interval) inputs {
	ratio, spread := ratios.MidRad()
	age := newAge(p)
	excess := ratios.Sub(number(1))
	// The loop's impulse response is never above its natural frequency, which bounds its variation and so its gain on a ripple.
	ripple := product(2, age.ripple).Mul(product(p.AttitudeGain, p.RateGain).Sqrt())
	mistimed := number(ref.gain).Mul(number(age.fromMean).Add(ripple)).Mul(number(ref.Jerk).Add(product(c.Drag, ref.Accel)))
	in := inputs{
		ratio: ratio, weight: excess.Mul(number(dynamics.Gravity)),
		round: sum(
			number(ratios.Hi).Mul(sum(number(dragError(p, c, ref)), mistimed, number(rounding))),
			product(excess.Mag(), ref.gain, ref.Accel)).Hi,
	}
	level := product(c.Drag, p.Wind).Add(number(p.LevelError).Div(number(p.Mass)))
	forces := [Channels]interval.Interval{level, level, number(p.VerticalError).Div(number(p.Mass))}
	for k := range in.channels {
		channel, peaks, own := Channel(k), c.Peaks[k], &in.channels[k]
		gains, start := c.Loop(channel).Gains, c.Loop(channel).Entry
		// along takes a limit on each axis to one along the channel's directions.
		along := func(x, y, z float64) interval.Interval {
			return [Channels]interval.Interval{number(max(x, y)), hypot(x, y), number(z)}[channel]
		}
		measured := func(first int, offset float64) float64 {
			return along(p.Noise[first], p.Noise[first+1], p.Noise[first+2]).Add(number(offset)).Hi
		}
		entry := func(limit float64) interval.Interval { return along(limit, limit, limit) }

		own.accel = number(ratios.Hi).Mul(forces[k]).Add(product(spread, peaks[Push])).Hi
		total := sum(number(own.accel), number(in.round), along(0, 0, in.weight.Mag())).Hi
		own.noise = product(gains.Position, measured(0, ref.offset)).Add(product(gains.Velocity, measured(dynamics.MultirotorVelocity, ref.drift))).Hi
		own.feedback, own.ripple = number(own.noise).Add(product(age.fromLags, peaks[Slew])).Hi, product(age.ripple, peaks[Slew]).Hi

		own.force = entry(start.Force).Hi
		own.forceRate = entry(start.ForceRate).Hi
		waiting := number(ratio).Mul(number(own.force).Add(product(c.Drag, peaks[Velocity]))).Add(number(total)).Hi // the acceleration
		own.velocity = sum(entry(start.Velocity), number(ref.drift), product(age.delay, waiting)).Hi
		own.position = sum(entry(start.Position), number(ref.offset), product(age.delay, own.velocity)).Hi
		own.slew = product(gains.Position, own.velocity).Add(product(gains.Velocity, waiting)).Hi
		own.lags = number(own.slew).Div(number(age.rate)).Hi

		// The force's rate falls once it passes AttitudeGain times the gap between the force and what is asked.
		asked := sum(number(peaks[Feedback]), number(own.feedback), product(own.ripple, p.RateGain), product(own.lags, stages))
		force := number(peaks[Push]).Add(product(c.Drag, peaks[Velocity]))
		in.largest = max(in.largest, peaks[Position], peaks[Velocity], own.position, own.velocity, total, own.forceRate,
			sum(asked, force, number(own.force)).Mul(number(max(p.AttitudeGain, 1))).Hi)
	}
	return in
}
