package report

import (
	"errors"
	"io"
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/offboard"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/tracker"
)

// The statuses of a Link.
const (
	Arrived    = "arrived"
	HandedBack = "handed_back"
	NotStarted = "not_started"
)

// Link is a flight on an autopilot, as its estimator saw it.
type Link struct {
	Status string         `json:"status"`
	Cause  offboard.Cause `json:"cause"`
	Reason string         `json:"reason"`
	// Covered says that the plan was flown, and nothing was seen that the proof does not cover. Warnings lists what was.
	Covered  bool     `json:"covered"`
	Warnings []string `json:"warnings,omitempty"`
	// Advice lists what else is wrong with how the vehicle is set up, or could not be checked.
	Advice []string `json:"advice,omitempty"`
	// Plan is nil if no search ended.
	Plan   *Plan           `json:"plan,omitempty"`
	Origin [3]float64      `json:"origin"`
	Timing offboard.Timing `json:"timing"`

	PeakV       float64   `json:"peak_v"`
	PeakError   []float64 `json:"peak_error"`
	PeakControl float64   `json:"peak_control"`
	// LeastDistance is nil in an empty scene, or with no flight.
	LeastDistance *float64 `json:"least_distance"`

	flown bool
	bound *bounds.Bound
}

// NewLink reports a session, and the review of its flight.
func NewLink(b *bounds.Bound, r *offboard.Result, flight tracker.Flight) *Link {
	l := &Link{
		Status: NotStarted, Cause: r.Cause, Reason: r.Detail, Warnings: slices.Clone(r.Breaches), Advice: r.Advice,
		Origin: [3]float64{r.Origin.X, r.Origin.Y, r.Origin.Z}, Timing: r.Timing,
		PeakV: min(flight.PeakV, math.MaxFloat64), PeakError: flight.PeakError, PeakControl: flight.PeakControl,
		flown: len(r.Steps) > 0, bound: b,
	}
	switch {
	case r.Arrived && slices.Contains([]offboard.Cause{offboard.Held, offboard.ModeChanged, offboard.Interrupted}, r.Cause):
		l.Status = Arrived
	case r.Began:
		l.Status = HandedBack
	}
	if r.Route != nil {
		l.Plan = NewPlan(r.Scene, b, r.Route.Result, r.Route.Elapsed)
	}
	if !math.IsInf(flight.LeastDistance, 1) {
		l.LeastDistance = &flight.LeastDistance
	}
	for _, v := range flight.Violations {
		l.Warnings = append(l.Warnings, v.String())
	}
	l.Covered = l.Status == Arrived && len(l.Warnings) == 0
	return l
}

// Fault is nil if the vehicle reached the goal, and held there until it was relieved.
func (l *Link) Fault() error {
	switch l.Status {
	case NotStarted:
		return errors.New("the plan was not started: " + l.Reason)
	case HandedBack:
		return errors.New("handed back to the autopilot: " + l.Reason)
	}
	return nil
}

// WriteText says first whether it arrived, and whether the guarantee covers that.
func (l *Link) WriteText(w io.Writer) error {
	return table(w, func(w io.Writer) {
		textfile.Fprintf(w, "status\t%s\nended\t%s\n", l.Status, l.Reason)
		if l.Covered {
			textfile.Fprintf(w, "covered\tyes: the flight was seen to break none of the bound's conditions\n")
		} else if l.Status == Arrived {
			textfile.Fprintf(w, "covered\tno: the guarantee does not hold for this flight\n")
		}
		for _, warning := range l.Warnings {
			textfile.Fprintf(w, "not covered\t%s\n", warning)
		}
		l.writeFlight(w)
		l.writeTiming(w)
		textfile.Fprintf(w, "model\t%s\n", Vehicle(l.bound.Model()))
		for _, advice := range l.Advice {
			textfile.Fprintf(w, "advice\t%s\n", advice)
		}
	})
}

func (l *Link) writeFlight(w io.Writer) {
	if l.Plan != nil && l.Plan.Path != nil {
		textfile.Fprintf(w, "length\t%.2f m, in %.1f s\n", l.Plan.Length, l.Plan.Duration)
	}
	if l.LeastDistance != nil {
		textfile.Fprintf(w, "least distance\t%.3f m\n", *l.LeastDistance)
	}
	if l.flown {
		textfile.Fprintf(w, "peak error\t%s, of a reach of %s\n", Lengths(l.PeakError), Lengths(l.bound.Reach()))
		textfile.Fprintf(w, "peak V\t%.4g\n", l.PeakV)
	}
}

func (l *Link) writeTiming(w io.Writer) {
	const longest = "longest %s\t%.1f ms; %d of %d steps passed the bound's %.4g ms\n"
	if t := l.Timing; t.Steps > 1 {
		textfile.Fprintf(w, "link\t%s\n", t)
		textfile.Fprintf(w, longest, "gap", 1e3*t.LongestGap, t.Overdue, t.Steps, 1e3/l.bound.Rate())
		textfile.Fprintf(w, longest, "delay", 1e3*t.LongestDelay, t.Late, t.Steps, 1e3*l.bound.Model().Conditions().Delay)
	}
}
