package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/sense"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

// explore finds the reference that a vehicle follows if it sees only so far.
func (f *flyFlags) explore(cmd *cobra.Command, sceneName string, scene *scenarios.Scene, b *bounds.Bound) (*report.Plan, error) {
	opts, r := sense.Options{Range: f.sense, Search: f.opts}, f.pictures.recording
	flag, value := "--sense", fmt.Sprintf(" %g", f.sense)
	if f.lidar.on {
		flag, value = "--lidar", ""
		f.equip(cmd, &opts, scene, b)
	}
	if f.saved != "" {
		return nil, fmt.Errorf("%s plans as it goes, so it cannot fly the saved --plan", flag)
	}
	if r != nil {
		r.Sensing, opts.Observe = &recording.Sensing{Range: opts.Range}, intentions(r, b)
	}
	journey, err := sense.Run(cmd.Context(), scene, b, opts)
	switch {
	case errors.Is(err, replan.ErrNoWayOut):
		if r != nil {
			r.Sensing = nil
		}
		return report.NewPlan(scene, b, planner.Result{Status: planner.StartBlocked, Reason: err.Error()}, 0), nil
	case err != nil:
		return nil, fmt.Errorf("%s with %s%s: %w", sceneName, flag, value, err)
	}
	if r != nil {
		r.Sensing.Seen, r.Sensing.Chart = journey.Seen, journey.Chart
		for _, s := range journey.Sightings {
			r.Sensing.Tiles = append(r.Sensing.Tiles, recording.Tile{Box: s.Tile, Seen: s.Time})
		}
	}
	if journey.LeftRegion {
		warn(cmd, "the vehicle loitered partly outside the region, as no way out kept inside it")
	}
	planned := report.Journey(scene, b, opts, journey)
	return planned, f.save(scene, planned)
}

// intentions returns an observer that records each new plan, and the course about once a second.
func intentions(r *recording.Recording, b *bounds.Bound) func(float64, *replan.Course, replan.Result) {
	path := func(segments []planner.Segment) tracker.Path {
		if plan, err := planner.NewPlan(b.Planning(), segments); err == nil {
			return plan
		}
		return nil
	}
	var shown *replan.Course
	due := 0.0
	return func(now float64, course *replan.Course, result replan.Result) {
		if result.Search == 0 && (course == shown || now < due) {
			return
		}
		begins, lap := course.Hold()
		r.Intend(now, path(course.Segments(now, max(now, begins)+lap)), path(result.Hoped))
		shown, due = course, now+1
	}
}
