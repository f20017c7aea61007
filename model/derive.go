package model

import (
	"errors"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
)

// derive builds the relative system, or gives the line of the premise that fails.
func (r *reader) derive() {
	v := r.vehicle
	sys, err := dynamics.Derive(v, r.tracked())
	if err != nil {
		r.placeOf(err).Failf("%w", err)
		return
	}
	r.system, r.unscheduled = sys, sys
	for _, i := range v.Followed() {
		r.declare(r.file.Required("planner"), v.States[i]+"_r", expr.Variable(v.States[i]+"_r"))
	}
	for axis, e := range sys.Attitude {
		r.note(r.attitude[axis], e)
	}
	for i, e := range v.Equations {
		if k := v.RelativeIndex(i); k >= 0 && len(v.Velocity) > 0 { // with the planner's velocity in it
			r.note(r.equations[i], sys.ActualDrift[k])
		}
		r.note(r.equations[i], v.FromOrigin(e))
	}
}

func (r *reader) placeOf(err error) document.Node {
	var premise *dynamics.PremiseError
	switch {
	case !errors.As(err, &premise):
		return r.file.Node
	case premise.Attitude:
		return r.attitude[premise.Index]
	}
	return r.equations[premise.Index]
}
