package dynamics

import (
	"fmt"
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/proof/interval"
)

const (
	// steps is how many steps of the grid a window has.
	steps = 6
	// Taps is how many samples of the plan one point of the reference is made from.
	Taps = steps + 3
	// sampleError is how far a sample may be from one unbroken motion, in metres, with the rounding of the sums.
	// Differences magnify it, so it is charged to every limit. It covers the two limits below.
	sampleError = 5e-7
	// MostDrift is how much the positions of a plan that is smoothed may jump in all, in metres.
	MostDrift = 4e-7
	// farthest is the largest coordinate of such a plan, in metres.
	farthest = 1e7
)

// The range of a window, and the longest Lead, in seconds. A pilot's course remembers the longest Memory.
const (
	ShortestWindow = 0.1
	LongestWindow  = 5.0
	LongestLead    = 1.5
)

// Smoothing turns a plan into a reference with a bounded jerk. The plan's positions are
// sampled every Step, and the mean of each Window of them is a control point of a uniform
// cubic B-spline. The package comment derives what follows from that. The zero value leaves a plan as it is.
type Smoothing struct {
	// Window is the width of the moving mean, in seconds.
	Window float64
	// Lead is how far ahead along the reference a controller may read, in seconds.
	Lead float64
}

// CheckWindow says why a number is neither a window nor zero.
func CheckWindow(seconds float64) error {
	if seconds != 0 && !(seconds >= ShortestWindow && seconds <= LongestWindow) {
		return fmt.Errorf("the smoothing must be from %g to %g s, or 0 for none, not %g", ShortestWindow, LongestWindow, seconds)
	}
	return nil
}

// CheckRegion says why the plans in a box cannot be smoothed.
func CheckRegion(low, high r3.Vector) error {
	low, high = low.Abs(), high.Abs()
	if !(max(low.X, low.Y, low.Z, high.X, high.Y, high.Z) <= farthest) {
		return fmt.Errorf("the region reaches over %g km from the origin, where positions are too coarse to smooth: move the origin", farthest/1000)
	}
	return nil
}

// Step returns the time between samples. They are taken at its whole multiples.
func (s Smoothing) Step() float64 { return s.Window / steps }

// Lag returns how far the reference runs behind: at t it is within the Stray of the plan at t − Lag.
func (s Smoothing) Lag() float64 { return s.Lead + Taps*s.Step()/2 }

// Memory returns the age of the oldest sample that the reference depends on.
// That long after a plan comes to rest, so does the reference.
func (s Smoothing) Memory() float64 { return s.Lead + Taps*s.Step() }

// Smoothed bounds the norms of a smoothed reference's derivatives, and of its distance from the
// delayed plan. The velocity also keeps to the planner's climb and sink rates, give or take Slack.
type Smoothed struct {
	// Speed is zero if the planner has no limit on it.
	Speed, Accel, Jerk, Stray float64
	// Slack is what rounding may add to any part of the velocity. Speed includes it.
	Slack float64
}

// Limits returns those of the reference for any motion of an integrator. The Window must not be zero.
func (s Smoothing) Limits(p Planner) Smoothed {
	number := interval.Point
	step := number(s.Step())
	window := step.Mul(number(steps))
	// The weights of the samples have this variance in time, about their mean of t − Lag.
	variance := step.Pow(2).Mul(number(steps*steps + 3)).Div(number(12))
	// The velocity's control points are differences of two samples, over the window.
	slack := number(2 * sampleError).Div(window)
	var accel, jerk, stray interval.Interval
	if p.Accel > 0 {
		accel = number(p.Accel)
		jerk, stray = accel.Mul(number(2)).Div(window), accel.Mul(variance).Div(number(2))
	} else {
		accel = number(2 * p.Speed).Div(window)
		// The mean distance in time from t − Lag is greatest at a knot, and there it is 14/9 steps.
		jerk, stray = accel.Mul(number(2)).Div(step), number(p.Speed).Mul(step).Mul(number(14)).Div(number(9))
	}
	limits := Smoothed{
		Accel: accel.Add(slack.Mul(number(2)).Div(step)).Hi, Jerk: jerk.Add(slack.Mul(number(4)).Div(step.Pow(2))).Hi,
		Stray: stray.Add(number(2 * sampleError)).Hi, Slack: slack.Hi,
	}
	if p.Speed > 0 {
		limits.Speed = number(p.Speed).Add(slack).Hi
	}
	return limits
}

// Slackened returns the planner of which a reference with those limits is a motion.
func (p Planner) Slackened(limits Smoothed) Planner {
	for _, rate := range []*float64{&p.ClimbRate, &p.SinkRate} {
		if *rate > 0 {
			*rate = interval.Up(*rate + limits.Slack)
		}
	}
	if p.Speed = limits.Speed; p.Accel > 0 {
		p.Accel = limits.Accel
	}
	return p
}

// Motion is a smoothed reference at one instant. Only the jerk may jump.
type Motion struct{ Position, Velocity, Accel, Jerk r3.Vector }

// Knot returns the number of the newest sample that is taken by a time, and the share of a step that has passed since.
func (s Smoothing) Knot(t float64) (newest, share float64) {
	step := s.Step()
	if newest = math.Floor(t / step); newest*step > t {
		newest--
	}
	return newest, min(max(math.FMA(-newest, step, t)/step, 0), 1)
}

// Spline returns the reference of the time t − Lead, from the samples up to the Knot of t, oldest first.
func (s Smoothing) Spline(samples *[Taps]r3.Vector, share float64) Motion {
	// d has the differences of the four control points. Working from them keeps a plan at rest exact.
	var d [3]r3.Vector
	var first r3.Vector // the first control point, from the newest sample
	for k := range d {
		d[k] = samples[k+steps].Sub(samples[k]).Mul(1.0 / steps)
	}
	for _, sample := range samples[:steps] {
		first = first.Add(sample.Sub(samples[Taps-1]).Mul(1.0 / steps))
	}
	blend := func(a, b, c float64) r3.Vector { return d[0].Mul(a).Add(d[1].Mul(b)).Add(d[2].Mul(c)) }
	u, v, rate := share, 1-share, 1/s.Step()
	return Motion{
		Position: samples[Taps-1].Add(first.Add(blend(1-v*v*v/6, (1+u*(3+u*(3-2*u)))/6, u*u*u/6))),
		Velocity: blend(v*v/2, 0.5+u*v, u*u/2).Mul(rate),
		Accel:    blend(-v, v-u, u).Mul(rate * rate),
		Jerk:     blend(1, -2, 1).Mul(rate * rate * rate),
	}
}
