package offboard

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

// Step is one step of the controller. Its times are on the autopilot's clock, from the first state of the flight.
type Step struct {
	Time, MeasuredAt float64
	Reference        r3.Vector
	State, Control   []float64
	// Heading is in radians anticlockwise from the scene's +x.
	Heading, V float64
}

// Result is what came of a session.
type Result struct {
	Ending
	// Began says that the plan was begun, and Arrived that it was flown to its end.
	Began, Arrived bool
	// Scene starts where the vehicle entered the bound, and Origin is that of the autopilot's local frame in it.
	Scene  *scenarios.Scene
	Origin r3.Vector
	// Route is nil if no search ended.
	Route *Route
	// Path is what was followed: the wait, the plan and the hold. It is nil if there are no Steps.
	Path   tracker.Path
	Steps  []Step
	Timing Timing
	// Breaches lists the ways in which the flight was seen to pass what the proof covers.
	Breaches []string
	// Advice lists what else is wrong with how the vehicle is set up, or could not be checked.
	Advice []string

	// left says that the last step was outside the bound.
	left  bool
	bound *bounds.Bound
}

func (s *Session) result() *Result {
	scene := s.router.scene
	r := &Result{Ending: s.ending, Scene: &scene, Origin: s.opts.Origin, Timing: s.recent.timing(), bound: s.bound}
	if f := s.flight; f != nil && len(f.steps) > 0 {
		scene.Start, f.course.ends = scenarios.Start{Position: f.course.start}, f.steps[len(f.steps)-1].Time
		r.Began, r.Arrived, r.Origin, r.Route = f.course.plan != nil, f.arrived, f.origin, f.route
		r.Path, r.Steps, r.Timing, r.Breaches = &f.course, f.steps, f.timing, f.breaches
		r.left = f.left
	}
	for _, c := range s.concerns() {
		if !slices.Contains(r.Breaches, c.text) {
			r.Advice = append(r.Advice, c.text)
		}
	}
	return r
}

// WriteLog writes the steps as CSV, with every number exact.
func (r *Result) WriteLog(w io.Writer) error {
	m, out := r.bound.Model(), csv.NewWriter(w)
	_ = out.Write(slices.Concat([]string{"t", "measured_at", "plan_x", "plan_y", "plan_z"}, m.States(), m.Controls(), []string{"heading", "V"}))
	for _, s := range r.Steps {
		var row []string
		for _, x := range slices.Concat([]float64{s.Time, s.MeasuredAt, s.Reference.X, s.Reference.Y, s.Reference.Z}, s.State, s.Control, []float64{s.Heading, s.V}) {
			row = append(row, strconv.FormatFloat(x, 'g', -1, 64))
		}
		_ = out.Write(row) // an error is kept
	}
	out.Flush()
	return out.Error()
}
