package synth

import (
	"fmt"
	"slices"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
	"github.com/tubeplan/tubeplan/model"
)

// demand is a rate of a followed state that the planner may keep up for as long as it likes.
type demand struct {
	state int
	rate  float64
	key   string // the planner's key that allows it
}

// impossible returns the reason that no bound exists, if interval arithmetic shows
// that the planner can get away from the vehicle whatever its controls. Otherwise it is nil.
func impossible(m *model.Model) *Failure {
	v, sys := m.Dynamics()
	limits, box := sys.Box(), []interval.Interval{}
	for i := range v.States {
		if box = append(box, interval.Symmetric(1e6)); v.RelativeIndex(i) >= 0 && !slices.Contains(v.Followed(), i) {
			box[i] = limits[v.RelativeIndex(i)]
		}
	}
	box = append(box, limits[len(sys.States):][:len(sys.Controls)]...)
	for _, x := range v.Nominal() {
		box = append(box, interval.Point(x))
	}
	for _, d := range demands(v, m) {
		most, shown := fastest(v, box, d)
		if !shown {
			continue
		}
		return &Failure{
			Condition: "the vehicle keeps up with the planner", Impossible: true,
			Evidence: []string{fmt.Sprintf("the planner may change %s at %.4g a second, and within its limits the vehicle cannot keep up more than %.4g", v.States[d.state], d.rate, most)},
			Advice:   []string{fmt.Sprintf("a %s under %.4g for the planner", d.key, max(most, -most))},
		}
	}
	return nil
}

func demands(v *dynamics.Vehicle, m *model.Model) (list []demand) {
	p := m.Planning()
	if v.Heading >= 0 && !v.OwnFrame {
		list = []demand{{v.Heading, p.TurnRate, "turn_rate"}, {v.Heading, -p.TurnRate, "turn_rate"}}
		for _, i := range v.Position[2:] {
			list = append(list, demand{i, p.ClimbRate, "climb_rate"}, demand{i, -p.ClimbRate, "climb_rate"})
		}
		return list
	}
	for axis, i := range v.Position {
		up, down := demand{i, p.Speed, "speed"}, demand{i, -p.Speed, "speed"}
		if axis == 2 || axis == 1 && p.Upright {
			climb, sink := m.Planner().Vertical()
			up, down = demand{i, climb, "climb_rate"}, demand{i, -sink, "sink_rate"}
		}
		if p.Speed > 0 {
			list = append(list, down, up)
		}
	}
	for _, i := range v.Velocity {
		if p.Speed == 0 {
			list = append(list, demand{i, p.Accel, "accel"}, demand{i, -p.Accel, "accel"})
		}
	}
	return list
}

// fastest returns a rate short of the demand that the vehicle is shown not to pass, if there is one.
func fastest(v *dynamics.Vehicle, box []interval.Interval, d demand) (most float64, shown bool) {
	sign := interval.Point(1)
	if d.rate < 0 {
		sign = sign.Neg()
	}
	// largest bounds a state's rate, in the demand's direction.
	largest := func(state int, box []interval.Interval) float64 {
		return expr.Enclose(v.Compile(v.Equations[state]), expr.Intervals{}, box)[0].Mul(sign).Hi
	}
	axis := slices.Index(v.Position, d.state)
	if axis < 0 || len(v.Velocity) == 0 {
		most = largest(d.state, box)
		return sign.Hi * most, most < sign.Hi*d.rate
	}
	// A velocity cannot cross a level at which it always falls back.
	own := v.Velocity[axis]
	if name, _ := v.Equations[d.state].Name(); name != v.States[own] {
		return 0, false
	}
	fallsBack := func(level float64) bool {
		at := slices.Clone(box)
		at[own] = interval.Point(level)
		return largest(own, at) < 0
	}
	low, high := 0.0, 0.999*d.rate
	if !fallsBack(high) {
		return 0, false
	}
	for range 30 {
		if middle := (low + high) / 2; fallsBack(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high, true
}
