package bounds

import (
	"fmt"
	"math"
	"strings"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/multirotor"
)

// Multirotor returns a copy of a multirotor's controller for tubeplan's own packages, or nil
// for any other vehicle. Its result's type is internal, and may change in any release.
func (b *Bound) Multirotor() *multirotor.Candidate {
	if b.record.Multirotor == nil {
		return nil
	}
	c := *b.record.Multirotor
	return &c
}

func proveMultirotor(problem *multirotor.Problem, c *multirotor.Candidate) (proven, error) {
	result, claims, err := multirotor.Check(problem, c)
	if err != nil {
		return proven{}, err
	}
	p := proven{lead: problem.Lead()}
	for _, claim := range claims {
		p.claims = append(p.claims, Claim(claim))
	}
	for _, most := range append(result.Errors[:], result.Tilt, result.Tilt) {
		p.extents = append(p.extents, r1.Interval{Lo: -most, Hi: most})
	}
	// Under a right angle, cos tilt = cos roll cos pitch ≤ e^(−(roll² + pitch²)/2), and neither angle passes the tilt.
	// The yaw is the autopilot's to hold, and the proof does not cover it.
	angles := math.Pi * math.Sqrt2
	if result.Tilt < math.Pi/2 {
		angles = min(math.Sqrt(-2*math.Log(math.Cos(result.Tilt))), result.Tilt*math.Sqrt2) * (1 + 1e-9)
	}
	p.envelope = collision.Envelope{
		Position: spheroid(result.Supports), Attitude: collision.Ellipsoid{Axes: [3]r3.Vector{{X: angles}, {Y: angles}}}, AnyYaw: true,
	}
	return p, nil
}

// spheroid returns an upright ellipsoid around the errors that the supports allow. It holds the corner
// between each two of them, and so all the rest. Of those that do it is the least in width times its mean size.
func spheroid(supports []multirotor.Support) collision.Ellipsoid {
	const inflation = 1e-9 // which outweighs the rounding, as no two supports are near parallel
	var corners []r2.Point
	for k, b := range supports[1:] {
		a := supports[k]
		determinant := a.Level*b.Vertical - b.Level*a.Vertical
		corners = append(corners, r2.Point{X: a.Reach*b.Vertical - b.Reach*a.Vertical, Y: a.Level*b.Reach - b.Level*a.Reach}.Mul(1/determinant))
	}
	best := r2.Point{X: math.Inf(1), Y: math.Inf(1)}
	for aspect := 0.1; aspect < 10; aspect *= 1.02 {
		width := 0.0
		for _, corner := range corners {
			width = max(width, math.Hypot(corner.X, corner.Y/aspect)*(1+inflation))
		}
		if size := func(p r2.Point) float64 { return p.X * p.X * p.X * p.Y }; size(r2.Point{X: width, Y: width * aspect}) < size(best) {
			best = r2.Point{X: width, Y: width * aspect}
		}
	}
	return collision.Ellipsoid{Axes: [3]r3.Vector{{X: best.X}, {Y: best.X}, {Z: best.Y}}}
}

// multirotorExpressions returns V, and the commands that a steady error leads to in a hover.
func (b *Bound) multirotorExpressions() (v string, k []string) {
	c, states := b.record.Multirotor, b.system.States
	var shares []string
	for i, name := range states[:dynamics.MultirotorRoll] {
		shares = append(shares, fmt.Sprintf("(%s/%v)^2", name, b.extents[i].Hi))
	}
	feedback := func(gains multirotor.Gains, axis int) string {
		return fmt.Sprintf("%v*%s + %v*%s", gains.Position, states[axis], gains.Velocity, states[dynamics.MultirotorVelocity+axis])
	}
	x, y, z := "("+feedback(c.Level.Gains, 0)+")", "("+feedback(c.Level.Gains, 1)+")", fmt.Sprintf("(%v - (%s))", dynamics.Gravity, feedback(c.Vertical.Gains, 2))
	return "max(" + strings.Join(shares, ", ") + ")", []string{
		fmt.Sprintf("atan(%s/sqrt(%s^2 + %s^2))", y, x, z), fmt.Sprintf("atan(%s/%s)", x, z),
		fmt.Sprintf("%v*sqrt(%s^2 + %s^2 + %s^2)", b.system.Multirotor.Mass, x, y, z),
	}
}
