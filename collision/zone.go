package collision

import (
	"math"

	"github.com/golang/geo/r3"
)

// zone is a ball that is cut off above and below. It holds a body that may have any yaw and tilts far, and unlike a hull costs nothing to make.
type zone struct {
	// radius is the ball's, and rim the sine of the elevation at which it is cut.
	radius, rim float64
}

// newZone returns nil unless the body tilts far enough for its corners to come level, when the zone is about their hull.
func newZone(body r3.Vector, attitude Ellipsoid) *zone {
	// The tilt is at most the norm of the roll and the pitch. Over the ellipsoid that is at most the largest singular value of their rows.
	var roll, pitch, both float64
	for _, axis := range attitude.Axes {
		roll, pitch, both = roll+axis.X*axis.X, pitch+axis.Y*axis.Y, both+axis.X*axis.Y
	}
	tilt := math.Hypot(attitude.Center.X, attitude.Center.Y) + math.Sqrt((roll+pitch)/2+math.Hypot((roll-pitch)/2, both))
	corner := math.Atan2(body.Z, math.Hypot(body.X, body.Y))
	if !(tilt > corner) {
		return nil
	}
	return &zone{body.Norm() / 2, math.Sin(min(corner+tilt, math.Pi/2))}
}

// support returns the zone's farthest point along the unit vector d.
func (z *zone) support(d r3.Vector) r3.Vector {
	if math.Abs(d.Z) > z.rim {
		d = lift(xy(d).Normalize().Mul(math.Sqrt(1-z.rim*z.rim)), math.Copysign(z.rim, d.Z))
	}
	return d.Mul(z.radius)
}
