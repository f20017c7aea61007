package figure

import (
	"fmt"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/scenery"
)

// Flight draws a scene from above with the plan and its tube. Beside it, as far as
// the recording has them, are the height, V and the position errors over time, or else the tightest place.
// The fault is empty if all went well.
func Flight(r *recording.Recording, fault string) Figure {
	f := Figure{title: r.Title(), fault: fault, width: 7 * vg.Inch, height: 6.4 * vg.Inch}
	if len(r.Track) > 0 {
		f.title += fmt.Sprintf(": %.2f m in %.1f s", r.Length, r.Track.Duration())
	}
	if r.Flown > 1 {
		f.title += fmt.Sprintf(", %d runs", r.Flown)
	}
	cut := scenery.NewCutaway(r)
	blocks, large, floors := r.Blocks(), scenery.New(r, cut), floorsOf(r, cut)
	panels := histories(r)
	if len(r.Track) > 0 && !r.Scene.Planar {
		panels = append([]*plot.Plot{heights(r, blocks, large)}, panels...)
	}
	// A long, low scene gets a low figure, as far as the panels allow.
	size := r.Frame().Max.Sub(r.Frame().Min)
	if size.Y < size.X {
		f.height = min(f.height, vg.Length(max(1.4+6*size.Y/size.X, 0.9+1.2*float64(len(panels)), 3))*vg.Inch)
	}
	if len(floors) > 1 {
		f.height = max(f.height, vg.Length(len(floors))*2.6*vg.Inch)
	}
	const beside, below, gutter = 4.6 * vg.Inch, 1.9 * vg.Inch, 16
	switch {
	case r.Gap != nil:
		f.width, f.height = f.width+beside, max(f.height, 4.6*vg.Inch)
	case len(panels) > 1:
		f.width += beside
	case len(panels) == 1:
		f.height += below
	}
	f.draw = func(whole draw.Canvas) {
		var views []*plot.Plot
		var entries, more []entry
		for _, floor := range floors {
			view, shown := overview(r, blocks, large, floor)
			views, entries = append(views, view), shown
		}
		c := draw.Crop(whole, 0, 0, keyHeight, 0)
		side, rest := draw.Crop(c, c.Size().X-beside, 0, 0, 0), draw.Crop(c, 0, -beside-gutter, 0, 0)
		switch {
		case r.Gap != nil:
			var detail *plot.Plot
			detail, more = closeUp(r, side)
			detail.Draw(side)
			c = rest
		case len(panels) > 1:
			stack(side, panels)
			c = rest
		case len(panels) == 1:
			stack(draw.Crop(c, 0, 0, 0, below-c.Size().Y), panels)
			c = draw.Crop(c, 0, 0, below+gutter, 0)
		}
		for i, view := range views {
			tile := draw.Tiles{Rows: len(views), Cols: 1, PadY: 6}.At(c, 0, i)
			toScale(view, tile)
			view.Draw(tile)
		}
		key(whole, append(entries, more...))
	}
	return f
}
