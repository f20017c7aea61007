package merge

import (
	"math"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
)

// farthest returns about the greatest distance of some rings in degrees from the origin.
func (m *merger) farthest(l *layer.Layer, rings [][]r2.Point) (distance float64) {
	if !l.Geographic {
		return 0
	}
	for _, corner := range geom.ExtentInDegrees(rings).Vertices() {
		distance = max(distance, m.frame.Distance(geom.LatLon(corner)))
	}
	return distance
}

// surelyCropped reports whether a feature's extent stays far from all that a crop keeps.
func (m *merger) surelyCropped(f layer.Feature) bool {
	if m.survey.reach.IsEmpty() {
		return false
	}
	extent, origin := geom.ExtentInDegrees(f.Rings), m.scene.Origin
	middle := extent.Center().X
	nearest := extent.ClampPoint(r2.Point{X: middle + geodesy.Wrap(origin.Lon-middle), Y: origin.Lat})
	own, _ := geom.Bounds(f.Shape)
	// Twice, since the nearest point in degrees is not quite the nearest in metres.
	return m.frame.Distance(geom.LatLon(nearest)) > 2*(geom.Radius(m.survey.reach)+geom.Radius(own)+f.Width)
}

// project returns a line in metres. An edge is straight in degrees, so a long
// one gains points: its bend falls with the square of their number.
func (m *merger) project(line []r2.Point, closed bool) []r2.Point {
	const surelyStraight = 50 // m
	points := make([]r2.Point, 0, len(line))
	at := m.frame.XY(geom.LatLon(line[0]))
	for i, from := range line {
		points = append(points, geom.RoundPoint(at))
		if i == len(line)-1 && !closed {
			break
		}
		to := line[(i+1)%len(line)]
		next := m.frame.XY(geom.LatLon(to))
		if chord := next.Sub(at); chord.Norm() > surelyStraight && m.survey.points <= layer.MaxPoints {
			step := r2.Point{X: geodesy.Wrap(to.X - from.X), Y: to.Y - from.Y}
			along := func(share float64) r2.Point { return m.frame.XY(geom.LatLon(from.Add(step.Mul(share)))) }
			pieces := math.Ceil(math.Sqrt(math.Abs(along(0.5).Sub(at).Cross(chord.Normalize())) / maxBend))
			for k := 1.0; k < pieces; k++ {
				points = append(points, geom.RoundPoint(along(k/pieces)))
				m.survey.points++
			}
		}
		at = next
	}
	return points
}
