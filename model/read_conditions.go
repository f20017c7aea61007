package model

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/golang/geo/r1"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
)

// maxUnknowns caps the constants with a range and the names of disturbances, together.
const maxUnknowns = 24

// readConditions reads the file's conditions, unless others are given, and its disturbances.
func (r *reader) readConditions() {
	fields := r.conditionFields()
	if r.given != nil {
		r.conditions, r.fault = r.given.conditions, r.checkGiven(r.given.conditions)
	} else {
		r.conditions = r.statedConditions(fields)
	}
	if r.fault != nil || r.file.Err() != nil {
		return
	}
	r.declareRanges()
	for _, at := range fields.Optional("disturbances").List() {
		r.readDisturbance(at)
	}
	if count := len(r.vehicle.UnknownVariables()); count > maxUnknowns {
		r.file.Failf("a model may have at most %d ranges and names of disturbances, and this has %d", maxUnknowns, count)
	}
}

func (r *reader) conditionFields() document.Fields {
	return r.file.Optional("conditions").Fields("wind", "rate", "delay", "noise", "ranges", "disturbances")
}

func fail(at document.Node, err error) {
	if err != nil {
		at.Failf("%w", err)
	}
}

// amount reads a constant that cannot be negative. One that is absent is zero.
func (r *reader) amount(at document.Node, what string) float64 {
	if !at.Present() {
		return 0
	}
	x := r.constant(at)
	fail(at, checkAmount(what, x))
	return x
}

func (r *reader) statedConditions(fields document.Fields) Conditions {
	c := Conditions{
		Wind: r.amount(fields.Optional("wind"), "the wind"), Rate: r.amount(fields.Optional("rate"), "the rate"),
		Delay: r.amount(fields.Optional("delay"), "the delay"), Noise: map[string]float64{}, Ranges: map[string]r1.Interval{},
	}
	for _, entry := range fields.Optional("noise").Entries() {
		c.Noise[entry.Key] = r.constant(entry.Value)
		fail(entry.Value, r.checkNoise(entry.Key, c.Noise[entry.Key]))
	}
	for _, entry := range fields.Optional("ranges").Entries() {
		if !entry.Value.IsList() || entry.Value.Len() != 2 {
			entry.Value.Failf("a range reads like [1.9, 2.1]")
			continue
		}
		ends := entry.Value.List()
		c.Ranges[entry.Key] = r1.Interval{Lo: r.constant(ends[0]), Hi: r.constant(ends[1])}
		fail(entry.Value, r.checkRange(entry.Key, c.Ranges[entry.Key]))
	}
	return c
}

func checkName(name string) error {
	if name == "t" || name == "V" || strings.HasPrefix(name, dynamics.PlannedPrefix) {
		return fmt.Errorf("the flight log has a column of its own named like %q: choose another name", name)
	}
	return nil
}

// declareRanges starts the actual scope. In it a constant with a range is a
// variable, and the constants that are made from it follow it.
func (r *reader) declareRanges() {
	r.actual = maps.Clone(r.scope)
	for _, entry := range r.file.Optional("constants").Entries() {
		_, overridden := r.overrides[entry.Key]
		if within, ok := r.conditions.Ranges[entry.Key]; ok {
			value, _ := r.scope[entry.Key].Constant()
			r.actual[entry.Key] = expr.Variable(entry.Key)
			r.vehicle.Unknowns = append(r.vehicle.Unknowns, dynamics.Ranged(entry.Key, entry.Key, value, within.Lo, within.Hi))
		} else if !overridden && len(r.vehicle.Unknowns) > 0 {
			r.actual[entry.Key] = r.parseActual(entry.Value, entry.Value.Text(), nil)
		}
	}
}

func (r *reader) readDisturbance(at document.Node) {
	fields := at.Fields("names", "norm")
	d := Disturbance{Norm: r.amount(fields.Required("norm"), "the norm")}
	for _, item := range fields.Required("names").List() {
		name := item.Text()
		fail(item, checkName(name))
		r.declare(item, name, expr.Number(0))
		if d.Names = append(d.Names, name); d.Norm > 0 {
			r.actual[name] = expr.Variable(name)
		}
	}
	if len(d.Names) == 0 {
		at.Failf("a disturbance needs a name or more, for the equations to use")
	}
	if r.disturbances = append(r.disturbances, d); d.Norm > 0 {
		r.vehicle.Unknowns = append(r.vehicle.Unknowns, dynamics.Unknown{Name: strings.Join(d.Names, ", "), Variables: d.Names, Radius: d.Norm})
	}
}

// applyConditions gives the system its noise and delay, and refuses a disturbance that disturbs nothing.
func (r *reader) applyConditions() {
	v := r.vehicle
	errors := make([]float64, len(v.States))
	for i, name := range v.States {
		errors[i] = r.conditions.Noise[name]
	}
	r.system.Noise, r.system.Delay = v.RelativeNoise(errors), r.conditions.Delay
	for _, d := range r.disturbances {
		for _, name := range d.Names {
			if d.Norm > 0 && !slices.ContainsFunc(v.Equations, func(e *expr.Expr) bool { return e.Uses(name) }) {
				r.file.Required("conditions").Failf("no equation uses the disturbance %s, so a bound would not cover it", name)
			}
		}
	}
}
