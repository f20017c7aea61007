package bench

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/files/movingai"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/scenarios"
)

// maxFile bounds a map or a scenario file, in bytes.
const maxFile = 512 << 20

// IsScenarioFile reports whether a file is named as one of Moving AI's scenario files is.
func IsScenarioFile(name string) bool {
	extension := strings.ToLower(filepath.Ext(name))
	return extension == ".scen" || extension == ".3dscen"
}

// MovingAI is a map of Sturtevant's benchmarks, with its published queries.
type MovingAI struct {
	Name     string
	Map      *movingai.Map
	Problems []movingai.Problem
}

// ReadMovingAI reads a scenario file, and the map that it names from the same folder.
func ReadMovingAI(file string) (*MovingAI, error) {
	text, err := textfile.Read(file, maxFile)
	if err != nil {
		return nil, err
	}
	m := &MovingAI{}
	if m.Problems, err = movingai.DecodeScenarios(text); err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	if len(m.Problems) == 0 {
		return nil, fmt.Errorf("%s has no queries", file)
	}
	name := path.Base(strings.ReplaceAll(m.Problems[0].Map, "\\", "/"))
	m.Name = strings.TrimSuffix(name, path.Ext(name))
	name = filepath.Join(filepath.Dir(file), name)
	if text, err = textfile.Read(name, maxFile); err != nil {
		return nil, fmt.Errorf("%s needs its map beside it: %w", file, err)
	}
	if m.Map, err = movingai.Decode(text); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	for i, p := range m.Problems {
		if p.Map != m.Problems[0].Map || p.Planar != m.Map.Planar || !m.Map.Contains(p.Start) || !m.Map.Contains(p.Goal) {
			return nil, fmt.Errorf("%s: query %d is not in the map %s", file, i+1, name)
		}
	}
	return m, nil
}

// Vehicle names the built-in vehicle that suits the map.
func (m *MovingAI) Vehicle() string {
	if m.Map.Planar {
		return "car4"
	}
	return "quad10"
}

// Body returns the size of a small robot in the map's space.
func (m *MovingAI) Body(b *bounds.Bound) r3.Vector {
	switch {
	case b.Planning().Upright:
		return r3.Vector{X: 0.5, Y: 0.15}
	case m.Map.Planar:
		return r3.Vector{X: 0.5, Y: 0.3}
	}
	return r3.Vector{X: 0.5, Y: 0.5, Z: 0.2}
}

// Scene returns the map as a voxel grid with cells of the given side, and no query.
func (m *MovingAI) Scene(b *bounds.Bound, body r3.Vector, side float64) (*scenarios.Scene, error) {
	if !(side >= 1e-3 && side <= 1e3) {
		return nil, errors.New("the side of a cell must be from 0.001 to 1000 m")
	}
	grid, err := m.Map.Voxels(side)
	if err != nil {
		return nil, err
	}
	return &scenarios.Scene{
		Name: m.Name, Model: b.ModelName(), Planar: m.Map.Planar, Body: body,
		Region: collision.Box{Max: m.point(m.Map.Size, 0, side)}, Obstacles: []collision.Obstacle{{Shape: grid}},
	}, nil
}

// point returns the place at a share of the way across a cell.
func (m *MovingAI) point(c movingai.Cell, share, side float64) r3.Vector {
	p := r3.Vector{X: float64(c[0]) + share, Y: float64(c[1]) + share, Z: float64(c[2]) + share}
	if m.Map.Planar {
		p.Z = 0
	}
	return p.Mul(side)
}

// Pose returns the map's scene with a query from one cell's centre to another's.
func (m *MovingAI) Pose(scene *scenarios.Scene, p movingai.Problem, side float64) *scenarios.Scene {
	posed, goal := *scene, m.point(p.Goal, 0.5, side)
	posed.Start, posed.Goal = scenarios.Start{Position: m.point(p.Start, 0.5, side)}, scenarios.Goal{Min: goal, Max: goal}
	return &posed
}

// Spread returns up to n of the problems, evenly from the first to the last.
func Spread(problems []movingai.Problem, n int) []movingai.Problem {
	spread := make([]movingai.Problem, min(max(n, 0), len(problems)))
	for i := range spread {
		spread[i] = problems[(2*i+1)*len(problems)/(2*len(spread))]
	}
	return spread
}

// Case returns the case that plans up to so many of the queries.
func (m *MovingAI) Case(b *bounds.Bound, body r3.Vector, side float64, runs int) (Case, error) {
	scene, err := m.Scene(b, body, side)
	problems := Spread(m.Problems, runs)
	c := Case{Name: m.Name, Bound: b, oneWorld: true, Scene: func(i uint64) (*scenarios.Scene, error) {
		return m.Pose(scene, problems[i%uint64(len(problems))], side), nil
	}}
	for _, p := range problems {
		c.optima = append(c.optima, p.Length*side)
	}
	return c, err
}
