package replan_test

import (
	"cmp"
	"context"
	"errors"
	"math"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

var plane = sync.OnceValues(func() (*bounds.Bound, error) { return bounds.Load("plane8") })

// patient lets a search end as it would on any machine.
var patient = planner.Options{TimeLimit: time.Minute}

// brief suits a scene in which no loiter circle fits. The search for one would go on until its memory was full.
var brief = planner.Options{TimeLimit: 400 * time.Millisecond}

func box(name string, x0, y0, x1, y1 float64) collision.Obstacle {
	return collision.Obstacle{Name: name, Shape: collision.Box{Min: r3.Vector{X: x0, Y: y0}, Max: r3.Vector{X: x1, Y: y1, Z: 99}}}
}

func goalAt(x, y float64) scenarios.Goal {
	return scenarios.Goal{Min: r3.Vector{X: x, Y: y - 10, Z: 10}, Max: r3.Vector{X: x + 20, Y: y + 10, Z: 20}}
}

// field is open sky, in which the plane flies east from the origin.
func field(obstacles ...collision.Obstacle) *scenarios.Scene {
	return &scenarios.Scene{
		Model: "plane8", Body: r3.Vector{X: 2, Y: 2, Z: 0.5}, Obstacles: obstacles,
		Region: collision.Box{Min: r3.Vector{X: -100, Y: -200, Z: 10}, Max: r3.Vector{X: 600, Y: 200, Z: 20}},
		Start:  scenarios.Start{Position: r3.Vector{Z: 15}}, Goal: goalAt(400, 0),
	}
}

func tryNew(t testing.TB, scene *scenarios.Scene, opts replan.Options) (*replan.Pilot, error) {
	t.Helper()
	b, err := plane()
	if err != nil {
		t.Fatal(err)
	}
	opts.Search.TimeLimit = cmp.Or(opts.Search.TimeLimit, patient.TimeLimit)
	return replan.New(t.Context(), scene, b, opts)
}

func newPilot(t testing.TB, scene *scenarios.Scene, opts replan.Options) *replan.Pilot {
	t.Helper()
	p, err := tryNew(t, scene, opts)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// expect makes a change and a replan at a time, and stops the test unless that has the status.
func expect(t testing.TB, p *replan.Pilot, now float64, change replan.Change, want replan.Status) replan.Result {
	t.Helper()
	p.At(now)
	if err := p.Update(change); err != nil {
		t.Fatal(err)
	}
	result, err := p.Replan(t.Context())
	if err != nil || result.Status != want {
		t.Fatalf("at %g s: %v (%s), error %v; want %v", now, result.Status, result.Reason, err, want)
	}
	return result
}

// flyOut flies the true plane along the course from a time through two laps of its hold.
func flyOut(t *testing.T, p *replan.Pilot, from float64, truth *scenarios.Scene) {
	t.Helper()
	b, _ := plane()
	begins, lap := p.Course().Hold()
	plan, err := planner.NewPlan(b.Planning(), p.Course().Segments(from, max(from, begins)+2*lap))
	if err != nil {
		t.Fatal(err)
	}
	flight, err := tracker.Fly(t.Context(), truth, b, plan, tracker.Options{})
	if err != nil || len(flight.Violations) > 0 {
		t.Errorf("violations %v, error %v", flight.Violations, err)
	}
}

func inGoal(p r3.Vector, g scenarios.Goal) bool {
	middle, half := g.Min.Add(g.Max).Mul(0.5), g.Max.Sub(g.Min).Mul(0.5)
	past := p.Sub(middle).Abs().Sub(half)
	return max(past.X, past.Y, past.Z) < 1e-6
}

// The case of fastrack's issue 3. The wall is just out of sight, and no replan ever follows.
func TestAnUnseenWallFindsTheWayOutAlreadyHeld(t *testing.T) {
	t.Parallel()
	p := newPilot(t, field(), replan.Options{Range: 150})
	result := expect(t, p, 0, replan.Change{}, replan.Advancing)
	if begins, _ := p.Course().Hold(); begins < 10 || len(result.Hoped) == 0 {
		t.Errorf("the hold begins at %g s, with %d segments hoped for", begins, len(result.Hoped))
	}
	flyOut(t, p, 0, field(box("wall", 150, -300, 151, 300)))
}

func TestAnObstacleAcrossTheCourseIsAvoidedFromAFutureJoin(t *testing.T) {
	t.Parallel()
	p := newPilot(t, field(), replan.Options{Lead: time.Second})
	expect(t, p, 0, replan.Change{}, replan.Arriving)
	old, tower := p.Course(), box("tower", 150, -20, 170, 20)
	expect(t, p, 5, replan.Change{Add: []collision.Obstacle{tower}}, replan.Arriving)
	for time := 0.0; time < 6; time += 0.125 {
		if p.Course().At(time) != old.At(time) {
			t.Fatalf("the reference at %g s changed", time)
		}
	}
	if at := p.Course().At(p.Course().Arrival()).Position; !inGoal(at, field().Goal) {
		t.Errorf("it arrives at %v", at)
	}
	flyOut(t, p, 0, field(tower))
}

func TestItHoldsBeforeAWallAndResumesWhenThatGoes(t *testing.T) {
	t.Parallel()
	p := newPilot(t, field(), replan.Options{})
	expect(t, p, 0, replan.Change{}, replan.Arriving)
	wall := box("wall", 150, -300, 160, 300)
	if result := expect(t, p, 5, replan.Change{Add: []collision.Obstacle{wall}}, replan.Holding); result.Search != planner.NoPath || result.Reason == "" {
		t.Errorf("the search ended %v, because %q", result.Search, result.Reason)
	}
	flyOut(t, p, 0, field(wall))
	const day = 86400
	expect(t, p, day, replan.Change{Remove: []string{"wall"}}, replan.Arriving)
	flyOut(t, p, day-5, field())
}

func TestARemovedObstacleShortensTheWay(t *testing.T) {
	t.Parallel()
	p := newPilot(t, field(box("block", 150, -100, 170, 100)), replan.Options{})
	expect(t, p, 0, replan.Change{}, replan.Arriving)
	before := p.Course().Arrival()
	expect(t, p, 1, replan.Change{Remove: []string{"block"}}, replan.Arriving)
	if after := p.Course().Arrival(); after > before-5 {
		t.Errorf("it arrives at %g s, and did at %g s", after, before)
	}
}

func TestNewGoalsAreVisitedInOrderAndOnlyOnce(t *testing.T) {
	t.Parallel()
	p := newPilot(t, field(), replan.Options{})
	expect(t, p, 0, replan.Change{}, replan.Arriving)
	first, second := goalAt(100, 100), goalAt(400, -100)
	expect(t, p, 3, replan.Change{Goals: []scenarios.Goal{first, second}}, replan.Arriving)
	visit := 3.0
	for ; !inGoal(p.Course().At(visit).Position, scenarios.Goal{Min: first.Min.Sub(r3.Vector{X: 1, Y: 1}), Max: first.Max.Add(r3.Vector{X: 1, Y: 1})}); visit += 0.1 {
		if visit > p.Course().Arrival() {
			t.Fatal("the first goal is not visited")
		}
	}
	before, ahead := p.Course().Arrival(), p.Course().At(visit+30).Position
	expect(t, p, visit+10, replan.Change{Add: []collision.Obstacle{box("", ahead.X, ahead.Y, ahead.X+1, ahead.Y+1)}}, replan.Arriving)
	if after := p.Course().Arrival(); after > before+5 || !inGoal(p.Course().At(after).Position, second) {
		t.Errorf("it arrives at %g s, and did at %g s", after, before)
	}
}

func TestAGoalOutOfReachCallsOffTheOldOne(t *testing.T) {
	t.Parallel()
	p := newPilot(t, field(box("hill", 200, 100, 300, 200)), replan.Options{})
	expect(t, p, 0, replan.Change{}, replan.Arriving)
	expect(t, p, 3, replan.Change{Goals: []scenarios.Goal{goalAt(240, 150)}}, replan.Holding)
	if begins, _ := p.Course().Hold(); begins > 4 || !math.IsInf(p.Course().Arrival(), 1) {
		t.Errorf("the hold begins at %g s, and the arrival is at %g s", begins, p.Course().Arrival())
	}
}

// The shortest plan reaches this goal facing a wall 10 m behind it.
func TestAGoalIsReachedInAWayThatCanBeLeft(t *testing.T) {
	t.Parallel()
	scene := field(box("wall", 430, -300, 440, 300))
	p := newPilot(t, scene, replan.Options{})
	expect(t, p, 0, replan.Change{}, replan.Arriving)
	flyOut(t, p, 0, scene)
}

func TestAWayOutLeavesTheRegionOnlyIfAllowed(t *testing.T) {
	t.Parallel()
	scene := field()
	scene.Region.Min.Y, scene.Region.Max.Y = -20, 20
	if _, err := tryNew(t, scene, replan.Options{Search: brief}); !errors.Is(err, replan.ErrNoWayOut) {
		t.Fatalf("error %v", err)
	}
	p := newPilot(t, scene, replan.Options{MayLeaveRegion: true})
	expect(t, p, 0, replan.Change{}, replan.Arriving)
	now := p.Course().Arrival() + 15
	if y := p.Course().At(now).Position.Y; math.Abs(y) < 20 {
		t.Fatalf("the loiter is at y = %g", y)
	}
	expect(t, p, now, replan.Change{Goals: []scenarios.Goal{goalAt(550, 0)}}, replan.Arriving)
	flyOut(t, p, now-5, scene)
}

// slow is a context that lets a pilot's clock run on whenever it is consulted.
type slow struct {
	context.Context
	tick func()
}

func (s slow) Err() error {
	s.tick()
	return s.Context.Err()
}

func TestALateOrStoppedReplanChangesNothing(t *testing.T) {
	t.Parallel()
	p := newPilot(t, field(), replan.Options{Range: 150})
	old := p.Course()
	p.At(1)
	if result, err := p.Replan(slow{t.Context(), func() { p.At(2) }}); err != nil || result.Status != replan.Late || p.Course() != old {
		t.Errorf("%v, error %v", result.Status, err)
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := p.Replan(stopped); !errors.Is(err, context.Canceled) || p.Course() != old {
		t.Errorf("error %v", err)
	}
	expect(t, p, 3, replan.Change{}, replan.Advancing)
}

func TestAnObstacleReportedDuringASearchIsNotFlownInto(t *testing.T) {
	t.Parallel()
	p, tower := newPilot(t, field(), replan.Options{}), box("tower", 150, -20, 170, 20)
	var once sync.Once
	report := func() {
		once.Do(func() {
			if err := p.Update(replan.Change{Add: []collision.Obstacle{tower}}); err != nil {
				t.Error(err)
			}
		})
	}
	if _, err := p.Replan(slow{t.Context(), report}); err != nil {
		t.Fatal(err)
	}
	flyOut(t, p, 0, field(tower))
	expect(t, p, 1, replan.Change{}, replan.Arriving)
}

func TestAnObstacleTooNearToMissIsSaidToEndanger(t *testing.T) {
	t.Parallel()
	p := newPilot(t, field(), replan.Options{})
	expect(t, p, 0, replan.Change{}, replan.Arriving)
	expect(t, p, 0.5, replan.Change{Add: []collision.Obstacle{box("net", 15, -99, 16, 99)}}, replan.Endangered)
	expect(t, p, 0.6, replan.Change{}, replan.Endangered)
	expect(t, p, 0.7, replan.Change{Remove: []string{"net"}}, replan.Arriving)
}

func TestAnObstacleOnTheLoiterIsAvoidedFromAnyLap(t *testing.T) {
	t.Parallel()
	for _, now := range []float64{3, 50, 1000} {
		p := newPilot(t, field(box("wall", 150, -300, 160, 300)), replan.Options{})
		at := p.Course().At(now + 8).Position
		pole := box("pole", at.X, at.Y, at.X+0.1, at.Y+0.1)
		expect(t, p, now, replan.Change{Add: []collision.Obstacle{pole}}, replan.Holding)
		flyOut(t, p, now, field(pole))
	}
}

func TestRefusals(t *testing.T) {
	t.Parallel()
	canyon := field(box("", -100, 15, 600, 200), box("", -100, -200, 600, -15))
	for _, c := range []struct {
		scene *scenarios.Scene
		opts  replan.Options
		want  string
	}{
		{canyon, replan.Options{Range: 200, Search: brief}, "no way out: the vehicle cannot reach a loiter circle 60 m across"},
		{field(box("rock", -1, -1, 1, 1)), replan.Options{}, `"rock"`},
		{field(), replan.Options{Range: 60}, "too short"},
		{field(), replan.Options{Range: math.NaN()}, "sensing range"},
		{field(), replan.Options{Lead: -1}, "negative"},
		{nil, replan.Options{}, "no scene"},
	} {
		if _, err := tryNew(t, c.scene, c.opts); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("error %v, want %q", err, c.want)
		}
	}
}

func TestABadChangeIsRefusedWhole(t *testing.T) {
	t.Parallel()
	p := newPilot(t, field(box("known", 0, 150, 1, 151)), replan.Options{Range: 1000})
	wall := []collision.Obstacle{box("wall", 150, -300, 160, 300)}
	for want, change := range map[string]replan.Change{
		`no obstacle named "unknown"`: {Remove: []string{"known", "unknown"}, Add: wall},
		"no name":                     {Remove: []string{""}, Add: wall},
		"not finite":                  {SeenFrom: &r3.Vector{X: math.NaN()}, Add: wall},
		"region":                      {Goals: []scenarios.Goal{goalAt(5000, 0)}, Add: wall},
		"shape":                       {Add: append(wall, collision.Obstacle{})},
	} {
		if err := p.Update(change); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
	expect(t, p, 0, replan.Change{Remove: []string{"known"}}, replan.Arriving)
}

// A control loop, a sensor and a planner run at once, and the true plane stays in its bound.
func TestAControlLoopReadsWhileOthersReplan(t *testing.T) {
	t.Parallel()
	b, _ := plane()
	scene := field()
	p := newPilot(t, scene, replan.Options{Range: 150})
	sim, err := tracker.NewSimulator(scene, b, p.At(0), tracker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	places, nudges := make(chan r3.Vector), make(chan struct{})
	var others sync.WaitGroup
	others.Go(func() {
		defer close(nudges)
		for at := range places {
			if err := p.Update(replan.Change{SeenFrom: &at}); err != nil {
				t.Error(err)
			}
			nudges <- struct{}{}
		}
	})
	others.Go(func() {
		for range nudges {
			if _, err := p.Replan(t.Context()); err != nil {
				t.Error(err)
			}
		}
	})
	now := 0.0
	for ; now < min(p.Course().Arrival(), 3000) && err == nil; now += 0.1 {
		err = sim.Advance(t.Context(), p, now)
		places <- p.At(now).Position
	}
	close(places)
	others.Wait()
	if flight := sim.Finish(); err != nil || len(flight.Violations) > 0 || now >= 3000 {
		t.Errorf("after %g s: violations %v, error %v", now, flight.Violations, err)
	}
}

func stepper(t testing.TB) func() {
	b, _ := plane()
	p := newPilot(t, field(box("tower", 150, -20, 170, 20)), replan.Options{})
	expect(t, p, 0, replan.Change{}, replan.Arriving)
	_, sys := b.Model().Dynamics()
	controller, state, now := tracker.NewController(b, p), b.Model().Absolute(sys.Trim, p.At(0)), 0.0
	return func() {
		now += 1e-9
		if command := controller.Step(now, state); command.Status != tracker.Inside {
			t.Fatalf("%v at %g s", command.Status, now)
		}
	}
}

func TestAControlStepAllocatesNothing(t *testing.T) {
	if allocations := testing.AllocsPerRun(100, stepper(t)); allocations != 0 {
		t.Errorf("%g allocations", allocations)
	}
}

func BenchmarkControlStep(b *testing.B) {
	step := stepper(b)
	b.ReportAllocs()
	for b.Loop() {
		step()
	}
}
