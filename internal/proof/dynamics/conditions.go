package dynamics

import (
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
)

// Unknown is a quantity in a vehicle's equations that its controller does not
// know: a constant within a range, or a disturbance. The proof lets either
// change at will, with its Variables within Radius of Middle in norm.
type Unknown struct {
	Name      string
	Variables []string
	// Nominal is the value that each variable has in an ideal flight.
	Nominal, Middle, Radius float64
	// Reciprocal marks a variable that stands for 1 over an expression of the named constant.
	Reciprocal bool
}

// Ranged returns the unknown for one variable that lies from low to high.
func Ranged(name, variable string, nominal, low, high float64) Unknown {
	middle, radius := interval.Interval{Lo: interval.Down(low), Hi: interval.Up(high)}.MidRad()
	return Unknown{Name: name, Variables: []string{variable}, Nominal: nominal, Middle: middle, Radius: radius}
}

// Values encloses each variable.
func (u Unknown) Values() interval.Interval {
	return interval.Point(u.Middle).Add(interval.Symmetric(u.Radius))
}

// Noise is how far a measured relative state can be from the true one.
type Noise struct {
	// States bounds the error in each relative state, apart from the rest.
	States []float64
	// Level is the radius of a disc of errors in the horizontal position. It takes
	// the place of their States in a frame that turns.
	Level float64
	// Turn bounds the error in the heading of a vehicle's own frame, which swings the position error.
	Turn float64
}

// Any reports whether any state is measured with an error.
func (n Noise) Any() bool {
	return n.Level != 0 || n.Turn != 0 || slices.ContainsFunc(n.States, func(x float64) bool { return x != 0 })
}

// Scaled returns the noise with every error that many times as large.
func (n Noise) Scaled(factor float64) Noise {
	states := slices.Clone(n.States)
	for i := range states {
		states[i] *= factor
	}
	return Noise{states, n.Level * factor, n.Turn * factor}
}

// RelativeNoise takes the largest error in each of the vehicle's own states.
func (v *Vehicle) RelativeNoise(errors []float64) Noise {
	n := Noise{States: make([]float64, len(v.RelativeStates()))}
	for i, e := range errors {
		if k := v.RelativeIndex(i); k >= 0 {
			n.States[k] = e
		} else {
			n.Turn = e
		}
	}
	if x, y := v.Position[0], v.Position[1]; v.Heading >= 0 && (errors[x] != 0 || errors[y] != 0) {
		n.Level = interval.Point(errors[x]).Pow(2).Add(interval.Point(errors[y]).Pow(2)).Sqrt().Hi
		n.States[v.RelativeIndex(x)], n.States[v.RelativeIndex(y)] = 0, 0
	}
	return n
}

// variablesOf lists the unknowns' variables in order.
func variablesOf(unknowns []Unknown) (names []string) {
	for _, u := range unknowns {
		names = append(names, u.Variables...)
	}
	return names
}

// fixed returns the expressions with each unknown at a value.
func fixed(expressions []*expr.Expr, unknowns []Unknown, value func(Unknown) float64) []*expr.Expr {
	with := map[string]*expr.Expr{}
	for _, u := range unknowns {
		for _, name := range u.Variables {
			with[name] = expr.Number(value(u))
		}
	}
	out := make([]*expr.Expr, len(expressions))
	for i, e := range expressions {
		out[i] = e.Substitute(with)
	}
	return out
}

func nominal(u Unknown) float64 { return u.Nominal }
func middle(u Unknown) float64  { return u.Middle }

// Unknowns returns those of the inputs, and then those that only the limits may have.
func (s *System) Unknowns() (unknowns []Unknown) {
	for _, in := range s.Inputs {
		if in.Unknown != nil {
			u := *in.Unknown
			u.Radius = in.Radius
			unknowns = append(unknowns, u)
		}
	}
	return append(unknowns, s.inLimits...)
}

// UnknownVariables names the variables that ActualDrift and each Limit's Actual have besides the states and controls.
func (s *System) UnknownVariables() []string { return variablesOf(s.Unknowns()) }

// UnknownRanges encloses each of the UnknownVariables.
func (s *System) UnknownRanges() []interval.Interval { return rangesOf(s.Unknowns()) }

func rangesOf(unknowns []Unknown) (ranges []interval.Interval) {
	for _, u := range unknowns {
		ranges = append(ranges, slices.Repeat([]interval.Interval{u.Values()}, len(u.Variables))...)
	}
	return ranges
}

// Centred returns s with its Drift taken at the middle of every input, so that
// each input is a ball about zero. The trim is then a rest point only nearly.
func (s *System) Centred() *System {
	centred := *s
	if s.ActualDrift == nil {
		centred.ActualDrift = s.Drift
	}
	centred.Drift = fixed(centred.ActualDrift, s.Unknowns(), middle)
	return &centred
}

// Nominal returns s with every unknown at its nominal value. The Planned ones stay in the ActualDrift and each Limit's Actual.
func (s *System) Nominal() *System {
	ideal := *s
	ideal.Inputs = slices.DeleteFunc(slices.Clone(s.Inputs), func(in Input) bool { return in.Unknown != nil || in.Residual })
	if ideal.ActualDrift, ideal.inLimits = nil, s.Planned; s.Planned != nil {
		others := slices.DeleteFunc(s.Unknowns(), s.isPlanned)
		ideal.ActualDrift, ideal.Limits = fixed(s.ActualDrift, others, nominal), slices.Clone(s.Limits)
		for l, limit := range s.Limits {
			ideal.Limits[l].Actual = fixed([]*expr.Expr{limit.Actual}, others, nominal)[0]
		}
	}
	return &ideal
}

// addUnknowns makes an input of each unknown in the Drift, and leaves the Drift nominal.
func (s *System) addUnknowns(unknowns []Unknown) {
	s.ActualDrift, s.Drift = s.Drift, fixed(s.Drift, unknowns, nominal)
	for _, u := range unknowns {
		if reciprocal, ok := s.invert(u); ok {
			unknowns = append(slices.Clip(unknowns), reciprocal)
		}
	}
	for _, u := range unknowns {
		if !slices.ContainsFunc(s.ActualDrift, func(e *expr.Expr) bool { return e.Uses(u.Variables...) }) {
			s.inLimits = append(s.inLimits, u)
			continue
		}
		in := Input{Name: u.Name, Radius: u.Radius, Unknown: &u}
		for _, column := range Jacobian(s.ActualDrift, u.Variables) {
			in.Columns = append(in.Columns, fixed(column, unknowns, middle))
		}
		s.Inputs = append(s.Inputs, in)
	}
}

// invert applies to an unknown that stands only in one divisor, as a mass or a
// length often does. It puts an unknown for the reciprocal in its place, in which the ActualDrift is linear.
func (s *System) invert(u Unknown) (Unknown, bool) {
	name, drift := u.Variables[0], slices.Clone(s.ActualDrift)
	reciprocal := "1/" + name // which no file can name
	var only *expr.Expr
	for i, e := range drift {
		drift[i] = e.Multiplied(func(divisor *expr.Expr) *expr.Expr {
			if only == nil && slices.Equal(divisor.Variables(), u.Variables) {
				only = divisor
			}
			if divisor != only {
				return nil
			}
			return expr.Variable(reciprocal)
		})
	}
	if len(u.Variables) > 1 || only == nil || slices.ContainsFunc(drift, func(e *expr.Expr) bool { return e.Uses(name) }) {
		return Unknown{}, false
	}
	program := expr.Compile(u.Variables, expr.Number(1).Over(only))
	values := expr.Enclose(program, expr.Intervals{}, []interval.Interval{u.Values()})[0]
	if !values.Finite() {
		return Unknown{}, false
	}
	s.ActualDrift = drift
	u = Ranged(u.Name, reciprocal, program.At([]float64{u.Nominal})[0], values.Lo, values.Hi)
	u.Reciprocal = true
	return u, true
}

// plannerVelocity returns unknowns that cover the planner's velocity on the
// axes that are wanted, with a variable's name for each axis.
func (p Planner) plannerVelocity(names []string, wanted func(axis int) bool) (unknowns []Unknown) {
	ball, up := Unknown{Name: "planned velocity", Radius: p.Speed}, len(names)-1
	climb, sink := p.Vertical()
	for axis, name := range names {
		switch {
		case !wanted(axis):
		case axis == up && p.hasSlowVertical():
			unknowns = append(unknowns, Ranged("planned climb rate", name, 0, -sink, climb))
		default:
			ball.Variables = append(ball.Variables, name)
		}
	}
	if len(ball.Variables) > 0 {
		unknowns = slices.Insert(unknowns, 0, ball)
	}
	return unknowns
}

// hasSlowVertical reports whether an integrator climbs or sinks so slowly that a
// cylinder covers its velocity better than a ball, though it overstates a slanting flight.
func (p Planner) hasSlowVertical() bool {
	climb, sink := p.Vertical()
	return min(climb, sink) < p.Speed/math.Sqrt2
}

// Vertical returns how fast an integrator may climb and sink.
func (p Planner) Vertical() (climb, sink float64) {
	climb, sink = p.Speed, p.Speed
	if p.ClimbRate > 0 {
		climb = min(climb, p.ClimbRate)
	}
	if p.SinkRate > 0 {
		sink = min(sink, p.SinkRate)
	}
	return climb, sink
}
