package sense_test

import (
	"context"
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/sense"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

var (
	lidarWorlds = flag.Int("lidar-worlds", 1, "random forests in the lidar's soak, and as many buildings")
	firstWorld  = flag.Int("first", 0, "the number of the first of those")
)

const degree = math.Pi / 180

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
	draw        func(*rand.Rand) *scenarios.Scene
}

var settings = [...]setting{
	{"forest", "x500", 0.3, func(rng *rand.Rand) *scenarios.Scene { return randomForest(rng, 30, 50+50*rng.Float64()) }},
	{"building", "x500-indoor", 0.2, randomBuilding},
}

func load(t testing.TB, name string) *bounds.Bound {
	t.Helper()
	b, err := bounds.Load(name)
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
	worlds, arrived, missed int
	metres, seconds         float64
	peak, least             float64
	replans                 []time.Duration
}

func TestLidarSoak(t *testing.T) {
	for number, s := range settings {
		t.Run(s.name, func(t *testing.T) {
			b, faults, tallies := load(t, s.bound), hinderer{}, [len(lidars)]tally{}
			for seed := uint64(*firstWorld); seed < uint64(*firstWorld+*lidarWorlds); seed++ {
				rng, i := rand.New(rand.NewPCG(uint64(number), seed)), int(seed)%len(lidars)
				scene, opts := s.draw(rng), s.options(b, lidars[i], seed)
				scene.Model = b.ModelName()
				faults.rng, faults.dead = rng, 0
				opts.Replan, opts.Observe, opts.Lidar.Dropouts = faults.replan, prover(t, scene, b), 0.002
				tallies[i].add(t, seed, scene, b, opts)
			}
			ways, arrived := 0, 0
			for i, c := range tallies {
				if ways, arrived = ways+c.arrived+c.missed, arrived+c.arrived; c.worlds == 0 {
					continue
				}
				t.Logf("%s: %d worlds, %d arrived at %.2f m/s, %d held though the whole map has a plan; peak V %.3f, least distance %.3f m; ms for a scan and its replan %+v",
					lidars[i].name, c.worlds, c.arrived, c.metres/c.seconds, c.missed, c.peak, c.least, report.NewLatency(c.replans))
			}
			t.Logf("%d replans were late and %d failed, and there were %d silences", faults.late, faults.failed, faults.silent)
			if 50*arrived < 49*ways || arrived == 0 || faults.late == 0 || faults.failed == 0 {
				t.Errorf("%d of the %d worlds that have a way were crossed, or nothing was injected", arrived, ways)
			}
		})
	}
}

func (c *tally) add(t *testing.T, seed uint64, scene *scenarios.Scene, b *bounds.Bound, opts sense.Options) {
	journey, err := sense.Run(t.Context(), scene, b, opts)
	if err != nil {
		t.Fatalf("world %d: %v", seed, err)
	}
	if len(journey.Flight.Violations) > 0 || journey.Endangered {
		t.Errorf("world %d: violations %v; %s", seed, journey.Flight.Violations, journey.Reason)
	}
	if c.worlds++; c.worlds == 1 {
		c.least = math.Inf(1)
	}
	c.peak, c.least, c.replans = max(c.peak, journey.Flight.PeakV), min(c.least, journey.Flight.LeastDistance), append(c.replans, journey.Replans...)
	if journey.Arrived {
		c.arrived, c.metres, c.seconds = c.arrived+1, c.metres+journey.Flown.Length(), c.seconds+journey.Flown.Duration()
	} else if known, _ := planner.Solve(t.Context(), scene, b, planner.Options{First: true}); known.Plan != nil {
		c.missed++
		t.Logf("world %d, which has a plan, ends after %.0f s: %s", seed, journey.Flown.Duration(), journey.Reason)
	}
}
