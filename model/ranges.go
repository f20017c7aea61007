package model

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
)

// enclosureRounding is the share by which an enclosure may pass a value, so that the worst value itself is covered.
const enclosureRounding = 1e-12

// followRanges follows each constant with a range to every place where the file uses it.
//
// An equation or a limit takes the whole range into the proof. A condition is one number, which must be the worst
// over the range. Another constant with a range stands for itself in the proof, so its range must hold all that it is made.
// The trim, the feed-forward and the planner are the controller's own, and have the written value.
func (r *reader) followRanges() {
	if len(r.conditions.Ranges) == 0 {
		return
	}
	use := &r.vehicle.Ranges
	inConditions := r.coverConditions()
	for _, name := range slices.Sorted(maps.Keys(r.conditions.Ranges)) {
		if r.inPlant(name) {
			continue
		}
		use.NotInPlant = append(use.NotInPlant, name)
		if inPlanner := r.coverPlanner(name); !inPlanner && !slices.Contains(inConditions, name) {
			use.Idle = append(use.Idle, name)
		}
	}
}

// uncovered keeps the first reason that no bound could cover the ranges.
func (r *reader) uncovered(reason error) {
	r.vehicle.Ranges.Uncovered = cmp.Or(r.vehicle.Ranges.Uncovered, reason)
}

// inPlant reports whether an equation or a limit depends on a constant.
func (r *reader) inPlant(name string) bool {
	return slices.ContainsFunc(r.vehicle.Equations, func(e *expr.Expr) bool { return e.Uses(name) }) ||
		slices.ContainsFunc(r.system.Limits, func(l dynamics.Limit) bool { return l.Actual != nil && l.Actual.Uses(name) })
}

// coverPlanner holds the planner against the range of a constant that is not in the plant, and reports whether it depends on that.
// A bound covers plans within lower limits than its own, but no other smoothing, and no other speed of a Dubins model.
func (r *reader) coverPlanner(name string) (used bool) {
	p := r.planning
	for _, number := range []struct {
		key   string
		value float64
		exact bool
	}{
		{"speed", p.Speed, p.Turns()}, {"turn_rate", p.TurnRate, false}, {"climb_rate", p.ClimbRate, false},
		{"sink_rate", p.SinkRate, false}, {"accel", p.Accel, false}, {"smoothing", r.smoothing, true},
	} {
		at := r.file.Required("planner").Pick(number.key).Optional(number.key)
		if !at.Present() {
			continue
		}
		e := r.parseActual(at, at.Text(), nil)
		if !e.Uses(name) {
			continue
		}
		used = true
		values, slack := r.enclose(e), enclosureRounding*number.value
		if !(values.Hi <= number.value+slack) || number.exact && !(values.Lo >= number.value-slack) {
			r.uncovered(fmt.Errorf("the range of %s is not covered: it changes only the planner's %s, and a bound is for "+
				"one planner; drop the range, and give the constant the value that plans are to have", name, number.key))
		}
	}
	return used
}

// condition is a number of the conditions: as the file writes it, and as it is in force.
type condition struct {
	name    string
	written document.Node
	value   float64
	// lowIsWorst marks one that a bound covers from there upwards.
	lowIsWorst bool
	// endOf names the constant whose range it ends, if it does. That one has its written value there, as in [0.9*m, 1.1*m].
	endOf string
}

// writtenConditions lists every number in the file's conditions, and each end of a range as its constant's definition must keep to it.
func (r *reader) writtenConditions() []condition {
	fields, c := r.conditionFields(), r.conditions
	list := []condition{
		{name: "the wind", written: fields.Optional("wind"), value: c.Wind},
		{name: "the delay", written: fields.Optional("delay"), value: c.Delay},
		{name: "the rate", written: fields.Optional("rate"), value: cmp.Or(c.Rate, math.Inf(1)), lowIsWorst: true},
	}
	for _, entry := range fields.Optional("noise").Entries() {
		list = append(list, condition{name: "the noise on " + entry.Key, written: entry.Value, value: c.Noise[entry.Key]})
	}
	for k, at := range fields.Optional("disturbances").List() {
		d := r.disturbances[k]
		name := "the norm of " + strings.Join(d.Names, " and ")
		list = append(list, condition{name: name, written: at.Fields("names", "norm").Required("norm"), value: d.Norm})
	}
	for _, entry := range fields.Optional("ranges").Entries() {
		if within, ok := c.Ranges[entry.Key]; ok {
			ends := entry.Value.List()
			list = append(list,
				condition{"the low end of the range of " + entry.Key, ends[0], within.Lo, true, entry.Key},
				condition{"the high end of the range of " + entry.Key, ends[1], within.Hi, false, entry.Key})
		}
	}
	for _, entry := range r.file.Optional("constants").Entries() {
		within, ranged := c.Ranges[entry.Key]
		if _, overridden := r.overrides[entry.Key]; ranged && !overridden {
			name := entry.Key + " out of its own range,"
			list = append(list,
				condition{name: name, written: entry.Value, value: within.Lo, lowIsWorst: true},
				condition{name: name, written: entry.Value, value: within.Hi})
		}
	}
	return slices.DeleteFunc(list, func(c condition) bool { return !c.written.Present() })
}

// coverConditions holds each condition against the ranges that it depends on, and returns the names of those.
func (r *reader) coverConditions() (used []string) {
	for _, c := range r.writtenConditions() {
		e := r.parseActual(c.written, c.written.Text(), nil)
		if c.endOf != "" {
			e = e.Substitute(map[string]*expr.Expr{c.endOf: r.scope[c.endOf]})
		}
		names := e.Variables()
		if len(names) == 0 {
			continue
		}
		used = append(used, names...)
		values := r.enclose(e)
		worst, covered := values.Hi, values.Hi <= c.value+enclosureRounding*math.Abs(c.value)
		if c.lowIsWorst {
			worst, covered = values.Lo, values.Lo >= c.value-enclosureRounding*math.Abs(c.value)
		}
		if !covered {
			r.uncovered(fmt.Errorf("the range of %s is not covered: it takes %s to %.6g, and the proof does not follow "+
				"a range there; state that worst case itself", strings.Join(names, " and "), c.name, worst))
		}
	}
	return used
}

// enclose bounds an expression of the constants with a range, and of the disturbances.
func (r *reader) enclose(e *expr.Expr) interval.Interval {
	var box []interval.Interval
	for _, u := range r.vehicle.Unknowns {
		values := u.Values()
		if within, ok := r.conditions.Ranges[u.Name]; ok {
			values = interval.Interval(within)
		}
		box = append(box, slices.Repeat([]interval.Interval{values}, len(u.Variables))...)
	}
	return expr.Enclose(expr.Compile(r.vehicle.UnknownVariables(), e), expr.Intervals{}, box)[0]
}
