package planner_test

import (
	"context"
	"flag"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/suite"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

var long = flag.Bool("long", false, "plan many more random problems")

func seeds(few, many uint64) uint64 {
	if *long {
		return many
	}
	return few
}

// cost is what the planner minimises.
func cost(b planner.Bound, plan *planner.Plan) float64 {
	if b.Planning().Kind == model.DoubleIntegrator {
		return plan.Duration()
	}
	return plan.Length()
}

func TestEveryModelSolvesEveryFamily(t *testing.T) {
	eachVehicle(t, func(t *testing.T, b standIn) {
		generator := must(suite.New(b, b.v.Body))
		for _, family := range suite.Families() {
			p := newPlanner(must(generator.Scene(family, 0)), b)
			for seed := range seeds(3, 100) {
				scene := must(generator.Scene(family, seed))
				first, final := solve(t, p, scene, planner.Options{TimeLimit: patient.TimeLimit, First: true}), solve(t, p, scene, patient)
				audit(t, scene, b, first)
				audit(t, scene, b, final)
				if cost(b, final.Plan) > cost(b, first.Plan)*(1+1e-4) || math.Abs(final.FirstLength-first.Plan.Length()) > 1e-6 {
					t.Errorf("%s: the first plan costs %g, and the final one %g", scene.Name, cost(b, first.Plan), cost(b, final.Plan))
				}
			}
		}
	})
}

func TestEveryBuiltInSceneIsSolved(t *testing.T) {
	for _, name := range scenarios.Names() {
		t.Run(name, func(t *testing.T) {
			scene := must(scenarios.Load(name))
			if !slices.Contains(bounds.Names(), scene.Model) {
				mustSolve(t, scene, rover)
				return
			}
			mustSolve(t, scene, must(bounds.Load(scene.Model)))
		})
	}
}

// The lengths come from a fine grid search. They must be met by default, and at
// most other densities, so that they owe little to where the samples happen to fall.
func TestForestsAreWithinTwoPerCentOfTheShortestKnown(t *testing.T) {
	b := must(bounds.Load("plane8"))
	for name, shortest := range map[string]float64{"forest": 159.1, "forest-wide": 165.9} {
		scene := must(scenarios.Load(name))
		if got := mustSolve(t, scene, b).Plan.Length(); got > 1.02*shortest {
			t.Errorf("%s: %.1f m, and the shortest known is %.1f m", name, got, shortest)
		}
		var missed []int
		for samples := 5000; samples < 500_000; samples += samples / 2 { // twelve of them
			if solve(t, planner.New(must(planner.NewRoadmap(scene, b, samples))), scene, patient).Plan.Length() > 1.02*shortest {
				missed = append(missed, samples)
			}
		}
		if len(missed) > 2 {
			t.Errorf("%s: the plan is too long with %v samples", name, missed)
		}
	}
}

// Round one disc, the shortest path is two tangents and an arc.
func TestTheWayRoundADiscIsNearlyTheShortest(t *testing.T) {
	point := rover
	point.v.Envelope, point.v.Body = collision.Envelope{Position: ellipsoid(0.5, 0.5, 0)}, r3.Vector{}
	scene := open(point, 30)
	scene.Obstacles = []collision.Obstacle{{Shape: collision.Cylinder{Radius: 5.5}}}
	const away, radius = 12.0, 6.0
	shortest := 2*math.Sqrt(away*away-radius*radius) + 2*radius*math.Asin(radius/away)
	if got := mustSolve(t, scene, point).Plan.Length(); got < shortest || got > 1.003*shortest {
		t.Errorf("%.4f m, and the shortest is %.4f m", got, shortest)
	}
}

func TestNothingCarriesOverFromOneQueryToTheNext(t *testing.T) {
	eachVehicle(t, func(t *testing.T, b standIn) {
		generator := must(suite.New(b, b.v.Body))
		scene := must(generator.Scene(suite.Clutter, 4))
		roadmap := must(planner.NewRoadmap(scene, b, 0))
		want := solve(t, planner.New(roadmap), scene, patient).Plan.Segments()
		var group sync.WaitGroup
		for _, before := range []suite.Family{suite.Boxes, suite.Trap} {
			group.Go(func() {
				p := planner.New(roadmap)
				must(p.Solve(t.Context(), must(generator.Scene(before, 1)), patient))
				if got := must(p.Solve(t.Context(), scene, patient)).Plan.Segments(); !reflect.DeepEqual(got, want) {
					t.Errorf("after a %s, the plan is another", before)
				}
			})
		}
		group.Wait()
	})
}

func TestAWarmQueryAllocatesOnlyItsPlan(t *testing.T) {
	const perPlan = 3 // the plan, its segments and their times
	eachVehicle(t, func(t *testing.T, b standIn) {
		for _, family := range []suite.Family{suite.Clutter, suite.Spiral} {
			scene := must(must(suite.New(b, b.v.Body)).Scene(family, 1))
			p := newPlanner(scene, b)
			for range 3 { // routes swap their buffers, and each must grow
				solve(t, p, scene, patient)
			}
			if got := testing.AllocsPerRun(2, func() { must(p.Solve(t.Context(), scene, patient)) }); got > perPlan {
				t.Errorf("%s: %g allocations", scene.Name, got)
			}
		}
	})
}

// fuse is a context that ends after it has been asked a number of times.
type fuse struct {
	context.Context
	left int
}

func (f *fuse) Err() error {
	if f.left--; f.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestADeadlineGivesTheBestSafePlanSoFar(t *testing.T) {
	scene := must(scenarios.Load("forest-wide"))
	p, last, lengths := newPlanner(scene, plane), math.Inf(1), 0
	for looks := 0; looks < 300; looks += 1 + looks/4 {
		result := must(p.Solve(&fuse{t.Context(), looks}, scene, patient))
		if result.Status == planner.Timeout && lengths == 0 && result.Plan == nil && strings.Contains(result.Reason, "deadline") {
			continue
		}
		if audit(t, scene, plane, result); looks == 0 || result.Plan.Length() > last+0.01 {
			t.Fatalf("after %d looks the plan is %g m, and before it was %g m", looks, result.Plan.Length(), last)
		}
		if result.Plan.Length() < last {
			last, lengths = result.Plan.Length(), lengths+1
		}
	}
	if lengths < 3 {
		t.Errorf("only %d plans were seen", lengths)
	}
}

func TestBadInputIsAnError(t *testing.T) {
	for cause, spoil := range map[string]func(*scenarios.Scene, *standIn, *planner.Options){
		`is for model "car5"`: func(s *scenarios.Scene, _ *standIn, _ *planner.Options) { s.Model = "car5" },
		"must be finite":      func(s *scenarios.Scene, _ *standIn, _ *planner.Options) { s.Start.Position.X = math.NaN() },
		"has a velocity":      func(s *scenarios.Scene, _ *standIn, _ *planner.Options) { s.Start.Velocity.X = 1 },
		"has a heading": func(s *scenarios.Scene, _ *standIn, _ *planner.Options) {
			s.Via = []scenarios.Goal{{Heading: new(1.0)}}
		},
		"over 1000 km":     func(s *scenarios.Scene, _ *standIn, _ *planner.Options) { s.Body.X = 1e7 },
		"is planar":        func(_ *scenarios.Scene, b *standIn, _ *planner.Options) { b.v.Planning.Dims = 2 },
		"must be positive": func(_ *scenarios.Scene, b *standIn, _ *planner.Options) { b.v.Planning.Speed = 0 },
		"is negative":      func(_ *scenarios.Scene, _ *standIn, o *planner.Options) { o.TimeLimit = -1 },
	} {
		scene, b, opts := open(quad, 30), quad, planner.Options{}
		spoil(scene, &b, &opts)
		if _, err := planner.Solve(t.Context(), scene, b, opts); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	_, noScene := planner.Solve(t.Context(), nil, quad, patient)
	_, noBound := planner.Solve(t.Context(), open(quad, 30), nil, patient)
	_, noRoadmap := planner.New(nil).Solve(t.Context(), open(quad, 30), patient)
	if noScene == nil || noBound == nil || noRoadmap == nil {
		t.Errorf("got %v, %v and %v", noScene, noBound, noRoadmap)
	}
}
