// Package tube is the one home of what a bound promises to a planner.
//
// A [Promise] is read from a bound, once. With a scene's body on it, it is a [Tube]. Among solids it is a [Space],
// which answers the one question that the guarantee rests on: is this piece of a flight clear, if it begins at this time?
// Whatever else asks the solids, as the cells and the routes do, only proposes pieces for that question.
package tube

import (
	"errors"
	"fmt"
	"math"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/model"
)

// Bound is planner.Bound. All that soundness needs is in the values that these methods
// return, so a type that wraps a bound, and passes them on, loses none of it.
type Bound interface {
	ModelName() string
	Planning() model.Planning
	Envelope() collision.Envelope
}

// Promise is all that a bound promises: a vehicle that follows any motion of the Steering, from
// a start that the promise admits, is within the Poses of where that motion was one Lag before.
type Promise struct {
	// Name is the model's.
	Name     string
	Steering *steer.Steering
	Poses    collision.Poses
	// Lag is in seconds. A vehicle that has one starts at rest.
	Lag float64
	// underWay says that a start is a state of a flight that has begun.
	underWay bool
}

// Of returns the promise of a bound.
func Of(b Bound) (Promise, error) {
	switch b := b.(type) {
	case nil:
		return Promise{}, errors.New("there is no bound")
	case underWay:
		return b.promise, nil
	}
	planning := b.Planning()
	if own, ok := b.(interface{ Lag() float64 }); ok { // a program's own bound may tell of its lag in this way too
		planning.Lag = max(planning.Lag, own.Lag())
	}
	if !(planning.Lag >= 0 && planning.Lag < math.Inf(1)) {
		return Promise{}, fmt.Errorf("the bound for %s has a lag of %g s", b.ModelName(), planning.Lag)
	}
	steering, err := steer.New(planning)
	if err != nil {
		return Promise{}, fmt.Errorf("the bound for %s: %w", b.ModelName(), err)
	}
	return Promise{Name: b.ModelName(), Steering: steering, Poses: collision.PosesOf(b), Lag: planning.Lag}, nil
}

// StartsAtRest reports whether a start may have no velocity.
func (p *Promise) StartsAtRest() bool { return p.Lag > 0 && !p.underWay }

// Absorbs says why the promise does not hold across the jumps of a chain of pieces, if it does not.
func (p *Promise) Absorbs(drift *steer.Drift) error {
	if jumps := drift.Position(); p.Lag > 0 && !(jumps <= dynamics.MostDrift) {
		return fmt.Errorf("the position jumps by %.3g m in all, too much to smooth", jumps)
	}
	return nil
}

// UnderWay returns the promise as a bound, for searches that join a flight which has
// begun. Only the flight as a whole must start at rest, so their starts need not.
func (p Promise) UnderWay() Bound {
	p.underWay = true
	return underWay{p}
}

type underWay struct{ promise Promise }

func (u underWay) ModelName() string            { return u.promise.Name }
func (u underWay) Planning() model.Planning     { return u.promise.Steering.Limits() }
func (u underWay) Envelope() collision.Envelope { return u.promise.Poses.Envelope }
