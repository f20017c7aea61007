package recording

import (
	"cmp"
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

const (
	// MaxRuns is the most runs that are kept whole.
	MaxRuns = 12
	// totalSpans is the most spans of time that the kept runs have between them.
	totalSpans = 6144
	// maxSpans is the most in one run, which then has every sample of 40 s.
	maxSpans = 2048
)

// Recording is a scene, the plan through it, and the flights along the plan.
type Recording struct {
	Scene    *scenarios.Scene
	Bound    *bounds.Bound
	Channels []Channel
	Tube     Tube
	// Track is the reference that was followed. It is empty if there was no plan.
	Track Track
	// Length is the plan's, in metres, as the report gives it. A smoothed Track rounds the corners, and is shorter.
	Length float64
	// Gap is nil unless there is no plan because the best way is too tight.
	Gap *Gap
	// Sensing is nil if the whole scene was known from the start.
	Sensing *Sensing
	// Runs has the first flight with each kind of violation, in the order of their numbers, since a report
	// names those. Then it has the worst of the others, the very worst first.
	Runs []Run
	// Flown counts the flights. PeakV and LeastDistance are over them all.
	Flown                int
	PeakV, LeastDistance float64

	gauge        *gauge
	current, all *thinner
	violated     []tracker.ViolationKind
}

// Run is one flight.
type Run struct {
	// Number counts from 1.
	Number int
	Flight tracker.Flight
	Poses  []Pose
	Series Series

	// firstOfKind says that no earlier run had one of its kinds of violation.
	firstOfKind bool
}

// New starts the recording of that many flights, or of none for a plan alone.
func New(scene *scenarios.Scene, b *bounds.Bound, runs int) *Recording {
	g := newGauge(b)
	spans := min(maxSpans, totalSpans/min(max(runs, 1), MaxRuns))
	return &Recording{
		Scene: scene, Bound: b, Channels: g.channels, Tube: newTube(scene, b), LeastDistance: math.Inf(1),
		gauge: g, current: &thinner{limit: spans}, all: &thinner{limit: spans},
	}
}

// Follow takes the path that the flights follow.
func (r *Recording) Follow(path tracker.Path) {
	r.Track = newTrack(tracker.Flown(r.Bound, path), r.tolerance(), maxKnots)
}

// tolerance is how far a track may stray from its path, in metres.
func (r *Recording) tolerance() float64 { return r.Tube.reach() / 500 }

// Observe takes a sample of the flight in progress. It suits tracker.Options.Observe.
func (r *Recording) Observe(s tracker.Sample) {
	pose, values := r.gauge.read(s)
	r.current.add(pose, values)
	r.all.add(pose, values)
}

// EndRun closes the flight in progress.
func (r *Recording) EndRun(flight tracker.Flight) {
	r.Flown++
	r.PeakV, r.LeastDistance = max(r.PeakV, flight.PeakV), min(r.LeastDistance, flight.LeastDistance)
	run := Run{Number: r.Flown, Flight: flight, Poses: r.current.poses(), Series: r.current.series()}
	for _, v := range flight.Violations {
		if !slices.Contains(r.violated, v.Kind) {
			r.violated, run.firstOfKind = append(r.violated, v.Kind), true
		}
	}
	r.Runs = append(r.Runs, run)
	slices.SortStableFunc(r.Runs, byInterest)
	r.Runs = r.Runs[:min(len(r.Runs), MaxRuns)]
	r.current = &thinner{limit: r.current.limit}
}

// byInterest is the order of Runs.
func byInterest(a, b Run) int {
	switch {
	case a.firstOfKind && b.firstOfKind:
		return cmp.Compare(a.Number, b.Number)
	case a.firstOfKind:
		return -1
	case b.firstOfKind:
		return 1
	}
	return cmp.Or(cmp.Compare(len(b.Flight.Violations), len(a.Flight.Violations)), cmp.Compare(b.Flight.PeakV, a.Flight.PeakV))
}

// Spread returns the least and the most of each channel over every flight. Both
// are empty if every flight is among Runs.
func (r *Recording) Spread() (least, most Series) {
	if r.Flown == len(r.Runs) {
		return Series{}, Series{}
	}
	return r.all.extremes()
}

// Title names the scene and its vehicle. A mark on the vehicle comes first, where no long name can push it out of sight.
func (r *Recording) Title() string {
	vehicle, scene := report.Identify(r.Bound.Model()), textfile.Line(r.Scene.Name)
	switch {
	case scene == "":
		return vehicle.Label()
	case vehicle.Marked():
		return vehicle.Label() + " · " + scene
	}
	return scene + " · " + vehicle.Label()
}

// Goals returns the scene's goals in the order of their visits.
func (r *Recording) Goals() []scenarios.Goal {
	return append(slices.Clone(r.Scene.Via), r.Scene.Goal)
}
