package cloud

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	"github.com/tubeplan/tubeplan/maps/internal/format/pcd"
)

func solidAt(v *collision.Voxels, p r3.Vector) bool {
	origin, size := v.Grid()
	q := p.Sub(origin)
	return v.Solid(collision.Cell{int(math.Floor(q.X / size.X)), int(math.Floor(q.Y / size.Y)), int(math.Floor(q.Z / size.Z))})
}

func mustVoxelise(t *testing.T, points []r3.Vector, s Settings) *Result {
	t.Helper()
	r, err := Voxelise(points, s)
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range points {
		if s.Slice == nil && !solidAt(r.Voxels, p) {
			t.Fatalf("the point %v is in a free cell", p)
		}
	}
	return r
}

func gaussian(rng *rand.Rand) r3.Vector {
	return r3.Vector{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()}
}

// wall is a square of some side, turned at random and far from the origin.
type wall struct {
	corner, u, v r3.Vector
	side         float64
}

func newWall(rng *rand.Rand, side float64) wall {
	u := gaussian(rng).Normalize()
	return wall{r3.Vector{X: 5e5, Y: 4e6}.Add(gaussian(rng)), u, u.Cross(gaussian(rng)).Normalize(), side}
}

func (w wall) at(a, b, off float64) r3.Vector {
	return w.corner.Add(w.u.Mul(a)).Add(w.v.Mul(b)).Add(w.u.Cross(w.v).Mul(off))
}

func (w wall) lines(rng *rand.Rand, along, across, noise float64) (points []r3.Vector) {
	for a := 0.0; a < w.side+1e-9; a += along {
		for b := 0.0; b < w.side+1e-9; b += across {
			points = append(points, w.at(a, b, 0).Add(gaussian(rng).Mul(noise)))
		}
	}
	return points
}

func (w wall) scattered(rng *rand.Rand, count int) (points []r3.Vector) {
	for range count {
		points = append(points, w.at(w.side*rng.Float64(), w.side*rng.Float64(), 0))
	}
	return points
}

// beside is a floor whose 40,000 points, 2 cm apart, set the cloud's spacing.
func beside(w wall) []r3.Vector {
	return wall{w.at(0, 0, 8), w.u, w.v, 4}.lines(rand.New(rand.NewPCG(0, 0)), 0.02, 0.02, 0)
}

func TestAWallDoesNotLeakAndIsNotMuchThicker(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 2))
	for name, c := range map[string]struct {
		scan       func(wall) []r3.Vector
		resolution float64
		// gap is about the widest between the wall's points.
		gap float64
	}{
		"a grid":               {func(w wall) []r3.Vector { return w.lines(rng, 0.1, 0.1, 0) }, 0, 0.1},
		"a grid in fine cells": {func(w wall) []r3.Vector { return w.lines(rng, 0.5, 0.5, 0) }, 0.01, 0.5},
		"a grid in large ones": {func(w wall) []r3.Vector { return w.lines(rng, 0.1, 0.1, 0) }, 0.3, 0.2},
		"random points":        {func(w wall) []r3.Vector { return w.scattered(rng, 8000) }, 0, 0.11},
		"scan lines":           {func(w wall) []r3.Vector { return w.lines(rng, 0.02, 0.3, 0) }, 0, 0.3},
		"noisy scan lines":     {func(w wall) []r3.Vector { return w.lines(rng, 0.005, 0.5, 0.01) }, 0, 0.5},
		"repeated scans": {func(w wall) []r3.Vector {
			return slices.Concat(slices.Repeat(w.lines(rng, 0.3, 0.3, 0.005), 50), w.lines(rng, 0.3, 0.3, 0.005), w.lines(rng, 0.3, 0.3, 0.005))
		}, 0, 0.3},
		"a grid beside a dense floor":     {func(w wall) []r3.Vector { return append(beside(w), w.lines(rng, 0.5, 0.5, 0)...) }, 0, 0.5},
		"scan lines beside a dense floor": {func(w wall) []r3.Vector { return append(beside(w), w.lines(rng, 0.02, 0.6, 0)...) }, 0, 0.6},
	} {
		for range 2 {
			w := newWall(rng, 6)
			r := mustVoxelise(t, c.scan(w), Settings{Resolution: c.resolution})
			for range 3000 {
				a, b := 0.1+5.8*rng.Float64(), 0.1+5.8*rng.Float64()
				if !solidAt(r.Voxels, w.at(a, b, 0)) || solidAt(r.Voxels, w.at(a, b, -4*c.gap)) {
					t.Fatalf("%s: at %.2f, %.2f the wall leaks (%v) or is too thick, with %+v", name, a, b, !solidAt(r.Voxels, w.at(a, b, 0)), r)
				}
			}
		}
	}
}

func TestAWireIsWholeAndThin(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(3, 4))
	for _, gap := range []float64{0.01, 0.1, 0.4} {
		for _, alone := range []bool{true, false} {
			w := newWall(rng, 4)
			var points []r3.Vector
			for a := 0.0; a < 5; a += gap * (0.3 + 0.7*rng.Float64()) {
				points = append(points, w.at(a, 2, 6.2))
			}
			if !alone {
				points = append(points, beside(w)...)
			}
			r := mustVoxelise(t, points, Settings{})
			for a := 0.0; a < 4.5; a += 0.003 {
				if !solidAt(r.Voxels, w.at(a, 2, 6.2)) || solidAt(r.Voxels, w.at(a, 2, 6.1-3*gap)) {
					t.Fatalf("gaps of %v, alone %v: at %.3f the wire is broken or too thick, with %+v", gap, alone, a, r)
				}
			}
		}
	}
}

// The points that are left out lie on the real surfaces, between those that are kept.
func TestARealScanHoldsThePointsLeftOutOfIt(t *testing.T) {
	t.Parallel()
	data, err := os.ReadFile(sharedtest.Path(t, "data/clouds/room_scan1.pcd"))
	if err != nil {
		t.Fatal(err)
	}
	scan, err := pcd.Decode(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))
	if err != nil {
		t.Fatal(err)
	}
	points := scan.Points
	rand.New(rand.NewPCG(9, 9)).Shuffle(len(points), func(i, j int) { points[i], points[j] = points[j], points[i] })
	kept, rest := points[:len(points)/10], points[len(points)/10:]
	r := mustVoxelise(t, kept, Settings{})
	missed := slices.DeleteFunc(slices.Clone(rest), func(p r3.Vector) bool { return solidAt(r.Voxels, p) })
	t.Logf("%d of %d are in free cells, with %+v", len(missed), len(rest), r)
	if len(missed) > len(rest)/100 {
		t.Fail()
	}
}

func TestAStrayPointIsSolidButSmall(t *testing.T) {
	t.Parallel()
	w := newWall(rand.New(rand.NewPCG(5, 6)), 4)
	r := mustVoxelise(t, append(beside(w), w.at(2, 2, 7)), Settings{})
	if solidAt(r.Voxels, w.at(2, 2, 7.15)) || r.Isolated != 1 || r.Spacing > 0.03 {
		t.Errorf("got %+v", r)
	}
}

func TestAGivenSpacingIsKept(t *testing.T) {
	t.Parallel()
	points := []r3.Vector{{}, {X: 1}, {X: 2}}
	if r := mustVoxelise(t, points, Settings{Spacing: 0.1}); solidAt(r.Voxels, r3.Vector{X: 0.5}) || r.Resolution != 0.1 {
		t.Errorf("got %+v", r)
	}
	if _, err := Voxelise(points, Settings{Resolution: 1e-6}); !errors.Is(err, ErrTooFine) {
		t.Errorf("got %v", err)
	}
}

func TestASliceHoldsWhatReachesIt(t *testing.T) {
	t.Parallel()
	points := []r3.Vector{{X: 0, Z: 10}, {X: 1, Z: 10.45}, {X: 2, Z: 11}, {X: 3, Z: 12}}
	r := mustVoxelise(t, points, Settings{Spacing: 0.1, Slice: &r1.Interval{Lo: 10.5, Hi: 11.5}})
	for x, want := range []bool{false, true, true, false} {
		if solidAt(r.Voxels, r3.Vector{X: float64(x)}) != want {
			t.Errorf("point %d: want %v", x, want)
		}
	}
}

func TestNearestAgreesWithBruteForce(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(7, 8))
	points := make([]r3.Vector, 2000)
	for i := range points {
		points[i] = gaussian(rng)
	}
	var tr tree
	tr.build(points, Extent(points), 1e-9)
	for range 600 {
		centre, axis, within := unpack(tr.packed[rng.IntN(len(tr.packed))]), gaussian(rng), sector(rng.IntN(3))
		least, want := 2e5*rng.Float64(), math.Inf(1)
		for _, p := range tr.packed {
			offset := unpack(p).Sub(centre)
			if angle := offset.Angle(axis).Degrees(); offset.Norm() > least && []bool{true, angle < 60, angle > 60 && angle < 120}[within] {
				want = min(want, offset.Norm())
			}
		}
		if got := tr.nearest(centre, least, math.Inf(1), within, axis).Norm(); got != want && (got != 0 || !math.IsInf(want, 1)) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
