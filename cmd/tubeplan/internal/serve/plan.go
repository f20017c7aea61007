package serve

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/tracker"
)

// Planned sums up a new plan.
type Planned struct {
	Length   float64 `json:"length"`
	Duration float64 `json:"duration"`
	PlanMS   float64 `json:"plan_ms"`
}

// Committed sums up a pilot's course, in seconds. Arrival is null if the course stops short of the goal.
type Committed struct {
	Arrival *float64 `json:"arrival"`
	Hold    float64  `json:"hold"`
	Lap     float64  `json:"lap"`
}

// search plans from the scene's start. If it finds nothing, the last plan stays.
func (s *server) search(ctx context.Context, r *request) (reply, error) {
	opts := planner.Options{First: r.Optional("first").Bool(), TimeLimit: r.seconds("time_limit")}
	if r.Err() != nil {
		return reply{}, r.Err()
	}
	if s.pilot != nil {
		return reply{}, errors.New(`the scene was loaded with "replan" or "sense", so ask for "replan"`)
	}
	result, err := s.world.Solve(ctx, planner.QueryOf(s.scene), opts)
	if err != nil {
		return reply{}, err
	}
	answer := reply{Status: result.Status.String(), Reason: result.Reason}
	explain := func(ctx context.Context) (planner.Explanation, error) {
		return s.world.Explain(ctx, planner.QueryOf(s.scene))
	}
	if answer.Obstruction, err = report.Explain(ctx, answer.Status, opts, s.scene.Planar, explain); err != nil {
		return reply{}, err
	}
	if p := result.Plan; p != nil {
		s.plan, s.controller = follow(p, s.bound), tracker.NewController(s.bound, p)
		answer.Planned = &Planned{p.Length(), s.plan.flown.Duration(), float64(result.Time) / float64(time.Millisecond)}
	}
	return answer, nil
}

func (s *server) replan(ctx context.Context, r *request) (reply, error) {
	j, now, background := s.job, r.Optional("t").Number(), r.Optional("background").Bool()
	switch {
	case r.Err() != nil:
		return reply{}, r.Err()
	case j.pilot == nil:
		return reply{}, errors.New(`to replan in flight, load the scene with "replan": true or with "sense"`)
	case j.busy.Swap(true):
		return reply{}, errors.New("the last replan is still running")
	}
	if r.Optional("t").Present() {
		j.pilot.At(now)
		j.clock = max(j.clock, now)
	}
	run := func() (reply, error) {
		defer j.busy.Store(false)
		result, err := j.pilot.Replan(ctx)
		course, c := j.pilot.Course(), new(Committed)
		if c.Hold, c.Lap = course.Hold(); !math.IsInf(course.Arrival(), 1) {
			c.Arrival = new(course.Arrival() + j.bound.Lag())
		}
		c.Hold += j.bound.Smoothing().Memory()
		return reply{Status: result.Status.String(), Reason: result.Reason, Committed: c}, err
	}
	if background {
		return reply{later: run}, nil
	}
	return run()
}
