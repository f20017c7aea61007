package multirotor

import (
	"math"

	"github.com/tubeplan/tubeplan/internal/proof/interval"
)

// This file bounds a signal φ₀ = r₀·x of the loop ẋ = A x + B w, for inputs w within limits.
//
// Take any step τ, and the rows rₖ₊₁ = rₖ (I + τA). Then φₖ = rₖ·x obeys τ φ̇ₖ = φₖ₊₁ − φₖ + τ rₖ B w exactly, so
// φₖ never passes the larger of its first value and sup φₖ₊₁ + τ sup rₖ B w. Unrolled, that is
//
//	φ₀ ≤ max over k of  rₖ·x(0) + Σ_{i<k} τ sup rᵢ B w.
//
// The rows die away, and the last one is bounded with the state. As τ falls, this tends to the least bound there is.

// row has a weight for each state of the loop along one direction.
type row struct {
	position, velocity float64
	lags               [stages]float64
	force, forceRate   float64
}

func (r *row) size() float64 {
	size := math.Abs(r.position) + math.Abs(r.velocity) + math.Abs(r.force) + math.Abs(r.forceRate)
	for _, lag := range r.lags {
		size += math.Abs(lag)
	}
	return size
}

// system is the matrix A, with the step. With y = −Gains·(position, velocity), and the inputs d and w:
//
//	velocity′ = ratio (force − drag velocity) + d
//	lags′     = rate (the lag before, or y, less itself)
//	force″    = stiffness (the last lag + w − force) − damping force′
//
// The rate of a ripple W is a part of w. With force′ − stiffness W as the last state, W itself is the input.
type system struct {
	Gains
	ratio, drag, rate, stiffness, damping, step float64
}

// rows returns r₀ for each signal. The slew also has −Gains.Velocity times d.
func (l *system) rows() [Signals]row {
	braking := l.Velocity * l.ratio
	return [Signals]row{
		Position: {position: 1},
		Velocity: {velocity: 1},
		Feedback: {position: -l.Position, velocity: -l.Velocity},
		Slew:     {velocity: braking*l.drag - l.Position, force: -braking},
		Push:     {velocity: -l.drag, force: 1},
	}
}

// advance multiplies a row by I + τA.
func (l *system) advance(r *row) {
	was, fed := *r, l.rate*r.lags[0]
	r.position -= l.step * fed * l.Position
	r.velocity += l.step * (was.position - was.velocity*l.ratio*l.drag - fed*l.Velocity)
	for i := range stages - 1 {
		r.lags[i] += l.step * l.rate * (was.lags[i+1] - was.lags[i])
	}
	r.lags[stages-1] += l.step * (was.forceRate*l.stiffness - l.rate*was.lags[stages-1])
	r.force += l.step * (was.velocity*l.ratio - was.forceRate*l.stiffness)
	r.forceRate += l.step * (was.force - was.forceRate*l.damping)
}

// slack bounds what the sums leave out, for each unit of the largest state or input: the last row, and rounding.
// Every number that is rounded is at most the size of its row times that of I + τA. A new row takes a few roundings of
// 2⁻⁵³, and a sum at most mostSteps, which together stay well under 1e-10.
func (l *system) slack(last *row, sizes float64) float64 {
	matrix := 1 + l.step*(1+l.ratio*(1+l.drag)+l.rate*(2+l.Position+l.Velocity)+(2+l.damping)*l.stiffness+l.damping)
	return last.size() + 1e-10*matrix*(sizes+1)
}

const mostSteps = 50_000

// term is what one row adds to a bound.
type term struct {
	// start bounds the row's product with the first state, and own its product with the channel's own inputs.
	start, own float64
	// accel is the signed effect of a unit acceleration.
	accel float64
}

func (l *system) term(r *row, in *channelInputs) term {
	var lags, spread float64
	for i := stages - 1; i >= 0; i-- { // a gap before one lag moves all that follow it
		lags += r.lags[i]
		spread += math.Abs(lags)
	}
	accel := l.step * r.velocity
	return term{
		start: in.position*math.Abs(r.position-lags*l.Position) + in.velocity*math.Abs(r.velocity-lags*l.Velocity) +
			in.lags*spread + in.force*math.Abs(r.force) + in.forceRate*math.Abs(r.forceRate),
		own:   in.accel*math.Abs(accel) + l.step*l.stiffness*(in.feedback*math.Abs(r.forceRate)+in.ripple*math.Abs(r.force-l.damping*r.forceRate)),
		accel: accel,
	}
}

// peak is the maximum over k, as it is taken. signed is the effect so far of a unit weight.
type peak struct{ most, sum, signed float64 }

// add takes a row's bound at the start, what the inputs that change at will add, and what the weight's unit does.
func (p *peak) add(start, changing, constant float64, weight interval.Interval) {
	if reached := start + p.sum + max(weight.Lo*p.signed, weight.Hi*p.signed); !(reached <= p.most) {
		p.most = reached // and a NaN stays in the sums
	}
	p.sum, p.signed = p.sum+changing, p.signed+constant
}

// blend is a signal of a level channel, plus the same signal of the vertical one, each with a weight.
// The round input cannot be at its limit in both at once.
type blend struct {
	signal          Signal
	channel         Channel
	level, vertical float64
}

// respond bounds the magnitude of each signal, and each blend from above.
func respond(level, vertical *system, in *inputs, blends []blend) (peaks [Channels]Peaks, blended []float64) {
	var (
		rows    = [2][Signals]row{level.rows(), vertical.rows()}
		sizes   [2][Signals]float64
		alone   [Channels][Signals]peak
		terms   [Channels][Signals]term
		mixed   = make([]peak, len(blends))
		weights = [Channels]interval.Interval{Vertical: interval.Symmetric(in.weight.Mag())}
	)
	for channel, l := range [Channels]*system{level, level, vertical} { // an acceleration reaches the slew at once
		direct := number(in.channels[channel].accel).Add(number(in.round)).Mul(number(l.Velocity))
		alone[channel][Slew] = peak{sum: direct.Hi, signed: -l.Velocity}
	}
	const negligible = 2e-4
	for k, left := 0, math.Inf(1); k < mostSteps && left*in.largest > negligible; k++ {
		left = 0
		for s := range Signals {
			flat, upright := &rows[0][s], &rows[1][s]
			terms[Axis][s], terms[Level][s] = level.term(flat, &in.channels[Axis]), level.term(flat, &in.channels[Level])
			terms[Vertical][s] = vertical.term(upright, &in.channels[Vertical])
			for channel := range Channels {
				t := &terms[channel][s]
				alone[channel][s].add(t.start, t.own+in.round*math.Abs(t.accel), t.accel, weights[channel])
			}
			a, b := flat.size(), upright.size()
			sizes[0][s], sizes[1][s], left = sizes[0][s]+a, sizes[1][s]+b, max(left, a, b)
			level.advance(flat)
			vertical.advance(upright)
		}
		for i, b := range blends {
			flat, upright, x, z := &terms[b.channel][b.signal], &terms[Vertical][b.signal], math.Abs(b.level), math.Abs(b.vertical)
			across, up := b.level*flat.accel, b.vertical*upright.accel
			mixed[i].add(x*flat.start+z*upright.start, x*flat.own+z*upright.own+in.round*math.Sqrt(across*across+up*up), up, in.weight)
		}
	}

	var slack [Channels]Peaks
	for channel, l := range [Channels]*system{level, level, vertical} {
		side := channel / int(Vertical)
		for s := range Signals {
			slack[channel][s] = in.largest * l.slack(&rows[side][s], sizes[side][s])
			alone[channel][s].add(0, 0, 0, weights[channel])
			peaks[channel][s] = sum(number(alone[channel][s].most), number(slack[channel][s])).Hi
		}
		peaks[channel][Slew] = max(peaks[channel][Slew], in.channels[channel].slew)
	}
	for i, b := range blends {
		mixed[i].add(0, 0, 0, in.weight)
		blended = append(blended, sum(number(mixed[i].most),
			product(math.Abs(b.level), slack[b.channel][b.signal]), product(math.Abs(b.vertical), slack[Vertical][b.signal])).Hi)
	}
	return peaks, blended
}
