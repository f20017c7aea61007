package figure

import (
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r2"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/internal/proof"
)

// Bound draws a bound's projections: on each pair of position axes, to scale, and
// then on each other state with the one that it is most tied to.
func Bound(b *bounds.Bound) Figure {
	_, sys := b.Model().Dynamics()
	c := b.Candidate()
	planes := [][2]int{{0, 1}, {0, 2}, {0, 3}, {2, 5}} // of a multirotor's box
	if c != nil {
		planes = planesOf(c, sys.Position)
	}
	label := func(i int) string {
		if slices.Contains(sys.Position, i) {
			return sys.States[i] + " (m)"
		}
		return sys.States[i]
	}
	rows := (len(planes) + 3) / 4
	tiles := draw.Tiles{Rows: rows, Cols: (len(planes) + rows - 1) / rows, PadX: 14, PadY: 10, PadRight: 6}
	return Figure{
		title: fmt.Sprintf("%s: reach %s, %s", report.Vehicle(b.Model()), report.Lengths(b.Reach()), report.Conditions(b)),
		width: max(2.9*vg.Length(tiles.Cols), 7) * vg.Inch, height: (0.7 + 2.6*vg.Length(rows)) * vg.Inch,
		draw: func(canvas draw.Canvas) {
			set, around := area{fill: sheer(clearColour, 0.3), outline: solid(boundColour, 1)}, area{outline: dashed(edge)}
			trim := dots{style: draw.GlyphStyle{Color: ink, Radius: 3, Shape: draw.PlusGlyph{}}}
			entries := []entry{{"V ≤ 1", set}, {"trim", trim}}
			if c != nil && !c.IsBall() {
				entries = append(entries, entry{"the ellipsoid proven to hold it", line{style: around.outline}})
			}
			canvas = key(canvas, entries)
			for k, plane := range planes {
				i, j := plane[0], plane[1]
				p, tile := newPanel(label(i), label(j)), tiles.At(canvas, k%tiles.Cols, k/tiles.Cols)
				show(&p.X, b.Extents()[i])
				show(&p.Y, b.Extents()[j])
				if slices.Contains(sys.Position, i) && slices.Contains(sys.Position, j) {
					toScale(p, tile)
				}
				trim.points = []r2.Point{{X: sys.Trim[i], Y: sys.Trim[j]}}
				switch {
				case c == nil:
					corners := r2.Rect{X: b.Extents()[i], Y: b.Extents()[j]}.Vertices()
					set.rings = [][]r2.Point{corners[:]}
				case c.IsBall():
					set.rings = [][]r2.Point{newProjection(c, i, j).ellipse()}
				default:
					shadow := newProjection(c, i, j)
					around.rings, set.rings = [][]r2.Point{shadow.ellipse()}, [][]r2.Point{shadow.outline(trim.points[0])}
				}
				p.Add(around, set, trim)
				p.Draw(tile)
			}
		},
	}
}

// planesOf returns the pairs of states to project on. Every state is in one.
func planesOf(c *proof.Candidate, position []int) (planes [][2]int) {
	for k, i := range position {
		for _, j := range position[k+1:] {
			planes = append(planes, [2]int{i, j})
		}
	}
	for j := range c.Shape {
		if slices.ContainsFunc(planes, func(plane [2]int) bool { return plane[0] == j || plane[1] == j }) {
			continue
		}
		ties := make([]float64, len(c.Shape))
		for i := range ties {
			ties[i] = math.Abs(floats.Dot(row(c, i), row(c, j))) / floats.Norm(row(c, i), 2)
		}
		ties[j] = -1
		i := floats.MaxIdx(ties)
		planes = append(planes, [2]int{min(i, j), max(i, j)})
	}
	return planes
}
