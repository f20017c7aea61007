package planner

import (
	"strconv"
	"time"
)

// DefaultTimeLimit is the time limit of a query that sets none.
const DefaultTimeLimit = 5 * time.Second

// Options adjust a query. The zero value asks for the final, shortened plan.
type Options struct {
	// TimeLimit bounds the query; zero means DefaultTimeLimit. When it or the
	// context ends, the result is the best safe plan so far.
	TimeLimit time.Duration
	// First asks for the first safe plan, with no shortening.
	First bool
}

// Status says how a query ended. The zero value is no status.
type Status uint8

// The ends of a query.
const (
	// Solved comes with a plan. No other status does.
	Solved Status = iota + 1
	// NoPath says that the finest roadmap holds no path, or that solids provably
	// part the start from the goal.
	NoPath
	// StartBlocked says that the vehicle is not clear at the start.
	StartBlocked
	// GoalBlocked says that the vehicle is clear nowhere in one of the goals.
	GoalBlocked
	// Timeout says that time or the search's memory ran out first.
	Timeout
)

var statusNames = [...]string{
	Solved: "solved", NoPath: "no_path", StartBlocked: "start_blocked", GoalBlocked: "goal_blocked", Timeout: "timeout",
}

// String returns solved, no_path, start_blocked, goal_blocked or timeout.
func (s Status) String() string {
	if s == 0 || int(s) >= len(statusNames) {
		return "Status(" + strconv.Itoa(int(s)) + ")"
	}
	return statusNames[s]
}

// Result is the answer to a query.
type Result struct {
	Status Status
	// Plan is nil unless Status is Solved.
	Plan *Plan
	// Visits holds the time, in seconds, at which the plan is in each of the scene's Via.
	Visits []float64
	// Reason says, in a sentence, why there is no plan.
	Reason string
	// FirstTime is how long the first safe plan took, and FirstLength its length in metres.
	FirstTime   time.Duration
	FirstLength float64
	// Time is how long the whole query took. Both times cover validating and
	// indexing the scene, and neither covers building the roadmap.
	Time time.Duration
}
