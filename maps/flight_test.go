package maps_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	"github.com/tubeplan/tubeplan/maps"
	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/format/obj"
	"github.com/tubeplan/tubeplan/maps/internal/format/octomap"
	"github.com/tubeplan/tubeplan/maps/internal/format/stl"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/tracker"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// fly imports a map, and plans and flies it. It returns the plan and the vehicle's true positions, some centimetres apart.
func fly(t *testing.T, path string, opts maps.Options, bound *bounds.Bound, query planner.Options) (*planner.Plan, []r3.Vector) {
	t.Helper()
	scene := must(maps.Load(path, opts)).Scene
	query.TimeLimit = 2 * time.Minute
	result := must(planner.Solve(t.Context(), scene, bound, query))
	if result.Plan == nil {
		t.Fatal(result.Reason)
	}
	var track []r3.Vector
	states := bound.Model().States()
	observe := func(s tracker.Sample) {
		var p [3]float64
		for i, name := range []string{"x", "y", "z"} {
			if column := slices.Index(states, name); column >= 0 {
				p[i] = s.State[column]
			}
		}
		if at := (r3.Vector{X: p[0], Y: p[1], Z: p[2]}); track == nil || at.Distance(track[len(track)-1]) > 0.05 {
			track = append(track, at)
		}
	}
	if flight := must(tracker.Fly(t.Context(), scene, bound, result.Plan, tracker.Options{Observe: observe})); len(flight.Violations) > 0 {
		t.Fatal(flight.Violations)
	}
	return result.Plan, track
}

// flyThrough returns the track along the first plan.
func flyThrough(t *testing.T, path string, opts maps.Options, bound *bounds.Bound) []r3.Vector {
	t.Helper()
	_, track := fly(t, path, opts, bound, planner.Options{First: true})
	return track
}

func read(t *testing.T, path string) string {
	t.Helper()
	return string(must(os.ReadFile(path)))
}

func decodeShared[T any](t *testing.T, name string, decode func(*io.SectionReader) (T, error)) (string, T) {
	t.Helper()
	path := sharedtest.Path(t, "data/"+name)
	data := read(t, path)
	result, err := decode(io.NewSectionReader(strings.NewReader(data), 0, int64(len(data))))
	if err != nil {
		t.Fatal(err)
	}
	return path, result
}

// wantWayRound checks that a track is clear all along, where the straight line is not.
func wantWayRound(t *testing.T, track []r3.Vector, blocked func(from, to r3.Vector) bool) {
	t.Helper()
	start, way, direct := track[0], track[len(track)-1].Sub(track[0]), false
	for i, p := range track[1:] {
		if blocked(track[i], p) {
			t.Fatalf("the vehicle is blocked at %v", p)
		}
		along := func(i int) r3.Vector { return start.Add(way.Mul(float64(i) / float64(len(track)))) }
		direct = direct || blocked(along(i), along(i+1))
	}
	if !direct {
		t.Error("the straight line is clear too")
	}
}

// crossesMesh tests a segment against every triangle, by the signs of tetrahedra.
func crossesMesh(g *geometry.Geometry) func(from, to r3.Vector) bool {
	above := func(a, b, c, d r3.Vector) bool { return b.Sub(a).Cross(c.Sub(a)).Dot(d.Sub(a)) > 0 }
	return func(p, q r3.Vector) bool {
		return slices.ContainsFunc(g.Triangles, func(t [3]int32) bool {
			a, b, c := g.Vertices[t[0]], g.Vertices[t[1]], g.Vertices[t[2]]
			return above(a, b, c, p) != above(a, b, c, q) && above(p, q, a, b) == above(p, q, b, c) && above(p, q, a, b) == above(p, q, c, a)
		})
	}
}

func TestAQuadrotorFliesThroughADungeon(t *testing.T) {
	t.Parallel()
	path, mesh := decodeShared(t, "meshes/dungeon.obj", obj.Decode)
	track := flyThrough(t, path, maps.Options{Up: maps.YAxis, Model: "quad10", Body: &r3.Vector{X: 0.5, Y: 0.5, Z: 0.2}, Start: maps.XYZ(40, 0, 12), Goals: []maps.Place{maps.XYZ(20, 75, 18)}}, must(bounds.Load("quad10")))
	for i, p := range track {
		track[i] = r3.Vector{X: p.X, Y: p.Z, Z: -p.Y}
	}
	wantWayRound(t, track, crossesMesh(mesh))
}

func TestAQuadrotorFliesAlongCorridors(t *testing.T) {
	t.Parallel()
	const vehicle = "../examples/tilt8.yaml"
	bound := must(bounds.Load("testdata/tilt8.json")) // from "tubeplan synth", and checked as it is loaded
	t.Run("office", func(t *testing.T) {
		path, mesh := decodeShared(t, "meshes/office.stl", stl.Decode)
		track := flyThrough(t, path, maps.Options{Body: &r3.Vector{X: 0.5, Y: 0.5, Z: 0.2}, Start: maps.XYZ(11, 2.7, 1.2), Goals: []maps.Place{maps.XYZ(50, 38.6, 1.2)}, Model: vehicle}, bound)
		wantWayRound(t, track, crossesMesh(mesh))
	})
	t.Run("geb079", func(t *testing.T) {
		path, tree := decodeShared(t, "octomap/geb079.bt", octomap.Decode)
		free := map[octomap.Leaf]bool{}
		tree.Leaves(func(l octomap.Leaf) { free[l] = true })
		track := flyThrough(t, path, maps.Options{Body: &r3.Vector{X: 0.3, Y: 0.3, Z: 0.1}, Start: maps.XYZ(-5, 0, 1.2), Goals: []maps.Place{maps.XYZ(24, -0.7, 1.2)}, Model: vehicle}, bound)
		wantWayRound(t, track, func(_, p r3.Vector) bool {
			return slices.ContainsFunc([]r3.Vector{{}, {X: 0.13}, {X: -0.13}, {Y: 0.13}, {Y: -0.13}}, func(arm r3.Vector) bool {
				c := p.Add(arm).Mul(1 / tree.Resolution)
				for size := 1; size <= 64; size *= 2 {
					if free[octomap.Leaf{Corner: [3]int{int(math.Floor(c.X)) & -size, int(math.Floor(c.Y)) & -size, int(math.Floor(c.Z)) & -size}, Size: size}] {
						return false
					}
				}
				return true
			})
		})
	})
}

func TestACarDrivesThroughASliceOfTheOffice(t *testing.T) {
	t.Parallel()
	path, mesh := decodeShared(t, "meshes/office.stl", stl.Decode)
	track := flyThrough(t, path, maps.Options{Model: "car4", Body: &r3.Vector{X: 0.4, Y: 0.3}, Altitude: &r1.Interval{Lo: 0.1, Hi: 0.6}, Start: maps.XY(11, 2.7), Goals: []maps.Place{maps.XY(50, 38.6)}}, must(bounds.Load("car4")))
	for i := range track {
		track[i].Z = 0.3
	}
	wantWayRound(t, track, crossesMesh(mesh))
}

func TestACarCrossesTheDepot(t *testing.T) {
	t.Parallel()
	const width, height, side = 604, 307, 0.05
	image := read(t, sharedtest.Path(t, "data/rosmaps/depot.pgm"))
	pixels := image[len(image)-width*height:]
	track := flyThrough(t, sharedtest.Path(t, "data/rosmaps/depot.yaml"), maps.Options{Model: "car4", Body: &r3.Vector{X: 0.5, Y: 0.3}, Start: maps.XY(2, 2), Goals: []maps.Place{maps.XY(28.5, 13.5)}}, must(bounds.Load("car4")))
	wantWayRound(t, track, func(_, p r3.Vector) bool {
		for y := int((p.Y - 0.1) / side); y <= int((p.Y+0.1)/side); y++ {
			row := pixels[(height-1-y)*width:]
			if strings.Contains(row[int((p.X-0.1)/side):int((p.X+0.1)/side)+1], "\x00") {
				return true
			}
		}
		return false
	})
}

// The wall's points are further apart than the vehicle is wide, and in UTM's coordinates.
func TestAScannedWallIsPassedOnlyAtItsWindow(t *testing.T) {
	t.Parallel()
	const east, north = 500_000, 5_000_000
	var rows bytes.Buffer
	for y := 0.0; y <= 60; y += 2 {
		for z := 0.0; z <= 30; z += 2 {
			if y < 40 || y > 50 || z < 10 || z > 20 {
				fmt.Fprintf(&rows, "%d %.0f %v\n", east, north+y, z)
			}
		}
	}
	path := filepath.Join(t.TempDir(), "wall.xyz")
	if err := os.WriteFile(path, rows.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	opts := maps.Options{Resolution: 0.25, Model: "quad10", Body: &r3.Vector{X: 0.2, Y: 0.2, Z: 0.1}, Start: maps.XYZ(499992, 5000011, 5), Goals: []maps.Place{maps.XYZ(500008, 5000011, 5)}, Crop: maps.Between(maps.XY(499990, 5000000), maps.XY(500010, 5000060))}
	wantWayRound(t, flyThrough(t, path, opts, must(bounds.Load("quad10"))), func(from, to r3.Vector) bool {
		return from.X < east != (to.X < east) && !(math.Abs(to.Y-north-45) < 7 && math.Abs(to.Z-15) < 7)
	})
}
