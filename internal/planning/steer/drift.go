package steer

import (
	"fmt"
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/model"
)

const (
	// Rounding is the largest difference in heading (rad) or velocity (m/s) that counts as none.
	Rounding = 1e-9
	// MaxShift is how far, in metres, a motion may be from the one that was checked.
	// It is a fifth of what the collision checks keep for rounding.
	MaxShift = 2e-7
)

// MaxDrift returns the largest difference in position near p that counts as none, in metres.
func MaxDrift(p r3.Vector) float64 { return 100 * Tolerance(p) }

// Drift is the sum of the jumps in a chain of pieces. While that stays within
// rounding, the chain is that near to one unbroken motion, however long it is.
type Drift struct {
	sum     State
	allowed float64 // in position: the most that any place so far allows
}

// Position returns the size of the sum, in metres.
func (d *Drift) Position() float64 { return d.sum.Position.Norm() }

// Join adds the jump from the end of a piece to the next state, and says what
// has then drifted too far, if anything has.
func (t *Traits) Join(d *Drift, before *Piece, next *model.Reference) error {
	// Differences come first, so that a move too small to change a large coordinate still counts.
	from, move := &before.Start, *before
	move.Start.Position = r3.Vector{}
	d.sum.Position = d.sum.Position.Add(next.Position.Sub(from.Position).Sub(move.At(move.Duration).Position))
	d.sum.Heading += next.Heading - from.Heading - from.TurnRate*before.Duration
	if t.velocity {
		d.sum.Velocity = d.sum.Velocity.Add(next.Velocity.Sub(from.Velocity).Sub(from.Accel.Mul(before.Duration)))
	}
	switch d.allowed = max(d.allowed, MaxDrift(next.Position)); {
	case !(d.sum.Position.Norm() <= d.allowed):
		return fmt.Errorf("the position jumps by %.3g m in all", d.sum.Position.Norm())
	case !(math.Abs(d.sum.Heading) <= Rounding+1e-15*min(math.Abs(next.Heading), 1e7)):
		return fmt.Errorf("the heading jumps by %.3g rad in all", d.sum.Heading)
	case !(d.sum.Velocity.Norm() <= Rounding):
		return fmt.Errorf("the velocity jumps by %.3g m/s in all", d.sum.Velocity.Norm())
	}
	return nil
}

// Splice is Join for a chain that grows without end. It first moves the next piece
// back by the drift so far, unless some of it would then move by more than MaxShift.
// A piece that never ends must be a terminal set.
func (t *Traits) Splice(d *Drift, before, next *Piece) error {
	trial := *d
	_ = t.Join(&trial, before, &next.Start) // only the sum matters yet
	r, by := &next.Start, &trial.sum
	seconds := min(next.Duration, 2/math.Abs(r.TurnRate))
	if by.Position.Norm() <= MaxShift/2 {
		r.Position = r.Position.Sub(by.Position)
	}
	if t.heading && math.Abs(by.Heading)*t.speed*seconds <= MaxShift/2 {
		r.Heading -= by.Heading
		level := t.Pose(r.Position, r.Heading).Velocity
		r.Velocity.X, r.Velocity.Y = level.X, level.Y
	}
	if t.velocity && by.Velocity.Norm()*seconds <= MaxShift/2 {
		r.Velocity = r.Velocity.Sub(by.Velocity)
	}
	return t.Join(d, before, r)
}
