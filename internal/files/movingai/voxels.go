package movingai

import (
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// Voxels returns the blocked cells as a solid, with cells of some side.
func (m *Map) Voxels(side float64) (*collision.Voxels, error) {
	b := collision.NewVoxelBuilder(r3.Vector{}, r3.Vector{X: side, Y: side, Z: side})
	for _, r := range m.Blocked {
		b.AddBlock(collision.Cell(r.Start), collision.Cell{r.Start[0] + r.Length, r.Start[1] + 1, r.Start[2] + 1})
	}
	return b.Build()
}
