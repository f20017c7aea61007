package planner

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/scenarios"
)

// World is a scene's obstacles, prepared once for a vehicle and then queried many
// times. Obstacles come and go at a cost that follows the change, not the map.
//
// Until one does, a query has the answer that [Solve] would give. No query changes
// the answer of another. A World is for one goroutine at a time, and keeps the
// shapes that it is given, so a prism's points must not change.
type World struct {
	planner *Planner
	// scene has the obstacles in order of arrival. One that was removed has no shape.
	scene   scenarios.Scene
	removed int
	named   map[string][]int
}

// Query is a start and its goals, as a scene has them.
type Query struct {
	Start scenarios.Start
	Via   []scenarios.Goal
	Goal  scenarios.Goal
}

// QueryOf returns a scene's own query.
func QueryOf(scene *scenarios.Scene) Query { return Query{scene.Start, scene.Via, scene.Goal} }

// NewWorld indexes a scene's obstacles for the vehicle of a roadmap. Free space
// is mapped as queries come to it, unless [World.Prepare] has done that.
func NewWorld(r *Roadmap, scene *scenarios.Scene) (*World, error) {
	if r == nil || len(r.layers) == 0 {
		return nil, errors.New("there is no roadmap")
	}
	w := &World{planner: New(r)}
	if err := w.planner.fit(scene); err != nil {
		return nil, err
	}
	w.scene = *scene
	w.scene.Obstacles = slices.Clone(scene.Obstacles)
	for _, plane := range []**float64{&w.scene.Floor, &w.scene.Ceiling} {
		if *plane != nil {
			*plane = new(**plane)
		}
	}
	w.index()
	return w, nil
}

func (w *World) index() {
	w.scene.Obstacles = slices.DeleteFunc(w.scene.Obstacles, gone)
	w.removed, w.named = 0, map[string][]int{}
	for i := range w.scene.Obstacles {
		w.enrol(i)
	}
	w.planner.task.index(&w.scene, w.planner.vehicle)
}

func gone(o collision.Obstacle) bool { return o.Shape == nil }

func (w *World) enrol(i int) {
	if name := w.scene.Obstacles[i].Name; name != "" {
		w.named[name] = append(w.named[name], i)
	}
}

// Prepare maps free space ahead, within about 50 MB, so that the first queries are
// as quick as later ones. It changes no answer, and may be cut short by the context.
func (w *World) Prepare(ctx context.Context) {
	if t := &w.planner.task; t.census.boxy() {
		t.cells.Prepare(func() bool { return ctx.Err() != nil })
	}
}

// Len returns the number of obstacles.
func (w *World) Len() int { return len(w.scene.Obstacles) - w.removed }

// Obstacles returns a copy of the obstacles, in order of arrival.
func (w *World) Obstacles() []collision.Obstacle {
	return slices.DeleteFunc(slices.Clone(w.scene.Obstacles), gone)
}

// Update removes every obstacle that has one of the names, and then adds others.
// It refuses a name that no obstacle has. After an error, nothing has changed.
func (w *World) Update(remove []string, add []collision.Obstacle) error {
	for _, name := range remove {
		if name == "" {
			return errors.New("an obstacle with no name cannot be removed")
		}
		if w.named[name] == nil {
			return fmt.Errorf("there is no obstacle named %q to remove", name)
		}
	}
	trial := w.scene
	trial.Via, trial.Goal, trial.Origin = nil, scenarios.Goal{Min: trial.Start.Position, Max: trial.Start.Position}, nil
	if trial.Obstacles = add; len(add) > 0 {
		if err := trial.Validate(); err != nil {
			return err
		}
	}
	t := &w.planner.task
	for _, name := range remove {
		for _, i := range w.named[name] {
			t.remove(i, w.scene.Obstacles[i].Shape)
			w.scene.Obstacles[i] = collision.Obstacle{}
			w.removed++
		}
		delete(w.named, name)
	}
	// To index all afresh costs no more than the changes that call for it.
	first := len(w.scene.Obstacles)
	if w.scene.Obstacles = append(w.scene.Obstacles, add...); w.removed > w.Len()+64 || len(add) > w.Len()/8+64 {
		w.index()
		return nil
	}
	for i, o := range add {
		w.enrol(first + i)
		t.add(first+i, o.Shape)
	}
	return nil
}

// Solve answers a query, as the function [Solve] does. Its clock covers neither validating nor indexing the obstacles.
func (w *World) Solve(ctx context.Context, q Query, opts Options) (Result, error) {
	p := w.planner
	if err := p.begin(ctx, opts); err != nil {
		return Result{}, err
	}
	defer p.release()
	if err := w.pose(q); err != nil {
		return Result{}, err
	}
	return p.answer(opts), nil
}

// Check is [Plan.Check] for a query in this world.
func (w *World) Check(plan *Plan, q Query) error {
	if err := w.pose(q); err != nil {
		return err
	}
	return w.planner.task.check(plan)
}

// ClearUntil returns a time until which the world leaves a plan for its vehicle clear, from another time on, or +Inf.
func (w *World) ClearUntil(plan *Plan, from float64) float64 {
	if !(from > 0) {
		from = 0
	}
	var ahead []steer.Piece
	for i, end := range plan.ends {
		if end >= min(from, plan.Duration()) {
			piece := plan.segments[i].piece()
			left := min(piece.Duration, max(end-from, 0))
			ahead = append(ahead, steer.Piece{Start: piece.At(piece.Duration - left), Duration: left})
		}
	}
	return w.planner.task.space.ClearUntil(ahead, from)
}

func (w *World) pose(q Query) error {
	trial := w.scene
	trial.Start, trial.Via, trial.Goal, trial.Obstacles, trial.Origin = q.Start, q.Via, q.Goal, nil, nil
	if err := w.planner.fit(&trial); err != nil {
		return err
	}
	w.planner.task.scene = &w.scene
	w.planner.task.pose(q)
	return nil
}
