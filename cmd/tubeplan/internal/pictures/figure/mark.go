package figure

import (
	"image/color"
	"slices"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The marks here have no say in a panel's ranges, and are cut off at its edges.

func onCanvas(c *draw.Canvas, p *plot.Plot, points []r2.Point) []vg.Point {
	x, y := p.Transforms(c)
	out := make([]vg.Point, len(points))
	for i, point := range points {
		out[i] = vg.Point{X: x(point.X), Y: y(point.Y)}
	}
	return out
}

// area paints wherever its rings wind, so anticlockwise rings unite and a clockwise one cuts a hole.
type area struct {
	rings   [][]r2.Point
	fill    color.Color
	outline draw.LineStyle
}

func (a area) Plot(c draw.Canvas, p *plot.Plot) {
	var path vg.Path
	for _, ring := range a.rings {
		if corners := c.ClipPolygonXY(onCanvas(&c, p, ring)); len(corners) > 2 {
			path.Move(corners[0])
			for _, corner := range corners[1:] {
				path.Line(corner)
			}
			path.Close()
		}
	}
	if a.fill != nil && len(path) > 0 {
		c.SetColor(a.fill)
		c.Fill(path)
	}
	for _, ring := range a.rings {
		if a.outline.Width > 0 && len(ring) > 0 {
			line{append(slices.Clone(ring), ring[0]), a.outline}.Plot(c, p)
		}
	}
}

func (a area) Thumbnail(c *draw.Canvas) {
	c.SetColor(a.fill)
	c.Fill(c.Path())
}

type line struct {
	points []r2.Point
	style  draw.LineStyle
}

func (l line) Plot(c draw.Canvas, p *plot.Plot) {
	c.StrokeLines(l.style, c.ClipLinesXY(onCanvas(&c, p, l.points))...)
}

func (l line) Thumbnail(c *draw.Canvas) {
	c.StrokeLine2(l.style, c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
}

// level is a line right across a panel.
func level(p *plot.Plot, y float64, style draw.LineStyle) line {
	return line{[]r2.Point{{X: p.X.Min, Y: y}, {X: p.X.Max, Y: y}}, style}
}

type dots struct {
	points []r2.Point
	style  draw.GlyphStyle
}

func (d dots) Plot(c draw.Canvas, p *plot.Plot) {
	for _, point := range onCanvas(&c, p, d.points) {
		c.DrawGlyph(d.style, point)
	}
}

func (d dots) Thumbnail(c *draw.Canvas) { c.DrawGlyph(d.style, c.Center()) }

// caption is text above a point.
type caption struct {
	at   r2.Point
	text string
}

func (t caption) Plot(c draw.Canvas, p *plot.Plot) {
	style := lettering(9, ink)
	style.XAlign = draw.XCenter
	if at := onCanvas(&c, p, []r2.Point{t.at})[0]; c.Contains(at) {
		c.FillText(style, at.Add(vg.Point{Y: 5}), t.text)
	}
}

// show sets an axis to a range with a margin. A range with no length gets one.
func show(axis *plot.Axis, span r1.Interval) {
	if span.IsEmpty() {
		span = r1.Interval{Hi: 1}
	}
	if span = span.Expanded(0.05 * span.Length()); span.Length() < 1e-9 {
		span = span.Expanded(0.5)
	}
	axis.Min, axis.Max = span.Lo, span.Hi
}

// toScale widens one of a panel's ranges until a unit is as long on both axes.
func toScale(p *plot.Plot, c draw.Canvas) {
	x, y := r1.Interval{Lo: p.X.Min, Hi: p.X.Max}, r1.Interval{Lo: p.Y.Min, Hi: p.Y.Max}
	for range 3 { // new ticks may change the room that is left
		size := p.DataCanvas(c).Size()
		unit := max(x.Length()/float64(size.X), y.Length()/float64(size.Y))
		p.X.Min, p.X.Max = x.Center()-unit*float64(size.X)/2, x.Center()+unit*float64(size.X)/2
		p.Y.Min, p.Y.Max = y.Center()-unit*float64(size.Y)/2, y.Center()+unit*float64(size.Y)/2
	}
}

// entry is a line of a key.
type entry struct {
	label  string
	sample plot.Thumbnailer
}

// keyHeight is the room that a key takes.
const keyHeight = 18

// key writes entries in a row along the bottom of a canvas, and returns what is left above.
func key(c draw.Canvas, entries []entry) draw.Canvas {
	style, x := lettering(9, ink), c.Min.X+30
	for _, e := range entries {
		e.sample.Thumbnail(&draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{Min: vg.Point{X: x, Y: c.Min.Y + 1}, Max: vg.Point{X: x + 14, Y: c.Min.Y + 9}}})
		c.FillText(style, vg.Point{X: x + 18, Y: c.Min.Y}, e.label)
		x += style.Width(e.label) + 32
	}
	return draw.Crop(c, 0, 0, keyHeight, 0)
}

// stack draws panels one above another, with their axes lined up and only the lowest x axis labelled.
func stack(c draw.Canvas, panels []*plot.Plot) {
	var rows [][]*plot.Plot
	for i, p := range panels {
		if rows = append(rows, []*plot.Plot{p}); i < len(panels)-1 {
			p.X.Label.Text = ""
		}
	}
	for i, row := range plot.Align(rows, draw.Tiles{Rows: len(rows), Cols: 1, PadY: 6}, c) {
		panels[i].Draw(row[0])
	}
}

// band is the area between two lines.
func band(lower, upper []r2.Point, fill color.Color) area {
	upper = slices.Clone(upper)
	slices.Reverse(upper)
	return area{rings: [][]r2.Point{slices.Concat(lower, upper)}, fill: fill}
}
