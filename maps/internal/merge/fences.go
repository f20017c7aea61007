package merge

import (
	"errors"
	"math"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/geometry/geodesy"
	"github.com/tubeplan/tubeplan/maps/internal/footprint"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
)

// fence is a ring that the vehicle stays inside.
type fence struct {
	layer *layer.Layer
	name  string
	ring  []r2.Point
}

func (m *merger) addFence(l *layer.Layer, f layer.Feature, ring []r2.Point) error {
	if circle, ok := f.Shape.(collision.Cylinder); ok {
		// Away from its origin, the frame is shorter than the ground.
		along, _ := geodesy.Radii(0)
		ring = inscribe(ring[0], circle.Radius*math.Cos((ring[0].Norm()+circle.Radius)/along))
	}
	// Its hull would be more room, not less.
	if ring = footprint.Clean(ring); !footprint.Simple(ring) {
		return errors.New("the fence crosses itself or has no area, so it has no clear inside")
	}
	m.survey.points += len(ring)
	m.survey.fences = append(m.survey.fences, fence{l, f.Name, ring})
	return nil
}

// inscribe returns a polygon inside a circle, and within 5 cm of it.
func inscribe(centre r2.Point, radius float64) []r2.Point {
	const gap, rounding = 0.048, 0.002
	ring := make([]r2.Point, max(16, int(math.Ceil(math.Pi/math.Acos(max(0, 1-gap/radius))))))
	for i := range ring {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(ring)))
		ring[i] = geom.RoundPoint(centre.Add(r2.Point{X: cos, Y: sin}.Mul(max(0, radius-rounding))))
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
	region, _ := geom.Bounds(m.scene.Region)
	for _, f := range m.survey.fences {
		outline := region.Union(r2.RectFromPoints(f.ring...)).ExpandedByMargin(m.margin()).Vertices()
		for i, p := range outline {
			outline[i] = geom.RoundPoint(p)
		}
		m.append(f.layer, f.name, collision.Prism{Outline: outline[:], Holes: [][]r2.Point{f.ring}, Z: geom.EveryHeight})
	}
	for _, l := range m.layers {
		if l.Ceiling == 0 || m.scene.Planar {
			continue
		}
		home, err := m.homeElevation(l)
		if err != nil {
			return err
		}
		if top := geom.Tidy(home + l.Ceiling); m.scene.Ceiling == nil || top < *m.scene.Ceiling {
			m.scene.Ceiling = &top
		}
	}
	return nil
}
