package maps

import (
	"fmt"
	"slices"

	"github.com/tubeplan/tubeplan/maps/internal/option"
)

// Place is a point or a box, in the scene's metres or in degrees. The zero Place is none.
type Place struct {
	low, high corner
}

type corner struct {
	numbers [3]float64
	// count is how many of the numbers are given.
	count   int
	degrees bool
}

// XYZ returns a point in the scene's metres. With terrain, z is an elevation.
func XYZ(x, y, z float64) Place { return Place{low: corner{[3]float64{x, y, z}, 3, false}} }

// XY returns a point of a planar scene, or a corner of a crop.
func XY(x, y float64) Place { return Place{low: corner{[3]float64{x, y}, 2, false}} }

// LatLonZ returns a point in degrees on WGS84, at a height in metres above the ground there.
func LatLonZ(lat, lon, z float64) Place { return Place{low: corner{[3]float64{lat, lon, z}, 3, true}} }

// LatLon is XY in degrees on WGS84.
func LatLon(lat, lon float64) Place { return Place{low: corner{[3]float64{lat, lon}, 2, true}} }

// Between returns the box from its least corner to its greatest. They are points of one kind.
func Between(low, high Place) Place {
	if low.isBox() || high.isBox() || high.low.count == 0 {
		return Place{high: corner{count: -1}} // which no point matches
	}
	return Place{low.low, high.low}
}

func (p Place) isBox() bool { return p.high.count != 0 }

// resolve returns the place in a field of Options.
func (p Place) resolve(field string) (option.Place, error) {
	if p == (Place{}) {
		return option.Place{}, nil
	}
	if p.isBox() && (p.low.count != p.high.count || p.low.degrees != p.high.degrees) {
		return option.Place{}, fmt.Errorf("{{%s}}: the corners of a box must be two points of one kind", field)
	}
	numbers := slices.Concat(p.low.numbers[:p.low.count], p.high.numbers[:p.high.count])
	return option.Place{Numbers: numbers, Geographic: p.low.degrees}, nil
}
