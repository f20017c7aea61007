package recording

import (
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/tracker"
)

// Frame returns the part of the scene that is worth a first look: the region,
// cut down to the surroundings of the start, the goals, the track, any contact
// and the way to any gap, where it is much larger than they are.
func (r *Recording) Frame() collision.Box {
	action := collision.Box{Min: r.Scene.Start.Position, Max: r.Scene.Start.Position}
	for _, goal := range r.Goals() {
		action = including(action, clamped(r.Scene.Start.Position, collision.Box{Min: goal.Min, Max: goal.Max}))
	}
	for _, knot := range r.Track {
		action = including(action, knot.Position)
	}
	if r.Gap != nil {
		for _, p := range r.Gap.Way {
			action = including(action, p)
		}
	}
	for _, run := range r.Runs {
		for _, v := range run.Flight.Violations {
			if v.Kind == tracker.Contact {
				action = including(action, r.Position(run, v.Time))
			}
		}
	}
	reach := r.Tube.reach()
	surroundings := widened(action, max(0.6*action.Max.Distance(action.Min), 10*reach))
	region := collision.Box{Min: clamped(r.Scene.Region.Min, surroundings), Max: clamped(r.Scene.Region.Max, surroundings)}
	action = widened(action, reach)
	return including(including(region, action.Min), action.Max)
}

func clamped(p r3.Vector, b collision.Box) r3.Vector { return lesser(greater(p, b.Min), b.Max) }

func including(b collision.Box, p r3.Vector) collision.Box {
	return collision.Box{Min: lesser(b.Min, p), Max: greater(b.Max, p)}
}

func widened(b collision.Box, by float64) collision.Box {
	margin := r3.Vector{X: by, Y: by, Z: by}
	return collision.Box{Min: b.Min.Sub(margin), Max: b.Max.Add(margin)}
}

func lesser(a, b r3.Vector) r3.Vector {
	return r3.Vector{X: min(a.X, b.X), Y: min(a.Y, b.Y), Z: min(a.Z, b.Z)}
}

func greater(a, b r3.Vector) r3.Vector { return lesser(a.Mul(-1), b.Mul(-1)).Mul(-1) }
