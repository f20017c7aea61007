package model

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
)

const formatVersion = 2

// Limits on a model's size.
const (
	maxStates   = 16
	maxControls = 8
	maxLimits   = 64
	maxNames    = 1000
)

// reader builds a Model from a document. Each stage runs only if those before it found no error.
type reader struct {
	file document.Fields
	*Model
	// scope has each name as the controller knows it, and actual as the vehicle
	// obeys it, with a variable for each constant in a range and each disturbance.
	scope, actual expr.Scope
	constants     []string
	// given, unless nil, replaces what the file says. fault is an error in it.
	given *replacement
	fault error
	// written keeps each expression over relative states and controls with its place in the file.
	written []placed
	// equations has the place of each state's equation, and attitude that of each angle.
	equations []document.Node
	attitude  [3]document.Node
	// work is how much of the readingBudget is spent.
	work int
}

// replacement takes the place of a file's conditions and smoothing.
type replacement struct {
	conditions Conditions
	smoothing  float64
}

type placed struct {
	at document.Node
	e  *expr.Expr
}

func read(name string, text []byte, overrides map[string]float64, given *replacement) (*Model, error) {
	root, err := document.Parse(name, text)
	if err != nil {
		return nil, err
	}
	root.Version(formatVersion)
	r := &reader{
		file: root.Fields("version", "name", "constants", "states", "controls", "definitions", "equations",
			"attitude", "planner", "trim", "feedforward", "control_limits", "state_limits", "bounded_state", "conditions", "multirotor"),
		Model: &Model{fileName: name, source: string(text), overrides: maps.Clone(overrides), vehicle: &dynamics.Vehicle{}},
		scope: expr.Scope{}, actual: expr.Scope{}, given: given,
	}
	stages := []func(){
		r.readName, r.readConstants, r.readVariables, r.readConditions, r.readPlanner, r.readEquations, r.readAttitude,
		r.derive, r.applyConditions, r.readFeedback, r.readTrim, r.readLimits, r.checkSmooth, r.checkTrim,
		r.followRanges, r.setLag,
	}
	if r.file.Optional("multirotor").Present() {
		stages = r.multirotorStages()
	}
	for _, stage := range stages {
		if stage(); root.Err() != nil || r.fault != nil {
			return nil, cmp.Or(root.Err(), r.fault)
		}
	}
	return r.Model, nil
}

func (r *reader) readName() {
	at := r.file.Required("name")
	if r.name = at.Text(); strings.TrimSpace(r.name) == "" {
		at.Failf("the name is empty")
	}
}

// declare gives a name its meaning.
func (r *reader) declare(at document.Node, name string, meaning *expr.Expr) {
	switch err := expr.CheckName(name); {
	case err != nil:
		at.Failf("%w", err)
	case r.scope[name] != nil:
		at.Failf("the name %q is used twice", name)
	case len(r.scope) >= maxNames:
		at.Failf("a model may have at most %d names", maxNames)
	}
	r.scope[name], r.actual[name] = meaning, meaning
}

// parse reads an expression whose variables are among those allowed. After an error it returns 1.
func (r *reader) parse(at document.Node, text string, allowed []string) *expr.Expr {
	return r.parseIn(r.scope, at, text, allowed)
}

// parseActual is parse in the actual scope.
func (r *reader) parseActual(at document.Node, text string, allowed []string) *expr.Expr {
	return r.parseIn(r.actual, at, text, slices.Concat(allowed, r.vehicle.UnknownVariables()))
}

func (r *reader) parseIn(scope expr.Scope, at document.Node, text string, allowed []string) *expr.Expr {
	if at.Err() != nil {
		return expr.Number(1)
	}
	e, err := expr.Parse(text, scope)
	if unknown := new(expr.UnknownNameError); errors.As(err, &unknown) {
		err = fmt.Errorf("%w%s", err, document.DidYouMean(unknown.Name, slices.Sorted(maps.Keys(scope))))
	}
	if err != nil {
		at.Failf("%w", err)
		return expr.Number(1)
	}
	if !r.spend(at, parseCost*e.Nodes()) {
		return expr.Number(1)
	}
	for _, name := range e.Variables() {
		switch {
		case slices.Contains(allowed, name):
			continue
		case len(allowed) == 0:
			at.Failf("this must be a constant, but it depends on %s", name)
		default:
			at.Failf("this depends on %s, but may use only constants and %s", name, strings.Join(allowed, ", "))
		}
		return expr.Number(1)
	}
	return e
}

func (r *reader) expression(at document.Node, allowed []string) *expr.Expr {
	return r.parse(at, at.Text(), allowed)
}

func (r *reader) constant(at document.Node) float64 {
	value, _ := r.expression(at, nil).Constant()
	return value
}

// byName reads a mapping from some of the names.
func byName(at document.Node, names []string, what string) map[string]document.Node {
	values := map[string]document.Node{}
	for _, entry := range at.Entries() {
		if values[entry.Key] = entry.Value; !slices.Contains(names, entry.Key) {
			entry.Value.Failf("%q is not %s (%s)%s", entry.Key, what, strings.Join(names, ", "), document.DidYouMean(entry.Key, names))
		}
	}
	return values
}

func (r *reader) readConstants() {
	for _, entry := range r.file.Optional("constants").Entries() {
		e := r.expression(entry.Value, nil)
		if value, ok := r.overrides[entry.Key]; ok {
			if e = expr.Number(value); math.IsNaN(value) || math.IsInf(value, 0) {
				entry.Value.Failf("cannot be set to %v", value)
			}
		}
		r.declare(entry.Value, entry.Key, e)
		r.constants = append(r.constants, entry.Key)
	}
	for _, name := range slices.Sorted(maps.Keys(r.overrides)) {
		if r.scope[name] == nil {
			r.file.Failf("there is no constant %q to set (there are %s)%s", name, strings.Join(r.constants, ", "), document.DidYouMean(name, r.constants))
		}
	}
}

func (r *reader) readVariables() {
	list := func(key string, most int) (names []string) {
		at := r.file.Required(key)
		if at.Len() < 1 || at.Len() > most {
			at.Failf("a model has from 1 to %d %s", most, key)
		}
		for _, item := range at.List() {
			name := item.Text()
			fail(item, checkName(name))
			r.declare(item, name, expr.Variable(name))
			names = append(names, name)
		}
		return names
	}
	r.vehicle.States, r.vehicle.Controls = list("states", maxStates), list("controls", maxControls)
}

// note keeps an expression for checkSmooth.
func (r *reader) note(at document.Node, e *expr.Expr) *expr.Expr {
	if !r.spend(at, deriveCost*e.Nodes()) {
		return expr.Number(1)
	}
	r.written = append(r.written, placed{at, e})
	return e
}
