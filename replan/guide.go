package replan

import (
	"context"
	"math"
	"time"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/replan/internal/route"
)

const (
	// patience is how long a vehicle at rest waits to see its way on, or to search again after it found none, in seconds of scans.
	patience = 1.0
	// A search has one step for each stepTime of its time limit, which is several times what one
	// takes. So it ends in the same place on any machine that keeps up. It looks at the clock every leastSteps.
	stepTime   = 25 * time.Microsecond
	leastSteps = 256
)

// efforts are the searches that are made in turn while there is no route: the step of the lattice and the margin, in cells.
var efforts = [...]struct{ step, margin float64 }{{2, 1}, {1, 0.25}}

// guide keeps a route to the next goal, for a vehicle that scans and can stop.
type guide struct {
	field  field
	planar bool
	lag    float64 // of the vehicle, and so of its sensor
	goal   collision.Box
	route  *route.Route
	// vantage, if set, is where the route leads for a better look at the way on. looks counts those for this goal.
	vantage *r3.Vector
	looks   int

	search    route.Search
	searching bool
	effort    int
	// failure is how the last search ended, if it found nothing, and failed is the time of the last scan before that.
	failure planner.Status
	failed  float64
	// waiting is the time of the first scan at which the vehicle was at rest and could not go on, or +Inf.
	waiting float64
}

// aim sets the goal. What was worked out for another, or before an obstacle went, is dropped.
func (g *guide) aim(goal collision.Box, afresh bool) {
	if goal != g.goal || afresh {
		g.goal, g.field.blind, g.waiting, g.vantage, g.looks = goal, nil, math.Inf(1), nil, 0
		g.drop()
	}
}

func (g *guide) drop() { g.route, g.searching, g.failure = nil, false, 0 }

// update searches from a point, unless the route still serves a vehicle at a position. It returns how that ended, or zero.
// A search that runs out of time goes on in the next update.
func (g *guide) update(ctx context.Context, position, from r3.Vector, scanned float64, limit time.Duration) planner.Status {
	if g.route != nil && g.route.Serves(position) || g.failure != 0 && math.Abs(scanned-g.failed) < patience {
		return 0
	}
	if !g.searching {
		if g.drop(); g.goal.Min == g.goal.Max && g.field.gap(g.goal, 1) <= 0 {
			return g.fail(planner.GoalBlocked, scanned)
		}
		g.begin(from, 0)
	}
	deadline, steps := time.Now().Add(limit), limit/stepTime
	stop := func() bool {
		steps--
		return steps < -leastSteps || steps%leastSteps == 0 && (ctx.Err() != nil || time.Now().After(deadline))
	}
	for {
		switch outcome := g.search.Continue(stop); {
		case outcome == route.Unfinished:
			return planner.Timeout
		case outcome == route.Found:
			g.route, g.searching = g.search.Route(), false
			return planner.Solved
		case outcome == route.Exhausted && g.effort+1 < len(efforts):
			g.begin(from, g.effort+1)
		case g.vantage != nil:
			g.vantage = nil
			g.begin(from, 0)
		case len(g.field.blind) > 0 && g.looks < mostVantages: // they may be all that is in the way
			g.field.blind, g.looks = nil, g.looks+1
			g.vantage = new(g.field.vantage(from, g.looks))
			g.begin(from, 0)
		case outcome == route.Exhausted:
			return g.fail(planner.NoPath, scanned)
		default:
			return g.fail(planner.Timeout, scanned)
		}
	}
}

func (g *guide) begin(from r3.Vector, effort int) {
	g.searching, g.effort, g.field.margin = true, effort, efforts[effort].margin
	goal := g.goal
	if g.vantage != nil {
		goal = collision.Box{Min: *g.vantage, Max: *g.vantage}
	}
	g.search.Start(&g.field, from, goal, efforts[effort].step*g.field.cell, g.planar)
}

func (g *guide) fail(status planner.Status, scanned float64) planner.Status {
	g.searching, g.failure, g.failed = false, status, scanned
	return status
}

// reason says why there is no route.
func (g *guide) reason() string {
	switch g.failure {
	case planner.GoalBlocked:
		return "the goal is blocked: the vehicle with its bound would meet what was seen there"
	case planner.NoPath:
		if len(g.field.blind) > 0 {
			return "every way towards the goal leads through space that the sensor has not shown free from anywhere"
		}
		return "what has been seen leaves no gap towards the goal that is wide enough for the vehicle, its bound and the map's cells"
	case planner.Timeout:
		return "no way to the goal was found within the search's memory"
	}
	return "the search for a way to the goal goes on"
}

// wait notes that the vehicle is at rest at a place, and cannot go on. After a while, the next route must go another way.
func (g *guide) wait(at r3.Vector, scanned float64) {
	if g.waiting = min(g.waiting, scanned); scanned-g.waiting >= patience+g.lag {
		if g.vantage == nil {
			g.field.addBlindSpot(at)
		}
		g.waiting, g.vantage = math.Inf(1), nil
		g.drop()
	}
}

// follow returns a motion from a state along the route to rest, or nil. A moving vehicle turns as soon as it can.
func (g *guide) follow(from steer.State) (pieces []steer.Piece) {
	steering := g.field.space.Steering
	stop := steering.Brake(from).End.Position
	for _, share := range [...]float64{0.15, 0.35, 0.6, 1} {
		corner := stop.Add(from.Position.Sub(stop).Mul(1 - share))
		if share < 1 && stop.Distance(from.Position) < g.field.cell {
			continue
		}
		if !g.field.Passable(from.Position, corner) {
			break
		}
		corners := g.route.From(corner)
		if corners == nil {
			continue
		}
		if paths, ok := steering.Follow(nil, from, corners, true, g.field.flyable); ok {
			for i := range paths {
				pieces = append(pieces, paths[i].Pieces(new([steer.MaxPieces]steer.Piece))...)
			}
			return append(pieces, steer.Piece{Start: paths[len(paths)-1].End.Reference()})
		}
	}
	return nil
}
