package report

import (
	"cmp"
	"context"
	"io"

	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/replan"
)

// Obstruction says what keeps a search from a plan.
type Obstruction struct {
	Cause       planner.Cause `json:"cause,omitempty"`
	Explanation string        `json:"explanation,omitempty"`
	Tightest    *Tightest     `json:"tightest,omitempty"`
	// Gap is what Tightest was made from, for the pictures.
	Gap *planner.Gap `json:"-"`
}

// Tightest is a planner.Gap, with its points as the scene has them.
type Tightest struct {
	Place    []float64    `json:"place"`
	Width    float64      `json:"width"`
	Needed   float64      `json:"needed"`
	Vertical bool         `json:"vertical"`
	Between  [2]string    `json:"between"`
	Sides    [2][]float64 `json:"sides"`
	Way      [][]float64  `json:"way"`
}

// Explain asks what a search ran into, if its status is no path, a timeout, or a pilot's that holds short of the goal.
// That takes no longer than the search was allowed, so a caller in a hurry is not kept waiting.
func Explain(ctx context.Context, status string, opts planner.Options, planar bool,
	ask func(context.Context) (planner.Explanation, error),
) (Obstruction, error) {
	holding := status == replan.Holding.String()
	if !holding && status != planner.NoPath.String() && status != planner.Timeout.String() {
		return Obstruction{}, nil
	}
	ctx, cancel := context.WithTimeout(ctx, cmp.Or(opts.TimeLimit, planner.DefaultTimeLimit))
	defer cancel()
	why, err := ask(ctx)
	if holding && why.Cause != planner.TooNarrow && why.Cause != planner.NoOpening { // what it could see may be the cause
		return Obstruction{}, err
	}
	o := Obstruction{Cause: why.Cause, Explanation: why.Reason, Gap: why.Gap}
	if g := why.Gap; g != nil {
		o.Tightest = &Tightest{
			Place: coordinates(g.Place, planar), Width: g.Width, Needed: g.Needed, Vertical: g.Vertical, Between: g.Between,
			Sides: [2][]float64{coordinates(g.Sides[0], planar), coordinates(g.Sides[1], planar)},
		}
		for _, p := range g.Way {
			o.Tightest.Way = append(o.Tightest.Way, coordinates(p, planar))
		}
	}
	return o, err
}

func (o *Obstruction) causeRow(w io.Writer) {
	switch {
	case o.Tightest != nil:
		textfile.Fprintf(w, "tightest place\t%s\n", o.Explanation)
	case o.Explanation != "":
		textfile.Fprintf(w, "cause\t%s\n", o.Explanation)
	}
}
