package planner_test

import (
	"context"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

// ball is a vehicle of any planning model that needs a gap 2 m wide and, in three dimensions, 1 m high.
func ball(like standIn) standIn {
	like.v.Envelope, like.v.Body = collision.Envelope{Position: ellipsoid(1, 1, 0.5)}, r3.Vector{}
	return like
}

// cube is a vehicle with sides of 1 m, that never strays.
func cube() standIn {
	b := quad
	b.v.Envelope, b.v.Body = collision.Envelope{}, r3.Vector{X: 1, Y: 1, Z: 1}
	return b
}

// hall is a scene of 40 by 20 m, and 6 m high in three dimensions, that is to be crossed along x.
func hall(b standIn, shapes ...collision.Shape) *scenarios.Scene {
	scene := open(b, 40)
	scene.Region = collision.Box{Min: r3.Vector{X: -20, Y: -10}, Max: r3.Vector{X: 20, Y: 10}}
	if !scene.Planar {
		scene.Region.Min.Z, scene.Region.Max.Z = -3, 3
	}
	for _, shape := range shapes {
		scene.Obstacles = append(scene.Obstacles, collision.Obstacle{Shape: shape})
	}
	return scene
}

func slab(x0, y0, z0, x1, y1, z1 float64) collision.Box {
	return collision.Box{Min: r3.Vector{X: x0, Y: y0, Z: z0}, Max: r3.Vector{X: x1, Y: y1, Z: z1}}
}

func mustBeNarrow(t *testing.T, scene *scenarios.Scene, b planner.Bound, width, needed float64) *planner.Gap {
	t.Helper()
	why := must(planner.Explain(t.Context(), scene, b))
	gap := why.Gap
	if why.Cause != planner.TooNarrow || math.Abs(gap.Width-width) > 1e-3 || math.Abs(gap.Needed-needed) > 5e-3 {
		t.Fatalf("got %s (%s), want a gap of %.4f m where %.4f m is needed", why.Cause, why.Reason, width, needed)
	}
	if apart := gap.Sides[0].Distance(gap.Sides[1]); math.Abs(apart-gap.Width) > 1e-9 {
		t.Errorf("the sides are %g m apart, and the width is %g m", apart, gap.Width)
	}
	if first, last := gap.Way[0], gap.Way[len(gap.Way)-1]; first.Distance(scene.Start.Position) > 1e-9 || last != gap.Place {
		t.Errorf("the way leads from %v to %v", first, last)
	}
	return gap
}

// doors returns the stretches of y that are solid in a wall with doors of 1.25, 1.5 and 0.75 m. The widest is about y = 1.25.
func doors() [][2]float64 { return [][2]float64{{-12, -6.25}, {-5, 0.5}, {2, 6}, {6.75, 12}} }

// turnedWall is a wall, with the angle by which it is turned.
type turnedWall struct {
	turn   float64
	shapes []collision.Shape
}

// walls builds the wall with those doors from each kind of solid that can make one.
func walls() map[string]turnedWall {
	const turn = 0.4
	turned := func(x, y float64) r2.Point {
		return r2.Point{X: x*math.Cos(turn) - y*math.Sin(turn), Y: x*math.Sin(turn) + y*math.Cos(turn)}
	}
	var boxes, sheets, prisms []collision.Shape
	var vertices []r3.Vector
	var triangles [][3]int32
	voxels := collision.NewVoxelBuilder(r3.Vector{}, r3.Vector{X: 0.25, Y: 0.25, Z: 0.25})
	for _, y := range doors() {
		boxes, sheets = append(boxes, slab(0, y[0], -4, 0.5, y[1], 4)), append(sheets, slab(0.3, y[0], -4, 0.3, y[1], 4))
		outline := []r2.Point{turned(0, y[0]), turned(0.5, y[0]), turned(0.5, y[1]), turned(0, y[1])}
		prisms = append(prisms, collision.Prism{Outline: outline, Z: r1.Interval{Lo: -4, Hi: 4}})
		voxels.AddBlock(collision.Cell{0, int(4 * y[0]), -16}, collision.Cell{2, int(4 * y[1]), 16})
		n, a, b := int32(len(vertices)), outline[0], outline[3]
		vertices = append(vertices, r3.Vector{X: a.X, Y: a.Y, Z: -4}, r3.Vector{X: b.X, Y: b.Y, Z: -4},
			r3.Vector{X: b.X, Y: b.Y, Z: 4}, r3.Vector{X: a.X, Y: a.Y, Z: 4})
		triangles = append(triangles, [3]int32{n, n + 1, n + 2}, [3]int32{n, n + 2, n + 3})
	}
	return map[string]turnedWall{
		"boxes": {0, boxes}, "sheets": {0, sheets}, "voxels": {0, []collision.Shape{must(voxels.Build())}},
		"prisms": {turn, prisms}, "mesh": {turn, []collision.Shape{must(collision.NewMesh(vertices, triangles, true))}},
	}
}

func TestTheWidestDoorIsFoundInEveryKindOfWall(t *testing.T) {
	t.Parallel()
	for name, wall := range walls() {
		for _, b := range []standIn{ball(quad), ball(car)} {
			t.Run(name+"/"+b.v.Model, func(t *testing.T) {
				t.Parallel()
				gap := mustBeNarrow(t, hall(b, wall.shapes...), b, 1.5, 2)
				along := gap.Place.Y*math.Cos(wall.turn) - gap.Place.X*math.Sin(wall.turn)
				if math.Abs(along-1.25) > 0.01 || gap.Vertical {
					t.Errorf("the gap is %+v", gap)
				}
			})
		}
	}
}

func TestAGapAsWideAsIsNeededIsPassedAndANarrowerIsNot(t *testing.T) {
	t.Parallel()
	eachVehicle(t, func(t *testing.T, b standIn) {
		door := func(width float64) *scenarios.Scene {
			side := room(b)
			scene := open(b, side)
			scene.Region.Min.Z, scene.Region.Max.Z = max(scene.Region.Min.Z, -0.5), min(scene.Region.Max.Z, 0.5)
			scene.Obstacles = []collision.Obstacle{wall(0, -side, 3, -width/2), wall(0, width/2, 3, side)}
			return scene
		}
		why := must(planner.Explain(t.Context(), door(0.4), b))
		gap := why.Gap
		if gap == nil || math.Abs(gap.Width-0.4) > 1e-5 {
			t.Fatal(why.Reason)
		}
		mustSolve(t, door(gap.Needed+0.001), b)
		mustBeNarrow(t, door(gap.Needed-0.01), b, gap.Needed-0.01, gap.Needed)
	})
}

// Among discs, a way is barred by a chain of them from one side to the other. So the best way's
// tightest gap is the least, over all chains, of the widest gap in the chain.
func TestTheTightestGapAmongPillarsIsThatOfBruteForce(t *testing.T) {
	t.Parallel()
	b := ball(rover)
	b.v.Envelope.Position = ellipsoid(3, 3, 0)
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 1))
		pillars := []collision.Cylinder{{Center: r2.Point{Y: -12}, Radius: 3}, {Center: r2.Point{Y: 12}, Radius: 3}}
		for range 30 {
			centre := r2.Point{X: 16*random.Float64() - 8, Y: 14*random.Float64() - 7}
			pillars = append(pillars, collision.Cylinder{Center: centre, Radius: 0.1 + 0.5*random.Float64()})
		}
		scene, widest := hall(b), make([]float64, len(pillars))
		for i, p := range pillars {
			scene.Obstacles, widest[i] = append(scene.Obstacles, collision.Obstacle{Shape: p}), math.Inf(1)
		}
		widest[0] = 0
		for range pillars {
			for i, p := range pillars {
				for k, q := range pillars {
					widest[i] = min(widest[i], max(widest[k], p.Center.Sub(q.Center).Norm()-p.Radius-q.Radius))
				}
			}
		}
		why := must(planner.Explain(t.Context(), scene, b))
		if why.Gap == nil || why.Gap.Width > widest[1]+1e-3 || why.Gap.Width < 0.98*widest[1] {
			t.Errorf("seed %d: %s; want %.3f m", seed, why.Reason, widest[1])
		}
	}
}

func TestAGapMayBeTooLow(t *testing.T) {
	t.Parallel()
	b := ball(quad)
	t.Run("under a beam", func(t *testing.T) {
		// The slit is the wider, and the smaller share of what is needed.
		scene := hall(b, slab(0, -12, -1.2, 1, 5, 4), slab(0, 5, -4, 1, 7, 4), slab(0, 8.2, -4, 1, 12, 4))
		scene.Floor = new(-2.0)
		if gap := mustBeNarrow(t, scene, b, 0.8, 1); !gap.Vertical || !strings.Contains(gap.Between[0]+gap.Between[1], "the floor") {
			t.Errorf("the gap is %+v", gap)
		}
	})
	t.Run("over a wall, within the region", func(t *testing.T) {
		if gap := mustBeNarrow(t, hall(b, slab(0, -12, -4, 1, 12, 2.7)), b, 0.3, 0.5); gap.Between[1] != "the edge of the region" {
			t.Errorf("the gap is %+v", gap)
		}
	})
	ridge := func(band *collision.Band) *scenarios.Scene {
		heights := []float32{-3, -3, 1, 1, -3, -3, -3, -3, 1, 1, -3, -3}
		scene := hall(b, must(collision.NewHeightField(collision.HeightGrid{
			Origin: r2.Point{X: -2.5, Y: -15}, Spacing: r2.Point{X: 1, Y: 30}, Columns: 6, Heights: heights, Band: band,
		})))
		scene.Region.Min.Y, scene.Region.Max.Y = -2, 2
		scene.Ceiling = new(1.75)
		return scene
	}
	t.Run("over terrain", func(t *testing.T) { mustBeNarrow(t, ridge(nil), b, 0.75, 1) })
	t.Run("over its band", func(t *testing.T) { mustBeNarrow(t, ridge(&collision.Band{Low: 0.25, High: math.Inf(1)}), b, 0.5, 1) })
}

func TestTheGapBetweenSpheresIsTheirDistance(t *testing.T) {
	t.Parallel()
	b := ball(quad)
	scene := hall(b, collision.Sphere{Center: r3.Vector{X: -1, Y: -7}, Radius: 6.5}, collision.Sphere{Center: r3.Vector{X: 1, Y: 7}, Radius: 6.5})
	scene.Region.Min.Z, scene.Region.Max.Z = 0, 0
	mustBeNarrow(t, scene, b, math.Hypot(2, 14)-13, 2)
}

func TestARoundHoleIsMeasuredWhereTheBodysCornersAre(t *testing.T) {
	t.Parallel()
	const sides, radius = 32, 0.65
	b := cube()
	var vertices []r3.Vector
	var triangles [][3]int32
	for i := range int32(sides) {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
		vertices = append(vertices, r3.Vector{Y: radius * cos, Z: radius * sin}, r3.Vector{Y: 30 * cos, Z: 30 * sin})
		next := (i + 1) % sides
		triangles = append(triangles, [3]int32{2 * i, 2*i + 1, 2 * next}, [3]int32{2*i + 1, 2*next + 1, 2 * next})
	}
	why := must(planner.Explain(t.Context(), hall(b, must(collision.NewMesh(vertices, triangles, true))), b))
	// No two solids face each other, so the width is only as exact as the search.
	if gap := why.Gap; gap == nil || math.Abs(gap.Width/(2*radius)-1) > 0.02 || gap.Needed > math.Sqrt2+0.01 {
		t.Errorf("got %s: %s", why.Cause, why.Reason)
	}
}

func TestAStartAgainstAWallIsNoGap(t *testing.T) {
	t.Parallel()
	b := car
	b.v.Envelope, b.v.Body = collision.Envelope{}, r3.Vector{X: 1, Y: 2}
	behind, ahead := slab(-18, -12, 0, -16.6, 12, 0), slab(16.6, -12, 0, 18, 12, 0)
	mustBeNarrow(t, hall(b, append(walls()["boxes"].shapes, behind, ahead)...), b, 1.5, 2)
}

func TestTheTightestOfSeveralLegsIsNamed(t *testing.T) {
	t.Parallel()
	b := ball(rover)
	door := func(x, y, width float64) []collision.Shape {
		return []collision.Shape{slab(x, -12, 0, x+1, y, 0), slab(x, y+width, 0, x+1, 12, 0)}
	}
	scene := hall(b, append(append(door(-10, 3, 1.8), door(0, -6, 1.1)...), door(10, 0, 1.4)...)...)
	via := r3.Vector{X: -5, Y: 8}
	scene.Via = []scenarios.Goal{{Min: via, Max: via}, {Min: r3.Vector{X: 4, Y: -9}, Max: r3.Vector{X: 7, Y: 9}}}
	gap := mustBeNarrow(t, scene, b, 1.1, 2)
	passed := false
	for _, p := range gap.Way {
		passed = passed || p.Distance(via) < 1e-9
	}
	if why := must(planner.Explain(t.Context(), scene, b)); !passed || !strings.Contains(why.Reason, "from goals[0] to goals[1]") {
		t.Errorf("%s, by way of %v", why.Reason, gap.Way)
	}
}

func TestWhatIsNoGapIsSaidPlainly(t *testing.T) {
	t.Parallel()
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	window := []collision.Shape{slab(0, -12, -4, 1, -0.51, 4), slab(0, 0.51, -4, 1, 12, 4), slab(0, -1, -4, 1, 1, 0.3), slab(0, -1, 1.32, 1, 1, 4)}
	bend := []collision.Shape{slab(-6, -12, 0, -2, 6, 0), slab(2, -6, 0, 6, 12, 0)}
	for _, c := range []struct {
		ctx    context.Context
		b      standIn
		shapes []collision.Shape
		cause  planner.Cause
		says   string
	}{
		{t.Context(), ball(quad), []collision.Shape{slab(0, -12, -4, 0, 12, 4)}, planner.NoOpening, "no opening at all"},
		{t.Context(), ball(car), []collision.Shape{collision.Cylinder{Radius: 11}}, planner.NoOpening, "no opening at all"},
		{t.Context(), ball(quad), []collision.Shape{collision.Cylinder{Radius: 11, Z: r1.Interval{Lo: -3, Hi: 3}}}, planner.NoOpening, "no opening at all"},
		{t.Context(), cube(), window, planner.NotWidth, "wide enough"},
		{t.Context(), ball(car), bend, planner.NotWidth, "a radius of 10 m"},
		{ended, ball(quad), walls()["mesh"].shapes, planner.UnknownCause, "ended before"},
	} {
		why := must(planner.Explain(c.ctx, hall(c.b, c.shapes...), c.b))
		if why.Cause != c.cause || why.Gap != nil || !strings.Contains(why.Reason, c.says) {
			t.Errorf("got %s (%s), want %s", why.Cause, why.Reason, c.cause)
		}
	}
}

func TestAWorldExplainsItselfAsItIsNow(t *testing.T) {
	t.Parallel()
	b := ball(quad)
	scene := hall(b, slab(-5, -12, -4, -4, 12, 4), slab(0, -12, -4, 1, 0, 4))
	scene.Obstacles[0].Name = "shutter"
	world := newWorld(scene, b)
	door := collision.Obstacle{Name: "door", Shape: slab(0, 1.25, -4, 1, 12, 4)}
	if err := world.Update([]string{"shutter"}, []collision.Obstacle{door}); err != nil {
		t.Fatal(err)
	}
	why := must(world.Explain(t.Context(), planner.QueryOf(scene)))
	for _, part := range []string{"1.25 m wide", "obstacles[0]", `obstacle "door"`} {
		if !strings.Contains(why.Reason, part) {
			t.Errorf("%q is missing from %q", part, why.Reason)
		}
	}
}
