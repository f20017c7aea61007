package sense_test

import (
	"context"
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/sense"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

var worlds = flag.Int("worlds", 2, "random worlds in the soak, for each model")

// vehicles has a body, and a unit of length: the turning radius, or else a few bodies.
var vehicles = []struct {
	model string
	body  r3.Vector
	unit  float64
}{
	{"plane8", r3.Vector{X: 2, Y: 2, Z: 0.5}, 30},
	{"car5", r3.Vector{X: 3, Y: 1.5}, 10},
	{"bicycle6", r3.Vector{X: 4.6, Y: 1.8}, 40},
	{"car4", r3.Vector{X: 0.5, Y: 0.3}, 0.8},
	{"pvtol6", r3.Vector{X: 0.5, Y: 0.15}, 0.8},
	{"quad10", r3.Vector{X: 0.5, Y: 0.5, Z: 0.2}, 1.6},
}

// randomWorld scatters blocks, balls and thin walls, which form bays and narrows by
// chance. Only the surroundings of the start and the goal are kept free, so there may be no way.
func randomWorld(rng *rand.Rand, name string, body r3.Vector, unit float64) *scenarios.Scene {
	planar := body.Z == 0
	point := func(x, y, z float64) r3.Vector {
		if planar {
			z = 0
		}
		return r3.Vector{X: x, Y: y, Z: z}.Mul(unit)
	}
	startY, goalY := 2+8*rng.Float64(), 2+8*rng.Float64()
	scene := &scenarios.Scene{
		Model: name, Planar: planar, Body: body, Region: collision.Box{Max: point(20, 12, 2)},
		Start: scenarios.Start{Position: point(1, startY, 1)},
		Goal:  scenarios.Goal{Min: point(17, goalY-0.5, 0.5), Max: point(18, goalY+0.5, 1.5)},
	}
	for range 8 + rng.IntN(18) {
		x, y, height := 4.5+8.5*rng.Float64(), 12*rng.Float64(), 0.5+3*rng.Float64()
		var shape collision.Shape
		switch length := 1 + 2*rng.Float64(); rng.IntN(4) {
		case 0:
			shape = collision.Sphere{Center: point(x, y, height/2), Radius: unit * length / 5}
		case 1:
			shape = collision.Box{Min: point(x, y, -1), Max: point(x+length/3, y+length/3, height)}
		case 2:
			shape = collision.Box{Min: point(x, y, -1), Max: point(x+length, y+0.001, height)}
		default:
			shape = collision.Box{Min: point(x, y-length, -1), Max: point(x+0.001, y+length, height)}
		}
		scene.Obstacles = append(scene.Obstacles, collision.Obstacle{Shape: shape})
	}
	return scene
}

// delayed is a context that lets a pilot's clock run on when it is first consulted.
type delayed struct {
	context.Context
	pilot *replan.Pilot
	until float64
}

func (d delayed) Err() error {
	d.pilot.At(d.until)
	return d.Context.Err()
}

// saboteur makes replans late, fail, and stop for long enough that the hold is flown.
type saboteur struct {
	rng                  *rand.Rand
	dead                 float64 // until then, no replan is made
	late, failed, silent int
}

func (s *saboteur) replan(ctx context.Context, p *replan.Pilot, now float64) (replan.Result, float64, error) {
	begins, lap := p.Course().Hold()
	switch draw := s.rng.Float64(); {
	case now < s.dead:
	case draw < 0.001:
		s.silent++
		s.dead = max(now, begins) + 1 + lap*s.rng.Float64()
	case draw < 0.1:
		s.failed++
		stopped, stop := context.WithCancel(ctx)
		stop()
		if _, err := p.Replan(stopped); !errors.Is(err, context.Canceled) {
			return replan.Result{}, now, errors.Join(err, errors.New("a stopped replan went on"))
		}
	case draw < 0.2:
		s.late++
		until := now + 0.25 + s.rng.Float64()
		result, err := p.Replan(delayed{ctx, p, until})
		return result, until, err
	default:
		result, err := p.Replan(ctx)
		return result, now, err
	}
	return replan.Result{}, now, nil
}

// auditor returns an observer that samples some of the courses against the whole
// world, seen or not. Most ways out are never flown, and must be free all the same.
func auditor(t *testing.T, scene *scenarios.Scene, limits model.Planning) func(float64, *replan.Course, replan.Result) {
	var world collision.World
	world.Reset(collision.Space{Obstacles: scene.Obstacles, Planar: scene.Planar, Upright: limits.Upright})
	calls := 0
	return func(now float64, course *replan.Course, result replan.Result) {
		if result.Status == replan.Endangered {
			t.Errorf("at %g s: %s", now, result.Reason)
		}
		if calls++; calls%40 != 0 && result.Search == 0 {
			return
		}
		begins, lap := course.Hold()
		for k := range 401 {
			at := course.At(now + (max(now, begins)+lap-now)*float64(k)/400)
			if distance, _ := world.BodyDistance(scene.Body, at.Position, r3.Vector{Z: at.Heading}); distance == 0 {
				t.Fatalf("the course of %g s touches a solid at %v", now, at.Position)
			}
		}
	}
}

func TestSoak(t *testing.T) {
	t.Parallel()
	for number, v := range vehicles {
		t.Run(v.model, func(t *testing.T) {
			t.Parallel()
			b := load(t, v.model)
			var (
				arrived, solvable int
				peak, least       = 0.0, math.Inf(1)
				replans, searches []time.Duration
				faults            saboteur
			)
			for seed := range uint64(*worlds) {
				rng := rand.New(rand.NewPCG(uint64(number), seed))
				scene := randomWorld(rng, v.model, v.body, v.unit)
				faults.rng, faults.dead = rng, 0
				search := planner.Options{TimeLimit: time.Second}
				journey, err := sense.Run(t.Context(), scene, b, sense.Options{
					Range: v.unit * (2.6 + 3*rng.Float64()), Search: search, Replan: faults.replan, Observe: auditor(t, scene, b.Planning()),
				})
				if err != nil {
					t.Fatalf("world %d: %v", seed, err)
				}
				flight, err := tracker.Fly(t.Context(), scene, b, journey.Flown, tracker.Options{Start: tracker.Starts(b, 1, seed)[0]})
				if err != nil || len(flight.Violations) > 0 {
					t.Errorf("world %d: violations %v, error %v", seed, flight.Violations, err)
				}
				peak, least = max(peak, flight.PeakV), min(least, flight.LeastDistance)
				replans, searches = append(replans, journey.Replans...), append(searches, journey.Searches...)
				if journey.Arrived {
					arrived++
				} else if known, _ := planner.Solve(t.Context(), scene, b, search); known.Plan != nil {
					solvable++
					t.Logf("world %d, which has a plan, ends after %.0f s: %s", seed, journey.Flown.Duration(), journey.Reason)
				}
			}
			t.Logf("%d worlds: %d arrived, %d held though the whole map has a plan; peak V %.4f, least distance %.3f m", *worlds, arrived, solvable, peak, least)
			t.Logf("injected %d late, %d failed and %d silences; ms for %d replans %+v, for the %d that searched %+v",
				faults.late, faults.failed, faults.silent, len(replans), report.NewLatency(replans), len(searches), report.NewLatency(searches))
			if solvable > *worlds/missOneIn || 4*arrived < 3**worlds || faults.late == 0 || faults.failed == 0 {
				t.Error("too few worlds were crossed, or nothing was injected")
			}
		})
	}
}
