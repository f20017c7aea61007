package replan

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

// helm is the part of a pilot that keeps the course safe. It learns the news, evades what
// lies across the course, and takes each new course that a navigator proposes.
type helm struct {
	lead           float64 // in seconds
	mayLeaveRegion bool
	handover       handover
	knowledge      knowledge
	seen           perception

	// What follows is guarded by the pilot's mutex.
	obstacles obstacleMap
	space     space
	known     news
	nominal   *nominalPlan // that the course follows, if any
	// danger is a time until which the course is clear of every known obstacle, or +Inf.
	danger float64
	// opened says that the goals have changed or an obstacle has gone. The navigator clears it as it begins afresh.
	opened bool
	recent tube.Space // a buffer
}

// begin indexes what is known at the start. There is no course yet, and nothing is seen.
func (h *helm) begin(ctx context.Context, scene *scenarios.Scene, vehicle *tube.Tube, roadmap *planner.Roadmap, opts Options) error {
	h.lead, h.mayLeaveRegion, h.danger = opts.Lead.Seconds(), opts.MayLeaveRegion, math.Inf(1)
	h.space.Tube, h.recent.Tube = vehicle, vehicle
	h.space.region, h.space.margin = steer.Box(scene.Region), marginOf(vehicle.Keepout, scene)
	h.space.terminal = vehicle.Steering.Terminal(scene.Start.Velocity.Norm())
	h.knowledge.begin(scene, vehicle.Steering.HasHeading())
	h.knowledge.monitor.begin(&h.handover, vehicle, scene.Planar)
	world, err := planner.NewWorld(roadmap, scene)
	if err != nil {
		return err
	}
	world.Prepare(ctx)
	setting := &h.knowledge.setting
	h.obstacles = obstacleMap{search: world, check: &h.space.Solids, setting: collision.Space{
		Floor: setting.Floor, Ceiling: setting.Ceiling, Planar: setting.Planar, Upright: vehicle.Steering.Limits().Upright,
	}}
	h.obstacles.reset()
	return nil
}

func (h *helm) course() *Course { return h.handover.course() }

func (h *helm) arrives() bool { return !math.IsInf(h.course().arrivalFor(h.known.mission), 1) }

// join returns the earliest time at which the course may change. That is zero until the clock starts.
func (h *helm) join() float64 { return max(h.handover.now()+h.lead, 0) }

// inSight is where a course may go.
func (h *helm) inSight() scope { return scope{sight: h.seen.sight(&h.known)} }

// lastResort is where a course may go if none keeps to the region.
func (h *helm) lastResort() scope { return scope{h.seen.sight(&h.known), h.allowed(returning)} }

// allowed returns an excursion, if the options allow any.
func (h *helm) allowed(e excursion) excursion {
	if h.mayLeaveRegion && !h.space.Steering.Stops() {
		return e
	}
	return confined
}

// learn takes the news, and judges the nominal plan by it. Only the new
// obstacles are tried, since part of a motion that grazes an old one may be
// called blocked though the whole was proven clear.
func (h *helm) learn() {
	n := h.knowledge.take(h.known.views)
	if n.mission != h.known.mission || len(n.gone) > 0 {
		h.nominal, h.opened = nil, true
	}
	if h.nominal != nil && !(math.IsInf(n.danger, 1) && h.seen.leavesOpen(h.nominal)) {
		h.nominal = nil
	}
	if h.known, h.danger = n, n.danger; len(n.newest)+len(n.gone) == 0 {
		return
	}
	h.obstacles.apply(edit{slices.Sorted(maps.Keys(n.gone)), n.newest})
	h.recent.Reset(&scenarios.Scene{Obstacles: n.newest, Planar: h.obstacles.setting.Planar})
	if h.nominal != nil && !h.survives(h.nominal) {
		h.nominal = nil
	}
}

// survives reports whether the newest obstacles leave the rest of a nominal plan clear.
func (h *helm) survives(n *nominalPlan) bool {
	return math.IsInf(h.recent.ClearUntil(n.between(n.leaves, n.ends), n.leaves), 1)
}

// evade turns an endangered course to the first backup trajectory. It is quick, so it comes before any search.
func (h *helm) evade() error {
	const tries = 3 // each after the last was late
	for range tries {
		if math.IsInf(h.danger, 1) {
			break
		}
		if status, err := h.cutShort(h.join()); status != Late || err != nil {
			return err
		}
	}
	return nil
}

// cutShort takes the first backup trajectory from the course after a time.
func (h *helm) cutShort(join float64) (Status, error) {
	course := h.course()
	begins, lap := course.Hold()
	last := min(max(begins, join)+lap, h.danger)
	b := h.space.firstBranch(&course.motion, join, last, h.space.branchStep(last-join), h.inSight())
	if b.pieces == nil && !math.IsInf(h.danger, 1) {
		b = h.space.firstBranch(&course.motion, join, last, h.space.branchStep(last-join), h.lastResort())
	}
	if b.pieces == nil {
		return Holding, nil
	}
	return h.commit(b.time, b.pieces, nil)
}

// commit replaces the course from a time on, with pieces that end in a hold. They
// follow a nominal plan up to its leaves, if there is one. The status is Late if that time has passed.
func (h *helm) commit(join float64, pieces []steer.Piece, n *nominalPlan) (Status, error) {
	old := h.course()
	next, status := old.spliced(h.handover.now(), join, pieces), Holding
	if err := next.join(&h.space.Promise, old, len(pieces)); err != nil {
		return Holding, fmt.Errorf("a new course was refused: %w", err)
	}
	next.mission, next.visits = h.known.mission, old.visited(h.known.mission, join)
	if n != nil {
		next.visits, status = upTo(n.visits, n.leaves), Advancing
	}
	if !h.knowledge.replace(next, join) {
		return Late, nil
	}
	h.nominal, h.danger = n, math.Inf(1)
	return status, nil
}
