package replan

import (
	"errors"
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

// perception is the part of a pilot that says what is seen. It is a [wholeMap], a [viewer] or a [scanMap].
type perception interface {
	intake
	// radius is that of a view, which is +Inf if the map is whole.
	radius() float64
	// sight returns the space that is seen. The guarantee rests on this alone.
	sight(known *news) sight
	// prospect returns what would be seen after a look from each of some places, if nothing new were found.
	prospect(known *news, looks []r3.Vector) sight
	// returns gives what beams have hit, grown by so many cells, or nil.
	returns(margin int) collision.Shape
	// leavesOpen reports whether those leave open the rest of a nominal plan.
	leavesOpen(n *nominalPlan) bool
}

// intake is how the pilot's callers show it space, from any goroutine.
type intake interface {
	// checkView says why views are not taken, if they are not.
	checkView() error
	// scan maps a scan, at a time on the pilot's clock, and adds it to the news.
	scan(s *Scan, now float64, k *knowledge) error
	// showsFree reports whether scans have shown all of a box free.
	showsFree(b collision.Box) bool
}

// beamless is what is common to the perceptions that take no scans.
type beamless struct{}

func (beamless) scan(*Scan, float64, *knowledge) error {
	return errors.New("a scan needs a pilot that was told of the thinnest obstacle")
}

func (beamless) showsFree(collision.Box) bool { return false }
func (beamless) returns(int) collision.Shape  { return nil }
func (beamless) leavesOpen(*nominalPlan) bool { return true }

// wholeMap sees all of space.
type wholeMap struct{ beamless }

func (wholeMap) checkView() error {
	return errors.New("a view needs a sensing range, and the pilot was made with none")
}

func (wholeMap) radius() float64                   { return math.Inf(1) }
func (wholeMap) sight(*news) sight                 { return everywhere{} }
func (wholeMap) prospect(*news, []r3.Vector) sight { return everywhere{} }
