package collision

import (
	"math"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"
)

// east is heading 0. A heading or a turn is kept as its (cosine, sine).
var east = r2.Point{X: 1}

// compassStep is a power of two, so that an angle splits exactly into whole steps and a rest.
const compassStep = 1.0 / 32

// compass holds the directions of whole steps from −8 to 8 radians.
var compass = func() (table [513]r2.Point) {
	for i := range table {
		table[i].Y, table[i].X = math.Sincos(float64(i-len(table)/2) * compassStep)
	}
	return table
}()

// direction returns an angle's cosine and sine, to a few units in the last
// place. It is some times quicker than math.Sincos, whose branches are hard to predict.
func direction(angle float64) r2.Point {
	if !(angle*angle <= 64) {
		sin, cos := math.Sincos(angle)
		return r2.Point{X: cos, Y: sin}
	}
	i := int(angle/compassStep + 256.5)
	x := angle - float64(i-256)*compassStep
	// For |x| ≤ 1/64 the next terms of the series are below 1e-19.
	x2 := x * x
	x4 := x2 * x2
	return compose(compass[i], r2.Point{
		X: 1 - x2/2 + x4*(1.0/24-x2*(1.0/720)),
		Y: x + x*(x4*(1.0/120-x2*(1.0/5040))-x2*(1.0/6)),
	})
}

// compose adds two angles.
func compose(a, b r2.Point) r2.Point {
	return r2.Point{X: a.X*b.X - a.Y*b.Y, Y: a.X*b.Y + a.Y*b.X}
}

// turned rotates v about z by the heading h, and unturned undoes that.
func turned(v r3.Vector, h r2.Point) r3.Vector {
	return r3.Vector{X: h.X*v.X - h.Y*v.Y, Y: h.Y*v.X + h.X*v.Y, Z: v.Z}
}

func unturned(v r3.Vector, h r2.Point) r3.Vector {
	return r3.Vector{X: h.X*v.X + h.Y*v.Y, Y: h.X*v.Y - h.Y*v.X, Z: v.Z}
}

// halfAxes returns the half edges of a body turned by Rz(yaw) Ry(−pitch) Rx(roll).
func halfAxes(body, attitude r3.Vector) [3]r3.Vector {
	roll, pitch, yaw := direction(attitude.X), direction(attitude.Y), direction(attitude.Z)
	nose := turned(r3.Vector{X: pitch.X, Z: pitch.Y}, yaw)
	left := turned(r3.Vector{Y: 1}, yaw)
	up := nose.Cross(left)
	return [3]r3.Vector{
		nose.Mul(body.X / 2),
		left.Mul(roll.X).Add(up.Mul(roll.Y)).Mul(body.Y / 2),
		up.Mul(roll.X).Sub(left.Mul(roll.Y)).Mul(body.Z / 2),
	}
}
