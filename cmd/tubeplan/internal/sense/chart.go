package sense

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
)

const (
	// mostMarks bounds each list of a chart. The marks of a long journey grow coarser.
	mostMarks = 60_000
	// mostSquares is how far from the vehicle free space is charted.
	mostSquares = 48
)

// Chart is how a lidar's map grew, for display. Each list is in order of time.
type Chart struct {
	// Returns has the first return in each cube, and Free the middle of each square that was shown free at the vehicle's height, with z = 0.
	Returns, Free []Mark
}

// Mark is something that became known at a time. It stands for a cube or a square with a side.
type Mark struct {
	Time, Side float64
	At         r3.Vector
}

// marks keeps the first mark in each cell of a grid.
type marks struct {
	side  float64
	list  []Mark
	cells map[r3.Vector]bool
}

func cellOf(p r3.Vector, side float64) r3.Vector {
	return r3.Vector{X: math.Floor(p.X / side), Y: math.Floor(p.Y / side), Z: math.Floor(p.Z / side)}
}

func (m *marks) add(time float64, at r3.Vector) {
	if cell := cellOf(at, m.side); !m.cells[cell] {
		m.cells[cell], m.list = true, append(m.list, Mark{time, m.side, at})
	}
}

// thin doubles the grid's side while there are too many marks, and keeps the first in each new cell.
// A mark keeps its own side.
func (m *marks) thin() {
	for len(m.list) > mostMarks {
		old := m.list
		m.side, m.list, m.cells = 2*m.side, nil, map[r3.Vector]bool{}
		for _, mark := range old {
			if cell := cellOf(mark.At, m.side); !m.cells[cell] {
				m.cells[cell], m.list = true, append(m.list, mark)
			}
		}
	}
}

// charter notes what a lidar finds.
type charter struct {
	scene         *scenarios.Scene
	record        bool
	reach         float64
	seen          []float64
	sightings     []Sighting
	returns, free marks
	tiles         map[r3.Vector]bool
}

func newCharter(scene *scenarios.Scene, radius, reach float64, record bool) *charter {
	side := max(radius/3, reach/200)
	return &charter{
		scene: scene, record: record, reach: reach, tiles: map[r3.Vector]bool{},
		returns: marks{side: side, cells: map[r3.Vector]bool{}}, free: marks{side: side, cells: map[r3.Vector]bool{}},
	}
}

// hit takes a true return.
func (c *charter) hit(time float64, obstacle int, at r3.Vector) {
	if obstacle < 0 {
		return
	}
	if c.seen[obstacle] = min(c.seen[obstacle], time); !c.record {
		return
	}
	c.returns.add(time, at)
	switch c.scene.Obstacles[obstacle].Shape.(type) {
	case *collision.Voxels, *collision.Mesh, *collision.HeightField:
		side := c.reach / 20
		if cell := cellOf(r3.Vector{X: at.X, Y: at.Y}, side); !c.tiles[cell] {
			low := cell.Mul(side).Add(r3.Vector{Z: at.Z})
			c.tiles[cell], c.sightings = true, append(c.sightings, Sighting{collision.Box{Min: low, Max: low.Add(r3.Vector{X: side, Y: side})}, time})
		}
	}
}

// look asks the pilot's map about the squares around the vehicle.
func (c *charter) look(time float64, pilot *replan.Pilot, from r3.Vector) {
	if !c.record {
		return
	}
	side := c.free.side
	centre, half, region := cellOf(from, side), r3.Vector{X: side / 2, Y: side / 2}, (*steer.Box)(&c.scene.Region).Grown(3*side)
	for x := -mostSquares; x <= mostSquares; x++ {
		for y := -mostSquares; y <= mostSquares; y++ {
			cell := r3.Vector{X: centre.X + float64(x), Y: centre.Y + float64(y)}
			at := cell.Mul(side).Add(half)
			if middle := at.Add(r3.Vector{Z: from.Z}); region.Contains(middle) && !c.free.cells[cell] && pilot.Free(collision.Box{Min: middle.Sub(half), Max: middle.Add(half)}) {
				c.free.add(time, at)
			}
		}
	}
	c.returns.thin()
	c.free.thin()
}
