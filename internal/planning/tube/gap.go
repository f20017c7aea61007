package tube

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// Reach returns how far a planned position must stay from a flat wall that lies along a unit vector, in metres.
// A vehicle with a heading travels along the wall. It asks the collision check, so it counts what that gives away.
func (t *Tube) Reach(towards r3.Vector) float64 {
	return t.reach(towards, t.headingAcross(towards))
}

// Needs returns the narrowest gap that the tube passes between two flat walls, which a unit vector leads across.
func (t *Tube) Needs(across r3.Vector) float64 {
	heading := t.headingAcross(across)
	return t.reach(across, heading) + t.reach(across.Mul(-1), heading)
}

// FitsAcross reports whether there is room for the tube in a gap, which a unit vector leads across.
func (s *Space) FitsAcross(position, across r3.Vector) bool {
	return s.Fits(position, s.headingAcross(across))
}

// headingAcross returns the heading at which the vehicle has a direction on its left.
func (t *Tube) headingAcross(across r3.Vector) float64 {
	if !t.Steering.HasHeading() {
		return 0
	}
	return math.Atan2(-across.X, across.Y)
}

func (t *Tube) reach(towards r3.Vector, heading float64) float64 {
	const halvings = 32
	far := 2*(t.Keepout.Radius()+t.Keepout.Bounds().Max.Z-t.Keepout.Bounds().Min.Z) + 1
	u := towards.Ortho().Mul(4 * far)
	v := towards.Cross(u)
	wall, err := collision.NewMesh([]r3.Vector{u, v.Sub(u), v.Add(u).Mul(-1)}, [][3]int32{{0, 1, 2}}, true)
	if err != nil {
		return math.Inf(1)
	}
	var world collision.World
	world.Reset(collision.Space{Obstacles: []collision.Obstacle{{Shape: wall}}, Planar: t.Steering.Limits().Dims == 2})
	near := 0.0
	for range halvings {
		if middle := (near + far) / 2; world.PoseFree(t.Keepout, towards.Mul(-middle), heading) {
			far = middle
		} else {
			near = middle
		}
	}
	return far
}

// Outline returns the centre and the semi-axes of an ellipsoid that is as wide and as high as the tube is in a gap.
// It does not turn with the heading, and it does not hold the tube: it serves only to compare gaps.
func (t *Tube) Outline() (centre, semiAxes r3.Vector) {
	const thinnest = 0.001 // metres, for a vehicle that is a point
	span := func(axis r3.Vector) (middle, half float64) {
		ahead, behind := t.Reach(axis), t.Reach(axis.Mul(-1))
		return (ahead - behind) / 2, max(t.Needs(axis)/2, thinnest)
	}
	centre.X, semiAxes.X = span(r3.Vector{X: 1})
	centre.Y, semiAxes.Y = span(r3.Vector{Y: 1})
	if t.Steering.Limits().Dims == 2 {
		semiAxes.Z = max(semiAxes.X, semiAxes.Y)
	} else {
		centre.Z, semiAxes.Z = span(r3.Vector{Z: 1})
	}
	return centre, semiAxes
}
