package serve

import (
	"context"
	"fmt"
	"os"
	"sync/atomic"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

// job is what one load began. It has a world or a pilot, and never both: a
// pilot cannot take over a plan that it did not make.
type job struct {
	scene      *scenarios.Scene // without its obstacles, once it has begun
	census     census
	bound      *bounds.Bound
	controller *tracker.Controller // nil until there is a reference

	world *planner.World
	plan  *followed

	pilot *replan.Pilot
	scans bool        // whether the pilot takes them
	busy  atomic.Bool // a replan is running
	clock float64     // the latest time of a step or a replan
}

// Loaded describes the vehicle.
type Loaded struct {
	report.Identity
	States   []string  `json:"states"`
	Controls []string  `json:"controls"`
	Reach    []float64 `json:"reach"`
	report.Holds
	// Caution says if the bound is not for hardware.
	Caution string `json:"caution,omitempty"`
	// StartState is the vehicle's state at the scene's start, at trim.
	StartState []float64 `json:"start_state"`
}

// Counted says how many obstacles are known.
type Counted struct {
	Obstacles int `json:"obstacles"`
}

func (s *server) load(ctx context.Context, r *request) (reply, error) {
	opts := replan.Options{Range: r.length("sense"), Lead: r.seconds("lead")}
	piloted := r.Optional("replan").Bool()
	if sense := r.Optional("sense"); sense.Present() {
		if r.Optional("replan").Present() && !piloted {
			sense.Failf(`needs "replan", which is false`)
		}
		piloted = true
	}
	if !piloted && opts.Lead != 0 {
		r.Optional("lead").Failf(`needs "replan" or "sense"`)
	}
	opts.Thinnest, opts.Cell = r.length("thinnest"), r.length("cell")
	if opts.Thinnest > 0 && opts.Range == 0 {
		r.Optional("thinnest").Failf(`needs "sense": how far about the start the scene is whole`)
	}
	j := &job{scans: opts.Thinnest > 0}
	if err := j.read(r); err != nil {
		return reply{}, err
	}
	if err := j.begin(ctx, piloted, opts); err != nil {
		return reply{}, err
	}
	j.census.named = map[string]int{}
	j.census.apply(replan.Change{Add: j.scene.Obstacles})
	j.scene.Obstacles = nil
	s.background.Wait()
	s.job = j
	m, start := j.bound.Model(), j.scene.Start
	_, sys := m.Dynamics()
	return reply{Counted: &Counted{j.census.total}, Loaded: &Loaded{
		Identity: report.Identify(m), States: m.States(), Controls: m.Controls(), Reach: j.bound.Reach(),
		Holds: report.HoldsIn(j.bound), Caution: report.NotForHardware(j.bound),
		StartState: m.Absolute(sys.Trim, model.Reference{Position: start.Position, Velocity: start.Velocity, Heading: start.Heading}),
	}}, nil
}

func (j *job) read(r *request) (err error) {
	given, sceneName := r.Required("scene"), "scene"
	if !given.IsMapping() {
		sceneName = fileName(given)
	}
	boundName := fileName(r.Optional("bound"))
	switch {
	case r.Err() != nil:
		return r.Err()
	case given.IsMapping():
		j.scene, err = parseScene(r.raw["scene"])
	default:
		j.scene, err = LoadScene(sceneName)
	}
	if err == nil {
		j.bound, err = BoundFor(j.scene, sceneName, boundName, `"bound"`)
	}
	return err
}

// fileName refuses a pipe or a device, which could block, or be the requests themselves.
func fileName(n document.Node) string {
	name := n.Text()
	if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		n.Failf("%s is not a regular file", name)
	}
	return name
}

func (j *job) begin(ctx context.Context, piloted bool, opts replan.Options) (err error) {
	if piloted {
		if j.pilot, err = replan.New(ctx, j.scene, j.bound, opts); err == nil {
			j.controller = tracker.NewController(j.bound, j.pilot)
		}
		return err
	}
	roadmap, err := planner.NewRoadmap(j.scene, j.bound, 0)
	if err != nil {
		return fmt.Errorf("scene: %w", err)
	}
	if j.world, err = planner.NewWorld(roadmap, j.scene); err == nil {
		j.world.Prepare(ctx)
	}
	return err
}
