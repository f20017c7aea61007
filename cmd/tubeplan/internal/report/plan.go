package report

import (
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

// NotProven is the status of a query whose bound failed its check.
const NotProven = "not_proven"

// Plan is the answer to a planning query.
type Plan struct {
	Status string `json:"status"`
	Reason string `json:"reason,omitempty"`
	Obstruction
	Scene string `json:"scene,omitempty"`
	Identity
	// Length is in metres, and Duration in seconds, until the reference has arrived. Both are zero with no plan.
	Length   float64 `json:"length"`
	Duration float64 `json:"duration"`
	// The times of the first safe plan, of the whole query, and of what came before it.
	FirstMS    float64   `json:"first_ms,omitempty"`
	PlanMS     float64   `json:"plan_ms,omitempty"`
	RoadmapMS  float64   `json:"roadmap_ms,omitempty"`
	Reach      []float64 `json:"reach,omitempty"`
	Conditions *Holds    `json:"conditions,omitempty"`
	Sensing    *Sensing  `json:"sensing,omitempty"`

	// Path is nil if there is no plan.
	Path  *planner.Plan `json:"-"`
	bound *bounds.Bound
	scene *scenarios.Scene
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }

// NewPlan reports a result that took the total time, its roadmap included.
func NewPlan(scene *scenarios.Scene, b *bounds.Bound, r planner.Result, total time.Duration) *Plan {
	holds := HoldsIn(b)
	p := &Plan{
		Status: r.Status.String(), Reason: r.Reason, Scene: scene.Name, Identity: Identify(b.Model()), Reach: b.Reach(), Conditions: &holds,
		FirstMS: milliseconds(r.FirstTime), PlanMS: milliseconds(r.Time), RoadmapMS: milliseconds(total - r.Time),
		Path: r.Plan, bound: b, scene: scene,
	}
	if r.Plan != nil {
		p.Length, p.Duration = r.Plan.Length(), tracker.Flown(b, r.Plan).Duration()
	}
	return p
}

// SavedPlan reports whether a plan is a safe answer to a scene.
func SavedPlan(scene *scenarios.Scene, b *bounds.Bound, plan *planner.Plan) *Plan {
	result := planner.Result{Status: planner.Solved, Plan: plan}
	if err := plan.Check(scene, b); err != nil {
		result = planner.Result{Status: planner.NoPath, Reason: "the saved plan is not safe in this scene: " + err.Error()}
	}
	return NewPlan(scene, b, result, 0)
}

// Fault says why the goal is not reached, and is nil if it is.
func (p *Plan) Fault() error {
	if p.Status == planner.Solved.String() {
		return nil
	}
	return errors.New(p.Status + ": " + p.Reason)
}

// WriteText says first whether there is a safe plan, how long it is and how near it comes, or else what is in the way.
func (p *Plan) WriteText(w io.Writer) error {
	return table(w, func(w io.Writer) {
		if p.Fault() == nil {
			textfile.Fprintf(w, "status\t%s: the plan is safe, under the conditions below\n", p.Status)
		} else {
			p.faultRows(w)
		}
		if p.Path != nil {
			p.lengthRow(w)
			textfile.Fprintf(w, "least distance\t%s\n", nearestPass(p.scene, p.bound.Planning().Upright, p.Path))
		}
		fmt.Fprint(w, blank)
		p.detailRows(w)
	})
}

func (p *Plan) faultRows(w io.Writer) {
	textfile.Fprintf(w, "status\t%s\n", p.Fault())
	p.causeRow(w)
}

func (p *Plan) lengthRow(w io.Writer) {
	textfile.Fprintf(w, "length\t%.2f m, in %.1f s\n", p.Length, p.Duration)
}

// detailRows writes how the plan was found, and the bound that it rests on.
func (p *Plan) detailRows(w io.Writer) {
	switch {
	case p.Sensing != nil:
		p.Sensing.rows(w)
	case p.FirstMS > 0:
		textfile.Fprintf(w, "plan time\t%.3f ms (first safe plan %.3f ms), after %.1f ms for the roadmap\n", p.PlanMS, p.FirstMS, p.RoadmapMS)
	case p.PlanMS > 0:
		textfile.Fprintf(w, "plan time\t%.3f ms\n", p.PlanMS)
	}
	textfile.Fprintf(w, "model\t%s\n", p.Label())
	reachRows(w, p.bound)
	conditionRows(w, p.bound.Model())
}
