package maps

import (
	"math"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
)

// farthest returns about the greatest distance of some rings in degrees from the origin.
func (m *merger) farthest(l *layer, rings [][]r2.Point) (distance float64) {
	if !l.geographic {
		return 0
	}
	for _, corner := range extentInDegrees(rings).Vertices() {
		distance = max(distance, m.frame.Distance(latLon(corner)))
	}
	return distance
}

// surelyCropped reports whether a feature's extent stays far from all that a crop keeps.
func (m *merger) surelyCropped(f feature) bool {
	if m.survey.reach.IsEmpty() {
		return false
	}
	extent, origin := extentInDegrees(f.rings), m.scene.Origin
	middle := extent.Center().X
	nearest := extent.ClampPoint(r2.Point{X: middle + geodesy.Wrap(origin.Lon-middle), Y: origin.Lat})
	own, _ := bounds(f.shape)
	// Twice, since the nearest point in degrees is not quite the nearest in metres.
	return m.frame.Distance(latLon(nearest)) > 2*(radius(m.survey.reach)+radius(own)+f.width)
}

// radius returns how far a rectangle reaches from (0, 0).
func radius(r r2.Rect) float64 {
	if r.IsEmpty() {
		return 0
	}
	return math.Hypot(max(-r.X.Lo, r.X.Hi), max(-r.Y.Lo, r.Y.Hi))
}

// project returns a line in metres. An edge is straight in degrees, so a long
// one gains points: its bend falls with the square of their number.
func (m *merger) project(line []r2.Point, closed bool) []r2.Point {
	const surelyStraight = 50 // m
	points := make([]r2.Point, 0, len(line))
	at := m.frame.XY(latLon(line[0]))
	for i, from := range line {
		points = append(points, roundPoint(at))
		if i == len(line)-1 && !closed {
			break
		}
		to := line[(i+1)%len(line)]
		next := m.frame.XY(latLon(to))
		if chord := next.Sub(at); chord.Norm() > surelyStraight && m.survey.points <= maxPoints {
			step := r2.Point{X: geodesy.Wrap(to.X - from.X), Y: to.Y - from.Y}
			along := func(share float64) r2.Point { return m.frame.XY(latLon(from.Add(step.Mul(share)))) }
			pieces := math.Ceil(math.Sqrt(math.Abs(along(0.5).Sub(at).Cross(chord.Normalize())) / maxBend))
			for k := 1.0; k < pieces; k++ {
				points = append(points, roundPoint(along(k/pieces)))
				m.survey.points++
			}
		}
		at = next
	}
	return points
}
