package planner

import (
	"context"
	"fmt"
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
	"github.com/tubeplan/tubeplan/planner/internal/bottleneck"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Cause is what stands between a start and its goals.
type Cause string

// The causes of a search that found no plan.
const (
	// TooNarrow says that the best way has a gap that is too narrow or too low.
	TooNarrow Cause = "too_narrow"
	// NoOpening says that no way was found at all. The reason gives the size down to which openings were ruled out.
	NoOpening Cause = "no_opening"
	// NotWidth says that a way is wide enough all along. The vehicle may not turn or climb sharply enough for it.
	NotWidth Cause = "not_width"
	// UnknownCause says that the context ended, or that the scene is too intricate to tell.
	UnknownCause Cause = "unknown"
)

// Explanation says why a query has no plan.
type Explanation struct {
	Cause Cause
	// Reason says it in words.
	Reason string
	// Gap is nil unless the cause is TooNarrow.
	Gap *Gap
}

// Gap is the tightest place on the best way, which is the way whose tightest place has
// the largest share of the room that it needs. Ways within 2% of each other count as equal.
type Gap struct {
	// Place is the middle of the gap, and Sides are the nearest points of what is on either side.
	// In a hole where no two solids face each other, the Sides span what fits in it.
	Place r3.Vector
	Sides [2]r3.Vector
	// Between names what is on either side. The second may be the region's edge, on which Place then lies.
	Between [2]string
	// Width is the distance between the Sides, and Needed what the vehicle and its bound need in that direction, in metres.
	Width, Needed float64
	// Vertical says that the Sides are more above than beside each other, so that the Width is a height.
	Vertical bool
	// Way leads from the start, through any goals before the gap, to Place. It is no plan.
	Way []r3.Vector
}

// Explain looks for what keeps a scene from being solved, after a status of [NoPath] or [Timeout].
// It takes a few seconds and 200 MB at most, and far less among boxes. An error means bad input.
func Explain(ctx context.Context, scene *scenarios.Scene, b Bound) (Explanation, error) {
	vehicle, err := tube.New(b, scene)
	if err != nil {
		return Explanation{}, err
	}
	var t problem
	t.index(scene, vehicle)
	t.pose(QueryOf(scene))
	return t.explain(ctx), nil
}

// Explain is the function [Explain] for a query in this world.
func (w *World) Explain(ctx context.Context, q Query) (Explanation, error) {
	if err := w.pose(q); err != nil {
		return Explanation{}, err
	}
	return w.planner.task.explain(ctx), nil
}

func (t *problem) explain(ctx context.Context) Explanation {
	if !t.poseFree(t.start.Position, t.start.Heading) {
		return Explanation{Cause: UnknownCause, Reason: "the start is blocked: " + t.blockage(t.start.Position, t.start.Heading)}
	}
	p := bottleneck.Problem{
		Space: &t.space, Obstacles: t.scene.Obstacles, Region: t.region, Start: t.start.Position,
		Stop: func() bool { return ctx.Err() != nil },
	}
	for _, goal := range t.goals {
		p.Goals = append(p.Goals, goal.Box)
	}
	switch found := bottleneck.Find(p); {
	case found.Gap != nil && found.Gap.Width < found.Gap.Needed:
		return t.tooNarrow(found.Gap)
	case found.Reached == len(t.goals):
		return Explanation{Cause: NotWidth, Reason: "width is not the cause: a way is wide enough all along" + t.otherCauses()}
	case found.Sealed:
		return Explanation{Cause: NoOpening, Reason: "there is no opening at all " + t.legName(found.Reached)}
	case found.RuledOut > 0:
		return t.noOpeningOver(found.RuledOut, found.Reached)
	}
	const gaveUp = "the search for the tightest place ended before it could tell whether any way is wide enough"
	return Explanation{Cause: UnknownCause, Reason: gaveUp}
}

// noOpeningOver says that no opening towards a goal is as large as a share of the tube.
func (t *problem) noOpeningOver(share float64, goal int) Explanation {
	_, semiAxes := t.space.Outline()
	size := semiAxes.Mul(2 * share)
	reason := fmt.Sprintf("no opening was found %s: if there is one, it is under %.2f m wide", t.legName(goal), max(size.X, size.Y))
	if !t.scene.Planar {
		reason += fmt.Sprintf(" or %.2f m high", size.Z)
	}
	return Explanation{Cause: NoOpening, Reason: reason}
}

// legName names the part of the tour that leads to a goal.
func (t *problem) legName(goal int) string {
	if goal == 0 {
		return "from the start to " + t.goalName(0)
	}
	return fmt.Sprintf("from %s to %s", t.goalName(goal-1), t.goalName(goal))
}

// otherCauses says what else may keep the vehicle from a way that is wide enough.
func (t *problem) otherCauses() string {
	switch s := t.steering; {
	case s.Slope() > 0:
		return fmt.Sprintf(", but the vehicle turns on a radius of %.3g m or more, and climbs at most %.2g m in a metre",
			s.Radius(), s.Slope())
	case !s.Stops():
		return fmt.Sprintf(", but the vehicle cannot stop, and turns on a radius of %.3g m or more", s.Radius())
	case t.start.Velocity != r3.Vector{}:
		return ", but the vehicle may start too fast to keep to it"
	}
	return ", though the search did not find it"
}

func (t *problem) tooNarrow(found *bottleneck.Gap) Explanation {
	gap := &Gap{Place: found.Place, Width: found.Width, Needed: found.Needed, Way: found.Way}
	for i, side := range found.Sides {
		gap.Sides[i], gap.Between[i] = side.At, "the edge of the region"
		if side.Obstacle != bottleneck.Edge {
			gap.Between[i] = t.solid(collision.Contact{Obstacle: side.Obstacle})
		}
	}
	across := gap.Sides[1].Sub(gap.Sides[0])
	if t.steering.Limits().Upright {
		across = r3.Vector{X: across.X, Z: across.Y}
	}
	gap.Vertical = math.Abs(across.Z) > math.Hypot(across.X, across.Y)
	measure, between := "wide", fmt.Sprintf("between %s and %s", gap.Between[0], gap.Between[1])
	if gap.Vertical {
		measure = "high"
	}
	if gap.Between[0] == gap.Between[1] {
		between = "in " + gap.Between[0]
	}
	digits := 2
	for digits < 6 && fmt.Sprintf("%.*f", digits, gap.Width) == fmt.Sprintf("%.*f", digits, gap.Needed) {
		digits++
	}
	reason := fmt.Sprintf("the best way %s is %.*f m %s at its tightest, where %.*f m is needed: at %s, %s",
		t.legName(found.Goal), digits, gap.Width, measure, digits, gap.Needed, t.place(gap.Place), between)
	return Explanation{Cause: TooNarrow, Reason: reason, Gap: gap}
}
