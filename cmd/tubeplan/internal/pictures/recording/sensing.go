package recording

import (
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/sense"
	"github.com/tubeplan/tubeplan/collision"
)

// Sensing is how a vehicle came to know its scene.
type Sensing struct {
	// Range is how far the vehicle sees, in metres.
	Range float64
	// Seen has the time at which each obstacle was first seen, or +Inf.
	Seen []float64
	// Tiles has the parts of voxel grids, meshes and height fields that were seen, in order of time.
	Tiles []Tile
	// Chart is nil unless it saw by a lidar.
	Chart *sense.Chart
	// Plans has what the vehicle meant to do, in order of time.
	Plans []Intent
}

// Tile is a box whose contents were first seen at a time.
type Tile struct {
	collision.Box
	Seen float64
}

// Intent is what a vehicle means to do from a time on.
type Intent struct {
	Time float64
	// Committed lies in space that was seen to be free, and Hoped goes on to the goal. Either may be empty.
	Committed, Hoped Track
}
