package replan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

// DefaultLead is the lead of a pilot that sets none.
const DefaultLead = 200 * time.Millisecond

var (
	// ErrNoWayOut is wrapped by the error for a start from which no hold can be reached.
	ErrNoWayOut = errors.New("the start has no way out")
	// ErrShortRange is wrapped by the error for a range in which no hold fits.
	ErrShortRange = errors.New("the sensing range is too short for a way out")
)

// Options adjust a pilot. The zero value suits a map that is known.
type Options struct {
	// Range is how far a view reaches, in metres. Zero says that the map is whole, so
	// that all of space counts as seen. With Thinnest, the only view is from the start.
	Range float64
	// Thinnest, if set, makes a pilot that sees by [Pilot.Scan]. It is the thickness that every unknown
	// obstacle has every way, in metres. A thinner one may pass between the beams.
	Thinnest float64
	// Cell is the side of the cells that scans are mapped in, in metres. Zero means about an eighth of the keepout's radius.
	Cell float64
	// Lead is how far ahead of the clock a new plan joins the old one. A replan that
	// takes longer is late. Zero means [DefaultLead].
	Lead time.Duration
	// Search adjusts the searches of one replan. A zero TimeLimit means half the Lead.
	Search planner.Options
	// MayLeaveRegion lets a Dubins model's backup trajectory leave the region, in space that is
	// seen and clear, where none inside it will do. The region's sides are not walls.
	MayLeaveRegion bool
}

// Pilot holds the course that is being flown. Its methods may be called from any
// goroutines. Times are seconds since the vehicle was at the scene's start.
type Pilot struct {
	opts      Options
	handover  handover
	knowledge knowledge
	mapped    *mapped // nil unless it takes scans

	mutex     sync.Mutex // held by Replan, for all that follows
	obstacles obstacleMap
	// outside plans from a start beyond the region, for which the obstacles are indexed anew.
	outside *planner.Planner
	space   space
	margin  float64 // the radius of a ball about the planned position that holds the keepout
	known   news
	nominal *nominalPlan // that the course follows, if any
	virtual virtualObstacles
	guide   *guide // nil unless it takes scans, and can stop
	// danger is a time until which the course is clear of every known obstacle, or +Inf.
	danger float64
	// opened says that an obstacle has gone since the last search.
	opened bool
	recent tube.Space // a buffer
}

// New returns a pilot at a scene's start, with a course that has a backup trajectory. With a
// Range, the scene needs only the obstacles that come within it of the start.
func New(ctx context.Context, scene *scenarios.Scene, b planner.Bound, opts Options) (*Pilot, error) {
	if !(opts.Range >= 0 && opts.Range <= 1e9) {
		return nil, fmt.Errorf("the sensing range must be from 0 to 1e9 m, not %g", opts.Range)
	}
	if opts.Lead < 0 || opts.Search.TimeLimit < 0 {
		return nil, fmt.Errorf("the lead of %v or the time limit of %v is negative", opts.Lead, opts.Search.TimeLimit)
	}
	if !(opts.Thinnest >= 0 && opts.Thinnest <= 1e9) || opts.Thinnest == 0 && opts.Cell != 0 {
		return nil, fmt.Errorf("for scans, the thinnest obstacle must be over 0 and at most 1e9 m thick, not %g", opts.Thinnest)
	}
	opts.Lead = cmp.Or(opts.Lead, DefaultLead)
	opts.Search.TimeLimit = cmp.Or(opts.Search.TimeLimit, opts.Lead/2)
	vehicle, err := tube.New(b, scene)
	if err != nil {
		return nil, err
	}
	if vehicle.Lag > history {
		return nil, fmt.Errorf("the vehicle runs %g s behind its course, which remembers only %d s", vehicle.Lag, history)
	}
	roadmap, err := planner.NewRoadmap(scene, vehicle.UnderWay(), 0)
	if err != nil {
		return nil, err
	}
	p := &Pilot{opts: opts, outside: planner.New(roadmap), danger: math.Inf(1)}
	p.space.region, p.space.Tube, p.recent.Tube = steer.Box(scene.Region), vehicle, vehicle
	p.margin, p.space.terminal = marginOf(p.space.Keepout, scene), p.space.Steering.Terminal(scene.Start.Velocity.Norm())
	if err := p.checkRange(); err != nil {
		return nil, err
	}
	p.knowledge.begin(scene, opts.Range, p.space.Steering.HasHeading())
	if err := p.mapObstacles(ctx, roadmap, scene); err != nil {
		return nil, err
	}
	if err := p.mapScans(scene); err != nil {
		return nil, err
	}
	p.knowledge.monitor.begin(&p.handover, vehicle, scene.Planar)
	if err := p.start(ctx, scene.Start); err != nil {
		return nil, err
	}
	return p, nil
}

// mapObstacles indexes what is known at the start.
func (p *Pilot) mapObstacles(ctx context.Context, roadmap *planner.Roadmap, scene *scenarios.Scene) error {
	world, err := planner.NewWorld(roadmap, scene)
	if err != nil {
		return err
	}
	world.Prepare(ctx)
	setting := &p.knowledge.setting
	p.obstacles = obstacleMap{search: world, check: &p.space.Solids, setting: collision.Space{
		Floor: setting.Floor, Ceiling: setting.Ceiling, Planar: setting.Planar, Upright: p.space.Steering.Limits().Upright,
	}}
	p.obstacles.reset()
	return nil
}

// marginOf includes what the collision checks may give away, so that an obstacle out
// of sight is never taken to touch a keepout that is in sight.
func marginOf(k *collision.Keepout, scene *scenarios.Scene) float64 {
	height := 0.0
	if !scene.Planar {
		height = max(k.Bounds().Max.Z, -k.Bounds().Min.Z)
	}
	return math.Hypot(k.Radius(), height) + scene.Body.Norm()/100 + 0.005
}

func (p *Pilot) checkRange() error {
	room, use := p.space.terminal.Room, p.space.terminal.Purpose
	if least := (room + p.margin) / (1 - 10*leastDepth); p.opts.Range > 0 && p.opts.Thinnest == 0 && p.opts.Range < least {
		return fmt.Errorf("%w: the vehicle with its bound must see %.2f m further, %s", ErrShortRange, math.Ceil(100*(least-p.opts.Range))/100, use)
	}
	return nil
}

// start sets the first course. If no backup trajectory begins at the start itself, a plan may lead to one.
func (p *Pilot) start(ctx context.Context, start scenarios.Start) error {
	state := p.space.Steering.State(model.Reference{Position: start.Position, Velocity: start.Velocity, Heading: start.Heading})
	at := state.Reference()
	unsafe := &Course{mission: p.knowledge.news.mission, drifts: make([]steer.Drift, 1)}
	unsafe.extend(0, []steer.Piece{{Start: at}})
	p.handover.begin(unsafe)
	p.learn()
	if pieces := p.space.backup(at, p.sight()); pieces != nil {
		_, err := p.commit(0, pieces, nil)
		return err
	}
	if p.guide != nil {
		return fmt.Errorf("%w: the vehicle cannot %s in the region, with the map's cell of %.2g m to spare from every obstacle", ErrNoWayOut, p.space.terminal.Action, p.mapped.cell)
	}
	result, err := p.advance(ctx, 0)
	if err != nil || p.Course() != unsafe {
		return err
	}
	cause := ""
	if result.Search == planner.StartBlocked || result.Search == planner.Timeout {
		cause = "; " + result.Reason
	}
	if pieces := p.space.backup(at, p.widestSight()); pieces != nil {
		_, err := p.commit(0, pieces, nil)
		return err
	}
	return fmt.Errorf("%w: the vehicle cannot %s that is clear, in sight and in the region%s", ErrNoWayOut, p.space.terminal.Action, cause)
}

// begin takes what a scene knows. It keeps nothing that the caller may change but the obstacles' shapes.
func (k *knowledge) begin(scene *scenarios.Scene, reach float64, headings bool) {
	m := newMission(append(slices.Clip(scene.Via), scene.Goal))
	k.setting, k.reach, k.headings = *scene, reach, headings
	k.setting.Obstacles, k.setting.Via, k.setting.Goal, k.setting.Origin = nil, nil, m.goals[0], nil
	for _, plane := range []**float64{&k.setting.Floor, &k.setting.Ceiling} {
		if *plane != nil {
			*plane = new(**plane)
		}
	}
	k.news = news{views: []r3.Vector{scene.Start.Position}, mission: m}
	k.names = names{}
	for _, o := range scene.Obstacles {
		k.names[o.Name] = true
	}
}

// At returns the reference at t seconds, for the control loop: a pilot suits
// tracker.NewController. It never waits and never allocates.
//
// The latest t asked for is the pilot's clock, and the reference up to then never
// changes. To look ahead without that, read the [Pilot.Course].
func (p *Pilot) At(t float64) model.Reference { return p.handover.read(t) }

// Course returns what the vehicle is committed to now.
func (p *Pilot) Course() *Course { return p.handover.course() }

func (p *Pilot) sight() sight {
	return sight{views: p.known.views, reach: p.opts.Range, margin: p.margin, mapped: p.mapped}
}

// widestSight is the sight of last resort.
func (p *Pilot) widestSight() sight {
	seen := p.sight()
	seen.excursion = p.allowed(returning)
	return seen
}

// allowed returns an excursion, if the options allow any.
func (p *Pilot) allowed(l excursion) excursion {
	if p.opts.MayLeaveRegion && !p.space.Steering.Stops() {
		return l
	}
	return confined
}
