package sense_test

import (
	"context"
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/sense"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

var (
	long        = flag.Bool("long", false, "soak in more worlds, and with every lidar")
	lidarWorlds = flag.Int("lidar-worlds", 0, "random forests in the lidar's soak, and as many buildings (default 1, or 15 with -long)")
	firstWorld  = flag.Int("first", 0, "the number of the first of those")
)

const (
	degree = math.Pi / 180
	// A soak may fail to cross one in missOneIn of the worlds that have a way. If it flies fewer, it must cross all.
	missOneIn = 30
)

// lidar has a field of view and a spacing of beams, in degrees.
type lidar struct {
	name                   string
	width, height, spacing float64
}

// lidars see only ahead, all round in a narrow band, and all round by 20,068 beams.
var lidars = [...]lidar{{"90x60", 90, 60, 1.04}, {"360x45", 360, 45, 1.04}, {"360x60", 360, 60, 1.04}}

// setting is a kind of world, with its vehicle.
type setting struct {
	name, bound string
	thinnest    float64
	// speeds has the least average speed that the soak accepts of each lidar, in m/s.
	speeds [len(lidars)]float64
	draw   func(*rand.Rand) *scenarios.Scene
}

var settings = [...]setting{
	{"forest", "x500", 0.3, [...]float64{1, 0.5, 1.4}, func(rng *rand.Rand) *scenarios.Scene {
		return randomForest(rng, 30, 50+50*rng.Float64())
	}},
	{"building", "x500-indoor", 0.2, [...]float64{0.5, 0.5, 0.5}, randomBuilding},
}

// loaders has a func() (*bounds.Bound, error) for each name, so that no bound is proven twice.
var loaders sync.Map

func load(t testing.TB, name string) *bounds.Bound {
	t.Helper()
	loader, _ := loaders.LoadOrStore(name, sync.OnceValues(func() (*bounds.Bound, error) { return bounds.Load(name) }))
	b, err := loader.(func() (*bounds.Bound, error))()
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// options gives a vehicle a lidar, and all that its bound covers.
func (s setting) options(b *bounds.Bound, l lidar, seed uint64) sense.Options {
	flight := tracker.Covered(b)
	flight.Start, flight.Seed, flight.Wind = tracker.Starts(b, 1, seed)[0], seed, tracker.Wind{Kind: tracker.Gusting, Speed: b.Wind(), Seed: seed}
	return sense.Options{Range: 30, Lidar: &sense.Lidar{
		Width: l.width * degree, Height: l.height * degree, Spacing: l.spacing * degree, Thinnest: s.thinnest,
		PositionError: 0.02, AngleError: 0.2 * degree, RangeError: 0.02, Flight: flight,
	}}
}

// slow is a context that lets a pilot's clock run on each time that it is consulted, up to a time.
type slow struct {
	context.Context
	pilot     *replan.Pilot
	now       *float64
	step, end float64
}

func (s slow) Err() error {
	*s.now = min(*s.now+s.step, s.end)
	s.pilot.At(*s.now)
	return s.Context.Err()
}

// hinderer makes a tenth of the replans fail and a twentieth late, and now and then stops them all until the vehicle is at rest.
type hinderer struct {
	rng                  *rand.Rand
	dead                 float64
	late, failed, silent int
}

func (h *hinderer) replan(ctx context.Context, p *replan.Pilot, now float64) (result replan.Result, until float64, err error) {
	switch draw := h.rng.Float64(); {
	case now < h.dead:
	case draw < 0.002:
		begins, _ := p.Course().Hold()
		h.silent, h.dead = h.silent+1, max(now, begins)+1
	case draw < 0.1:
		h.failed++
		stopped, stop := context.WithCancel(ctx)
		stop()
		if _, err := p.Replan(stopped); !errors.Is(err, context.Canceled) {
			return result, now, errors.Join(err, errors.New("a stopped replan went on"))
		}
	case draw < 0.15:
		if result, err = p.Replan(slow{ctx, p, &now, 0.25, now + 1}); result.Status == replan.Late {
			h.late++
		}
	default:
		result, err = p.Replan(ctx)
	}
	return result, now, err
}

// prover returns an observer that proves the keepout clear of the whole world, seen or not, along every new course to its end.
func prover(t testing.TB, scene *scenarios.Scene, b *bounds.Bound) func(float64, *replan.Course, replan.Result) {
	vehicle, err := tube.New(b, scene)
	if err != nil {
		t.Fatal(err)
	}
	var proven *replan.Course
	space := tube.Space{Tube: vehicle}
	space.Reset(scene)
	return func(now float64, course *replan.Course, result replan.Result) {
		if result.Status == replan.Endangered {
			t.Errorf("at %g s: %s", now, result.Reason)
		}
		if course == proven {
			return
		}
		begins, lap := course.Hold()
		for _, s := range course.Segments(now, max(now, begins)+lap+1) {
			if !space.Clear((*steer.Piece)(&s), tube.AnyTime) {
				t.Errorf("the course of %g s is not clear from %v", now, s.Start.Position)
			}
		}
		proven = course
	}
}

// tally sums up the journeys of one lidar in one setting.
type tally struct {
	worlds, arrived int
	metres, seconds float64
	peak, least     float64
	faults          hinderer
}

// fly adds a journey through the world of a seed. Every beam errs for itself, some are lost, and replans are hindered.
func (c *tally) fly(t *testing.T, number int, l lidar, seed uint64) {
	s, rng := settings[number], rand.New(rand.NewPCG(uint64(number), seed))
	b, scene := load(t, s.bound), s.draw(rng)
	scene.Model = b.ModelName()
	c.faults.rng, c.faults.dead = rng, 0
	opts := s.options(b, l, seed)
	opts.Replan, opts.Observe = c.faults.replan, prover(t, scene, b)
	opts.Lidar.Dropouts, opts.Lidar.BeamByBeam = 0.002, true
	journey, err := sense.Run(t.Context(), scene, b, opts)
	if err != nil {
		t.Fatalf("world %d: %v", seed, err)
	}
	if len(journey.Flight.Violations) > 0 || journey.Endangered {
		t.Errorf("world %d: violations %v; %s", seed, journey.Flight.Violations, journey.Reason)
	}
	c.worlds++
	c.peak, c.least = max(c.peak, journey.Flight.PeakV), min(c.least, journey.Flight.LeastDistance)
	if !journey.Arrived {
		t.Logf("world %d ends after %.0f s: %s", seed, journey.Flown.Duration(), journey.Reason)
		return
	}
	c.arrived++
	c.metres += journey.Flown.Length()
	c.seconds += journey.Flown.Duration()
}

// soakWorlds returns how many worlds of each setting are flown. The lidars take them in turn.
func soakWorlds() int {
	switch {
	case *lidarWorlds > 0:
		return *lidarWorlds
	case *long:
		return 15
	}
	return 1
}

func TestLidarSoak(t *testing.T) {
	t.Parallel()
	var tallies [len(settings)][len(lidars)]tally
	t.Cleanup(func() {
		var worlds, arrived, late, failed int
		for _, c := range slices.Concat(tallies[0][:], tallies[1][:]) {
			worlds, arrived = worlds+c.worlds, arrived+c.arrived
			late, failed = late+c.faults.late, failed+c.faults.failed
		}
		if arrived < worlds-worlds/missOneIn || late == 0 || failed == 0 {
			t.Errorf("%d of %d worlds were crossed, with %d replans late and %d failed", arrived, worlds, late, failed)
		}
	})
	for number, s := range settings {
		for i, l := range lidars {
			var seeds []uint64
			for seed := *firstWorld; seed < *firstWorld+soakWorlds(); seed++ {
				if seed%len(lidars) == i {
					seeds = append(seeds, uint64(seed))
				}
			}
			if seeds == nil {
				continue
			}
			t.Run(s.name+"/"+l.name, func(t *testing.T) {
				t.Parallel()
				c := &tallies[number][i]
				c.least = math.Inf(1)
				for _, seed := range seeds {
					c.fly(t, number, l, seed)
				}
				speed := c.metres / c.seconds
				t.Logf("%d of %d arrived, at %.2f m/s; peak V %.3f, least distance %.3f m; %d late, %d failed, %d silences",
					c.arrived, c.worlds, speed, c.peak, c.least, c.faults.late, c.faults.failed, c.faults.silent)
				if c.worlds >= 5 && !(speed >= s.speeds[i]) {
					t.Errorf("the average speed is under %g m/s", s.speeds[i])
				}
			})
		}
	}
}
