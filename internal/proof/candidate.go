package proof

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
	"github.com/tubeplan/tubeplan/internal/proof/poly"
)

// maxCorners caps the invariance claims of one bound.
const maxCorners = 1024

// Candidate is a bound and its controller, in coordinates w with
// r = Center + Shape·w. The bound lies within the unit ball ‖w‖ ≤ 1.
type Candidate struct {
	Center []float64
	// Shape is lower triangular with a positive diagonal. Row i has i + 1 entries.
	Shape [][]float64
	// V is a polynomial in w. The bound is {V ≤ 1}.
	V poly.Poly
	// Feedback is a polynomial in w for each control. K is the feed-forward plus this.
	Feedback []poly.Poly

	// Wind is the largest disturbance of the position rates, in m/s.
	Wind float64
	// Rate, unless zero, is the least rate at which K is sampled and held, in Hz.
	Rate float64
	// Contains lists states that lie in the bound, besides trim.
	Contains [][]float64

	// The rest only says how the claims are put. Any values give sound claims.

	// Order is the degree to which the dynamics are expanded.
	Order int
	// Fitted expands each function by a fit over its range, in place of its Taylor series.
	Fitted bool
	// Ends covers each unknown that is one number by the ends of its range, and not by a weight.
	Ends bool
	// Sides, unless zero, covers each input that fills a disc by a regular polygon.
	Sides int
	// Weights has a positive number for each input that is not covered by corners, then for each
	// Split rate, then for each control if it Lags, and then for each control if there is noise.
	Weights []float64
	// A control that Lags needs one of the next two. Decay, in 1/s, chooses the
	// argument of dissipation.go. HoldError bounds how far each control strays from K.
	Decay     float64
	HoldError []float64
	// Reserve, if there is a delay, is the share of that argument that is kept for the wait for the first control.
	Reserve float64
}

// Clone returns a copy that shares no memory with c.
func (c *Candidate) Clone() *Candidate {
	d := *c
	d.Center, d.V = slices.Clone(c.Center), slices.Clone(c.V)
	d.Weights, d.HoldError = slices.Clone(c.Weights), slices.Clone(c.HoldError)
	d.Shape, d.Feedback, d.Contains = cloneRows(c.Shape), cloneRows(c.Feedback), cloneRows(c.Contains)
	return &d
}

func cloneRows[Row ~[]float64](rows []Row) []Row {
	out := slices.Clone(rows)
	for i, row := range rows {
		out[i] = slices.Clone(row)
	}
	return out
}

// IsBall reports whether V is ‖w‖².
func (c *Candidate) IsBall() bool { return slices.Equal(c.V.Trim(), poly.SquaredNorm(len(c.Center))) }

// Lags reports whether the control that acts may be that of an earlier state.
func (c *Candidate) Lags(sys *dynamics.System) bool { return c.Rate > 0 || sys.Delay > 0 }

// Dissipative reports whether V must fall by a dissipation inequality, all through the bound.
func (c *Candidate) Dissipative() bool { return c.Decay > 0 }

// Jitter is the share by which a period or a delay may pass the stated one, as it
// does when times are rounded. A Dissipative proof covers it.
const Jitter = dynamics.Jitter

// Period encloses the longest time for which a control is held.
func (c *Candidate) Period() interval.Interval {
	switch {
	case c.Rate == 0:
		return interval.Interval{}
	case c.Dissipative():
		return interval.Point(1 + 2*Jitter).Div(interval.Point(c.Rate))
	}
	return interval.Point(1).Div(interval.Point(c.Rate))
}

// weightCounts returns the lengths of the three parts of Weights.
func (c *Candidate) weightCounts(sys *dynamics.System) (inputs, lag, noise int) {
	for _, in := range sys.Inputs {
		if c.Corners(in) == 0 {
			inputs++
		}
	}
	inputs += len(sys.Split)
	if c.Lags(sys) {
		lag = len(sys.Controls)
	}
	if sys.Noise.Any() {
		noise = len(sys.Controls)
	}
	return inputs, lag, noise
}

// LagWeights returns the second part of Weights, for the system with its wind.
func (c *Candidate) LagWeights(sys *dynamics.System) []float64 {
	inputs, lag, _ := c.weightCounts(sys)
	return c.Weights[inputs : inputs+lag]
}

// Degree returns the degree of V.
func (c *Candidate) Degree() int { return c.V.Degree(len(c.Center)) }

// ClaimDegree returns the degree at which claims are truncated: that of ∇V·ṙ.
func (c *Candidate) ClaimDegree() int { return c.Order + c.Degree() - 1 }

// Coordinates fills w from the state r.
func (c *Candidate) Coordinates(w, r []float64) {
	for i, row := range c.Shape {
		rest := r[i] - c.Center[i]
		for j, entry := range row[:i] {
			rest -= entry * w[j]
		}
		w[i] = rest / row[i]
	}
}

// State returns the state at w.
func (c *Candidate) State(w []float64) []float64 {
	r := slices.Clone(c.Center)
	for i, row := range c.Shape {
		for j, entry := range row {
			r[i] += entry * w[j]
		}
	}
	return r
}

// Inverse encloses the inverse of Shape, in the same layout.
func (c *Candidate) Inverse() [][]interval.Interval {
	inverse := make([][]interval.Interval, len(c.Shape))
	for i, row := range c.Shape {
		inverse[i] = make([]interval.Interval, i+1)
		inverse[i][i] = interval.Point(1)
		for j := range inverse[i] {
			for k := j; k < i; k++ {
				inverse[i][j] = inverse[i][j].Sub(interval.Point(row[k]).Mul(inverse[k][j]))
			}
			inverse[i][j] = inverse[i][j].Div(interval.Point(row[i]))
		}
	}
	return inverse
}

// Extent encloses the values of state i in the bound.
func (c *Candidate) Extent(i int) interval.Interval {
	var sum interval.Interval
	for _, entry := range c.Shape[i] {
		sum = sum.Add(interval.Point(entry).Pow(2))
	}
	sum.Lo = 0
	return interval.Point(c.Center[i]).Add(interval.Symmetric(sum.Sqrt().Hi))
}

// Reach returns the largest error on each of the system's position axes.
func (c *Candidate) Reach(sys *dynamics.System) []float64 {
	reach := make([]float64, len(sys.Position))
	for axis, i := range sys.Position {
		reach[axis] = c.Extent(i).Mag()
	}
	return reach
}

// Corners returns how many corners cover the input, or 0 if a weight does.
func (c *Candidate) Corners(in dynamics.Input) int {
	switch {
	case in.Unknown != nil && (!c.Ends || len(in.Columns) > 1):
	case len(in.Columns) == 1:
		return 2
	case len(in.Columns) == 2:
		return c.Sides
	}
	return 0
}

// Validate says why c does not have the form of a candidate for the system.
func (c *Candidate) Validate(sys *dynamics.System) error {
	n := len(sys.States)
	finite := func(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
	positive := func(x float64) bool { return x > 0 && finite(x) }
	switch {
	case sys.Multirotor != nil:
		return errors.New("a multirotor's bound has gains and peaks, and no polynomials")
	case len(c.Center) != n || len(c.Shape) != n:
		return fmt.Errorf("center and shape need an entry for each of the model's %d states", n)
	case len(c.Feedback) != len(sys.Controls):
		return fmt.Errorf("the controller K needs an entry for each of the model's %d controls", len(sys.Controls))
	case !(c.Wind >= 0 && finite(c.Wind) && c.Rate >= 0 && finite(c.Rate)):
		return errors.New("wind and rate cannot be negative")
	case c.Degree() < 2 || c.Degree()%2 == 1:
		return errors.New("the degree of V must be even, and 2 or more")
	case c.Order < 1 || c.Order > poly.MaxDegree || !poly.Fits(n, c.ClaimDegree()):
		return fmt.Errorf("order %d is out of range for %d states and V of degree %d", c.Order, n, c.Degree())
	case slices.ContainsFunc(c.Feedback, func(p poly.Poly) bool { return p.Degree(n) > c.ClaimDegree() }):
		return errors.New("the degree of K is higher than the proof's order allows")
	case slices.ContainsFunc(c.Contains, func(r []float64) bool { return len(r) != n }):
		return fmt.Errorf("a contained state needs %d numbers", n)
	case c.Sides != 0 && (c.Sides < 3 || c.Sides > maxCorners):
		return fmt.Errorf("sides must be 0, or from 3 to %d", maxCorners)
	case slices.ContainsFunc(slices.Concat(c.Weights, c.HoldError), func(x float64) bool { return !positive(x) }):
		return errors.New("weights and hold errors must be positive")
	}
	for i, row := range c.Shape {
		if len(row) != i+1 || !positive(row[i]) {
			return fmt.Errorf("row %d of shape needs %d numbers, the last one positive", i+1, i+1)
		}
	}
	return c.validateCover(sys.WithWind(c.Wind))
}

func (c *Candidate) validateCover(sys *dynamics.System) error {
	corners := 1
	for _, in := range sys.Inputs {
		if corners *= max(c.Corners(in), 1); corners > maxCorners {
			return fmt.Errorf("the inputs have over %d corners", maxCorners)
		}
	}
	inputs, lag, noise := c.weightCounts(sys)
	held := lag
	if c.Dissipative() {
		held = 0
	}
	switch {
	case len(c.Weights) != inputs+lag+noise || len(c.HoldError) != held:
		return fmt.Errorf("these conditions need %d weights and %d hold errors, and there are %d and %d",
			inputs+lag+noise, held, len(c.Weights), len(c.HoldError))
	case !(c.Decay == 0 || lag > 0 && c.Decay > 0 && c.Decay <= math.MaxFloat64):
		return errors.New("a decay must be positive, and belongs with a rate or a delay")
	case !(c.Reserve >= 0 && c.Reserve <= math.MaxFloat64) || (c.Reserve > 0) != (sys.Delay > 0):
		return errors.New("a delay needs a positive reserve, and a reserve needs a delay")
	}
	return nil
}
