package replan

import "github.com/tubeplan/tubeplan/planner"

// Status says where a course stands after a replan. The zero value is no status.
type Status uint8

// The course is safe under every status but Endangered.
const (
	// Arriving says that the course passes every goal, and then holds.
	Arriving Status = iota + 1
	// Advancing says that the course goes part of the way, and more must be seen.
	Advancing
	// Holding says that no way on was found. The vehicle flies out its course and holds.
	Holding
	// Late says that the clock passed the join first, so the course is as it was.
	Late
	// Endangered says that an obstacle was reported across the course, in space that
	// counted as seen, and that no way out of its path was found. Once the clock
	// has reached such an obstacle, no replan has another status: see [Pilot.Check].
	Endangered
)

// String returns arriving, advancing, holding, late or endangered.
func (s Status) String() string {
	if s < Arriving || s > Endangered {
		return "unknown"
	}
	return [...]string{"arriving", "advancing", "holding", "late", "endangered"}[s-1]
}

// stopped is the result of a replan whose context has ended.
var stopped = Result{Status: Holding, Reason: "the replan was stopped"}

// Result is the outcome of a replan.
type Result struct {
	Status Status
	// Reason says, in a sentence, why the vehicle is holding, late or endangered.
	Reason string
	// Search is how the last search ended. It is zero if none was needed.
	Search planner.Status
	// Hoped is the nominal plan, from where an advancing course turns to its backup trajectory.
	// It may cross unseen space, so it is for display and must not be flown.
	Hoped []planner.Segment
}
