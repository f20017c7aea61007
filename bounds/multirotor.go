package bounds

import (
	"fmt"
	"math"
	"slices"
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
	var p proven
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
	corners := cornersOf(result.Supports)
	p.envelope.Within = roundedCylinder(corners)
	p.envelope.Envelope = collision.Envelope{
		Position: spheroid(corners),
		Attitude: collision.Ellipsoid{Axes: [3]r3.Vector{{X: angles}, {Y: angles}}}, AnyYaw: true,
	}
	return p, nil
}

// inflation outweighs the rounding of the corners, as no two supports are near parallel.
const inflation = 1e-9

// cornersOf returns the corner between each two supports, as a radius and a height. A convex
// solid of revolution that holds them, and their mirror images, holds every error that the supports allow.
func cornersOf(supports []multirotor.Support) (corners []r2.Point) {
	for k, b := range supports[1:] {
		a := supports[k]
		determinant := a.Level*b.Vertical - b.Level*a.Vertical
		corners = append(corners, r2.Point{X: a.Reach*b.Vertical - b.Reach*a.Vertical, Y: a.Level*b.Reach - b.Level*a.Reach}.Mul((1+inflation)/determinant))
	}
	return corners
}

// roundedCylinder returns the one that is as wide and as high as the first and the last corner, with its edge as round as they all allow.
func roundedCylinder(corners []r2.Point) collision.RoundedCylinder {
	size := r2.Point{X: corners[0].X, Y: corners[len(corners)-1].Y}.Mul(1 + inflation)
	for rounding := min(size.X, size.Y); rounding > 1e-3; rounding *= 0.98 {
		cylinder := collision.RoundedCylinder{Radius: size.X - rounding, HalfHeight: size.Y - rounding, Rounding: rounding}
		outside := func(p r2.Point) bool { return !cylinder.Contains(r3.Vector{X: p.X, Z: p.Y}) }
		if !slices.ContainsFunc(corners, outside) {
			return cylinder
		}
	}
	return collision.RoundedCylinder{Radius: size.X, HalfHeight: size.Y}
}

// spheroid returns an upright ellipsoid around the corners. It gives width more weight than height, as most solids stand upright.
func spheroid(corners []r2.Point) collision.Ellipsoid {
	best := r2.Point{X: math.Inf(1), Y: math.Inf(1)}
	for aspect := 0.1; aspect < 10; aspect *= 1.02 {
		width := 0.0
		for _, corner := range corners {
			width = max(width, math.Hypot(corner.X, corner.Y/aspect))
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
