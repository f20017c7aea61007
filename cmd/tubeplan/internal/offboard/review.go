package offboard

import (
	"math"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/num/quat"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/tracker"
)

// Review goes over the flight as the autopilot's estimator saw it, and sums it up. The observer, unless nil, is given each new state.
func (r *Result) Review(observe func(tracker.Sample)) tracker.Flight {
	m := r.bound.Model()
	vehicle, sys := m.Dynamics()
	flight := tracker.Flight{PeakError: make([]float64, len(sys.Position)), LeastDistance: math.Inf(1)}
	var world collision.World
	world.Reset(collision.Space{Obstacles: r.Scene.Obstacles, Floor: r.Scene.Floor, Ceiling: r.Scene.Ceiling})
	tracked, limits := tracker.Reference(r.bound, r.Path), sys.ControlLimits()
	tilts, relative := places(vehicle.States, []string{"roll", "pitch"}), make([]float64, len(sys.States))

	for k, s := range r.Steps {
		flight.Duration, flight.PeakV = s.Time, max(flight.PeakV, s.V)
		flight.PeakControl = max(flight.PeakControl, limits.Usage(s.Control, sys.TrimControls))
		if k > 0 && s.MeasuredAt == r.Steps[k-1].MeasuredAt {
			continue
		}
		reference := tracked.At(s.MeasuredAt)
		m.Relative(relative, s.State, reference)
		for axis, i := range sys.Position {
			flight.PeakError[axis] = max(flight.PeakError[axis], math.Abs(relative[i]))
		}
		centre := r3.Vector{X: s.State[vehicle.Position[0]], Y: s.State[vehicle.Position[1]], Z: s.State[vehicle.Position[2]]}
		gap, _ := world.BodyDistance(r.Scene.Body, centre, eulerAngles(s.State[tilts[0]], s.State[tilts[1]], s.Heading))
		if gap == 0 && flight.LeastDistance > 0 {
			flight.Violations = append(flight.Violations, tracker.Violation{Kind: tracker.Contact, Time: s.MeasuredAt, Detail: "the body touched a solid"})
		}
		flight.LeastDistance = min(flight.LeastDistance, gap)
		if observe != nil {
			observe(tracker.Sample{Time: s.MeasuredAt, Reference: reference, State: s.State, Relative: relative, Control: s.Control, V: s.V})
		}
	}
	if r.left {
		flight.Violations = append(flight.Violations, tracker.Violation{Kind: tracker.BoundBroken, Time: flight.Duration, Detail: r.Detail})
	}
	return flight
}

// eulerAngles returns an attitude as collision.Envelope has it, with the yaw about the scene's z.
func eulerAngles(roll, pitch, heading float64) r3.Vector {
	q := quat.Mul(tilt(roll, pitch), turn(r3.Vector{Z: heading}))
	nose, up := rotate(q, r3.Vector{X: 1}), rotate(quat.Conj(q), r3.Vector{Z: 1})
	return r3.Vector{X: math.Atan2(up.Y, up.Z), Y: math.Atan2(nose.Z, math.Hypot(nose.X, nose.Y)), Z: math.Atan2(nose.Y, nose.X)}
}
