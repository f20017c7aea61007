// Package bounds holds proven tracking error bounds.
//
// A Bound is a set {V ≤ 1} of relative states and a controller K. A vehicle
// that starts in the set and is steered by K stays in it for ever, and keeps its
// control and state limits, whatever the planner does within its own limits. A
// bound's file carries its model and the proof of this. The proof is checked
// whenever a file is read, in interval arithmetic and with no solver, so every
// Bound in a program is a proven one.
//
// A multirotor's bound is a box of errors, which holds every flight that starts in a smaller one.
package bounds

import (
	"io"
	"slices"

	"github.com/golang/geo/r1"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/files/boundfile"
	"github.com/tubeplan/tubeplan/internal/proof"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/model"
)

// Bound is a tracking error bound with its controller and proof. It is
// immutable, so goroutines may share one.
type Bound struct {
	record *boundfile.Record
	system *dynamics.System
	proven
	// poses is the envelope with the stray.
	poses collision.Poses
}

// Model returns the vehicle and planner that the bound holds for.
func (b *Bound) Model() *model.Model { return b.record.Model }

// ModelName returns the name that a scene must give as its model.
func (b *Bound) ModelName() string { return b.Model().Name() }

// Planning returns the planning model, with the limits that the bound holds for.
func (b *Bound) Planning() model.Planning { return b.Model().Planning() }

// Envelope returns every position and attitude that the bound allows, in the planner's frame.
// It is about the plan of one Lag before, and includes the Stray.
func (b *Bound) Envelope() collision.Envelope { return b.Poses().Envelope }

// Poses is the Envelope with a multirotor's tighter solid. It is what plans keep clear.
func (b *Bound) Poses() collision.Poses { return b.poses }

// Method names the synthesis method that found the bound.
func (b *Bound) Method() string { return b.record.Method }

// Wind returns the largest disturbance of the position rates that the bound holds in, in m/s.
func (b *Bound) Wind() float64 { return b.Model().Conditions().Wind }

// Rate returns the least rate at which K may be sampled and held, in Hz. It is
// zero for a bound that holds only under continuous control.
func (b *Bound) Rate() float64 { return b.Model().Conditions().Rate }

// Reach returns the largest error on each position axis, in metres, from the reference that is tracked.
func (b *Bound) Reach() (reach []float64) {
	for _, i := range b.system.Position {
		reach = append(reach, max(-b.extents[i].Lo, b.extents[i].Hi))
	}
	return reach
}

// Extents returns a range that holds each of the model's RelativeStates, as Model().Relative gives them.
func (b *Bound) Extents() []r1.Interval { return slices.Clone(b.extents) }

// Expressions returns V, and the whole of each of the model's Controls, as text
// over its RelativeStates. They match the proven polynomials to rounding. Feed-forward
// adds the reference's velocity and acceleration, as plan_x_rate and plan_x_accel for a position x.
// A multirotor's are the commands that a steady error leads to in a hover.
func (b *Bound) Expressions() (v string, k []string) {
	if b.record.Multirotor != nil {
		return b.multirotorExpressions()
	}
	value, controls := b.record.Candidate.Expressions(b.system)
	vehicle, _ := b.Model().Dynamics()
	for j, control := range controls {
		if schedule := b.Model().Schedule(); schedule != nil {
			control = control.Plus(schedule.Offset(vehicle.Controls[j], vehicle.Signals()))
		}
		k = append(k, control.String())
	}
	return value.String(), k
}

// WriteJSON writes the bound's file, which Parse reads back exactly.
func (b *Bound) WriteJSON(w io.Writer) error {
	text, err := b.record.Marshal()
	if err == nil {
		_, err = w.Write(text)
	}
	return err
}

// Candidate returns a copy of V and K for tubeplan's own packages, or nil for a
// multirotor. Its result's type is internal, and may change in any release.
func (b *Bound) Candidate() *proof.Candidate {
	if b.record.Candidate == nil {
		return nil
	}
	return b.record.Candidate.Clone()
}

// Claim is one of the inequalities that together prove a bound.
type Claim struct {
	Name string
	// Margin is a positive number that the inequality is proven to hold by. It is
	// in 1/s for a fall of V, where it bounds −½ dV/dt, and otherwise a share of
	// the room that there is at trim.
	Margin float64
}

// Claims returns what the checker proved.
func (b *Bound) Claims() []Claim { return slices.Clone(b.claims) }
