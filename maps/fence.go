package maps

import (
	"errors"
	"fmt"
	"math"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
	"github.com/tubeplan/tubeplan/maps/internal/footprint"
)

func checkDegrees(points ...r2.Point) error {
	for _, p := range points {
		if !latLon(p).Valid() {
			return fmt.Errorf("(%v, %v) is not a latitude and then a longitude", p.Y, p.X)
		}
	}
	return nil
}

func (l *layer) addPolygonFence(ring []r2.Point, inclusion bool) error {
	if len(ring) < 3 {
		return fmt.Errorf("a fence needs three points or more, not %d", len(ring))
	}
	l.addFence(feature{form: area, rings: [][]r2.Point{ring}}, inclusion, keptIn)
	return checkDegrees(ring...)
}

func (l *layer) addCircleFence(centre r2.Point, radius float64, inclusion bool) error {
	if !(radius > 0 && radius <= maxRange) {
		return fmt.Errorf("a radius is above 0 and at most %d m, not %v", maxRange, radius)
	}
	least, greatest := fenceRadii(centre.Y, radius)
	if radius = greatest; inclusion {
		radius = least
	}
	l.addFence(feature{form: spot, rings: [][]r2.Point{{centre}}, shape: collision.Cylinder{Radius: radius}}, inclusion, keptNear)
	return checkDegrees(centre)
}

// fenceRadii bounds the true distances that an autopilot may take for a radius.
// PX4 measures on a sphere of 6371 km, and ArduPilot on a flat patch of one of
// 6378.1 km. Both keep positions to 1e-7°, and metres in single precision.
func fenceRadii(lat, radius float64) (least, greatest float64) {
	const px4, ardupilot, rounding = 6_371_000, 6_378_100, 0.02 // m
	along, across := geodesy.Radii(lat)
	flatness := radius * radius * math.Abs(math.Tan(lat*math.Pi/180)) / (5 * px4)
	slack := min(flatness, radius) + rounding + 1e-6*radius
	least, greatest = radius*min(1, along/ardupilot)-slack, radius*max(1, across/px4)+slack
	return max(0, math.Floor(least*1000)/1000), math.Ceil(greatest*1000) / 1000
}

// addFence adds a keep-out zone or, for an inclusion fence, its outside.
func (l *layer) addFence(f feature, inclusion bool, outside form) {
	l.read++
	f.name, f.z = fmt.Sprint("exclusion fence ", l.read), everyHeight
	if inclusion {
		f.name, f.form = fmt.Sprint("outside inclusion fence ", l.read), outside
	}
	l.features = append(l.features, f)
}

func (l *layer) noteInclusions() {
	inclusions := 0
	for _, f := range l.features {
		if f.form == keptIn || f.form == keptNear {
			inclusions++
		}
	}
	if inclusions > 1 {
		l.notes.add(Assumed, "", "the vehicle stays inside every inclusion fence at once")
	}
}

// fence is a ring that the vehicle stays inside.
type fence struct {
	layer *layer
	name  string
	ring  []r2.Point
}

func (m *merger) addFence(l *layer, f feature, ring []r2.Point) error {
	if circle, ok := f.shape.(collision.Cylinder); ok {
		// Away from its origin, the frame is shorter than the ground.
		along, _ := geodesy.Radii(0)
		ring = inscribe(ring[0], circle.Radius*math.Cos((ring[0].Norm()+circle.Radius)/along))
	}
	// Its hull would be more room, not less.
	if ring = footprint.Clean(ring); !footprint.Simple(ring) {
		return errors.New("the fence crosses itself or has no area, so it has no clear inside")
	}
	m.survey.points += len(ring)
	m.survey.fences = append(m.survey.fences, fence{l, f.name, ring})
	return nil
}

// inscribe returns a polygon inside a circle, and within 5 cm of it.
func inscribe(centre r2.Point, radius float64) []r2.Point {
	const gap, rounding = 0.048, 0.002
	ring := make([]r2.Point, max(16, int(math.Ceil(math.Pi/math.Acos(max(0, 1-gap/radius))))))
	for i := range ring {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(ring)))
		ring[i] = roundPoint(centre.Add(r2.Point{X: cos, Y: sin}.Mul(max(0, radius-rounding))))
	}
	return ring
}

func (m *merger) checkFences() error {
	rings := make([]footprint.Ring, len(m.survey.fences))
	for i, f := range m.survey.fences {
		rings[i] = f.ring
	}
	if footprint.Disjoint(rings) {
		return errors.New("the inclusion fences do not overlap, and the vehicle must be inside all of them")
	}
	return nil
}

// closeFences makes everything outside each fence solid, to beyond the region.
// A start or a goal out there is then blocked, and not merely walled off.
func (m *merger) closeFences() error {
	region, _ := bounds(m.scene.Region)
	for _, f := range m.survey.fences {
		outline := region.Union(r2.RectFromPoints(f.ring...)).ExpandedByMargin(m.margin()).Vertices()
		for i, p := range outline {
			outline[i] = roundPoint(p)
		}
		m.append(f.layer, f.name, collision.Prism{Outline: outline[:], Holes: [][]r2.Point{f.ring}, Z: everyHeight})
	}
	for _, l := range m.layers {
		if l.ceiling == 0 || m.scene.Planar {
			continue
		}
		home, err := m.homeElevation(l)
		if err != nil {
			return err
		}
		if top := tidy(home + l.ceiling); m.scene.Ceiling == nil || top < *m.scene.Ceiling {
			m.scene.Ceiling = &top
		}
	}
	return nil
}
