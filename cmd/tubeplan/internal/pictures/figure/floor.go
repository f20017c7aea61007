package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/scenery"
)

// floor is what one view from above shows: the whole scene, or one storey of it.
type floor struct {
	title string
	cut   scenery.Cutaway
	// holds says whether a height of the flight belongs to it.
	holds func(z float64) bool
}

// floorsOf returns one floor, or the storeys of a building in which the flight passes over itself, the highest first.
func floorsOf(r *recording.Recording, cut scenery.Cutaway) (floors []floor) {
	const mostStoreys, onStairs = 4, 0.1 // the share of a flight that needs no storey of its own
	all := func(float64) bool { return true }
	title := func(z float64) string { return fmt.Sprintf("cut at z = %.1f m", z) }
	switch {
	case !cut.Enclosed || !cut.Stacked:
		return []floor{{"", cut, all}}
	case r.Gap != nil:
		return []floor{{title(r.Gap.Place.Z), cut.At(r.Gap.Place.Z), all}}
	}
	storeys := cut.Storeys(mostStoreys, cut.Tube.Length(), onStairs)
	slices.Sort(storeys)
	for _, storey := range slices.Backward(storeys) {
		nearest := func(z float64) bool {
			return storey == slices.MinFunc(storeys, func(a, b float64) int { return cmp.Compare(math.Abs(a-z), math.Abs(b-z)) })
		}
		floors = append(floors, floor{title(storey), cut.At(storey), nearest})
	}
	return floors
}

// stretches returns the parts of a track that are on the floor.
func (f floor) stretches(track recording.Track) (parts []recording.Track) {
	for first, i := 0, 0; i <= len(track); i++ {
		if i < len(track) && f.holds(track[i].Position.Z) {
			continue
		}
		if i > first {
			parts = append(parts, track[first:min(i+1, len(track))])
		}
		first = i + 1
	}
	return parts
}

// drawn returns a block as the floor shows it, and false if it is cut away.
func (f floor) drawn(b recording.Block) (area, bool) {
	a := area{b.Rings, tinted(b.Tint), solid(edge, 0.3)}
	if f.cut.Enclosed {
		level := f.cut.LevelAt(r2.RectFromPoints(b.Rings[0]...).Center())
		switch {
		case b.Z.Lo > level+f.cut.Tube.Hi:
			return a, false
		case b.Z.Hi > level+f.cut.Tube.Lo:
			a.fill = wallColour
		default:
			a.fill = floorColour
		}
	}
	if math.IsInf(b.Seen, 1) {
		a.fill, a.outline = sheer(edge, 0.08), solid(faint, 0.3)
	}
	return a, true
}
