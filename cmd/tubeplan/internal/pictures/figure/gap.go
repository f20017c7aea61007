package figure

import (
	"math"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording"
	"github.com/tubeplan/tubeplan/collision"
)

// addGap marks the best way and its tightest place, on the scene from above.
// On other storeys the way is faint.
func addGap(p *plot.Plot, gap *recording.Gap, f floor) []entry {
	if f.cut.Enclosed && f.cut.Stacked {
		p.Add(line{course(gap.Track()), dashed(faint)})
		f.holds = func(z float64) bool { return math.Abs(z-gap.Place.Z) < 2*f.cut.Tube.Length() }
	}
	way := addCourse(p, gap.Track(), f, dashed(planColour))
	ring := dots{[]r2.Point{flat(gap.Place)}, draw.GlyphStyle{Color: alarm, Radius: 6, Shape: draw.RingGlyph{}}}
	p.Add(ring)
	return []entry{{"best way", way}, {"tightest place", ring}}
}

// slice is a plane through the scene, with an axis along each of two directions that are square to each other.
type slice struct{ origin, x, y r3.Vector }

func (s slice) point(p r2.Point) r3.Vector { return s.origin.Add(s.x.Mul(p.X)).Add(s.y.Mul(p.Y)) }

func (s slice) project(p r3.Vector) r2.Point {
	return r2.Point{X: p.Sub(s.origin).Dot(s.x), Y: p.Sub(s.origin).Dot(s.y)}
}

// closeUp returns a slice through a gap with its width and the width needed, and its key.
// The slice is level, unless the gap is too low: then it is upright, along the way.
func closeUp(r *recording.Recording, c draw.Canvas) (*plot.Plot, []entry) {
	gap, upright := r.Gap, r.Bound.Planning().Upright
	p, plane := newPanel("x (m)", "y (m)"), slice{r3.Vector{Z: gap.Place.Z}, r3.Vector{X: 1}, r3.Vector{Y: 1}}
	switch sin, cos := math.Sincos(gap.Heading()); {
	case upright:
		p.Y.Label.Text = "z (m)"
	case gap.Vertical:
		p.X.Label.Text, p.Y.Label.Text = "along the way (m)", "z (m)"
		plane = slice{r3.Vector{X: gap.Place.X, Y: gap.Place.Y}, r3.Vector{X: cos, Y: sin}, r3.Vector{Z: 1}}
	}
	p.Title.Text, p.Title.TextStyle.Color = gap.Label(), alarm
	middle := plane.project(gap.Place)
	show(&p.X, r1.IntervalFromPoint(middle.X).Expanded(gap.Needed))
	show(&p.Y, r1.IntervalFromPoint(middle.Y).Expanded(gap.Needed))
	toScale(p, c)

	var world collision.World
	world.Reset(collision.Space{
		Obstacles: r.Scene.Obstacles, Floor: r.Scene.Floor, Ceiling: r.Scene.Ceiling, Planar: r.Scene.Planar, Upright: upright,
	})
	p.Add(solidsIn(&world, plane, p))
	if !gap.Vertical || upright {
		p.Add(area{rings: [][]r2.Point{recording.Rectangle(r.Scene.Region)}, outline: dashed(faint)})
	}
	bar := func(ends [2]r3.Vector, style draw.LineStyle) line {
		return line{[]r2.Point{plane.project(ends[0]), plane.project(ends[1])}, style}
	}
	needed, width := bar(gap.NeededSides(), solid(sheer(clearColour, 0.6), 7)), bar(gap.Sides, solid(alarm, 2))
	p.Add(needed, width)
	return p, []entry{{"width", width}, {"width needed", needed}}
}

// solidsIn returns the cells of a panel that meet a solid, joined in rows.
func solidsIn(world *collision.World, plane slice, p *plot.Plot) area {
	const cells = 240
	corner := func(i, j int) r2.Point {
		return r2.Point{X: p.X.Min + (p.X.Max-p.X.Min)*float64(i)/cells, Y: p.Y.Min + (p.Y.Max-p.Y.Min)*float64(j)/cells}
	}
	meets := func(i, j int) bool {
		a, b := plane.point(corner(i, j)), plane.point(corner(i+1, j+1))
		level := r2.RectFromPoints(flat(a), flat(b))
		return !world.BoxFree(collision.Box{
			Min: r3.Vector{X: level.X.Lo, Y: level.Y.Lo, Z: a.Z}, Max: r3.Vector{X: level.X.Hi, Y: level.Y.Hi, Z: b.Z},
		})
	}
	solids := area{fill: highColour}
	for j := range cells {
		for i := 0; i < cells; i++ {
			first := i
			for i < cells && meets(i, j) {
				i++
			}
			if i > first {
				row := []r2.Point{corner(first, j), corner(i, j), corner(i, j+1), corner(first, j+1)}
				solids.rings = append(solids.rings, row)
			}
		}
	}
	return solids
}
