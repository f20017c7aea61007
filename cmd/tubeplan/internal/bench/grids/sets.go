package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/bench"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/files/movingai"
	"github.com/tubeplan/tubeplan/internal/planning/suite"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/planner"
	"github.com/tubeplan/tubeplan/scenarios"
)

// set is some queries for one vehicle. Each batch shares a world.
type set struct {
	name    string
	bound   planner.Bound
	batches []batch
}

type batch struct {
	scenes  []*scenarios.Scene
	optima  []float64 // m, if published
	grid    *grid     // for the peers, unless they have had these queries
	seconds float64   // the most that a peer gets for one
}

// accelerating is a bound's envelope on a double integrator, so that the two models can be compared at one size.
type accelerating struct{ planner.Bound }

func (a accelerating) Planning() model.Planning {
	return model.Planning{Kind: model.DoubleIntegrator, Dims: a.Bound.Planning().Dims, Speed: 2, Accel: 1.5}
}

// side is that of a Moving AI cell, in metres.
const side = 4

// movingAISets returns the sets of every scenario file in a folder. A voxel map has two:
// its longest tenth of queries, and the tenth with the largest detours.
func movingAISets(folder string, queries int) ([]set, error) {
	files, err := filepath.Glob(filepath.Join(folder, "*scen"))
	if len(files) == 0 {
		return nil, cmp.Or(err, fmt.Errorf("%s has no scenario files", folder))
	}
	var sets []set
	for _, file := range files {
		m, err := bench.ReadMovingAI(file)
		if err != nil {
			return nil, err
		}
		if m.Map.Planar {
			sets, err = appendMap(sets, m.Name, m, bench.Spread(m.Problems, queries))
		} else if sets, err = appendMap(sets, m.Name+" long", m, topTenth(m, queries, length)); err == nil {
			sets, err = appendMap(sets, m.Name+" detours", m, topTenth(m, queries, detour))
		}
		if err != nil {
			return nil, err
		}
	}
	return sets, nil
}

func length(p movingai.Problem) float64 { return p.Length }

func detour(p movingai.Problem) float64 { return p.Length / corner(p.Start).Distance(corner(p.Goal)) }

func corner(c movingai.Cell) r3.Vector {
	return r3.Vector{X: float64(c[0]), Y: float64(c[1]), Z: float64(c[2])}.Mul(side)
}

func topTenth(m *bench.MovingAI, n int, by func(movingai.Problem) float64) []movingai.Problem {
	sorted := slices.SortedStableFunc(slices.Values(m.Problems), func(a, b movingai.Problem) int { return cmp.Compare(by(b), by(a)) })
	return bench.Spread(sorted[:(len(sorted)+9)/10], n)
}

// appendMap adds a map's queries three times: among voxels, among boxes, and for a double integrator.
func appendMap(sets []set, name string, m *bench.MovingAI, problems []movingai.Problem) ([]set, error) {
	b, err := bounds.Load(m.Vehicle())
	if err != nil {
		return nil, err
	}
	voxels, err := m.Scene(b, m.Body(b), side)
	if err != nil {
		return nil, err
	}
	boxes := *voxels
	boxes.Obstacles = boxesOf(m.Map)
	batchIn := func(scene *scenarios.Scene) (batch batch) {
		for _, p := range problems {
			batch.scenes, batch.optima = append(batch.scenes, m.Pose(scene, p, side)), append(batch.optima, p.Length*side)
		}
		return batch
	}
	first := batchIn(voxels)
	first.grid = newGrid(&boxes, side, r3.Vector{})
	first.grid.half = halfSize(b, voxels.Body)
	first.grid.step, first.seconds = first.grid.half.X, 0.3
	return append(sets,
		set{name, b, []batch{first}},
		set{name + ", as boxes", b, []batch{batchIn(&boxes)}},
		set{name + ", double integrator", accelerating{b}, []batch{batchIn(voxels)}},
	), nil
}

func halfSize(b planner.Bound, body r3.Vector) r3.Vector {
	return collision.NewKeepoutOf(collision.PosesOf(b), body, r3.Vector{}).Bounds().Max
}

// boxesOf returns a map's runs of blocked cells, each merged with a like run in the row before.
func boxesOf(m *movingai.Map) (obstacles []collision.Obstacle) {
	ends := map[movingai.Run]int{}
	for _, run := range m.Blocked {
		box := collision.Box{Min: corner(run.Start), Max: corner(movingai.Cell{run.Start[0] + run.Length, run.Start[1] + 1, run.Start[2] + 1})}
		i, merges := ends[run]
		if merges {
			box.Min = obstacles[i].Shape.(collision.Box).Min //nolint:forcetypeassert // all are boxes
		} else {
			i, obstacles = len(obstacles), append(obstacles, collision.Obstacle{})
		}
		run.Start[1]++
		obstacles[i].Shape, ends[run] = box, i
	}
	return obstacles
}

// indoorSets returns seeded buildings and windows.
func indoorSets(seeds int) (sets []set, err error) {
	quad, x500 := r3.Vector{X: 0.5, Y: 0.5, Z: 0.2}, r3.Vector{X: 0.7, Y: 0.7, Z: 0.3}
	building := func(door float64) func(*suite.Generator, uint64) *scenarios.Scene {
		return func(g *suite.Generator, seed uint64) *scenarios.Scene { return g.Building(seed, door) }
	}
	for _, c := range []struct {
		name, bound string
		body        r3.Vector
		cell        float64 // of the peers' grid, which must leave a way through
		scene       func(*suite.Generator, uint64) *scenarios.Scene
	}{
		{"four storeys, 2.4 m doors", "quad10", quad, 0.1, building(2.4)},
		{"four storeys, 2 m doors", "quad10", quad, 0.1, building(2)},
		{"window, 10 cm to spare", "quad10", quad, 0.1, func(g *suite.Generator, seed uint64) *scenarios.Scene { return g.TightWindow(seed, 0.1) }},
		{"four storeys, 2 m doors, x500-indoor", "x500-indoor", x500, 0, building(2)},
	} {
		b, err := bounds.Load(c.bound)
		if err != nil {
			return nil, err
		}
		g, err := suite.New(b, c.body)
		if err != nil {
			return nil, err
		}
		own, double := set{name: c.name, bound: b}, set{name: c.name + ", double integrator", bound: accelerating{b}}
		for seed := range uint64(seeds) {
			one := batch{scenes: []*scenarios.Scene{c.scene(g, seed)}}
			if double.batches = append(double.batches, one); c.cell > 0 {
				// The walls are grown beforehand, so that the peers check a point.
				one.grid = newGrid(one.scenes[0], c.cell, halfSize(b, c.body))
				one.grid.step, one.seconds = c.cell, 2
			}
			own.batches = append(own.batches, one)
		}
		if sets = append(sets, own); c.cell > 0 {
			sets = append(sets, double)
		}
	}
	return sets, nil
}
