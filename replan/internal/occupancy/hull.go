package occupancy

import (
	"math"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// ringShares are the radii of a hull's cylinders, as shares of the widest.
var ringShares = [...]float64{0.45, 0.65, 0.8, 0.92, 1}

// Hull holds a vehicle's keepout about its planned position. It is upright cylinders, each wider and
// flatter than the last, cut to a box. One alone would have a rim, just where a sensor's view ends.
type Hull struct {
	Radius float64
	Extent collision.Box
	rings  []ring
}

type ring struct {
	radius  float64
	heights r1.Interval
}

// NewHull returns the hull of a keepout: at every heading if it turns, and otherwise at zero.
func NewHull(k *collision.Keepout, planar, turns bool) Hull {
	var w collision.World
	w.Reset(collision.Space{Planar: planar})
	h := Hull{Radius: k.Radius(), Extent: w.Extent(k)}
	low, high := &h.Extent.Min, &h.Extent.Max
	if planar {
		h.Radius, low.Z, high.Z = math.Hypot(max(high.X, -low.X), max(high.Y, -low.Y)), 0, 0
	}
	if turns {
		low.X, low.Y, high.X, high.Y = -h.Radius, -h.Radius, h.Radius, h.Radius
	}
	heights := r1.Interval{Lo: low.Z, Hi: high.Z}
	for _, share := range ringShares {
		if h.rings = append(h.rings, ring{share * h.Radius, heights}); !planar && share < 1 {
			heights = beyond(k, share*h.Radius, heights)
		}
	}
	return h
}

// beyond narrows the heights that a keepout may have outside a radius. It proves the keepout
// clear of slabs above and below, each with a hole that lies within that radius.
func beyond(k *collision.Keepout, radius float64, heights r1.Interval) r1.Interval {
	const corners, halvings = 24, 6
	far := 2 * (k.Radius() + heights.Length() + math.Abs(heights.Center()))
	slab := collision.Prism{Outline: []r2.Point{{X: -far, Y: -far}, {X: far, Y: -far}, {X: far, Y: far}, {X: -far, Y: far}}, Holes: make([][]r2.Point, 1)}
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / corners)
		slab.Holes[0] = append(slab.Holes[0], r2.Point{X: cos * radius, Y: sin * radius})
	}
	var w collision.World
	narrow := func(proven, end float64) float64 {
		doubtful := heights.Center()
		for range halvings {
			z := (proven + doubtful) / 2
			slab.Z = r1.Interval{Lo: min(z, end), Hi: max(z, end)}
			if w.Reset(collision.Space{Obstacles: []collision.Obstacle{{Shape: slab}}}); w.PoseFree(k, r3.Vector{}, 0) {
				proven = z
			} else {
				doubtful = z
			}
		}
		return proven
	}
	return r1.Interval{Lo: narrow(heights.Lo, -far), Hi: narrow(heights.Hi, far)}
}

// about returns a box that holds the hull at every position in a box.
func (h *Hull) about(positions collision.Box) collision.Box {
	return collision.Box{Min: positions.Min.Add(h.Extent.Min), Max: positions.Max.Add(h.Extent.Max)}
}
