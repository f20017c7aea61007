// Package gains searches for a multirotor's controller, and for the peaks that prove its bound.
package gains

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/multirotor"
)

// leastRoom is what each limit keeps in hand.
const leastRoom = 0.002

// Trial is a candidate whose peaks are as small as its gains allow.
type Trial struct {
	multirotor.Candidate
	multirotor.Result
	// Settled says that there are such peaks. Without them the loop is unstable, or its errors feed on themselves.
	Settled bool
}

// Tightest returns the limit with the least room.
func (t *Trial) Tightest() multirotor.Claim {
	return slices.MinFunc(t.Limits, func(a, b multirotor.Claim) int { return cmp.Compare(a.Margin, b.Margin) })
}

// Request is what to search for.
type Request struct {
	multirotor.Problem
	// Level and Vertical are the entries that the bound must have.
	Level, Vertical multirotor.Entry
	// Bandwidth caps each velocity gain, in rad/s.
	Bandwidth float64
	// Progress is told of each better trial.
	Progress func(*Trial)
}

// Search returns the best trial that it finds, with peaks for every mass. If ctx ends, that is the best so far.
// The trial is a bound only if the checker says so.
func Search(ctx context.Context, r *Request) *Trial {
	// A point has the logarithms of a frequency and a damping ratio for each loop, and then the drag's place in its range.
	var best *Trial
	least := math.Inf(1)
	cost := func(x []float64) float64 {
		t := r.settle(r.candidate(x, best), multirotor.Estimate, 1e-3)
		c := r.cost(t)
		if best == nil || c < least {
			if best, least = t, c; t.Settled {
				r.Progress(t)
			}
		}
		return c
	}
	var start []float64
	for share := 0.05; share < 0.6; share *= 1.4 { // of the attitude loop's own bandwidth
		frequency := math.Log(share / (1/r.AttitudeGain + r.Delay))
		x, before := []float64{frequency, -0.2, frequency, -0.2, 0.8}, least
		if cost(x) < before || start == nil {
			start = x
		}
	}
	for _, size := range []float64{0.15, 0.05} {
		start = minimise(ctx, cost, start, size)
	}
	return r.settle(best.Candidate, func(p *multirotor.Problem, c *multirotor.Candidate) multirotor.Result {
		return multirotor.Analyse(p, c, 1)
	}, 1e-5)
}

// candidate starts from the peaks of an earlier trial, which are near its own.
func (r *Request) candidate(x []float64, near *Trial) multirotor.Candidate {
	gains := func(x []float64) multirotor.Gains {
		frequency := math.Exp(x[0])
		return multirotor.Gains{Position: frequency * frequency, Velocity: 2 * frequency * math.Exp(x[1])}
	}
	airspeed := r.Planner.Speed + r.Wind + 1
	c := multirotor.Candidate{
		Level: multirotor.Loop{Gains: gains(x), Entry: r.Level}, Vertical: multirotor.Loop{Gains: gains(x[2:]), Entry: r.Vertical},
		Drag: max(r.Drag[0].Hi+x[4]*airspeed*r.Drag[1].Hi, 0) / r.Mass,
	}
	if near != nil && near.Settled {
		c.Peaks = near.Peaks
	}
	return c
}

// settle raises or lowers the peaks to those that they imply, until they change by less than a share. It leaves them just above.
func (r *Request) settle(c multirotor.Candidate, analyse func(*multirotor.Problem, *multirotor.Candidate) multirotor.Result, within float64) *Trial {
	const mostPasses, absurd = 60, 1e4
	t := &Trial{Candidate: c}
	for range mostPasses {
		t.Result, t.Settled = analyse(&r.Problem, &t.Candidate), true
		next := t.Peaks
		for channel, peaks := range t.Implied {
			for s, peak := range peaks {
				if !(peak < absurd) {
					t.Settled = false
					return t
				}
				was := t.Peaks[channel][s]
				t.Settled = t.Settled && peak < was && was < peak*(1+3*within)
				next[channel][s] = peak * (1 + 1.5*within)
			}
		}
		if t.Settled {
			break
		}
		t.Peaks = next
	}
	return t
}

// cost grows by log k when the reach grows k times. The widest axis counts most, and a broken limit more than any reach.
func (r *Request) cost(t *Trial) float64 {
	if !t.Settled {
		return math.Inf(1)
	}
	level, vertical := t.Errors[0], t.Errors[2]
	cost := math.Log(2*math.Pow(level, 8)+math.Pow(vertical, 8))/8 + 12*max(leastRoom-t.Tightest().Margin, 0)
	// Higher gains gain ever less, and shake the vehicle more: a metre a second of error is worth a little reach.
	cost += 0.02 * math.Log(t.Peaks[multirotor.Axis][multirotor.Slew]*t.Peaks[multirotor.Vertical][multirotor.Slew]/dynamics.Gravity)
	return cost + max(math.Log(max(t.Level.Gains.Velocity, t.Vertical.Gains.Velocity)/r.Bandwidth), 0)*4
}
