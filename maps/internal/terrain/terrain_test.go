package terrain

import (
	"errors"
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/maps/internal/format/raster"
)

func grid(columns, rows int, transform [6]float64, z func(column, row int) float64) *raster.Raster {
	r := &raster.Raster{Columns: columns, Rows: rows, Scale: 1}
	r.SetTransform(transform)
	r.Scan = func(w image.Rectangle, visit func(int, int, []float64)) error {
		line := make([]float64, w.Dx())
		for row := w.Min.Y; row < w.Max.Y; row++ {
			for i := range line {
				line[i] = z(w.Min.X+i, row)
			}
			visit(w.Min.X, row, line)
		}
		return nil
	}
	return r
}

func same(p r2.Point) r2.Point { return p }

var straight = Placement{same, same, true}

// between is the bilinear blend of four values about a point, given in steps.
func between(p r2.Point, z func(column, row int) float64) float64 {
	i, j := int(math.Floor(p.X)), int(math.Floor(p.Y))
	u, v := p.X-float64(i), p.Y-float64(j)
	return (1-v)*((1-u)*z(i, j)+u*z(i+1, j)) + v*((1-u)*z(i, j+1)+u*z(i+1, j+1))
}

func TestSurfaceHoldsBothReadings(t *testing.T) {
	t.Parallel()
	const columns, rows = 23, 17
	rng := rand.New(rand.NewPCG(1, 2))
	var cells [rows][columns]float64
	for i := range columns * rows {
		cells[i/columns][i%columns] = math.Round(100 * rng.NormFloat64())
	}
	cells[8][11] = math.NaN()
	z := func(column, row int) float64 { return cells[max(0, min(row, rows-1))][max(0, min(column, columns-1))] }
	for name, transform := range map[string][6]float64{
		"north up": {500, 10, 0, 900, 0, -7}, "south up and mirrored": {500, -10, 0, 900, 0, 7}, "turned": {500, 8, 3, 900, 6, -4},
	} {
		r, rng := grid(columns, rows, transform, z), rand.New(rand.NewPCG(3, 4))
		for _, reach := range []r2.Rect{r2.EmptyRect(), r2.RectFromCenterSize(r.Place(r2.Point{X: 9, Y: 9}), r2.Point{X: 50, Y: 30})} {
			ground, err := Read(r, straight, reach)
			if err != nil {
				t.Fatal(err)
			}
			s, known := ground.Surface(), 0
			if reach.IsEmpty() {
				reach = ground.Extent
			}
			for range 5000 {
				p := reach.Lo().Add(r2.Point{X: rng.Float64() * reach.X.Length(), Y: rng.Float64() * reach.Y.Length()})
				steps := r2.Point{X: (p.X - s.Origin.X) / s.Spacing.X, Y: (p.Y - s.Origin.Y) / s.Spacing.Y}
				top := between(steps, func(i, j int) float64 { return float64(s.Heights[j*s.Columns+i]) })
				base := between(steps, func(i, j int) float64 { return float64(s.Base[j*s.Columns+i]) })
				if math.IsNaN(top) {
					continue
				}
				known++
				c := r.Cell(p)
				flat, smooth := z(int(c.X), int(c.Y)), between(c.Sub(r2.Point{X: 0.5, Y: 0.5}), z)
				const rounding = 1e-9
				if c.X < 0 || c.Y < 0 || c.X > columns || c.Y > rows || !(base-rounding <= flat && flat <= top+rounding) || smooth < base-rounding || smooth > top+rounding {
					t.Fatalf("%s, cell %v: the readings %v and %v are not within %v to %v", name, c, flat, smooth, base, top)
				}
				if near := ground.Range(r2.RectFromPoints(p).ExpandedByMargin(3)).Expanded(rounding); ground.At(p) != flat || !near.Contains(flat) || smooth > near.Hi || smooth < near.Lo {
					t.Fatalf("%s, cell %v: got %v and %v for %v and %v", name, c, ground.At(p), near, flat, smooth)
				}
			}
			if known < 1500 {
				t.Errorf("%s: only %d places of 5000 have ground", name, known)
			}
		}
	}
}

func TestOnlyTheReachIsRead(t *testing.T) {
	t.Parallel()
	vast := grid(1<<20, 1<<20, [6]float64{0, 1, 0, 0, 0, 1}, func(column, _ int) float64 { return float64(column % 100) })
	if _, err := Read(vast, straight, r2.EmptyRect()); err == nil {
		t.Error("a million million cells were read")
	}
	if ground, err := Read(vast, straight, r2.RectFromPoints(r2.Point{X: 5000, Y: 70}, r2.Point{X: 5010, Y: 80})); err != nil || ground.Cells > 400 || ground.At(r2.Point{X: 5007.5, Y: 75}) != 7 {
		t.Errorf("got %+v, %v", ground, err)
	}
	if _, err := Read(vast, straight, r2.RectFromPoints(r2.Point{X: -9, Y: 1}, r2.Point{X: -1, Y: 2})); !errors.Is(err, ErrOutside) {
		t.Errorf("got %v", err)
	}
}

func TestFillIsToldFromSeaAndPlains(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		rest func(i int) float64
		want int
	}{
		"a warp's corner":   {func(i int) float64 { return float64(1500 + i) }, 10},
		"a coast":           {func(i int) float64 { return float64(i) }, 0},
		"a block on a flat": {func(int) float64 { return 300 }, 0},
	} {
		ground, _ := Read(grid(10, 10, [6]float64{0, 1, 0, 0, 0, 1}, func(column, row int) float64 {
			return float64(min(row, 1)) * c.rest(10*row+column)
		}), straight, r2.EmptyRect())
		if got := ground.DropFill(); got != c.want || math.IsNaN(ground.At(r2.Point{X: 3, Y: 0.5})) != (got > 0) {
			t.Errorf("%s: %d cells were dropped", name, got)
		}
	}
}
