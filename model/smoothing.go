package model

import (
	"fmt"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
)

// Smoothing returns the width of the moving mean that turns a plan into the
// reference that is tracked, in seconds. Zero means that the plan itself is tracked.
func (m *Model) Smoothing() float64 { return m.smoothing }

// WithSmoothing returns the model with another Smoothing. Its conditions stay.
func (m *Model) WithSmoothing(seconds float64) (*Model, error) {
	if seconds == m.smoothing {
		return m, nil
	}
	return read(m.fileName, []byte(m.source), m.overrides, &replacement{m.conditions, seconds})
}

// Planner returns the planner's limits for tubeplan's own packages. Its result's
// type is internal, and may change in any release.
func (m *Model) Planner() dynamics.Planner {
	p := m.planning
	return dynamics.Planner{Speed: p.Speed, TurnRate: p.TurnRate, ClimbRate: p.ClimbRate, SinkRate: p.SinkRate, Accel: p.Accel}
}

// readSmoothing reads the file's window, unless another is given.
func (r *reader) readSmoothing(at document.Node) {
	if r.given != nil {
		r.smoothing, r.fault = r.given.smoothing, r.checkSmoothing(r.given.smoothing)
	} else if at.Present() {
		r.smoothing = r.constant(at)
		fail(at, r.checkSmoothing(r.smoothing))
	}
}

func (r *reader) checkSmoothing(seconds float64) error {
	if seconds != 0 && r.planning.Kind != DoubleIntegrator {
		return fmt.Errorf("the plans of a %s cannot be smoothed: only a double integrator's can", r.planning.Kind)
	}
	return dynamics.CheckWindow(seconds)
}
