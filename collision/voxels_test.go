package collision

import (
	"bytes"
	"maps"
	"math"
	"strings"
	"testing"

	"github.com/golang/geo/r3"
)

func cellsOf(lo, hi Cell, visit func(Cell)) {
	for x := lo[0]; x < hi[0]; x++ {
		for y := lo[1]; y < hi[1]; y++ {
			for z := lo[2]; z < hi[2]; z++ {
				visit(Cell{x, y, z})
			}
		}
	}
}

func wantCells(t *testing.T, v *Voxels, want map[Cell]bool) {
	t.Helper()
	got, n, bounds := map[Cell]bool{}, 0, Box{splat(inf), splat(-inf)}
	for lo, hi := range v.Blocks(everywhere) {
		cellsOf(lo, hi, func(c Cell) { got[c], n = true, n+1 })
	}
	if !maps.Equal(got, want) || n != len(want) || v.Count() != int64(n) {
		t.Fatalf("%d cells are listed and %d counted, want %d", n, v.Count(), len(want))
	}
	for c := range want {
		if next := (Cell{c[0] + 1, c[1], c[2] - 1}); !v.Solid(c) || v.Solid(next) != want[next] {
			t.Fatalf("Solid is wrong at or beside %v", c)
		}
		bounds.include(&Box{cellCorner(c, splat(1)), cellCorner(c.plus(1), splat(1))})
	}
	if n > 0 && v.Bounds() != bounds {
		t.Fatalf("the bounds are %v, want %v", v.Bounds(), bounds)
	}
}

func TestVoxelsHoldTheCellsAdded(t *testing.T) {
	t.Parallel()
	r := newDice(9)
	for i := range 40 * *rounds {
		b, want := NewVoxelBuilder(r3.Vector{}, splat(1)), map[Cell]bool{}
		centre, spread := r.cell([]int{1, 100, MaxCell - 100}[i%3]), int(r.spread(1, 20))
		near := func() Cell {
			c := r.cell(spread)
			return Cell{centre[0] + c[0], centre[1] + c[1], centre[2] + c[2]}
		}
		for range r.IntN(200) {
			c := near()
			if i%5 == 0 {
				c = r.cell(MaxCell)
			}
			b.Add(c)
			want[c] = true
		}
		for range r.IntN(4) {
			lo, hi := near(), near().plus(spread/2)
			b.AddBlock(lo, hi)
			cellsOf(lo, hi, func(c Cell) { want[c] = true })
		}
		v := must(b.Build())
		wantCells(t, v, want)
		wantCells(t, must(UnpackVoxels(r3.Vector{}, splat(1), v.Pack())), want)
		lo, hi, rest := near().plus(-5), near().plus(5), map[Cell]bool{}
		cellsOf(lo, hi, func(c Cell) {
			if !want[c] {
				rest[c] = true
			}
		})
		wantCells(t, must(v.Complement(lo, hi)), rest)
	}
}

func TestMostlySolidGridIsSmall(t *testing.T) {
	t.Parallel()
	b := NewVoxelBuilder(r3.Vector{}, splat(0.1))
	b.AddBlock(Cell{-3, -9, -9}, Cell{201, 9, 9})
	unknown := must(must(b.Build()).Complement(Cell{}.plus(-MaxCell), Cell{}.plus(MaxCell)))
	if got, want := unknown.Count(), int64(1)<<60-204*18*18; got != want || len(unknown.Pack()) > 20_000 {
		t.Errorf("%d cells in %d bytes, want %d", got, len(unknown.Pack()), want)
	}
	w, k := worldOf(unknown), NewKeepout(Envelope{}, r3.Vector{}, splat(0.89))
	if !w.LineFree(k, vec(1, 0, 0), vec(19, 0, 0)) || w.LineFree(k, vec(1, 0, 0), vec(19, 0.02, 0)) || w.PoseFree(k, vec(900, 9, 9), 0) {
		t.Error("the corridor is misjudged")
	}
	if !w.Buries(k, Box{vec(0, 0.2, -50), vec(500, 500, 50)}) || !w.BoxSolid(Box{vec(0, 1, -50), vec(500, 500, 50)}) {
		t.Error("the space beside the corridor is not shown to be blocked")
	}
}

func TestBuilderMergesRepeats(t *testing.T) {
	t.Parallel()
	r, b := newDice(10), NewVoxelBuilder(r3.Vector{}, splat(1))
	for range 2_500_000 {
		b.Add(r.cell(24))
	}
	if v := must(b.Build()); v.Count() != 48*48*48 || cap(b.marks) > 1_500_000 {
		t.Errorf("%d cells, from room for %d marks", v.Count(), cap(b.marks))
	}
}

func TestBadVoxels(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		origin, size r3.Vector
		cell         Cell
		cause        string
	}{
		{zero, splat(1), Cell{MaxCell}, "from the grid's origin"},
		{zero, splat(1), Cell{0, -MaxCell - 1}, "from the grid's origin"},
		{zero, splat(1), Cell{math.MaxInt}, "from the grid's origin"},
		{zero, vec(1, 1, 0), Cell{}, "each side"},
		{zero, vec(1, math.NaN(), 1), Cell{}, "each side"},
		{vec(math.NaN(), 0, 0), splat(1), Cell{}, "not finite"},
		{zero, splat(1e6), Cell{2000}, "reach beyond"},
	} {
		b := NewVoxelBuilder(c.origin, c.size)
		b.Add(c.cell)
		if _, err := b.Build(); err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%v: got %v", c, err)
		}
	}
}

func TestEmptyVoxelsBlockNothing(t *testing.T) {
	t.Parallel()
	w := worldOf(must(NewVoxelBuilder(zero, splat(1)).Build()))
	if d, c := w.BodyDistance(plane.body, zero, zero); !w.PoseFree(ball.keepout(), zero, 0) || d != inf || c.Obstacle != Nothing {
		t.Errorf("the distance is %g", d)
	}
}

func TestCutPackedVoxelsAreRefusedBeforeMemoryIsTaken(t *testing.T) {
	data := newDice(11).voxelClutter().whole.(*Voxels).Pack()
	for n := 0; n < len(data); n += 1 + n/20 {
		if _, err := UnpackVoxels(zero, splat(1), data[:n]); err == nil {
			t.Fatalf("%d of %d bytes pass", n, len(data))
		}
	}
	// Each node promises 64 more.
	bomb := append(make([]byte, voxelHeader), bytes.Repeat([]byte{listed, whole, 255, 255, 255, 255, 255, 255, 255, 255}, 5000)...)
	bomb[0] = 9
	if n := testing.AllocsPerRun(1, func() {
		if _, err := UnpackVoxels(zero, splat(1), bomb); err == nil {
			t.Error("the promise passes")
		}
	}); n > 1 {
		t.Errorf("%g allocations", n)
	}
}

func FuzzUnpackVoxels(f *testing.F) {
	r := newDice(12)
	for range 5 {
		f.Add(r.voxelSpecimen(zero).shape.(*Voxels).Pack())
	}
	k := ball.keepout()
	f.Fuzz(func(t *testing.T, data []byte) {
		v, err := UnpackVoxels(zero, splat(1), data)
		if err != nil {
			return
		}
		w, count := worldOf(v), int64(0)
		for lo, hi := range v.Blocks(everywhere) {
			count += int64(hi[0]-lo[0]) * int64(hi[1]-lo[1]) * int64(hi[2]-lo[2])
			if !v.Solid(lo) || w.PoseFree(k, cellCorner(hi, splat(1)), 0) {
				t.Fatalf("the block from %v to %v is not solid", lo, hi)
			}
		}
		if again := must(UnpackVoxels(zero, splat(1), v.Pack())); count != v.Count() || count != again.Count() {
			t.Fatalf("%d cells are listed, %d counted and %d read back", count, v.Count(), again.Count())
		}
	})
}
