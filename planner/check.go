package planner

import (
	"errors"
	"fmt"
	"math"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/scenarios"
)

// Limits of what can be checked.
const (
	// longestPlan keeps the clock's resolution near 10 ns. It is in seconds, about three years.
	longestPlan = 1e8
	// A segment has up to so many metres, and a helix so many turns.
	longestSegment = 1e6
	mostTurns      = 1024
)

// Check returns nil if the plan is a safe answer to the scene under the bound,
// and otherwise says what is wrong: the scene may have changed since planning.
func (p *Plan) Check(scene *scenarios.Scene, b Bound) error {
	vehicle, err := tube.New(b, scene)
	if err != nil {
		return err
	}
	var task problem
	task.index(scene, vehicle)
	task.pose(QueryOf(scene))
	return task.check(p)
}

func (t *problem) check(p *Plan) error {
	if p == nil || len(p.segments) == 0 {
		return errors.New("there is no plan")
	}
	if own, limits := p.steering.Limits(), t.steering.Limits(); own.Kind != limits.Kind || own.Dims != limits.Dims {
		return fmt.Errorf("the plan is for a %dD %s, and the bound for a %dD %s", own.Dims, own.Kind, limits.Dims, limits.Kind)
	}
	if !(p.Duration() <= longestPlan) {
		return fmt.Errorf("the plan is too long: it takes %.3g s, and the limit is %.3g s", p.Duration(), longestPlan)
	}
	// The jump from the scene's start counts towards the same total as those that follow.
	var drift steer.Drift
	first, before := &p.segments[0].Start, &steer.Piece{Start: t.start.Reference()}
	before.Start.Heading = first.Heading + turnBetween(first.Heading, t.start.Heading)
	for i := range p.segments {
		if err := t.steering.Join(&drift, before, &p.segments[i].Start); err != nil {
			return fmt.Errorf("the plan does not begin at the scene's start: %w", err)
		}
		if err := t.space.Absorbs(&drift); err != nil {
			return fmt.Errorf("by segment %d %w", i, err)
		}
		before = p.segments[i].piece()
		begins := p.ends[i] - p.segments[i].Duration
		if err := t.checkSegment(&p.segments[i], begins); err != nil {
			return fmt.Errorf("segment %d, from %.2f s to %.2f s: %w", i, begins, p.ends[i], err)
		}
	}
	if err := t.checkVisits(p); err != nil {
		return err
	}
	return t.checkEnd(p.last)
}

// turnBetween returns the least turn from one heading to another, however many whole turns either holds.
func turnBetween(from, to float64) float64 {
	sin0, cos0 := math.Sincos(from)
	sin1, cos1 := math.Sincos(to)
	return math.Atan2(cos0*sin1-sin0*cos1, cos0*cos1+sin0*sin1)
}

func (t *problem) checkSegment(s *Segment, begins float64) error {
	if err := t.steering.Admit(s.piece()); err != nil {
		return err
	}
	if !s.piece().Within(&t.padded) {
		return errors.New("it leaves the region")
	}
	if t.space.Clear(s.piece(), begins) {
		return nil
	}
	lap := s.piece().OneLap()
	if turns := math.Abs(lap.Start.TurnRate) * lap.Duration / (2 * math.Pi); turns > mostTurns || lap.Length() > longestSegment {
		return fmt.Errorf("it is too long to check: the limits are %g km and %d turns", longestSegment/1000, mostTurns)
	}
	at, contact := t.space.FirstContact(lap, begins)
	if contact.Obstacle == collision.Nothing {
		return fmt.Errorf("it is blocked at %s", t.place(at))
	}
	return fmt.Errorf("it is blocked by %s at %s", t.solid(contact), t.place(at))
}

func (t *problem) checkEnd(last model.Reference) error {
	goal := &t.goals[len(t.goals)-1]
	switch miss := goal.Nearest(last.Position).Distance(last.Position); {
	case !(miss <= steer.MaxDrift(last.Position)):
		return fmt.Errorf("the plan ends %.3g m from the goal", miss)
	case goal.Headed && !(math.Abs(turnBetween(last.Heading, goal.Facing.Heading)) <= steer.Rounding):
		return fmt.Errorf("the plan ends with heading %.4g, not the goal's %.4g", last.Heading, goal.Facing.Heading)
	case t.steering.HasVelocity() && !(last.Velocity.Norm() <= steer.Rounding):
		return fmt.Errorf("the plan ends at %.3g m/s, not at rest", last.Velocity.Norm())
	}
	return nil
}
