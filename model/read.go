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

func (r *reader) readEquations() {
	v := r.vehicle
	variables := slices.Concat(v.States, v.Controls)
	for _, entry := range r.file.Optional("definitions").Entries() {
		r.declare(entry.Value, entry.Key, r.expression(entry.Value, variables))
		if len(v.Unknowns) > 0 {
			r.actual[entry.Key] = r.parseActual(entry.Value, entry.Value.Text(), variables)
		}
	}
	all := r.file.Required("equations")
	given := byName(all, v.States, "a state")
	for _, name := range v.States {
		at, ok := given[name]
		if !ok {
			all.Failf("the state %s has no equation", name)
			return
		}
		r.equations, v.Equations = append(r.equations, at), append(v.Equations, r.parseActual(at, at.Text(), variables))
	}
}

func (r *reader) readAttitude() {
	v := r.vehicle
	v.Attitude = [3]*expr.Expr{expr.Number(0), expr.Number(0), expr.Number(0)}
	r.attitude = [3]document.Node{r.file.Node, r.file.Node, r.file.Node}
	if v.Heading >= 0 {
		v.Attitude[2] = expr.Variable(v.States[v.Heading])
	}
	// A planar body has one angle, which turns it about the normal of its plane.
	angles := []string{"roll", "pitch", "yaw"}
	if r.planning.Upright {
		angles = []string{"pitch"}
	} else if r.planning.Dims == 2 {
		angles = []string{"yaw"}
	}
	fields := r.file.Optional("attitude").Fields(angles...)
	for k, angle := range angles {
		if at := fields.Optional(angle); at.Present() {
			axis := 3 - len(angles) + k
			r.attitude[axis], v.Attitude[axis] = at, r.parseActual(at, at.Text(), v.States)
			for _, name := range v.Attitude[axis].Variables() {
				if !slices.Contains(v.States, name) {
					at.Failf("the attitude must follow from the states alone, and this depends on %s, which is not known exactly", name)
				}
			}
		}
	}
}

// readFeedback reads what shapes the controller: its feed-forward and the bounded state.
func (r *reader) readFeedback() {
	sys := r.system
	given := byName(r.file.Optional("feedforward"), sys.Controls, "a control")
	for _, name := range sys.Controls {
		e := expr.Number(0)
		if at, ok := given[name]; ok {
			e = r.note(at, r.expression(at, sys.States))
		}
		sys.Feedforward = append(sys.Feedforward, e)
	}
	bounded := r.file.Optional("bounded_state")
	if bounded.Present() && (bounded.Len() < len(sys.States) || bounded.Len() > maxStates) {
		bounded.Failf("it needs from %d to %d entries, so that it determines the state", len(sys.States), maxStates)
	}
	for _, at := range bounded.List() {
		sys.Bounded = append(sys.Bounded, r.note(at, r.expression(at, sys.States)))
	}
}

// note keeps an expression for checkSmooth.
func (r *reader) note(at document.Node, e *expr.Expr) *expr.Expr {
	if !r.spend(at, deriveCost*e.Nodes()) {
		return expr.Number(1)
	}
	r.written = append(r.written, placed{at, e})
	return e
}

// readTrim takes a state that is not listed as 0, and a control as its feed-forward.
func (r *reader) readTrim() {
	sys := r.system
	own := slices.DeleteFunc(slices.Clone(sys.States), func(name string) bool { return !slices.Contains(r.vehicle.States, name) })
	values := byName(r.file.Optional("trim"), slices.Concat(own, sys.Controls), "a control, or a state that the planner lacks")
	sys.Trim = make([]float64, len(sys.States))
	fill := func(dst []float64, names []string) {
		for i, name := range names {
			if at, ok := values[name]; ok {
				dst[i] = r.constant(at)
			}
		}
	}
	fill(sys.Trim, sys.States)
	sys.TrimControls = expr.Compile(sys.States, sys.Feedforward...).At(sys.Trim)
	fill(sys.TrimControls, sys.Controls)
	r.solveControls(values)
}
