package model

import (
	"errors"
	"fmt"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/multirotor"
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

// Schedule returns the feed-forward of a bound's model, or nil if it has none. It is for
// tubeplan's own packages: its result's type is internal, and may change in any release.
func (m *Model) Schedule() *dynamics.Schedule { return m.schedule }

// Scheduled returns the model with that feed-forward, or with none for nil. It belongs to one
// bound, so With drops it. This too is for tubeplan's own packages, and may change in any release.
func (m *Model) Scheduled(schedule *dynamics.Schedule) (*Model, error) {
	scheduled := *m
	scheduled.schedule, scheduled.system, scheduled.offsets = schedule, m.unscheduled, nil
	if schedule == nil {
		return &scheduled, nil
	}
	if m.smoothing == 0 || m.vehicle.Multirotor != nil {
		return nil, errors.New("feed-forward needs a smoothing, and a model with equations")
	}
	var err error
	if scheduled.system, err = m.unscheduled.Scheduled(m.vehicle, m.Planner(), dynamics.Smoothing{Window: m.smoothing}, m.conditions.Rate, *schedule); err != nil {
		return nil, err
	}
	for _, name := range m.vehicle.States {
		scheduled.offsets = append(scheduled.offsets, schedule.Gains[name])
	}
	return &scheduled, nil
}

// tracked returns limits that the reference keeps to, as a motion of the planning model.
func (m *Model) tracked() dynamics.Planner {
	if m.smoothing == 0 {
		return m.Planner()
	}
	return m.Planner().Slackened(dynamics.Smoothing{Window: m.smoothing}.Limits(m.Planner()))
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

// setLag works out how far the reference runs behind a plan. A multirotor's controller reads ahead along it, which adds to that.
func (r *reader) setLag() {
	v := r.vehicle
	v.Smoothing.Window = r.smoothing
	if v.Multirotor != nil {
		timing := multirotor.Problem{Multirotor: *v.Multirotor, Rate: r.conditions.Rate, Delay: r.conditions.Delay}
		v.Smoothing.Lead = timing.Lead()
	}
	r.planning.Lag = v.Smoothing.Lag()
}

func (r *reader) checkSmoothing(seconds float64) error {
	switch {
	case seconds != 0 && r.planning.Turns():
		return fmt.Errorf("the plans of a %s cannot be smoothed: it starts in motion, and a smoothed plan starts at rest", r.planning.Kind)
	case seconds != 0 && r.vehicle.OwnFrame:
		return errors.New("the plans of a vehicle with a heading cannot be smoothed: it has no trim for a velocity to one side")
	}
	return dynamics.CheckWindow(seconds)
}
