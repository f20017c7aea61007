package occupancy

import (
	"math"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/files/movingai"
	"github.com/tubeplan/tubeplan/maps/internal/format/octomap"
	"github.com/tubeplan/tubeplan/maps/internal/format/rosmap"
)

// FromOctoMap returns a tree's cells.
func FromOctoMap(t *octomap.Tree) (*Map, error) {
	b := newBuilder(r3.Vector{}, t.Resolution)
	t.Leaves(func(l octomap.Leaf) {
		lo := collision.Cell(l.Corner)
		hi := collision.Cell{lo[0] + l.Size, lo[1] + l.Size, lo[2] + l.Size}
		if b.known.AddBlock(lo, hi); l.Occupied {
			b.occupied.AddBlock(lo, hi)
		}
	})
	return b.build(false)
}

// FromMovingAI returns a benchmark's cells, of some side.
func FromMovingAI(m *movingai.Map, side float64) (*Map, error) {
	occupied, err := m.Voxels(side)
	size := r3.Vector{X: float64(m.Size[0]), Y: float64(m.Size[1]), Z: float64(m.Size[2])}
	return &Map{Occupied: occupied, Extent: collision.Box{Max: size.Mul(side)}, Planar: m.Planar}, err
}

// FromROS returns a grid's cells. Those of a turned grid are laid on cells of half
// the side along the axes, each as solid as the most solid one that it overlaps.
func FromROS(m *rosmap.Map) (*Map, error) {
	origin := r3.Vector{X: m.Origin.X, Y: m.Origin.Y}
	if m.Yaw == 0 {
		b := newBuilder(origin, m.Resolution)
		for y := range m.Height {
			b.addRow(y, 0, m.Width, func(x int) rosmap.State { return m.Cells[y*m.Width+x] })
		}
		return b.build(true)
	}
	const parts = 2
	sin, cos := math.Sincos(m.Yaw)
	w, h := float64(parts*m.Width), float64(parts*m.Height)
	box := r2.RectFromPoints(r2.Point{}, r2.Point{X: w * cos, Y: w * sin}, r2.Point{X: -h * sin, Y: h * cos},
		r2.Point{X: w*cos - h*sin, Y: w*sin + h*cos})
	if box.X.Length()*box.Y.Length() > parts*parts*maxLayer {
		return nil, errLayer
	}
	// A cell reaches this far along the turned axes. A billionth less keeps a quarter turn exact.
	reach := (math.Abs(sin)+math.Abs(cos))/2 - 1e-9
	b := newBuilder(origin, m.Resolution/parts)
	for y := int(math.Floor(box.Y.Lo)); y < int(math.Ceil(box.Y.Hi)); y++ {
		b.addRow(y, int(math.Floor(box.X.Lo)), int(math.Ceil(box.X.Hi)), func(x int) (state rosmap.State) {
			cx, cy := float64(x)+0.5, float64(y)+0.5
			u, v := cx*cos+cy*sin, cy*cos-cx*sin
			for _, corner := range [4][2]float64{{u - reach, v - reach}, {u + reach, v - reach}, {u - reach, v + reach},
				{u + reach, v + reach}} {
				if corner[0] < 0 || corner[0] >= w || corner[1] < 0 || corner[1] >= h {
					state = max(state, rosmap.Unknown)
				} else {
					state = max(state, m.Cells[int(corner[1])/parts*m.Width+int(corner[0])/parts])
				}
			}
			return state
		})
	}
	return b.build(true)
}

// addRow adds the cells of a planar map from x = from up to but not including to.
func (b builder) addRow(y, from, to int, at func(x int) rosmap.State) {
	for x := from; x < to; {
		start, state := x, at(x)
		for x < to && at(x) == state {
			x++
		}
		lo, hi := collision.Cell{start, y, 0}, collision.Cell{x, y + 1, 1}
		if state != rosmap.Unknown {
			b.known.AddBlock(lo, hi)
		}
		if state == rosmap.Occupied {
			b.occupied.AddBlock(lo, hi)
		}
	}
}
