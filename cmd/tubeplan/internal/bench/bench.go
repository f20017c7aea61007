// Package bench measures how soon the planner answers, and writes what it found
// as a table, a plot and OMPL's benchmark log.
//
// The clock is that of [planner.Result]. It starts with a scene that is not yet
// validated or indexed, and only the roadmap, which knows no obstacles, is built
// before it. A few queries that are not counted first warm the planner's memory.
// Each query is then timed again in a [planner.World], apart from preparing that.
package bench

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/suite"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

// mostRuns bounds the runs of a case, and so the memory of a benchmark.
const mostRuns = 1_000_000

// Settings are those of a whole benchmark.
type Settings struct {
	// Runs is the number of queries in each case.
	Runs int
	// Samples is as for planner.NewRoadmap.
	Samples   int
	TimeLimit time.Duration
	// Seed is that of the first problem in each family of a suite.
	Seed uint64
}

// Case is a series of queries on one roadmap.
type Case struct {
	Name  string
	Bound *bounds.Bound
	// Scene returns the problem with a seed.
	Scene func(seed uint64) (*scenarios.Scene, error)
	// repeats says that every problem is the same, and oneWorld that their obstacles are.
	repeats, oneWorld bool
	// optima are the published lengths of the problems in turn, in metres, if there are any.
	optima []float64
}

// Repeat returns the case that plans one scene again and again.
func Repeat(name string, scene *scenarios.Scene, b *bounds.Bound) Case {
	return Case{Name: name, Bound: b, Scene: func(uint64) (*scenarios.Scene, error) { return scene, nil }, repeats: true, oneWorld: true}
}

// Suite returns a case for each family of random problems, made for the vehicle of a scene.
func Suite(like *scenarios.Scene, b *bounds.Bound) ([]Case, error) {
	body := like.Body
	if b.Planning().Upright {
		body = collision.SideView(body)
	}
	generator, err := suite.New(b, body)
	if err != nil {
		return nil, err
	}
	var cases []Case
	for _, family := range suite.Families() {
		cases = append(cases, Case{Name: b.ModelName() + "/" + string(family), Bound: b, Scene: func(seed uint64) (*scenarios.Scene, error) {
			return generator.Scene(family, seed)
		}})
	}
	return cases, nil
}

// run is what one query came to. Times are in milliseconds.
type run struct {
	status                            planner.Status
	reason                            string
	first, final, firstLength, length float64
	// The same query in a prepared world, and what preparing took.
	prepare, queryFirst, queryFinal float64
	optimum                         float64
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }

// Measure runs the cases in turn, on one goroutine. If the context ends, the
// report holds the runs that were complete.
func Measure(ctx context.Context, name string, cases []Case, settings Settings) (*Report, error) {
	if settings.Runs < 1 || settings.Runs > mostRuns {
		return nil, fmt.Errorf("the number of runs must be from 1 to %d, not %d", mostRuns, settings.Runs)
	}
	r := &Report{Summary: Summary{Name: name}, began: time.Now(), settings: settings}
	for _, c := range cases {
		if ctx.Err() != nil {
			break
		}
		summary, err := c.measure(ctx, settings)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", c.Name, err)
		}
		r.cases, r.runs = append(r.cases, summary), append(r.runs, summary.runs...)
		r.RoadmapMS, r.Samples = max(r.RoadmapMS, summary.RoadmapMS), max(r.Samples, summary.Samples)
	}
	if len(cases) > 0 && !slices.ContainsFunc(cases, func(c Case) bool { return c.Bound != cases[0].Bound }) {
		r.Identity = report.Identify(cases[0].Bound.Model())
	}
	r.summarise()
	if r.took, r.stopped = time.Since(r.began), ctx.Err() != nil; len(cases) > 1 {
		r.Cases = r.cases
	}
	return r, nil
}

func (c *Case) measure(ctx context.Context, settings Settings) (Summary, error) {
	s := Summary{Name: c.Name, Identity: report.Identify(c.Bound.Model())}
	scene, err := c.Scene(settings.Seed)
	if err != nil {
		return s, err
	}
	began := time.Now()
	roadmap, err := planner.NewRoadmap(scene, c.Bound, settings.Samples)
	if err != nil {
		return s, err
	}
	s.RoadmapMS, s.Samples = milliseconds(time.Since(began)), roadmap.Samples()
	p, opts := planner.New(roadmap), planner.Options{TimeLimit: settings.TimeLimit}
	runtime.GC() // of what building the roadmap left
	for i, began := 0, time.Now(); i < warmRuns && time.Since(began) < warmTime; i++ {
		if _, err := p.Solve(ctx, scene, planner.Options{TimeLimit: min(warmTime, settings.limit())}); err != nil {
			return s, err
		}
	}
	// A scene that fails once fails every time, so it is given only one time limit in all.
	for wasted := time.Duration(0); len(s.runs) < settings.Runs && (!c.repeats || wasted < settings.limit()); {
		if scene, err = c.Scene(settings.Seed + uint64(len(s.runs))); err != nil {
			return s, err
		}
		result, err := p.Solve(ctx, scene, opts)
		if err != nil {
			return s, err
		}
		if ctx.Err() != nil {
			break
		}
		r := run{status: result.Status, reason: result.Reason, first: milliseconds(result.FirstTime), final: milliseconds(result.Time), firstLength: result.FirstLength}
		if c.optima != nil {
			r.optimum = c.optima[(settings.Seed+uint64(len(s.runs)))%uint64(len(c.optima))]
		}
		if result.Plan != nil {
			r.length = result.Plan.Length()
		} else if wasted += result.Time; !c.repeats {
			r.reason = fmt.Sprintf("%s with seed %d: %s", c.Name, settings.Seed+uint64(len(s.runs)), r.reason)
		}
		s.runs = append(s.runs, r)
	}
	err = c.measurePrepared(ctx, roadmap, settings, s.runs)
	s.summarise()
	return s, err
}

// These limit the queries that are not counted.
const (
	warmRuns = 10
	warmTime = 100 * time.Millisecond
)

func (s *Settings) limit() time.Duration {
	if s.TimeLimit == 0 {
		return planner.DefaultTimeLimit
	}
	return s.TimeLimit
}
