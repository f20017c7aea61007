package tables

import (
	"cmp"
	"math"

	"github.com/golang/geo/r1"

	"github.com/tubeplan/tubeplan/maps/internal/clues"
	"github.com/tubeplan/tubeplan/maps/internal/geom"
	"github.com/tubeplan/tubeplan/maps/internal/layer"
	"github.com/tubeplan/tubeplan/maps/internal/note"
)

// blade returns how far a row's rotor reaches from its hub, or zero. One with no size is as long as the hub is high.
func (s *sheet) blade(e entry) float64 {
	return cmp.Or(most(s.get(e, roleRotor)/2), most(s.get(e, roleHub)))
}

// roundRadius returns the widest that a row gives of a round thing, or zero.
func (s *sheet) roundRadius(e entry) float64 {
	return most(s.get(e, roleRadius), s.get(e, roleCrownRadius), s.get(e, roleDiameter)/2, s.get(e, roleCrown)/2,
		s.get(e, roleGirth)/(2*math.Pi), s.blade(e))
}

// radius returns that of the circle that holds a row's footprint, or zero.
func (s *sheet) radius(e entry) float64 {
	return most(s.roundRadius(e), math.Hypot(s.get(e, roleSizeX), s.get(e, roleSizeY))/2)
}

// tallest returns the height that a row gives its solid, or zero. Levels count only where nothing else does.
func (s *sheet) tallest(e entry) float64 {
	height := cmp.Or(most(s.get(e, roleHeight), s.get(e, roleMaxHeight), s.get(e, roleSizeZ)),
		clues.Levels.Top(min(s.get(e, roleLevels), clues.MaxLevels), cmp.Or(s.opts.LevelHeight, layer.LevelHeight)))
	if hub := cmp.Or(most(s.get(e, roleHub)), height); hub > 0 { // a height alone may be the hub's
		return geom.Tidy(max(height, hub+s.blade(e)))
	}
	return 0
}

func (s *sheet) height(e entry) float64 { return most(s.tallest(e), s.get(e, roleZMax)) }

// heights returns a row's range of z, and whether the row gave its top.
func (s *sheet) heights(e entry, otherwise float64) (z r1.Interval, known bool) {
	given, level, size := s.span(e, roleZMin, roleZMax), s.get(e, roleZ), s.get(e, roleSizeZ)
	base := most(s.get(e, roleBase)) // what holds it up is not in the table
	if !math.IsNaN(given.Lo) {
		z.Lo = given.Lo
	}
	switch {
	case !math.IsNaN(given.Hi):
		if height := s.tallest(e); height > 0 && given.Hi >= z.Lo {
			given.Hi = max(given.Hi, geom.Tidy(z.Lo+height))
		}
		return r1.Interval{Lo: z.Lo, Hi: given.Hi}, true
	case !math.IsNaN(level+size) && size >= s.tallest(e) && base == 0:
		return r1.Interval{Lo: geom.Tidy(level - size/2), Hi: geom.Tidy(level + size/2)}, true
	}
	if e.shapes != nil {
		otherwise = max(otherwise, min(e.shapes.HighestZ, geom.Sky))
	}
	if !math.IsNaN(level) { // it may be a ball
		otherwise = max(otherwise, s.roundRadius(e))
	}
	height := base + cmp.Or(s.height(e), otherwise+s.blade(e))
	if !math.IsNaN(level) {
		// z may be the foot or the centre, and the ground may be flat or not.
		s.Notes.Add(note.Assumed, e.name, "z with a height: solid from the ground to z plus the height")
		return r1.Interval{Lo: geom.Tidy(min(z.Lo, level-height/2)), Hi: geom.Tidy(max(z.Lo, level) + height)}, s.height(e) > 0
	}
	return r1.Interval{Lo: z.Lo, Hi: geom.Tidy(z.Lo + height)}, s.height(e) > 0
}

// most returns the largest of zero and the numbers that are not NaN.
func most(numbers ...float64) (largest float64) {
	for _, x := range numbers {
		if x > largest {
			largest = x
		}
	}
	return largest
}
