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
// the recording has them, are the height, V and the position errors over time.
// The fault is empty if all went well.
func Flight(r *recording.Recording, fault string) Figure {
	f := Figure{title: r.Title(), fault: fault, width: 7 * vg.Inch, height: 6.4 * vg.Inch}
	if len(r.Track) > 0 {
		f.title += fmt.Sprintf(": %.2f m in %.1f s", r.Length, r.Track.Duration())
	}
	if r.Flown > 1 {
		f.title += fmt.Sprintf(", %d runs", r.Flown)
	}
	blocks, large := r.Blocks(), scenery.New(r, scenery.NewCutaway(r))
	panels := histories(r)
	if len(r.Track) > 0 && !r.Scene.Planar {
		panels = append([]*plot.Plot{heights(r, blocks, large)}, panels...)
	}
	// A long, low scene gets a low figure, as far as the panels allow.
	size := r.Frame().Max.Sub(r.Frame().Min)
	if size.Y < size.X {
		f.height = min(f.height, vg.Length(max(1.4+6*size.Y/size.X, 0.9+1.2*float64(len(panels)), 3))*vg.Inch)
	}
	const beside, below, gap = 4.6 * vg.Inch, 1.9 * vg.Inch, 16
	if len(panels) == 1 {
		f.height += below
	} else if len(panels) > 1 {
		f.width += beside
	}
	f.draw = func(c draw.Canvas) {
		p, entries := overview(r, blocks, large)
		c = key(c, entries)
		if len(panels) == 1 {
			stack(draw.Crop(c, 0, 0, 0, below-c.Size().Y), panels)
			c = draw.Crop(c, 0, 0, below+gap, 0)
		} else if len(panels) > 1 {
			stack(draw.Crop(c, c.Size().X-beside, 0, 0, 0), panels)
			c = draw.Crop(c, 0, -beside-gap, 0, 0)
		}
		toScale(p, c)
		p.Draw(c)
	}
	return f
}
