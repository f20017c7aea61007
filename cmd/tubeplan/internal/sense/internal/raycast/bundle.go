package raycast

import (
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// fewPieces is how many are quicker to try one by one than through the hierarchy.
const fewPieces = 24

// Stray is the most that a ray's origin and its unit direction are off from those that were given for it.
type Stray struct{ Origin, Direction float64 }

// For returns a caster that answers as c does for some rays from about one point, and sooner if they
// are close together. It serves until the next call.
func (c *Caster) For(from r3.Vector, directions []r3.Vector, stray Stray, limit float64) *Caster {
	if c.narrowed == nil {
		c.narrowed = new(Caster)
	}
	few, spread := c.narrowed.nodes[:0], grown(boxOf(directions...), stray.Direction)
	for i := 0; i < len(c.nodes); i++ {
		switch n := &c.nodes[i]; {
		case !mayMeet(from, &spread, limit, grown(n.box, stray.Origin)):
			i = n.after - 1
		case len(few) == fewPieces:
			return c
		case n.piece != nil:
			few = append(few, node{n.box, len(few) + 1, n.piece})
		}
	}
	c.narrowed.nodes = few
	return c.narrowed
}

// mayMeet reports whether a ray with a direction in one box can meet another before a limit.
func mayMeet(from r3.Vector, directions *collision.Box, limit float64, b collision.Box) bool {
	near, far := 0.0, limit
	atLeast := func(rate, distance float64) { // keeps the t for which rate t ≥ distance
		switch {
		case rate > 0:
			near = max(near, distance/rate)
		case rate < 0:
			far = min(far, distance/rate)
		case distance > 0:
			far = -1
		}
	}
	low, high := b.Min.Sub(from), b.Max.Sub(from)
	atLeast(directions.Max.X, low.X)
	atLeast(directions.Max.Y, low.Y)
	atLeast(directions.Max.Z, low.Z)
	atLeast(-directions.Min.X, -high.X)
	atLeast(-directions.Min.Y, -high.Y)
	atLeast(-directions.Min.Z, -high.Z)
	return near <= far+1e-9
}

func grown(b collision.Box, by float64) collision.Box {
	room := r3.Vector{X: by, Y: by, Z: by}
	return collision.Box{Min: b.Min.Sub(room), Max: b.Max.Add(room)}
}
