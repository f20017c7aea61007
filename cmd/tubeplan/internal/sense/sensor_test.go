package sense

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/scenarios"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func worldOf(obstacles []collision.Obstacle, planar bool) *collision.World {
	var w collision.World
	w.Reset(collision.Space{Obstacles: obstacles, Planar: planar})
	return &w
}

// What has been revealed must agree with the whole scene within range, and hold nothing far beyond it.
func TestLargeShapesAreRevealedPieceByPiece(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(1, 2))
	within := func(half float64) r3.Vector {
		return r3.Vector{X: 2*r.Float64() - 1, Y: 2*r.Float64() - 1, Z: 2*r.Float64() - 1}.Mul(half)
	}
	cells := collision.NewVoxelBuilder(r3.Vector{X: 0.03}, r3.Vector{X: 0.2, Y: 0.3, Z: 0.25})
	var vertices []r3.Vector
	var triangles [][3]int32
	for i := range int32(200) {
		at := collision.Cell{r.IntN(200) - 100, r.IntN(140) - 70, r.IntN(80) - 40}
		cells.AddBlock(at, collision.Cell{at[0] + 1 + r.IntN(9), at[1] + 1 + r.IntN(9), at[2] + 1 + r.IntN(40)})
		corner := within(20)
		vertices, triangles = append(vertices, corner, corner.Add(within(9)), corner.Add(within(1))), append(triangles, [3]int32{3 * i, 3*i + 1, 3*i + 2})
	}
	grid := collision.HeightGrid{Origin: r2.Point{X: -20, Y: -20}, Spacing: r2.Point{X: 0.5, Y: 1.25}, Columns: 81}
	for range 81 * 33 {
		grid.Heights = append(grid.Heights, -2-r.Float32())
	}
	banded := grid
	banded.Band = &collision.Band{Low: 1, High: 4}
	voxels, mesh := must(cells.Build()), must(collision.NewMesh(vertices, triangles, false))
	const reach, radius = 5.0, 0.3
	ball := collision.NewKeepout(collision.Envelope{}, r3.Vector{}, r3.Vector{X: radius, Y: radius, Z: radius})
	for i, shape := range []collision.Shape{voxels, mesh, must(collision.NewHeightField(grid)), must(collision.NewHeightField(banded)), voxels, mesh} {
		scene := &scenarios.Scene{Planar: i >= 4, Obstacles: []collision.Obstacle{{Name: "map", Shape: shape}}}
		s, whole, blocked := newSensor(scene, reach), worldOf(scene.Obstacles, scene.Planar), 0
		var known []collision.Obstacle
		for step := range 10 {
			from := r3.Vector{X: 0.7 * float64(step)}
			known = append(known, s.look(float64(step), from)...)
			revealed := worldOf(known, scene.Planar)
			for range 200 {
				p := from.Add(within(1).Normalize().Mul((reach - radius - 0.01) * math.Sqrt(r.Float64())))
				if free := whole.PoseFree(ball, p, 0); free != revealed.PoseFree(ball, p, 0) {
					t.Fatalf("shape %d: at %v, free should be %v", i, p, free)
				} else if !free {
					blocked++
				}
			}
			for _, o := range known {
				if b := o.Shape.(interface{ Bounds() collision.Box }).Bounds(); b.Max.X > from.X+1.25*reach || b.Min.Y < -1.3*reach || o.Name != "map" {
					t.Fatalf("shape %d: %q is known in %v, from %v", i, o.Name, b, from)
				}
			}
		}
		if blocked < 20 || len(s.sightings) != len(known) || s.seen[0] != 0 {
			t.Errorf("shape %d: %d blocked, %d sightings of %d parts, first seen at %g", i, blocked, len(s.sightings), len(known), s.seen[0])
		}
	}
}

func TestMeshRoundTheStartIsRevealedWhole(t *testing.T) {
	t.Parallel()
	corners := []r3.Vector{{X: -99, Y: -99, Z: -99}, {X: 900}, {Y: 900}, {Z: 900}}
	mesh := must(collision.NewMesh(corners, [][3]int32{{0, 1, 2}, {0, 1, 3}, {0, 2, 3}, {1, 2, 3}}, false))
	found := newSensor(&scenarios.Scene{Obstacles: []collision.Obstacle{{Shape: mesh}}}, 5).look(0, r3.Vector{})
	if len(found) != 1 || found[0].Shape != mesh {
		t.Errorf("found %v", found)
	}
}
