package figure

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/scenery"
	"github.com/tubeplan/tubeplan/collision"
)

func flat(p r3.Vector) r2.Point { return r2.Point{X: p.X, Y: p.Y} }

// overview returns the scene from above, or from the side if its plane is upright, and its key.
func overview(r *recording.Recording, blocks []recording.Block, large *scenery.Scenery, f floor) (*plot.Plot, []entry) {
	p, frame := newPanel("x (m)", "y (m)"), r.Frame()
	p.Title.Text = f.title
	show(&p.X, r1.Interval{Lo: frame.Min.X, Hi: frame.Max.X})
	show(&p.Y, r1.Interval{Lo: frame.Min.Y, Hi: frame.Max.Y})
	if large != nil {
		p.Add(aerial{large.Cut(f.cut)})
	}
	p.Add(area{rings: [][]r2.Point{recording.Rectangle(r.Scene.Region)}, outline: dashed(faint)})
	addBlocks(p, blocks, f)
	if r.Bound.Planning().Upright {
		p.Y.Label.Text = "z (m)"
		addLevels(p, r)
	}
	entries := slices.Concat(addPlaces(p, r, f), addPlan(p, r, f), addRuns(p, r, f))
	if r.Gap != nil {
		entries = append(entries, addGap(p, r.Gap, f)...)
	}
	return p, entries
}

func addBlocks(p *plot.Plot, blocks []recording.Block, f floor) {
	for _, b := range slices.SortedStableFunc(slices.Values(blocks), func(a, b recording.Block) int { return cmp.Compare(a.Z.Hi, b.Z.Hi) }) {
		if shape, shown := f.drawn(b); shown {
			p.Add(shape)
		}
	}
}

// addLevels fills what lies beyond the floor and the ceiling, on a panel whose y axis is the height.
func addLevels(p *plot.Plot, r *recording.Recording) {
	far := 100 * (p.X.Max - p.X.Min + p.Y.Max - p.Y.Min)
	for i, height := range []*float64{r.Scene.Floor, r.Scene.Ceiling} {
		if height != nil {
			slab := collision.Box{Min: r3.Vector{X: p.X.Min - far, Y: *height}, Max: r3.Vector{X: p.X.Max + far, Y: *height + far*float64(2*i-1)}}
			p.Add(area{[][]r2.Point{recording.Rectangle(slab)}, highColour, solid(edge, 0.3)})
		}
	}
}

func addPlaces(p *plot.Plot, r *recording.Recording, f floor) []entry {
	goals := r.Goals()
	for i, goal := range goals {
		if !f.holds((goal.Min.Z + goal.Max.Z) / 2) {
			continue
		}
		middle := flat(goal.Min.Add(goal.Max).Mul(0.5))
		p.Add(area{[][]r2.Point{recording.Rectangle(collision.Box{Min: goal.Min, Max: goal.Max})}, sheer(goalColour, 0.3), solid(goalColour, 0.8)})
		if flat(goal.Max.Sub(goal.Min)).Norm() < (p.X.Max-p.X.Min)/40 {
			p.Add(dots{[]r2.Point{middle}, draw.GlyphStyle{Color: sheer(goalColour, 0.6), Radius: 4, Shape: draw.CircleGlyph{}}})
		}
		if len(goals) > 1 {
			p.Add(caption{middle, strconv.Itoa(i + 1)})
		}
	}
	start := dots{[]r2.Point{flat(r.Scene.Start.Position)}, draw.GlyphStyle{Color: planColour, Radius: 2.5, Shape: draw.CircleGlyph{}}}
	if f.holds(r.Scene.Start.Position.Z) {
		p.Add(start)
	}
	return []entry{{"start", start}, {"goal", area{fill: sheer(goalColour, 0.3)}}}
}

// addPlan shows the tube at the start alone if there is no plan.
func addPlan(p *plot.Plot, r *recording.Recording, f floor) []entry {
	track := r.Track
	if len(track) == 0 {
		track = recording.Track{{Position: r.Scene.Start.Position, Heading: r.Scene.Start.Heading}}
	}
	kept, bound := area{fill: sheer(clearColour, 0.3)}, area{fill: sheer(boundColour, 0.45)}
	for _, stretch := range f.stretches(track) {
		kept.rings = append(kept.rings, swept(stretch, r.Tube.Clear...)...)
		bound.rings = append(bound.rings, swept(stretch, r.Tube.Centre)...)
	}
	p.Add(kept, bound)
	entries := []entry{{"tube kept clear", kept}, {"error bound", bound}}
	if r.Sensing != nil {
		for _, intent := range r.Sensing.Plans {
			p.Add(line{course(intent.Hoped), solid(sheer(edge, 0.25), 0.4)})
		}
		entries = append(entries, entry{"nominal plans", line{style: solid(faint, 0.6)}})
	}
	if len(r.Track) == 0 {
		return entries
	}
	return append(entries, entry{"plan", addCourse(p, track, f, solid(planColour, 0.8))})
}

// addCourse draws the parts of a track that are on a floor, and returns a sample for the key.
func addCourse(p *plot.Plot, track recording.Track, f floor, style draw.LineStyle) line {
	for _, stretch := range f.stretches(track) {
		p.Add(line{course(stretch), style})
	}
	return line{style: style}
}

func addRuns(p *plot.Plot, r *recording.Recording, f floor) (entries []entry) {
	faults := dots{style: draw.GlyphStyle{Color: alarm, Radius: 4, Shape: draw.RingGlyph{}}}
	for i, run := range slices.Backward(r.Runs) {
		var trail recording.Track
		for _, time := range r.Corners(run) {
			trail = append(trail, recording.Knot{Time: time, Position: r.Position(run, time)})
		}
		for _, v := range run.Flight.Violations {
			if at := r.Position(run, v.Time); f.holds(at.Z) {
				faults.points = append(faults.points, flat(at))
			}
		}
		entries = []entry{{"flown", addCourse(p, trail, f, runStyle(i))}}
	}
	if p.Add(faults); len(r.Runs) > 0 && len(r.Runs[0].Flight.Violations) > 0 {
		entries = append(entries, entry{"violation", faults})
	}
	return entries
}

// runStyle picks out the first run, which is the one that the report names, or else the worst.
func runStyle(i int) draw.LineStyle {
	if i == 0 {
		return solid(flownColour, 0.9)
	}
	return solid(otherColour, 0.5)
}

func course(track recording.Track) (points []r2.Point) {
	for _, knot := range track {
		points = append(points, flat(knot.Position))
	}
	return points
}

// swept returns anticlockwise rings whose union is what solids sweep, seen from
// above. Each is a solid's back at one knot joined to its front at the next.
func swept(track recording.Track, solids ...recording.Solid) (rings [][]r2.Point) {
	const stepsInHalfTurn = 12
	for _, s := range solids {
		s = s.Outline()
		half := func(knot recording.Knot, facing float64) (points []r2.Point) {
			for step := range stepsInHalfTurn + 1 {
				sin, cos := math.Sincos(facing - knot.Heading + math.Pi*(float64(step)/stepsInHalfTurn-0.5))
				points = append(points, flat(knot.Place(s.Furthest(r3.Vector{X: cos, Y: sin}))))
			}
			return slices.Compact(points)
		}
		for i := range max(len(track)-1, 1) {
			from, to := track[i], track[min(i+1, len(track)-1)]
			facing := math.Atan2(to.Position.Y-from.Position.Y, to.Position.X-from.Position.X)
			rings = append(rings, append(half(to, facing), half(from, facing+math.Pi)...))
		}
	}
	return rings
}
