package serve

import (
	"fmt"
	"math"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/tracker"
)

// followed is a plan, with how it stands against the scene.
type followed struct {
	*planner.Plan
	// unsafe says why the plan no longer answers the scene, if it does not.
	unsafe string
	// flown is the reference along it, which runs lag seconds behind.
	flown tracker.Path
	lag   float64
	// now is the time on the plan of the last step, and danger a later one until which the plan is clear, or +Inf.
	now, danger float64
	// breached says that a step has reached the danger, which no change of the scene undoes.
	breached bool
}

func follow(p *planner.Plan, b *bounds.Bound) *followed {
	return &followed{Plan: p, flown: tracker.Flown(b, p), lag: b.Lag(), danger: math.Inf(1)}
}

func (f *followed) stepTo(t float64) {
	if f.now = t - f.lag; !(f.now < f.danger) {
		f.breached, f.unsafe = true, fmt.Sprintf("the plan ran into an obstacle at %.2f s, and nothing is promised from then on", f.danger)
	}
}

// warning says why the vehicle's reference is not safe, and is empty if it is. Every reply carries it.
func (j *job) warning() string {
	switch {
	case j == nil:
	case j.pilot != nil:
		if err := j.pilot.Check(); err != nil {
			return err.Error()
		}
	case j.plan != nil:
		return j.plan.unsafe
	}
	return ""
}

// checkPlan judges the plan against a scene that has changed.
func (j *job) checkPlan() {
	f := j.plan
	if f == nil || f.breached {
		return
	}
	f.unsafe, f.danger = "", math.Inf(1)
	if err := j.world.Check(f.Plan, planner.QueryOf(j.scene)); err != nil {
		f.unsafe, f.danger = "the plan no longer answers the scene: "+err.Error(), j.world.ClearUntil(f.Plan, f.now)
	}
}
