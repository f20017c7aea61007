// Package sense takes a pilot through a scene that is revealed as it goes.
//
// It works out the reference, which is flown afterwards like any plan. A [Lidar] rides on one simulated
// flight, and what it shows free is so for any other. The plain sensor rides on the vehicle, which is
// anywhere in its bound, so a view counts as centred on the planned position with
// the bound's reach taken off its range. The reference is then the same for every
// start and wind that the bound covers.
package sense

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

// period is the time between views, in seconds. Each is followed by a replan.
const period = 0.1

// Options adjust a journey.
type Options struct {
	// Range is how far the vehicle sees, in metres.
	Range float64
	// Lidar, if set, sees in place of the sensor that nothing hides from.
	Lidar  *Lidar
	Search planner.Options
	// Replan, if set, is called in place of the pilot's own at a time. It may let the
	// pilot's clock run on, and says how far. A zero Result means that it made no replan.
	Replan func(ctx context.Context, p *replan.Pilot, now float64) (result replan.Result, until float64, err error)
	// Observe, if set, is called after each replan.
	Observe func(now float64, course *replan.Course, result replan.Result)
}

// Journey is what came of one.
type Journey struct {
	// Flown ends at the last goal if Arrived, and otherwise after a lap of the hold, with a Reason.
	Flown   *planner.Plan
	Arrived bool
	Reason  string
	// Endangered says that the course was not safe, for that Reason. Arrived is then false.
	Endangered bool
	// LeftRegion says that some of a loiter was flown outside the region.
	LeftRegion bool
	// Seen has the time at which each obstacle was first seen, or +Inf.
	Seen []float64
	// Sightings has the tiles of voxel grids, meshes and height fields, in the order of their sighting.
	Sightings []Sighting
	// These are a lidar's: how its map grew, the beams of a scan, how far about the start the scene was known, and how its vehicle flew.
	Chart    *Chart
	Beams    int
	Surveyed float64
	Flight   tracker.Flight
	// Replans has how long each replan took with the scan before it, and Searches how long each that searched did.
	Replans, Searches []time.Duration
}

type traveller struct {
	Journey
	opts        Options
	pilot       *replan.Pilot
	sensor      *sensor // or else
	carrier     *carrier
	last        replan.Result
	scanning    time.Duration // of the last scan
	termination termination
	now, lag    float64
	track       []planner.Segment
}

// Run makes the journey. It passes on the errors of [replan.New].
func Run(ctx context.Context, scene *scenarios.Scene, b *bounds.Bound, opts Options) (*Journey, error) {
	if !(opts.Range > 0 && opts.Range <= 1e9) {
		return nil, fmt.Errorf("the sensing range must be over 0 and at most 1e9 m, not %g", opts.Range)
	}
	stray := floats.Norm(b.Reach(), 2) + b.Stray()
	if opts.Range <= stray {
		return nil, fmt.Errorf("%w: the vehicle may be %.3g m from its plan", replan.ErrShortRange, stray)
	}
	vehicle, err := tube.New(b, scene)
	if err != nil {
		return nil, err
	}
	steering := vehicle.Steering
	t, known, piloting := traveller{opts: opts, lag: vehicle.Lag}, *scene, replan.Options{Search: opts.Search, MayLeaveRegion: true}
	if l := opts.Lidar; l != nil {
		if t.carrier, err = newCarrier(scene, b, vehicle, l, opts.Range); err != nil {
			return nil, err
		}
		t.termination = newTermination(scene, steering, max(8*t.carrier.radius, 2*steering.Radius()))
		t.termination.scans, known.Obstacles = true, t.carrier.known()
		piloting.Range, piloting.Thinnest, piloting.Cell = t.carrier.surveyed, l.Thinnest, l.Cell
		if !steering.Stops() { // its searches cannot be resumed, and must end within the lead
			piloting.Lead = 2 * time.Second
		}
	} else {
		t.sensor, t.termination = newSensor(scene, opts.Range-stray), newTermination(scene, steering, opts.Range)
		piloting.Range, known.Obstacles = t.sensor.reach, t.sensor.look(0, scene.Start.Position)
	}
	if t.pilot, err = replan.New(ctx, &known, b, piloting); err != nil {
		return nil, err
	}
	if err := t.travel(ctx); err != nil {
		return nil, err
	}
	t.pilot.At(t.now)
	if unsafe := t.pilot.Check(); unsafe != nil {
		t.Arrived, t.Endangered, t.Reason = false, true, unsafe.Error()
	}
	if len(t.track) == 0 {
		t.track = []planner.Segment{{Start: t.pilot.At(0)}}
	}
	if t.Flown, err = planner.NewPlan(b.Planning(), t.track); err != nil {
		return nil, fmt.Errorf("the reference is no motion of the planning model: %w", err)
	}
	region := (*steer.Box)(&scene.Region).Padded()
	t.LeftRegion = slices.ContainsFunc(t.track, func(s planner.Segment) bool { return !(*steer.Piece)(&s).Within(&region) })
	return &t.Journey, t.sumUp(ctx)
}

// sumUp adds what the sensor found. A lidar's vehicle first flies on into its hold.
func (t *traveller) sumUp(ctx context.Context) error {
	const settling = 1 // seconds
	c := t.carrier
	if c == nil {
		t.Seen, t.Sightings = t.sensor.seen, t.sensor.sightings
		return nil
	}
	if err := c.fly(ctx, t.pilot.Course(), t.now+2*t.lag+settling); err != nil {
		return err
	}
	t.Seen, t.Sightings, t.Chart = c.chart.seen, c.chart.sightings, &Chart{c.chart.returns.list, c.chart.free.list}
	t.Beams, t.Surveyed, t.Flight = len(c.scanner.beams), c.surveyed, c.simulator.Finish()
	return nil
}

func (t *traveller) travel(ctx context.Context) error {
	if t.carrier != nil { // the first replan then has a scan
		if err := t.look(ctx); err != nil {
			return err
		}
	}
	for {
		until, done, err := t.replan(ctx)
		if err != nil {
			return err
		}
		if arrival := t.pilot.Course().Arrival(); arrival <= until {
			t.fly(arrival)
			t.Arrived, t.Reason = true, ""
			return nil
		}
		t.fly(until)
		at := t.pilot.At(t.now).Position
		if t.termination.wandering(t.now, at) && math.IsInf(t.pilot.Course().Arrival(), 1) {
			done, t.Reason = true, "the vehicle keeps finding ways on that come to nothing"
		}
		if done {
			return t.hold(ctx)
		}
		if err := t.look(ctx); err != nil {
			return err
		}
	}
}

// look tells the pilot what is seen now.
func (t *traveller) look(ctx context.Context) (err error) {
	if t.pilot.At(t.now); t.carrier != nil {
		t.scanning, err = t.carrier.look(ctx, t.pilot, t.now, t.last)
		return err
	}
	at := t.pilot.At(t.now - t.lag).Position
	return t.pilot.Update(replan.Change{Add: t.sensor.look(t.now, at), SeenFrom: &at})
}

// replan makes one if it is due. It returns the time of the next view, and whether to give up.
func (t *traveller) replan(ctx context.Context) (until float64, done bool, err error) {
	if t.now < t.termination.next {
		return t.now + period, false, ctx.Err()
	}
	var result replan.Result
	began := time.Now()
	switch {
	case t.opts.Replan != nil:
		result, until, err = t.opts.Replan(ctx, t.pilot, t.now)
	case t.carrier != nil:
		clock := running{ctx, t.pilot, t.now, began.Add(-t.scanning)}
		result, err = t.pilot.Replan(clock)
		until = clock.now()
	default:
		result, err = t.pilot.Replan(ctx)
	}
	took := time.Since(began) + t.scanning
	if until = max(until, t.now+period); err != nil || result.Status == 0 {
		return until, false, err
	}
	if t.Replans = append(t.Replans, took); result.Search != 0 {
		t.Searches = append(t.Searches, took)
	}
	if t.opts.Observe != nil {
		t.opts.Observe(t.now, t.pilot.Course(), result)
	}
	t.last, t.Reason = result, result.Reason
	return until, t.termination.exhausted(t.now, result, t.pilot.Course()), nil
}

// hold flies out the course, and one lap of its hold or a second of rest.
func (t *traveller) hold(ctx context.Context) error {
	begins, lap := t.pilot.Course().Hold()
	for end := begins + max(lap, 1); t.now < end; {
		t.fly(min(t.now+period, end))
		if err := t.look(ctx); err != nil {
			return err
		}
	}
	return nil
}

// fly adds the course up to a time to the track. A segment that only continues the last is merged with it.
func (t *traveller) fly(until float64) {
	for _, s := range t.pilot.Course().Segments(t.now, until) {
		if last := len(t.track) - 1; last >= 0 && continues(t.track[last], s) {
			t.track[last].Duration += s.Duration
		} else {
			t.track = append(t.track, s)
		}
	}
	t.now = max(t.now, until)
}

func continues(a, b planner.Segment) bool {
	const longest = 10 // seconds, so that rounding does not build up
	end := (*steer.Piece)(&a).At(a.Duration)
	return a.Duration < longest && a.Start.TurnRate == b.Start.TurnRate && a.Start.Accel == b.Start.Accel &&
		end.Velocity.Distance(b.Start.Velocity) < 1e-12 && end.Position.Distance(b.Start.Position) < steer.Tolerance(end.Position)
}
