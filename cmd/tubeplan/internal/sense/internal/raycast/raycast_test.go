package raycast

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

func everyShape(t *testing.T) (obstacles []collision.Obstacle) {
	cells := collision.NewVoxelBuilder(r3.Vector{X: -6, Y: 2}, r3.Vector{X: 0.5, Y: 0.4, Z: 1})
	cells.AddBlock(collision.Cell{}, collision.Cell{5, 2, 3})
	cells.Add(collision.Cell{1, 5, 1})
	voxels, err := cells.Build()
	if err != nil {
		t.Fatal(err)
	}
	mesh, err := collision.NewMesh([]r3.Vector{{X: 3, Y: -6}, {X: 7, Y: -5}, {X: 5, Y: -2, Z: 1}, {X: 5, Y: -4, Z: 5}}, [][3]int32{{0, 1, 2}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}, false)
	if err != nil {
		t.Fatal(err)
	}
	terrain, err := collision.NewHeightField(collision.HeightGrid{
		Origin: r2.Point{X: -7, Y: -7}, Spacing: r2.Point{X: 2, Y: 2.5}, Columns: 3, Heights: []float32{float32(math.NaN()), 1, 3, 2, 0, 1, 0.5, 2, -1},
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, shape := range []collision.Shape{
		voxels, mesh, terrain,
		collision.Box{Min: r3.Vector{X: 1, Y: -1, Z: 1}, Max: r3.Vector{X: 2, Y: 1, Z: 3}},
		collision.Cylinder{Center: r2.Point{X: -2}, Radius: 1, Z: r1.Interval{Lo: 1, Hi: 3}},
		collision.Sphere{Center: r3.Vector{Y: -4, Z: 2}, Radius: 1.5},
		collision.Prism{
			Outline: []r2.Point{{X: 1, Y: 2}, {X: 7, Y: 2}, {X: 7, Y: 7}, {X: 5, Y: 5}, {X: 1, Y: 7}},
			Holes:   [][]r2.Point{{{X: 2, Y: 3}, {X: 5, Y: 3}, {X: 2, Y: 5}}}, Z: r1.Interval{Lo: 1, Hi: 2},
		},
	} {
		obstacles = append(obstacles, collision.Obstacle{Shape: shape})
	}
	return obstacles
}

// The collision checks, which share no code with the caster, find a ray clear to where it ends, and the solid that it names there.
func TestARayEndsAtTheFirstSolid(t *testing.T) {
	t.Parallel()
	rng, dot := rand.New(rand.NewPCG(1, 2)), collision.NewKeepout(collision.Envelope{}, r3.Vector{}, r3.Vector{})
	for _, planar := range []bool{false, true} {
		space := collision.Space{Obstacles: everyShape(t), Planar: planar, Upright: planar, Floor: new(-7.5), Ceiling: new(7.5)}
		var world collision.World
		world.Reset(space)
		caster, met := New(space, collision.Box{Min: r3.Vector{X: -30, Y: -30, Z: -30}, Max: r3.Vector{X: 30, Y: 30, Z: 30}}), map[int]bool{}
		for range 1500 {
			from := r3.Vector{X: 14*rng.Float64() - 7, Y: 14*rng.Float64() - 7, Z: 6*rng.Float64() - 1}
			along := r3.Vector{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()}
			if planar {
				from.Z, along.Z = 0, 0
			}
			if along = along.Normalize(); !world.PoseFree(dot, from, 0) {
				continue
			}
			distance, obstacle := caster.Cast(from, along, 15)
			met[obstacle] = true
			off := r3.Vector{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()}.Normalize()
			meant := []r3.Vector{along.Add(off.Mul(0.1)), along.Add(from.Mul(0.01)).Add(off.Mul(0.1))}
			bundle := caster.For(from.Add(off.Mul(0.5)), meant, Stray{Origin: 0.5, Direction: 0.1}, 15)
			if d, o := bundle.Cast(from, along, 15); d != distance || o != obstacle {
				t.Fatalf("in a bundle, the ray from %v along %v ends at %g m and not %g m", from, along, d, distance)
			}
			for gone := 0.0; gone < distance-0.01; {
				room, _ := world.BodyDistance(r3.Vector{}, from.Add(along.Mul(gone)), r3.Vector{})
				if gone += max(room, 0.01); room == 0 {
					t.Fatalf("the ray from %v along %v is in a solid at %g m, and ends at %g m", from, along, gone, distance)
				}
			}
			if room, nearest := world.BodyDistance(r3.Vector{}, from.Add(along.Mul(distance)), r3.Vector{}); obstacle != collision.Nothing && (room > 1e-5 || nearest.Obstacle != obstacle) {
				t.Fatalf("the ray from %v along %v ends at solid %d, which is %g m from solid %d", from, along, obstacle, room, nearest.Obstacle)
			}
		}
		if len(met) != len(space.Obstacles)+3 {
			t.Errorf("only these were met: %v", met)
		}
	}
}
