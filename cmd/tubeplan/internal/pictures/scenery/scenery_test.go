package scenery

import (
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/scenarios"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func vec(x, y, z float64) r3.Vector { return r3.Vector{X: x, Y: y, Z: z} }

// flightAmong goes from (1, 2, 1.5) to (9, 2, 1.5), with a tube that reaches 0.3 m.
func flightAmong(obstacles ...collision.Obstacle) *recording.Recording {
	start, end := vec(1, 2, 1.5), vec(9, 2, 1.5)
	return &recording.Recording{
		Scene: &scenarios.Scene{
			Region: collision.Box{Max: vec(10, 4, 3)}, Start: scenarios.Start{Position: start}, Goal: scenarios.Goal{Min: end, Max: end}, Obstacles: obstacles,
		},
		Tube:  recording.Tube{Clear: []recording.Solid{{vec(0.3, 0.3, 0.3), vec(-0.3, -0.3, -0.3)}}},
		Track: recording.Track{{Position: start}, {Time: 8, Position: end}},
	}
}

func sceneryOf(r *recording.Recording) *Scenery { return New(r, NewCutaway(r)) }

// blocksOf takes corners in half metres, two for each block.
func blocksOf(corners ...collision.Cell) *collision.Voxels {
	b := collision.NewVoxelBuilder(r3.Vector{}, vec(0.5, 0.5, 0.5))
	for ; len(corners) > 0; corners = corners[2:] {
		b.AddBlock(corners[0], corners[1])
	}
	return must(b.Build())
}

func colourAt(a *Above, x, y float64) color.NRGBA {
	return a.Image.NRGBAAt(int((x-a.Origin.X)/a.Pixel.X), a.Rows-1-int((y-a.Origin.Y)/a.Pixel.Y))
}

func TestFacesPartSolidCellsFromFreeOnes(t *testing.T) {
	t.Parallel()
	r, b := rand.New(rand.NewPCG(1, 1)), collision.NewVoxelBuilder(r3.Vector{}, vec(1, 1, 1))
	for range 900 {
		b.Add(collision.Cell{r.IntN(14) - 5, r.IntN(11), r.IntN(9) - 9})
	}
	v, want := must(b.Build()), 0
	for i := range 16 * 13 * 11 {
		c := collision.Cell{i%16 - 6, i/16%13 - 1, i/16/13 - 10}
		for axis := range c {
			next := c
			if next[axis]++; v.Solid(c) != v.Solid(next) {
				want++
			}
		}
	}
	faces, area := facesOf(v, v.Bounds(), 1e6, false), 0.0
	for _, f := range faces {
		size := components(f.Max.Sub(f.Min))
		area += max(size[0], 1) * max(size[1], 1) * max(size[2], 1)
		ahead := collision.Cell{int(f.Min.X), int(f.Min.Y), int(f.Min.Z)}
		behind := ahead
		for axis, side := range size {
			if side == 0 {
				behind[axis]--
			}
		}
		if v.Solid(behind) != f.Rising || v.Solid(ahead) == f.Rising {
			t.Fatalf("%v faces the wrong way, or parts nothing", f)
		}
	}
	if area != float64(want) || len(faces) >= want {
		t.Errorf("%d faces cover %g, want fewer than the %d that they should cover", len(faces), area, want)
	}
	if coarse := facesOf(v, v.Bounds(), 100, false); len(coarse) > 100 || len(coarse) < 6 {
		t.Errorf("%d faces, with a limit of 100", len(coarse))
	}
}

func TestARoomIsSeenAsAFloorPlan(t *testing.T) {
	t.Parallel()
	floor, roof, side := blocksOf(collision.Cell{0, 0, -1}, collision.Cell{20, 8, 0}), blocksOf(collision.Cell{0, 0, 6}, collision.Cell{16, 8, 7}), blocksOf(collision.Cell{}, collision.Cell{20, 1, 6})
	screen := must(collision.NewMesh([]r3.Vector{vec(3, 3.2, 0), vec(7, 3.2, 0), vec(3, 3.2, 3)}, [][3]int32{{0, 1, 2}, {1, 2, 2}}, false))
	r := flightAmong(collision.Obstacle{Shape: floor}, collision.Obstacle{Shape: roof}, collision.Obstacle{Shape: side}, collision.Obstacle{Shape: screen},
		collision.Obstacle{Name: "unknown space", Shape: blocksOf(collision.Cell{16, 6, 0}, collision.Cell{20, 8, 6})},
		collision.Obstacle{Name: "unknown space", Shape: collision.Box{Min: vec(10, -99, -99), Max: vec(99, 99, 99)}},
		collision.Obstacle{Name: "unknown space", Shape: collision.Box{Min: vec(-99, -99, 3.5), Max: vec(99, 99, 99)}})
	s := sceneryOf(r)
	a := s.Above()
	open := colourAt(a, 9, 2)
	if !s.Enclosed || !a.HasUnknown || open.A == 0 || open == wallColour || open == unseenColour || len(r.Blocks()) > 0 {
		t.Fatalf("enclosed is %v, and the floor is %v", s.Enclosed, open)
	}
	// The screen's top slopes down through the flight's heights at x = 5.4.
	for at, want := range map[[2]float64]color.NRGBA{{5, 2}: open, {5, 0.49}: wallColour, {5, 0.52}: open, {5.3, 3.2}: wallColour, {9, 3.5}: unseenColour, {10.3, 2}: unseenColour} {
		if got := colourAt(a, at[0], at[1]); got != want {
			t.Errorf("at %v the colour is %v, want %v", at, got, want)
		}
	}
	if colourAt(a, 5.5, 3.2) == wallColour {
		t.Error("the screen is drawn as a wall where it is below the flight")
	}
	if got := s.Outline(s.Triangles()); len(got) != 2 || got[0][0].X != 7 || got[0][1].X != 3 || got[1][0].X+got[1][1].X != 8 {
		t.Errorf("the outline is %v, want the wire and then the screen from x = 3 to 5", got)
	}
	got := s.Column(r2.Point{X: 5, Y: 2}, r1.Interval{Lo: -2, Hi: 6})
	if len(got) != 2 || !got[0].Expanded(-1.0/32).ApproxEqual(r1.Interval{Lo: -0.5}) || !got[1].Contains(3.49) || got[1].Contains(2.9) {
		t.Errorf("the column is solid in %v", got)
	}
	if sceneryOf(flightAmong(collision.Obstacle{Shape: floor}, collision.Obstacle{Shape: side})).Enclosed {
		t.Error("a flight beside one wall is enclosed")
	}
}

func TestNothingNearIsNoScenery(t *testing.T) {
	t.Parallel()
	far := blocksOf(collision.Cell{900, 0, 0}, collision.Cell{901, 1, 1})
	if sceneryOf(flightAmong(collision.Obstacle{Shape: collision.Box{}}, collision.Obstacle{Shape: far})) != nil {
		t.Error("there is scenery")
	}
}

func TestLargeSurfacesAreThinned(t *testing.T) {
	t.Parallel()
	const side = 600
	g := collision.HeightGrid{Spacing: r2.Point{X: 0.01, Y: 0.005}, Columns: side, Band: &collision.Band{Low: 1, High: 2}}
	var vertices []r3.Vector
	var triangles [][3]int32
	for i := range int32(side * side) {
		x, y := 0.01*float64(i%side), 0.005*float64(i/side)
		g.Heights, vertices = append(g.Heights, float32(x/8)), append(vertices, vec(x, y, x/8))
		if x > 0 && y > 0 && y < 0.7 {
			triangles = append(triangles, [3]int32{i, i - 1, i - side}, [3]int32{i - 1, i - side - 1, i - side})
		}
	}
	g.Heights[300*side+300] = float32(math.NaN())
	s := sceneryOf(flightAmong(collision.Obstacle{Shape: must(collision.NewHeightField(g))}, collision.Obstacle{Shape: must(collision.NewMesh(vertices, triangles, true))}))
	grids, holes := s.Terrains()
	if thin := grids[0]; len(thin.Heights) > mostPosts || math.Abs(float64(thin.Heights[100])-100*thin.Spacing.X/8) > 1e-6 || len(holes) != 8 {
		t.Errorf("%d posts, and %d walls round the hole", len(thin.Heights), len(holes))
	}
	if z, low, high := s.Ground(r2.Point{X: 4, Y: 1}); math.Abs(z-0.5)+math.Abs(low-1.5)+math.Abs(high-2.5) > 1e-6 {
		t.Errorf("the ground is at %g, and the band from %g to %g", z, low, high)
	}
	thinned, area := s.Triangles(), 0.0
	for _, t := range thinned {
		area += flat(t[1].Sub(t[0])).Cross(flat(t[2].Sub(t[0]))) / 2
	}
	if len(thinned) > mostTriangles || len(triangles) <= mostTriangles || math.Abs(math.Abs(area)/(5.99*0.695)-1) > 0.05 {
		t.Errorf("%d of %d triangles cover %g m²", len(thinned), len(triangles), area)
	}
}

func TestEveryKindOfSolidCanEncloseAFlight(t *testing.T) {
	t.Parallel()
	over, middle := r1.Interval{Lo: 3, Hi: 4}, r2.Point{X: 5, Y: 2}
	for name, shape := range map[string]collision.Shape{
		"box":      collision.Box{Min: vec(0, 0, 3), Max: vec(10, 4, 4)},
		"cylinder": collision.Cylinder{Center: middle, Radius: 3, Z: over},
		"sphere":   collision.Sphere{Center: vec(5, 2, 6), Radius: 3},
		"prism":    collision.Prism{Outline: []r2.Point{{}, {X: 10}, {X: 5, Y: 4}}, Z: over},
	} {
		if !NewCutaway(flightAmong(collision.Obstacle{Shape: shape})).Enclosed {
			t.Errorf("a flight under a %s is not enclosed", name)
		}
	}
	if NewCutaway(flightAmong(collision.Obstacle{Shape: collision.Box{Min: vec(0, 0, -1), Max: vec(10, 4, 1)}})).Enclosed {
		t.Error("a flight over a box is enclosed")
	}
}

func TestStoreysAreWhereTheFlightStays(t *testing.T) {
	t.Parallel()
	r := flightAmong()
	if NewCutaway(r).Stacked {
		t.Error("a level flight passes over itself")
	}
	r.Track = append(r.Track, recording.Track{{Time: 10, Position: vec(9, 2, 4.5)}, {Time: 14, Position: vec(1, 2, 4.5)}}...)
	cut := NewCutaway(r)
	if got := cut.Storeys(8, 0.3, 0.15); !cut.Stacked || len(got) != 2 || got[0] != 1.5 || got[1] != 4.5 {
		t.Errorf("the storeys are %v, want 1.5 and 4.5", got)
	}
}
