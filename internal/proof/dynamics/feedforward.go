package dynamics

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
)

// Jitter is the share by which a period or a delay may pass the stated one, as it does when times are rounded.
const Jitter = 1e-6

// Schedule moves a vehicle's trim with the smoothed reference. A state is measured
// from its moved trim, and a control is fed forward by its own. Any numbers give a sound system.
type Schedule struct {
	// Gains has how far the trim of a control, or of a state that the planner lacks, moves for
	// each unit of the reference's velocity on each axis, and then of its acceleration.
	Gains map[string][]float64 `json:"gains"`
	// Residual has the semi-axes of an ellipsoid, by relative state. It holds the rates
	// that the reference's motion still gives those states at the moved trim.
	Residual map[string]float64 `json:"residual,omitempty"`
}

// Signals names the reference's velocity on each axis, then its acceleration, and then its jerk.
func (v *Vehicle) Signals() (names []string) {
	for _, derivative := range []string{"_rate", "_accel", "_jerk"} {
		for _, i := range v.Position {
			names = append(names, PlannedPrefix+v.States[i]+derivative)
		}
	}
	return names
}

// Offset returns how far the trim of a state or control moves, over those variables for the velocity and the acceleration.
func (s Schedule) Offset(name string, variables []string) *expr.Expr {
	sum := expr.Number(0)
	for k, gain := range s.Gains[name] {
		if term := expr.Number(math.Abs(gain)).Times(expr.Variable(variables[k])); gain < 0 {
			sum = sum.Minus(term)
		} else {
			sum = sum.Plus(term)
		}
	}
	return sum
}

// Moved is Offset in numbers, for one entry of the Gains. It does not allocate.
func Moved(gains []float64, velocity, accel r3.Vector) (sum float64) {
	signals := [2][3]float64{{velocity.X, velocity.Y, velocity.Z}, {accel.X, accel.Y, accel.Z}}
	for k, gain := range gains {
		sum += gain * signals[2*k/len(gains)][k%(len(gains)/2)]
	}
	return sum
}

func (s Schedule) validate(v *Vehicle, p Planner) error {
	dims, finite := len(v.Position), func(x float64) bool { return math.Abs(x) <= 1e12 }
	for _, name := range slices.Sorted(maps.Keys(s.Gains)) {
		switch gains, i := s.Gains[name], slices.Index(v.States, name); {
		case !slices.Contains(v.Controls, name) && (i < 0 || slices.Contains(v.Followed(), i)):
			return fmt.Errorf("the feed-forward names %q, which is not a control, or a state that the planner lacks", name)
		case len(gains) != 2*dims || slices.ContainsFunc(gains, func(x float64) bool { return !finite(x) }):
			return fmt.Errorf("the feed-forward of %s needs %d numbers, none over 1e12", name, 2*dims)
		case p.Speed == 0 && slices.ContainsFunc(gains[:dims], func(x float64) bool { return x != 0 }):
			return fmt.Errorf("the feed-forward of %s takes the planner's velocity, which has no limit", name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.Residual)) {
		if size := s.Residual[name]; !slices.Contains(v.RelativeStates(), name) || !(size > 0 && finite(size)) {
			return fmt.Errorf("a residual is a positive number for a relative state, not %g for %q", size, name)
		}
	}
	return nil
}

// Scheduled returns the system of a vehicle that tracks an integrator's smoothed plan, with
// feed-forward. s is its system with none. A control is held for 1/rate seconds, unless the rate is zero.
//
// The Controls are then what is added to the feed-forward. The reference's derivatives are unknowns, and
// so is how far the velocity and the acceleration have moved on since the control in force took them.
func (s *System) Scheduled(v *Vehicle, p Planner, smoothing Smoothing, rate float64, schedule Schedule) (*System, error) {
	if err := schedule.validate(v, p); err != nil {
		return nil, err
	}
	nodes := 0
	for _, e := range v.Equations {
		nodes += e.Nodes()
	}
	if nodes > maxScheduledNodes {
		return nil, fmt.Errorf("the equations have over %d parts, too many for feed-forward", maxScheduledNodes)
	}
	dims, signals, limits := len(v.Position), v.Signals(), smoothing.Limits(p)
	stale := make([]string, 2*dims)
	for k := range stale {
		stale[k] = "Δ" + signals[k] // which no file can name
	}
	// moved has each state and control as the limits see it, and acting as the vehicle's equations do.
	moved, acting := map[string]*expr.Expr{}, map[string]*expr.Expr{}
	sys := *s
	for i, name := range s.Variables() {
		sys.offsets = append(sys.offsets, schedule.Offset(name, signals))
		moved[name] = expr.Variable(name).Plus(sys.offsets[i])
		acting[name] = moved[name]
	}
	unknowns := plannedUnknowns(p, limits, signals)
	sys.Planned, sys.Inputs, sys.inLimits, sys.Drift = slices.Clone(unknowns), nil, nil, nil
	if age := longestAge(rate, s.Delay); !age.IsZero() {
		for _, name := range s.Controls {
			acting[name] = moved[name].Plus(schedule.Offset(name, stale))
		}
		unknowns = append(unknowns,
			Unknown{Name: "age of the planned velocity", Variables: stale[:dims], Radius: age.Mul(interval.Point(limits.Accel)).Hi},
			Unknown{Name: "age of the planned acceleration", Variables: stale[dims:], Radius: age.Mul(interval.Point(limits.Jerk)).Hi})
	}
	for i, e := range v.movingRates(signals) {
		sys.Drift = append(sys.Drift, e.Substitute(acting).Minus(schedule.Offset(v.States[i], signals[dims:])))
	}
	sys.addUnknowns(slices.Concat(unknowns, v.Unknowns))
	sys.Limits = slices.Clone(s.Limits)
	for l, limit := range s.Limits {
		sys.Limits[l].Actual = limit.Actual.Substitute(moved)
	}
	for axis, e := range s.Attitude {
		sys.ActualAttitude[axis] = e.Substitute(moved)
	}
	sys.split(schedule.Residual)
	return &sys, nil
}

// LargestOffset returns about the most that the moving trim takes from a weighted
// sum of the states and controls. No proof rests on it.
func (s *System) LargestOffset(weights []float64) (most float64) {
	sum := expr.Number(0)
	for i, offset := range s.offsets {
		sum = sum.Plus(expr.Number(weights[i]).Times(offset))
	}
	for _, u := range s.Planned {
		norm := 0.0
		for _, name := range u.Variables {
			slope, _ := sum.Derivative(name).Constant()
			most, norm = most-slope*u.Middle, math.Hypot(norm, slope)
		}
		most += u.Radius * norm
	}
	return most
}

// maxScheduledNodes keeps the second derivatives of the equations affordable.
const maxScheduledNodes = 20_000

// longestAge encloses the most seconds from a measurement to the end of its control.
func longestAge(rate, delay float64) interval.Interval {
	age := interval.Point(delay)
	if rate > 0 {
		age = age.Add(interval.Point(1).Div(interval.Point(rate)))
	}
	return age.Mul(interval.Point(1 + 2*Jitter))
}

// plannedUnknowns covers the signals. A velocity with no limit is left out, since nothing may then use it.
func plannedUnknowns(p Planner, limits Smoothed, signals []string) (unknowns []Unknown) {
	dims := len(signals) / 3
	if p.Speed > 0 {
		unknowns = p.Slackened(limits).plannerVelocity(signals[:dims], func(int) bool { return true })
	}
	return append(unknowns,
		Unknown{Name: "planned acceleration", Variables: signals[dims : 2*dims], Radius: limits.Accel},
		Unknown{Name: "planned jerk", Variables: signals[2*dims:], Radius: limits.Jerk})
}

// movingRates returns the rate of each relative state of a vehicle with no heading, over those and the signals.
func (v *Vehicle) movingRates(signals []string) (rates []*expr.Expr) {
	moving := map[string]*expr.Expr{}
	for axis, i := range v.Velocity {
		moving[v.States[i]] = expr.Variable(v.States[i]).Plus(expr.Variable(signals[axis]))
	}
	for i, e := range v.Equations {
		// The planner's velocity cancels in the rate of a position that has a followed velocity.
		switch axis := slices.Index(v.Position, i); {
		case axis < 0:
			e = e.Substitute(moving)
		case len(v.Velocity) == 0:
			e = e.Minus(expr.Variable(signals[axis]))
		}
		if axis := slices.Index(v.Velocity, i); axis >= 0 {
			e = e.Minus(expr.Variable(signals[len(v.Position)+axis]))
		}
		rates = append(rates, v.FromOrigin(e))
	}
	return rates
}
