package maps_test

import (
	"fmt"
	"image"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	"github.com/tubeplan/tubeplan/maps"
	"github.com/tubeplan/tubeplan/maps/internal/format/geotiff"
	"github.com/tubeplan/tubeplan/planner"
)

// From Davos Dorf to beyond the Wolfgang pass, in the Swiss grid's metres.
func TestAFixedWingFliesUpTheDavosValley(t *testing.T) {
	t.Parallel()
	path := sharedtest.Path(t, "data/terrain/davosdorf.tif")
	opts := maps.Options{Model: "plane8", Body: &r3.Vector{X: 2, Y: 2, Z: 0.5}, Above: &r1.Interval{Lo: 50, Hi: 120}, Start: maps.XYZ(782300, 185800, 1620), Goals: []maps.Place{maps.XYZ(784500, 190200, 1690)}, GoalTolerance: 10}
	if said := fmt.Sprint(must(maps.Load(path, opts)).Summary); !strings.Contains(said, "CH1903 / LV03") || !strings.Contains(said, "in its own metres") {
		t.Error(said)
	}
	plan, _ := fly(t, path, opts, must(bounds.Load("plane8")), planner.Options{})

	file := read(t, path)
	grid, err := geotiff.Decode(io.NewSectionReader(strings.NewReader(file), 0, int64(len(file))), nil)
	if err != nil {
		t.Fatal(err)
	}
	cells, _, err := grid.Elevations(image.Rect(0, 0, grid.Columns, grid.Rows))
	if err != nil {
		t.Fatal(err)
	}
	// heights returns the range of a course above the file's own cells.
	heights := func(course func(share float64) r3.Vector) (low, high float64) {
		low, high = math.Inf(1), math.Inf(-1)
		for share := 0.0; share <= 1; share += 1e-4 {
			p := course(share)
			cell := grid.Cell(r2.Point{X: p.X, Y: p.Y})
			above := p.Z - float64(cells[int(cell.Y)*grid.Columns+int(cell.X)])
			low, high = min(low, above), max(high, above)
		}
		return low, high
	}
	at := func(share float64) r3.Vector { return plan.At(share * plan.Duration()).Position }
	low, high := heights(at)
	if t.Logf("%.0f m long, and %.1f to %.1f m above the ground", plan.Length(), low, high); !(low >= 50 && high <= 120) || at(1).Y < 190190 {
		t.Errorf("the plan leaves the band, or ends at %v", at(1))
	}
	if low, _ := heights(func(share float64) r3.Vector { return at(0).Add(at(1).Sub(at(0)).Mul(share)) }); low >= 50 {
		t.Errorf("the straight line is no test: it stays %v m up", low)
	}
}
