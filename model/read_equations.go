package model

import (
	"slices"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
)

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
