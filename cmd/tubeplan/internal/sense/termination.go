package sense

import (
	"cmp"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
)

const (
	// triesPerLap is how many states of a loiter a way on is sought from.
	triesPerLap = 8
	// mostFailures in a row end a journey, once one of them was in the hold.
	mostFailures = 2 * triesPerLap
	// mostScans in a row, at rest and with no way on, end a journey.
	mostScans = 50
	// idleLaps is how long a vehicle may go nowhere new, besides the time to retrace its track twice.
	idleLaps = 8
	// mostCrossings of the region and its surroundings bound a journey, for each of its goals.
	mostCrossings = 100
)

// termination decides when to replan and when to give up. A real vehicle can hold
// for ever, but a simulation must end, and nothing in its world will change.
type termination struct {
	lap, limit, cell float64
	failures         int
	next             float64 // the earliest time of the next replan
	lastNew          float64
	scans            bool
	cells            map[r3.Vector]bool
}

func newTermination(scene *scenarios.Scene, steering *steer.Steering, reach float64) termination {
	span := scene.Region.Max.Distance(scene.Region.Min)
	reach = min(reach, max(span, 1))
	speed := steering.Cruise(reach)
	p := termination{lap: cmp.Or(steering.Terminal(0).Lap, reach/speed), cell: reach / 2, cells: map[r3.Vector]bool{}}
	p.limit = mostCrossings * float64(1+len(scene.Via)) * (span/speed + p.lap)
	return p
}

// wandering reports whether the vehicle has gone nowhere new for too long, or has run out of time.
func (t *termination) wandering(time float64, at r3.Vector) bool {
	cell := cellOf(at, t.cell)
	if !t.cells[cell] {
		t.cells[cell], t.lastNew = true, time
	}
	return time-t.lastNew > 2*t.lastNew+idleLaps*t.lap || time > t.limit
}

// exhausted takes a replan's result, and reports whether no more are worth making.
func (t *termination) exhausted(time float64, result replan.Result, course *replan.Course) bool {
	if result.Status != replan.Holding {
		t.failures = 0
		return false
	}
	begins, lap := course.Hold()
	if t.scans && lap == 0 { // the next scan may show a way
		if time >= begins && result.Search != planner.Timeout {
			t.failures++
		}
		return t.failures >= mostScans
	}
	t.failures, t.next = t.failures+1, time+lap/triesPerLap
	if result.Search == planner.Timeout || lap == 0 && time >= begins { // dear, or bound to end the same way
		t.failures += mostFailures / 2
	}
	if t.failures >= mostFailures && time < begins {
		t.next = begins
	}
	return t.failures >= mostFailures && time >= begins
}
