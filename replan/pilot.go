package replan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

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
	// Range is the radius of a view, in metres: a ball in which every obstacle is known. The first is about the start,
	// and [Change.SeenFrom] adds others. With Thinnest, scans take the place of those others. With neither,
	// the map is whole, and all of space counts as seen.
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

func (opts *Options) check() error {
	if !(opts.Range >= 0 && opts.Range <= 1e9) {
		return fmt.Errorf("the sensing range must be from 0 to 1e9 m, not %g", opts.Range)
	}
	if opts.Lead < 0 || opts.Search.TimeLimit < 0 {
		return fmt.Errorf("the lead of %v or the time limit of %v is negative", opts.Lead, opts.Search.TimeLimit)
	}
	if !(opts.Thinnest >= 0 && opts.Thinnest <= 1e9) || opts.Thinnest == 0 && opts.Cell != 0 {
		return fmt.Errorf("for scans, the thinnest obstacle must be over 0 and at most 1e9 m thick, not %g", opts.Thinnest)
	}
	return nil
}

// Pilot holds the course that is being flown. Its methods may be called from any
// goroutines. Times are seconds since the vehicle was at the scene's start.
type Pilot struct {
	mutex     sync.Mutex // held by Replan, for the navigator and for what the helm has learned
	helm      helm
	navigator navigator
}

// New returns a pilot at a scene's start, with a course that has a backup trajectory. With a
// Range, the scene needs only the obstacles that come within it of the start.
func New(ctx context.Context, scene *scenarios.Scene, b planner.Bound, opts Options) (*Pilot, error) {
	if err := opts.check(); err != nil {
		return nil, err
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
	p := new(Pilot)
	if err := p.helm.begin(ctx, scene, vehicle, roadmap, opts); err != nil {
		return nil, err
	}
	if err := p.equip(scene, roadmap, opts); err != nil {
		return nil, err
	}
	if err := p.start(ctx, scene.Start); err != nil {
		return nil, err
	}
	return p, nil
}

// equip chooses how the pilot sees, and who makes its nominal plans. Nothing else asks which kind of pilot it is.
func (p *Pilot) equip(scene *scenarios.Scene, roadmap *planner.Roadmap, opts Options) (err error) {
	h := &p.helm
	switch {
	case opts.Thinnest > 0:
		scans, err := newScanMap(&h.space, scene, opts.Range, opts.Thinnest, opts.Cell)
		if err != nil {
			return err
		}
		if h.seen = scans; h.space.Steering.Stops() {
			p.navigator = newExplorer(h, scans, opts.Search.TimeLimit)
			return nil
		}
	case opts.Range > 0:
		if h.seen, err = newViewer(&h.space, opts.Range); err != nil {
			return err
		}
	default:
		h.seen = wholeMap{}
	}
	p.navigator = &searcher{helm: h, opts: opts.Search, outside: planner.New(roadmap)}
	return nil
}

// start sets the first course. If no backup trajectory begins at the start itself, a plan may lead to one.
func (p *Pilot) start(ctx context.Context, start scenarios.Start) error {
	h := &p.helm
	state := h.space.Steering.State(model.Reference{Position: start.Position, Velocity: start.Velocity, Heading: start.Heading})
	at := state.Reference()
	unsafe := &Course{mission: h.knowledge.news.mission, drifts: make([]steer.Drift, 1)}
	unsafe.extend(0, []steer.Piece{{Start: at}})
	h.handover.begin(unsafe)
	h.learn()
	if pieces := h.space.backup(at, h.inSight()); pieces != nil {
		_, err := h.commit(0, pieces, nil)
		return err
	}
	return p.navigator.escape(ctx, at)
}

// Replan acts on the updates so far, and commits to as much of the way to the goals
// as is safe. Call it after each update, and now and then while the vehicle holds.
// It searches only if the last plan no longer serves.
//
// If ctx ends, it returns that error. The course stands as the Status says even then.
func (p *Pilot) Replan(ctx context.Context) (Result, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	h := &p.helm
	h.learn()
	result, err := Result{Status: Holding, Reason: "the replan failed"}, h.evade()
	if err == nil {
		result, err = p.advance(ctx)
	}
	if h.learn(); err == nil {
		err = h.evade() // what came during a search
	}
	switch unsafe := p.Check(); {
	case unsafe != nil:
		result.Status, result.Reason, result.Hoped = Endangered, unsafe.Error(), nil
	case h.arrives():
		result.Status, result.Reason, result.Hoped = Arriving, "", nil
	case result.Status == Arriving || result.Status == Advancing && h.nominal == nil:
		result.Status, result.Reason, result.Hoped = Holding, "the goals or the obstacles changed during the replan", nil
	}
	return result, err
}

func (p *Pilot) advance(ctx context.Context) (Result, error) {
	join := p.helm.join()
	if err := ctx.Err(); err != nil {
		return stopped, err
	}
	return p.navigator.advance(ctx, join)
}

// At returns the reference at t seconds, for the control loop: a pilot suits
// tracker.NewController. It never waits and never allocates.
//
// The latest t asked for is the pilot's clock, and the reference up to then never
// changes. To look ahead without that, read the [Pilot.Course].
func (p *Pilot) At(t float64) model.Reference { return p.helm.handover.read(t) }

// Course returns what the vehicle is committed to now.
func (p *Pilot) Course() *Course { return p.helm.course() }
