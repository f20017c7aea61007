package proof

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
	"github.com/tubeplan/tubeplan/internal/proof/poly"
	"github.com/tubeplan/tubeplan/internal/proof/taylor"
)

// Kind says what a claim is for, and so where it must hold.
type Kind int

// The kinds of claim.
const (
	// Invariance is −½ dV/dt > 0 on V = 1, at one corner of the inputs. For a
	// Dissipative candidate it is the inequality of dissipation.go, on V ≤ 1.
	Invariance Kind = iota
	// ControlLimit is that K has room to a limit on V ≤ 1.
	ControlLimit
	// StateLimit is that the state has room to a limit on V ≤ 1.
	StateLimit
	// Hold is that one control moves by less than its HoldError in the age of a measurement, on V ≤ 1.
	Hold
	// Containment is 1 − V > 0 at one state. Its target is a constant.
	Containment
	// Enclosure is V − 1 > 0 on ‖w‖ ≥ 1, which puts the bound where the Taylor
	// models hold. A ball needs none.
	Enclosure
)

// OnBoundary reports whether a kind of claim about c must hold only where V = 1.
func (c *Candidate) OnBoundary(kind Kind) bool { return kind == Invariance && !c.Dissipative() }

// ZeroError names the claim that the bound contains the trim state.
const ZeroError = "zero error is inside"

// Claim is that Target is positive on the set that its Kind names.
type Claim struct {
	Name   string
	Kind   Kind
	Target taylor.Model
	// Control is the one that a Hold is about, and Ends the corner that an Invariance is at. They are for messages.
	Control string
	Ends    []End
}

// End is an input with one column at its most, or else at its least.
type End struct {
	Input string
	Most  bool
}

// Expander expands claims about one system. It is safe for concurrent use.
type Expander struct {
	sys *dynamics.System
	// Programs of the states.
	feedforward, feedforwardSlopes *expr.Program
	field, rooms, controlSlopes    program
	// These mark the outputs of field and controlSlopes that are slopes taken somewhere in a range.
	rangedField, rangedSlopes []bool
	// residual is the place of that input, or −1. With one there is a coupling.
	residual int
	coupling *dynamics.Variation
}

// NewExpander prepares the claims about a system in a wind, which is the Wind
// of every candidate that it is given.
//
// An unknown p adds Σ (pₖ − middleₖ) ∂f/∂pₖ to the drift at its middle, by the mean
// value theorem, with the slopes taken somewhere in its range.
func NewExpander(calm *dynamics.System, wind float64) *Expander {
	sys := calm.WithWind(wind).Centred()
	field := slices.Clone(sys.Drift)
	for _, in := range sys.Inputs {
		columns := in.Columns
		if in.Slopes != nil {
			columns = in.Slopes
		} else if in.Unknown != nil {
			columns = dynamics.Jacobian(sys.ActualDrift, in.Unknown.Variables)
		}
		field = append(field, slices.Concat(columns...)...)
	}
	var slopes, rooms []*expr.Expr
	for _, f := range sys.Feedforward {
		slopes = append(slopes, slices.Concat(dynamics.Jacobian([]*expr.Expr{f}, sys.States)...)...)
	}
	for _, limit := range sys.Limits {
		rooms = append(rooms, cmp.Or(limit.Actual, limit.Room))
	}
	variables := slices.Concat(sys.Variables(), sys.UnknownVariables())
	controlSlopes := slices.Concat(dynamics.Jacobian(sys.ActualDrift, sys.Controls)...)
	x := &Expander{
		sys:               sys,
		feedforward:       expr.Compile(sys.States, sys.Feedforward...),
		feedforwardSlopes: expr.Compile(sys.States, slopes...),
		field:             newProgram(sys, field),
		rooms:             newProgram(sys, rooms),
		controlSlopes:     newProgram(sys, controlSlopes),
		rangedField:       using(field, sys.UnknownVariables()),
		rangedSlopes:      using(controlSlopes, variables[len(sys.States):]),
		residual:          slices.IndexFunc(sys.Inputs, func(in dynamics.Input) bool { return in.Residual }),
	}
	if x.residual >= 0 {
		x.coupling = sys.Coupling()
	}
	return x
}

// using reports, for each expression, whether it has any of the variables.
func using(expressions []*expr.Expr, variables []string) (marks []bool) {
	for _, e := range expressions {
		marks = append(marks, e.Uses(variables...))
	}
	return marks
}

// System returns the system, with its wind, and centred.
func (x *Expander) System() *dynamics.System { return x.sys }

// Delay returns the longest delay that the claims cover.
func (x *Expander) Delay() float64 { return x.sys.Delay * (1 + 2*Jitter) }

// Eased returns the expander of an easier system, on the way to this one. It has
// a share of each input's radius, and then a share of the noise.
func (x *Expander) Eased(shares []float64) *Expander {
	eased, sys := *x, *x.sys
	sys.Inputs, sys.Noise = slices.Clone(sys.Inputs), sys.Noise.Scaled(shares[len(sys.Inputs)])
	for k := range sys.Inputs {
		sys.Inputs[k].Radius *= shares[k]
	}
	eased.sys = &sys
	return &eased
}

// Space returns the space that the claims about c are in.
func (c *Candidate) Space() taylor.Space {
	s := taylor.NewSpace(len(c.Center), c.ClaimDegree())
	s.Fitted = c.Fitted
	return s
}

// StateModels returns each state as a function of w.
func (c *Candidate) StateModels() []taylor.Model {
	r := make([]taylor.Model, len(c.Center))
	for i, row := range c.Shape {
		r[i] = taylor.Exact(append(poly.Poly{c.Center[i]}, row...))
	}
	return r
}

// expansion is the closed loop of one candidate, as functions of w.
type expansion struct {
	*Expander
	c         *Candidate
	low, high taylor.Space // for the dynamics, and for claims
	inverse   [][]interval.Interval
	state     []taylor.Model
	room      []taylor.Model // to each limit
	forward   []taylor.Model // the feed-forward's slopes, control by control
	motion    motion
}

// Claims returns everything that must hold for a valid candidate to be a bound.
//
// Together they prove it. Take the first instant at which V exceeds 1, or a
// control strays by more than its HoldError if it has one. Until then the state was
// in the bound, where the Hold claims rule out the second, and the Invariance claims the first.
func (x *Expander) Claims(c *Candidate) []Claim {
	e := x.expand(c)
	return slices.Concat(e.invariance(), e.limits(), e.hold(), e.containment(), e.enclosure())
}

func (x *Expander) expand(c *Candidate) *expansion {
	e := &expansion{Expander: x, c: c, high: c.Space(), inverse: c.Inverse(), state: c.StateModels()}
	e.low = e.high.WithOrder(c.Order)
	control := expr.Enclose(x.feedforward, e.low, e.state)
	for j := range control {
		control[j] = e.low.Add(control[j], taylor.Exact(c.Feedback[j]))
	}
	var noise []float64
	if x.sys.Noise.Any() {
		noise = e.controlNoise()
	}
	n, field := len(e.state), e.enclose(x.field, control)
	e.motion, e.room = newMotion(c, x.sys.Inputs, field[:n], field[n:], x.rangedField[n:]), e.enclose(x.rooms, widened(control, noise))
	if x.coupling != nil {
		e.addCoupling(control)
	}
	if c.Lags(x.sys) {
		e.forward = expr.Enclose(x.feedforwardSlopes, e.low, e.state)
	}
	if c.Lags(x.sys) || noise != nil {
		e.addControlErrors(control, noise)
	}
	return e
}

// addControlErrors adds the motion that comes of a control that is not K at the
// true state. By the mean value theorem an error δ adds Σ δⱼ ∂f/∂uⱼ, with the
// slopes taken somewhere between K and the control that acts.
func (e *expansion) addControlErrors(control []taylor.Model, noise []float64) {
	between := widened(widened(control, noise), e.c.HoldError)
	if e.c.Dissipative() { // the control that acts is that of some state in the bound, or trim
		for j, u := range between {
			between[j] = e.low.Constant(e.low.Range(u).Hull(interval.Point(e.sys.TrimControls[j])))
		}
	}
	lagWeights, noiseWeights := e.c.LagWeights(e.sys), e.c.Weights[len(e.c.Weights)-len(noise):]
	for j, column := range slices.Collect(slices.Chunk(e.enclose(e.controlSlopes, between), len(e.state))) {
		b := ball{columns: [][]taylor.Model{column}}
		if e.c.Dissipative() || noise != nil || len(e.sys.Unknowns()) > 0 {
			b.columns = spread(e.low, column, e.rangedSlopes[j*len(column):])
		}
		if len(e.c.HoldError) > 0 {
			e.motion.balls = append(e.motion.balls, ball{radius: e.c.HoldError[j], columns: b.columns, weight: interval.Point(lagWeights[j])})
		}
		if noise != nil {
			b.radius, b.weight = noise[j], interval.Point(noiseWeights[j])
		}
		if e.c.Dissipative() {
			b.lagWeight = interval.Point(lagWeights[j])
		}
		if noise != nil || e.c.Dissipative() {
			e.motion.balls = append(e.motion.balls, b)
		}
	}
}

// gradient returns the derivatives of a polynomial in w by the states.
func (e *expansion) gradient(p poly.Poly) []taylor.Model {
	grad := make([]taylor.Model, len(e.state))
	for i, row := range e.inverse {
		slope := e.high.Derivative(p, i)
		for j, entry := range row {
			grad[j] = e.high.Add(grad[j], e.high.Scale(entry, slope))
		}
	}
	return grad
}

// controlGradient returns the derivatives of the whole of control j by the states.
func (e *expansion) controlGradient(j int) []taylor.Model {
	grad := e.gradient(e.c.Feedback[j])
	for i := range grad {
		grad[i] = e.low.Add(grad[i], e.forward[j*len(grad)+i])
	}
	return grad
}

func (e *expansion) invariance() []Claim {
	s := e.high
	grad := e.gradient(e.c.V)
	for j := range grad {
		grad[j] = s.Scale(interval.Point(0.5), grad[j])
	}
	if e.c.Dissipative() {
		return e.dissipation(grad)
	}
	var worst taylor.Model
	for _, b := range e.motion.balls {
		gains := b.gains(s, grad)
		worst = s.Add(worst, s.Add(s.Scale(b.weight, s.Dot(gains, gains)), b.floor(s)))
	}
	var claims []Claim
	for _, corner := range e.motion.rates(s, grad, worst) {
		claims = append(claims, corner.invariance(s.Sub(taylor.Model{}, corner.rate)))
	}
	return claims
}

func (e *expansion) limits() []Claim {
	claims := make([]Claim, len(e.room))
	for i, limit := range e.sys.Limits {
		claims[i] = Claim{Name: limit.Name, Kind: StateLimit, Target: e.room[i]}
		if limit.OnControls {
			claims[i].Kind = ControlLimit
		}
	}
	return claims
}

// longestAge encloses the most seconds from a measurement to the end of its control, with the Reserve.
func (e *expansion) longestAge() interval.Interval {
	return e.c.Period().Add(interval.Point(e.Delay())).Mul(interval.Point(1).Add(interval.Point(e.c.Reserve)))
}

// hold claims |dKⱼ/dt| · longestAge < HoldErrorⱼ.
func (e *expansion) hold() []Claim {
	s := e.low
	var claims []Claim
	for j, allowed := range e.c.HoldError {
		name, grad := e.sys.Controls[j], e.controlGradient(j)
		for i := range grad {
			grad[i] = s.Scale(e.longestAge().Div(interval.Point(allowed)), grad[i])
		}
		room := interval.Point(1)
		for _, b := range e.motion.balls {
			room = room.Sub(b.largest(s, grad))
		}
		for _, corner := range e.motion.rates(s, grad, taylor.Model{}) {
			slowly := func(way string, target taylor.Model) Claim {
				return Claim{Name: name + " " + way + " slowly enough to hold" + corner.name, Kind: Hold, Target: target, Control: name}
			}
			claims = append(claims,
				slowly("rises", s.Sub(s.Constant(room), corner.rate)), slowly("falls", s.Add(s.Constant(room), corner.rate)))
		}
	}
	return claims
}

func (e *expansion) containment() []Claim {
	claims := []Claim{{Name: ZeroError, Kind: Containment, Target: e.roomAt(e.sys.Trim)}}
	for k, r := range e.c.Contains {
		claims = append(claims, Claim{Name: fmt.Sprintf("starting error %d is inside", k+1), Kind: Containment, Target: e.roomAt(r)})
	}
	return claims
}

// roomAt returns 1 − V(r), less the cost of waiting there for the first control.
func (e *expansion) roomAt(r []float64) taylor.Model {
	w, state := make([]interval.Interval, len(r)), make([]interval.Interval, len(r))
	for i, row := range e.inverse {
		state[i] = interval.Point(r[i])
		for j, entry := range row {
			if r[j] != e.c.Center[j] {
				w[i] = w[i].Add(entry.Mul(interval.Point(r[j]).Sub(interval.Point(e.c.Center[j]))))
			}
		}
	}
	room := interval.Point(1).Sub(e.valueAt(e.c.V, w))
	if e.sys.Delay > 0 {
		forward := expr.Enclose(e.feedforward, expr.Intervals{}, state)
		for j, cost := range e.waitingCosts() {
			gap := forward[j].Add(e.valueAt(e.c.Feedback[j], w)).Sub(interval.Point(e.sys.TrimControls[j]))
			room = room.Sub(cost.Mul(gap.Pow(2)))
		}
	}
	return e.high.Constant(room)
}

func (e *expansion) valueAt(p poly.Poly, w []interval.Interval) (sum interval.Interval) {
	monomials := make([]interval.Interval, len(p))
	for i, coefficient := range p {
		monomials[i] = interval.Point(1)
		if i > 0 {
			parent, v := e.high.Basis.Factor(i)
			monomials[i] = monomials[parent].Mul(w[v])
		}
		sum = sum.Add(interval.Point(coefficient).Mul(monomials[i]))
	}
	return sum
}

func (e *expansion) enclosure() []Claim {
	if e.c.IsBall() {
		return nil
	}
	return []Claim{{Name: "the bound is within its ellipsoid", Kind: Enclosure, Target: e.high.Sub(taylor.Exact(e.c.V), one)}}
}

var one = taylor.Exact(poly.Poly{1})
