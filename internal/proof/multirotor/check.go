package multirotor

import (
	"fmt"
	"math"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
)

// Claim is an inequality that a bound rests on. It holds if its Margin, a share of what is allowed, is positive.
type Claim struct {
	Name   string
	Margin float64
}

// Support says that no position error has more than Reach along a direction. That has the
// part Level in any level direction, and the part Vertical either up or down.
type Support struct{ Level, Vertical, Reach float64 }

// Result is what follows from a candidate, if all its claims hold.
type Result struct {
	// Implied is what the signals keep to, for as long as they keep to the candidate's Peaks.
	Implied [Channels]Peaks
	// Limits are the claims about the force that is asked for.
	Limits []Claim
	// Errors bounds the position and the velocity on each axis, against the smoothed reference.
	Errors [6]float64
	// Supports go from level to vertical.
	Supports []Support
	// Tilt bounds the angle between the force, with its error, and the vertical. It is π if the force may point down.
	Tilt float64
}

// massCells is how many parts the range of the mass is cut into. Each has its own linear system.
const massCells = 12

// Check returns what a candidate proves, and all its claims. The error names one that fails.
func Check(p *Problem, c *Candidate) (Result, []Claim, error) {
	if err := p.Validate(); err != nil {
		return Result{}, nil, err
	}
	if err := c.validate(); err != nil {
		return Result{}, nil, err
	}
	result := Analyse(p, c, 1)
	var claims []Claim
	for channel, peaks := range c.Peaks {
		for s, allowed := range peaks {
			name := fmt.Sprintf("the %s keeps to its %s peak", SignalNames[s], ChannelNames[channel])
			claims = append(claims, Claim{name, share(number(allowed).Sub(number(result.Implied[channel][s])), number(allowed))})
		}
	}
	claims = append(claims, result.Limits...)
	for _, claim := range claims {
		if !(claim.Margin > 0) {
			return Result{}, nil, fmt.Errorf("%q is not proven: its margin is %.3g", claim.Name, claim.Margin)
		}
	}
	return result, claims, nil
}

func share(room, of interval.Interval) float64 { return room.Div(of).Lo }

// Estimate is Analyse for the lightest and the heaviest masses alone. It guides a search, and proves nothing.
func Estimate(p *Problem, c *Candidate) Result { return Analyse(p, c, massCells-1) }

// Analyse works out the result of a valid candidate, from every so many cells of the mass.
func Analyse(p *Problem, c *Candidate, every int) Result {
	ref := newReference(p)
	// Any direction that is no nearer the vertical than the limit will do for the claim about the tilt.
	tan := number(p.Tilt).Tan().Lo
	blends := []blend{{Feedback, Axis, 1, -tan}}
	for _, slope := range []float64{0.4, 1, 2.5} {
		blends = append(blends, blend{Position, Level, 1, slope}, blend{Position, Level, 1, -slope})
	}

	var r Result
	blended := make([]float64, len(blends))
	var noise [Channels]float64
	ratios := number(p.Mass).Div(p.Masses)
	edge := func(cell int) float64 {
		if cell == massCells {
			return ratios.Hi
		}
		return ratios.Lo + (ratios.Hi-ratios.Lo)*float64(cell)/massCells
	}
	if ratios.Hi-ratios.Lo < 1e-9 {
		every, edge = massCells, func(cell int) float64 { return [2]float64{ratios.Lo, ratios.Hi}[cell] }
	}
	for cell := 0; cell < massCells; cell += every {
		in := newInputs(p, c, ref, number(edge(cell)).Hull(number(edge(cell+1))))
		peaks, values := respond(newSystem(p, c, Level, in.ratio), newSystem(p, c, Vertical, in.ratio), &in, blends)
		for channel := range Channels {
			noise[channel] = in.channels[channel].noise
			for s := range Signals {
				r.Implied[channel][s] = max(r.Implied[channel][s], peaks[channel][s])
			}
		}
		for i, value := range values {
			blended[i] = max(blended[i], value)
		}
	}

	reach := func(peak, weight float64) float64 { return number(peak).Add(product(weight, ref.offset)).Hi }
	for axis, channel := range [3]Channel{Axis, Axis, Vertical} {
		r.Errors[axis] = reach(c.Peaks[channel][Position], 1)
		r.Errors[dynamics.MultirotorVelocity+axis] = number(c.Peaks[channel][Velocity]).Add(number(ref.drift)).Hi
	}
	r.Supports = []Support{{1, 0, reach(c.Peaks[Level][Position], 1)}}
	for i := 1; i < len(blends); i += 2 {
		slope := blends[i].vertical
		r.Supports = append(r.Supports, Support{1, slope, reach(max(blended[i], blended[i+1]), hypot(1, slope).Hi)})
	}
	r.Supports = append(r.Supports, Support{0, 1, r.Errors[2]})
	r.addLimits(p, c, ref, noise, tan, blended[0])
	return r
}

func newSystem(p *Problem, c *Candidate, channel Channel, ratio float64) *system {
	const longestStep = 0.004 // a step costs about what a delay of half of it would
	rate := newAge(p).rate
	return &system{
		Gains: c.Loop(channel).Gains, ratio: ratio, drag: c.Drag, rate: rate,
		stiffness: p.AttitudeGain * p.RateGain, damping: p.RateGain,
		step: min(longestStep, 1/rate, 0.5/p.RateGain),
	}
}

// addLimits claims that the force that is asked for keeps to the vehicle's limits. Its pitch and its roll are both
// within the tilt if neither level part passes tan times the vertical one. leaning bounds the feedback's part in that.
func (r *Result) addLimits(p *Problem, c *Candidate, ref reference, noise [Channels]float64, tan, leaning float64) {
	g, mass := number(dynamics.Gravity), number(p.Mass)
	planned := func(level, vertical float64) interval.Interval { return plannedForce(p, c, ref, level, vertical) }
	feedback := func(channel Channel) interval.Interval {
		return number(c.Peaks[channel][Feedback]).Add(number(noise[channel]))
	}
	upright := g.Mul(number(tan))
	leans := sum(planned(1, -tan), number(leaning), number(noise[Axis]), product(tan, noise[Vertical]))
	least := g.Sub(planned(0, -1)).Sub(feedback(Vertical))
	// The largest force is in the direction of some upward vector, along which the planned one is at most its largest norm.
	most := hypot(feedback(Level).Hi, g.Add(feedback(Vertical)).Hi).Add(planned(1, 0))
	weight := mass.Mul(g)
	r.Limits = []Claim{
		{"roll_c and pitch_c keep to the tilt", share(upright.Sub(leans), upright)},
		{"thrust_c keeps to its least", share(least.Mul(mass).Sub(number(p.Thrust.Lo)), weight)},
		{"thrust_c keeps to its most", share(number(p.Thrust.Hi).Sub(most.Mul(mass)), weight)},
	}

	// The force that is delivered is the planned one through the loop, plus the push and the drag of the error.
	// A body points along its thrust, which may be the stated force error from that.
	delivered := func(channel Channel, forceError float64) interval.Interval {
		return sum(number(ref.gain).Mul(planned(1, 0)), number(c.Peaks[channel][Push]), product(c.Drag, c.Peaks[channel][Velocity]),
			number(forceError).Div(mass))
	}
	r.Tilt = math.Pi
	if lift := g.Sub(delivered(Vertical, p.VerticalError)); lift.Lo > 0 {
		r.Tilt = delivered(Level, p.LevelError).Div(lift).Atan().Hi
	}
}

// plannedForce bounds the product of a direction with the reference's acceleration plus Drag times its velocity.
// The direction has a level part that is not negative, and a vertical part that is not positive.
//
// The reference's velocity is that of one chord of the plan, less a sum of the very accelerations that its own is the
// mean of. While Drag × Window ≤ 1 that only lowers their weights, and the weights add up to 1 − Drag × Window/3 at most.
func plannedForce(p *Problem, c *Candidate, ref reference, level, vertical float64) interval.Interval {
	length, speed := hypot(level, vertical), number(p.Planner.Speed)
	accel := number(ref.Accel)
	if lowered := product(c.Drag, p.Window); lowered.Hi <= 1 && dynamics.Taps == 9 {
		accel = accel.Sub(lowered.Mul(number(p.Planner.Accel)).Div(number(3 + rounding)))
	}
	velocity := length.Mul(speed)
	// Where the sink rate cuts off the best velocity, the best that is left is on the rim of the cut.
	if sink := number(p.Planner.SinkRate); sink.Lo > 0 && sink.Mul(length).Hi < speed.Mul(number(-vertical)).Lo {
		velocity = number(level).Mul(speed.Pow(2).Sub(sink.Pow(2)).Sqrt()).Sub(sink.Mul(number(vertical)))
	}
	return sum(length.Mul(accel), number(c.Drag).Mul(velocity.Add(length.Mul(number(ref.Slack)))), length.Mul(number(rounding)))
}
