package report

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/internal/ownwind"
	"github.com/tubeplan/tubeplan/tracker"
)

// Flights is a plan, and the worst of the flights along it.
type Flights struct {
	*Plan
	Runs int `json:"runs"`
	// Safe says that no flight had a violation.
	Safe        bool      `json:"safe"`
	PeakV       float64   `json:"peak_v"`
	PeakError   []float64 `json:"peak_error"`
	PeakControl float64   `json:"peak_control"`
	// LeastDistance is nil in an empty scene.
	LeastDistance *float64    `json:"least_distance"`
	Nearest       string      `json:"nearest,omitempty"`
	Violations    []Violation `json:"violations"`
	Warnings      []string    `json:"warnings,omitempty"`

	flown string
}

// Violation is the first fault of one kind in one run, counted from 1.
type Violation struct {
	Run    int                   `json:"run"`
	Kind   tracker.ViolationKind `json:"kind"`
	Time   float64               `json:"time"`
	Detail string                `json:"detail"`
}

// NewFlights sums up flights along a plan, which were flown with the options.
func NewFlights(plan *Plan, opts tracker.Options, flights []tracker.Flight) *Flights {
	r := &Flights{
		Plan: plan, Runs: len(flights), PeakError: make([]float64, len(plan.Reach)), Violations: []Violation{},
		Warnings: opts.Uncovered(plan.bound), flown: howFlown(plan.bound, opts, len(flights)),
	}
	least := math.Inf(1)
	for run, f := range flights {
		r.PeakV, r.PeakControl = max(r.PeakV, f.PeakV), max(r.PeakControl, f.PeakControl)
		for axis, e := range f.PeakError {
			r.PeakError[axis] = max(r.PeakError[axis], e)
		}
		if f.LeastDistance < least {
			least, r.LeastDistance, r.Nearest = f.LeastDistance, &least, f.Nearest
		}
		for _, v := range f.Violations {
			r.Violations = append(r.Violations, Violation{run + 1, v.Kind, v.Time, v.Detail})
		}
	}
	r.Safe = len(r.Violations) == 0
	return r
}

// Fault names the first violation, or else says why the goal was not reached.
func (r *Flights) Fault() error {
	if r.Safe {
		return r.Plan.Fault()
	}
	return errors.New("the flight was not safe: " + r.describe(r.Violations[0]))
}

func (r *Flights) describe(v Violation) string {
	text := tracker.Violation{Time: v.Time, Detail: v.Detail}.String()
	if r.Runs > 1 {
		text = fmt.Sprintf("in run %d %s", v.Run, text)
	}
	return text
}

// howFlown says what the flights were put through.
func howFlown(b *bounds.Bound, o tracker.Options, runs int) string {
	parts := []string{"once"}
	if runs > 1 {
		parts[0] = fmt.Sprintf("%d runs, from starts drawn from the bound", runs)
	}
	wind := o.Wind
	if o.OwnWind != nil {
		wind = *o.OwnWind
	}
	if wind.Speed > 0 {
		parts = append(parts, fmt.Sprintf("in a %s wind of %g m/s", cmp.Or(wind.Kind, tracker.Steady), wind.Speed))
	} else if o.OwnWind != nil || o.Disturbance == 0 || ownwind.Speed(b.Model()) == 0 {
		parts = append(parts, "in calm air")
	}
	switch disturbed := o.Disturbance > 0 && len(b.Model().Disturbances()) > 0; {
	case !disturbed && o.Delay == 0 && len(o.Noise)+len(o.Ranges) == 0:
	case o.Worst:
		parts = append(parts, "with the conditions at their worst")
	default:
		parts = append(parts, "with the conditions drawn at random")
	}
	return strings.Join(parts, ", ")
}

// WriteText says first whether the flights were safe, how long they took and how near they came.
func (r *Flights) WriteText(w io.Writer) error {
	return table(w, func(w io.Writer) {
		r.verdictRows(w)
		r.lengthRow(w)
		if r.LeastDistance == nil {
			textfile.Fprintf(w, "least distance\t%s\n", noSolids)
		} else {
			textfile.Fprintf(w, "least distance\t%.3f m, to %s\n", *r.LeastDistance, r.Nearest)
		}
		textfile.Fprintf(w, "peak error\t%s\npeak V\t%.4g, where 1 is the edge of the bound\n", Lengths(r.PeakError), r.PeakV)
		textfile.Fprintf(w, "peak control\t%.0f%% of its limit\nflown\t%s\n", 100*r.PeakControl, r.flown)
		fmt.Fprint(w, blank)
		if r.Plan.Fault() == nil {
			textfile.Fprintf(w, "status\t%s\n", r.Status)
		}
		r.detailRows(w)
	})
}

func (r *Flights) verdictRows(w io.Writer) {
	const shown = 8
	verdict := "yes: the vehicle kept within its bound, and touched nothing"
	others := r.Violations
	if contact := slices.IndexFunc(others, func(v Violation) bool { return v.Kind == tracker.Contact }); contact >= 0 {
		verdict, others = "NO: "+r.describe(others[contact]), slices.Concat(others[:contact], others[contact+1:])
	} else if !r.Safe {
		verdict = "NO: the vehicle touched nothing, but it broke its bound or a limit"
	}
	textfile.Fprintf(w, "safe\t%s\n", verdict)
	if r.Plan.Fault() != nil {
		r.faultRows(w)
	}
	for _, warning := range r.Warnings {
		textfile.Fprintf(w, "not covered\t%s\n", warning)
	}
	for _, v := range others[:min(len(others), shown)] {
		textfile.Fprintf(w, "violation\t%s\n", r.describe(v))
	}
	if more := len(others) - shown; more > 0 {
		textfile.Fprintf(w, "violation\tand %d more\n", more)
	}
}
