package offboard

import (
	"context"
	"math"
	"time"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

// headingRoom is how far the heading may stray to either side, in radians. The plan leaves room for it.
const headingRoom = 5 * math.Pi / 180

// Route is the answer to a search from where the vehicle hovers.
type Route struct {
	planner.Result
	// Heading is the one to fly at, in radians anticlockwise from the scene's +x.
	Heading float64
	// Elapsed is the time that the searches took.
	Elapsed time.Duration
}

type router struct {
	scene   scenarios.Scene
	planner *planner.Planner
	opts    planner.Options
	// anyHeading says that the bound already leaves room for the body at every heading.
	anyHeading bool
}

// find plans for the heading that the vehicle has. A body that stands askew is wider, so
// if that fails, and there is room to turn, it plans for one that is square to the scene.
func (r router) find(ctx context.Context, start r3.Vector, heading float64) Route {
	began := time.Now()
	r.scene.Start = scenarios.Start{Position: start}
	route := Route{Result: r.solve(ctx, heading, heading), Heading: heading}
	symmetry := math.Pi
	if r.scene.Body.X == r.scene.Body.Y {
		symmetry /= 2
	}
	if square := heading - math.Remainder(heading, symmetry); route.Plan == nil && square != heading && !r.anyHeading {
		turning := r
		turning.scene.Via, turning.scene.Goal = nil, scenarios.Goal{Min: start, Max: start}
		if turning.solve(ctx, min(heading, square), max(heading, square)).Plan != nil {
			route = Route{Result: r.solve(ctx, square, square), Heading: square}
		}
	}
	route.Elapsed = time.Since(began)
	return route
}

// solve plans for a box that holds the body at every heading in a range.
func (r router) solve(ctx context.Context, low, high float64) planner.Result {
	if size := r.scene.Body; !r.anyHeading {
		low, high = low-headingRoom, high+headingRoom
		r.scene.Body = r3.Vector{X: widest(size.X, size.Y, low, high), Y: widest(size.Y, size.X, low, high), Z: size.Z}
	}
	result, err := r.planner.Solve(ctx, &r.scene, r.opts)
	if err != nil { // the scene was valid with its own start
		return planner.Result{Status: planner.StartBlocked, Reason: err.Error()}
	}
	return result
}

// widest returns the largest extent along x of a rectangle that is turned by any angle in a range.
func widest(length, width, low, high float64) float64 {
	diagonal := math.Atan2(width, length)
	for _, peak := range []float64{diagonal, -diagonal} {
		if math.Abs(math.Remainder((low+high)/2-peak, math.Pi)) <= (high-low)/2 {
			return math.Hypot(length, width)
		}
	}
	extent := func(a float64) float64 { return length*math.Abs(math.Cos(a)) + width*math.Abs(math.Sin(a)) }
	return max(extent(low), extent(high))
}

// course waits at its start until it is given a plan, and stays at that plan's end.
type course struct {
	start r3.Vector
	plan  *planner.Plan
	// The plan begins at one time, and the flight ends at the other.
	begins, ends float64
}

func (c *course) At(t float64) model.Reference {
	switch {
	case c.plan == nil || t <= c.begins:
		return model.Reference{Position: c.start}
	case t >= c.begins+c.plan.Duration():
		return model.Reference{Position: c.plan.At(math.Inf(1)).Position}
	}
	return c.plan.At(t - c.begins)
}

// Duration covers the whole plan, however little of it was flown.
func (c *course) Duration() float64 {
	if c.plan == nil {
		return c.ends
	}
	return max(c.ends, c.begins+c.plan.Duration())
}

func (c *course) Breaks() []float64 {
	if c.plan == nil {
		return nil
	}
	breaks := []float64{c.begins}
	for _, t := range append(c.plan.Breaks(), c.plan.Duration()) {
		breaks = append(breaks, c.begins+t)
	}
	return breaks
}
