package model

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/golang/geo/r1"

	"github.com/tubeplan/tubeplan/internal/files/document"
)

// Conditions are the ways in which a real vehicle falls short of its equations.
// A bound is proven for all of them at once. The zero value is an ideal vehicle.
type Conditions struct {
	// Wind is the largest norm of a disturbance of the position rates, in m/s.
	Wind float64
	// Rate, unless zero, is the least rate at which the control is sampled and held, in Hz.
	Rate float64
	// Delay is the most seconds from a measurement until its control acts.
	Delay float64
	// Noise is the most that each measured state is off, by the state's name. It may change at will.
	Noise map[string]float64
	// Ranges holds the true value of a constant, by its name. The controller knows only the written one.
	Ranges map[string]r1.Interval
}

// Disturbance is a signal in the equations that changes at will within a norm.
type Disturbance struct {
	Names []string
	Norm  float64
}

func (c Conditions) clone() Conditions {
	noise, ranges := map[string]float64{}, map[string]r1.Interval{}
	maps.Copy(noise, c.Noise)
	maps.Copy(ranges, c.Ranges)
	c.Noise, c.Ranges = noise, ranges
	return c
}

// Conditions returns those that the model's file states, or that With put in
// their place. Its maps are the caller's own, and never nil.
func (m *Model) Conditions() Conditions { return m.conditions.clone() }

// Disturbances returns those that the model's file declares.
func (m *Model) Disturbances() []Disturbance {
	list := slices.Clone(m.disturbances)
	for k := range list {
		list[k].Names = slices.Clone(list[k].Names)
	}
	return list
}

// With returns the model under other conditions. Its Disturbances stay.
func (m *Model) With(c Conditions) (*Model, error) {
	return read(m.fileName, []byte(m.source), m.overrides, &replacement{c.clone(), m.smoothing})
}

// largest caps each number of the conditions.
const largest = 1e6

func checkAmount(what string, x float64) error {
	if !(x >= 0 && x <= largest) {
		return fmt.Errorf("%s must be from 0 to 1e6, not %g", what, x)
	}
	return nil
}

func (r *reader) checkNoise(state string, amount float64) error {
	if states := r.vehicle.States; !slices.Contains(states, state) {
		return fmt.Errorf("the noise names %q, which is not a state (%s)%s", state, strings.Join(states, ", "), document.DidYouMean(state, states))
	}
	return checkAmount("the noise on "+state, amount)
}

func (r *reader) checkRange(name string, within r1.Interval) error {
	if !slices.Contains(r.constants, name) {
		return fmt.Errorf("a range names %q, which is not a constant (%s)%s", name, strings.Join(r.constants, ", "), document.DidYouMean(name, r.constants))
	}
	switch value, _ := r.scope[name].Constant(); {
	case !(within.Lo <= within.Hi && within.Length() < 1e300):
		return fmt.Errorf("the range of %s must go from a number up to another, not from %g to %g", name, within.Lo, within.Hi)
	// With overrides, the file's range may yet be replaced too. Every bound's model passes through With.
	case !within.Contains(value) && (r.given != nil || len(r.overrides) == 0):
		return fmt.Errorf("the range of %s, %g to %g, must hold the value %g that the controller assumes", name, within.Lo, within.Hi, value)
	}
	return checkName(name)
}

// checkGiven checks conditions that come from no file.
func (r *reader) checkGiven(c Conditions) error {
	faults := []error{checkAmount("the wind", c.Wind), checkAmount("the rate", c.Rate), checkAmount("the delay", c.Delay)}
	for _, state := range slices.Sorted(maps.Keys(c.Noise)) {
		faults = append(faults, r.checkNoise(state, c.Noise[state]))
	}
	for _, name := range slices.Sorted(maps.Keys(c.Ranges)) {
		faults = append(faults, r.checkRange(name, c.Ranges[name]))
	}
	return errors.Join(faults...)
}
