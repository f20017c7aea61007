package sense_test

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/sense"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

func wall(x0, y0, x1, y1 float64) collision.Obstacle {
	return collision.Obstacle{Shape: collision.Box{Min: r3.Vector{X: x0, Y: y0}, Max: r3.Vector{X: x1, Y: y1, Z: 200}}}
}

// cross takes the plane east among the walls, and flies the result.
func cross(t *testing.T, sensingRange float64, walls ...collision.Obstacle) *sense.Journey {
	t.Helper()
	b := load(t, "plane8")
	scene := &scenarios.Scene{
		Model: "plane8", Body: r3.Vector{X: 2, Y: 2, Z: 0.5}, Floor: new(0.0), Obstacles: walls,
		Region: collision.Box{Min: r3.Vector{Y: -250}, Max: r3.Vector{X: 700, Y: 250, Z: 60}},
		Start:  scenarios.Start{Position: r3.Vector{X: 10, Z: 15}},
		Goal:   scenarios.Goal{Min: r3.Vector{X: 600, Y: -10, Z: 5}, Max: r3.Vector{X: 620, Y: 10, Z: 40}},
	}
	journey, err := sense.Run(t.Context(), scene, b, sense.Options{Range: sensingRange, Search: planner.Options{TimeLimit: planner.DefaultTimeLimit}})
	if err != nil {
		t.Fatal(err)
	}
	flight, err := tracker.Fly(t.Context(), scene, b, journey.Flown, tracker.Options{})
	if err != nil || len(flight.Violations) > 0 {
		t.Errorf("violations %v, error %v", flight.Violations, err)
	}
	if journey.Arrived {
		if err := journey.Flown.Check(scene, b); err != nil {
			t.Error(err)
		}
	}
	return journey
}

// enters reports whether a journey ever passes through a rectangle.
func enters(j *sense.Journey, x0, y0, x1, y1 float64) bool {
	for time := 0.0; time < j.Flown.Duration(); time += 0.1 {
		if p := j.Flown.At(time).Position; p.X > x0 && p.X < x1 && p.Y > y0 && p.Y < y1 {
			return true
		}
	}
	return false
}

func TestItEscapesADeadEndFoundLate(t *testing.T) {
	t.Parallel()
	j := cross(t, 90, wall(150, 50, 500, 55), wall(150, -55, 500, -50), wall(495, -50, 500, 50))
	if !j.Arrived || !enters(j, 380, -50, 495, 50) {
		t.Errorf("arrived %v (%s), or it never went deep into the dead end", j.Arrived, j.Reason)
	}
	// The far wall is 90 m off, less the bound's reach, when it is seen.
	if x := j.Flown.At(j.Seen[2]).Position.X; x < 405 || x > 407 {
		t.Errorf("the far wall was seen from x = %g", x)
	}
}

func TestItGoesRoundAPassageTooNarrowAndTooLong(t *testing.T) {
	t.Parallel()
	for _, width := range []float64{8, 30, 58} {
		j := cross(t, 100, wall(150, width/2, 450, 120), wall(150, -120, 450, -width/2))
		if !j.Arrived || enters(j, 220, -width/2, 400, width/2) {
			t.Errorf("width %g: arrived %v (%s), or it took the passage", width, j.Arrived, j.Reason)
		}
	}
}

func TestItTakesANarrowPassageThatItCanSeeThrough(t *testing.T) {
	t.Parallel()
	j := cross(t, 200, wall(250, 10, 310, 400), wall(250, -400, 310, -10))
	if !j.Arrived {
		t.Error(j.Reason)
	}
}

func TestItHoldsWhereThereIsNoWayOn(t *testing.T) {
	t.Parallel()
	for name, walls := range map[string][]collision.Obstacle{
		"a sealed wall":           {wall(300, -400, 305, 400)},
		"a wall in three parts":   {wall(300, -400, 305, -100), wall(300, -100, 305, 100), wall(300, 100, 305, 400)},
		"only a narrow, long way": {wall(150, 15, 450, 400), wall(150, -400, 450, -15)},
	} {
		j := cross(t, 100, walls...)
		end := j.Flown.Duration()
		lap := 2 * math.Pi / math.Abs(j.Flown.At(end).TurnRate)
		if j.Arrived || j.Reason == "" || end > 600 || j.Flown.At(end).Position.Distance(j.Flown.At(end-lap).Position) > 1e-6 {
			t.Errorf("%s: arrived %v (%s) after %g s, or it does not end on a whole circle", name, j.Arrived, j.Reason, end)
		}
	}
}

func TestAJourneyThroughAnObstacleDoesNotArrive(t *testing.T) {
	t.Parallel()
	b := load(t, "plane8")
	scene := &scenarios.Scene{
		Model: "plane8", Body: r3.Vector{X: 2, Y: 2, Z: 0.5}, Start: scenarios.Start{Position: r3.Vector{Z: 15}},
		Region: collision.Box{Min: r3.Vector{X: -99, Y: -250}, Max: r3.Vector{X: 700, Y: 250, Z: 60}},
		Goal:   scenarios.Goal{Min: r3.Vector{X: 60, Y: -10, Z: 5}, Max: r3.Vector{X: 80, Y: 10, Z: 40}},
	}
	missed := []collision.Obstacle{wall(15, -99, 16, 99)}
	late := func(ctx context.Context, p *replan.Pilot, now float64) (replan.Result, float64, error) {
		if now > 1 && missed != nil {
			if err := p.Update(replan.Change{Add: missed}); err != nil {
				t.Error(err)
			}
			missed = nil
		}
		result, err := p.Replan(ctx)
		return result, now, err
	}
	journey, err := sense.Run(t.Context(), scene, b, sense.Options{Range: 200, Replan: late, Search: planner.Options{TimeLimit: planner.DefaultTimeLimit}})
	if err != nil || journey.Arrived || !journey.Endangered || !strings.Contains(journey.Reason, "ran into") {
		t.Errorf("%+v (%v)", journey, err)
	}
}
