package replan

import (
	"context"

	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
)

// navigator is the part of a pilot that makes nominal plans, and offers the helm as much of them as
// has a backup trajectory in sight. It is a [searcher] or an [explorer].
type navigator interface {
	// advance extends the course along a nominal plan, and makes one if it must. The course may change from join on.
	advance(ctx context.Context, join float64) (Result, error)
	// escape sets the first course from a start at which no backup trajectory begins, or says why it cannot.
	escape(ctx context.Context, start model.Reference) error
}

// nominalPlan is a plan to the goals that takes unseen space to be free.
type nominalPlan struct {
	motion
	mission *mission
	// visits has the time of every goal of the mission, past ones too.
	visits []float64
	// The course follows the nominal plan until leaves. It ends at ends, which is after the last
	// visit if the nominal plan goes on to show that there is a backup trajectory from there.
	leaves, ends float64
	goesOn       bool
}

func (n *nominalPlan) arrival() float64 { return n.visits[len(n.visits)-1] }

// hoped returns the part that the course does not follow.
func (n *nominalPlan) hoped() (segments []planner.Segment) {
	for _, piece := range n.between(n.leaves, n.ends) {
		segments = append(segments, planner.Segment(piece))
	}
	return segments
}
