package scenarios

import (
	"slices"
	"strconv"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

const (
	forestName     = "forest"
	wideForestName = "forest-wide"

	forestSide  = 120
	forestTrees = 30
)

var (
	// pines are the numbers of the smaller trees.
	pines = []int{7, 8, 9, 10, 11, 14, 16, 17, 18, 21, 22, 23, 26, 29}
	// towers are the corners with the least x and y.
	towers = []r2.Point{
		{X: 48.6643, Y: 46.674}, {X: 75.6576, Y: 29.7297}, {X: 39.5151, Y: 21.6759}, {X: 80.9974, Y: 90.3893},
		{X: 43.4178, Y: 47.2914}, {X: 75.1757, Y: 97.6548}, {X: 77.4452, Y: 43.0301}, {X: 48.6536, Y: 84.6026},
		{X: 2.1535, Y: 43.6471}, {X: 36.3944, Y: 88.9366}, {X: 105, Y: 80}, {X: 105, Y: 40},
	}
)

// forest is the scene of Singh, Chen, Herbert, Tomlin and Pavone, "Robust
// Tracking with Model Mismatch for Fast and Safe Planning".
func forest() *Scene {
	corner := r3.Vector{X: forestSide, Y: forestSide, Z: 28}
	s := &Scene{
		Name:      forestName,
		Model:     "plane8",
		Region:    collision.Box{Max: corner},
		Floor:     new(0.0),
		Body:      r3.Vector{X: 2, Y: 2, Z: 0.5},
		Start:     Start{Position: r3.Vector{X: 1, Y: 1, Z: 5}},
		Goal:      Goal{Min: r3.Vector{X: 110, Y: 110, Z: 5}, Max: corner},
		Obstacles: make([]collision.Obstacle, 0, forestTrees+len(towers)),
	}
	for i := 1; i <= forestTrees; i++ {
		width, height := 3.0, 7.0
		if slices.Contains(pines, i) {
			width, height = 2, 5
		}
		low := r2.Point{X: halton(i, 2, forestSide) - width/2, Y: halton(i, 3, forestSide) - width/2}
		s.Obstacles = append(s.Obstacles, block("tree-"+strconv.Itoa(i), low, width, height))
	}
	for i, low := range towers {
		s.Obstacles = append(s.Obstacles, block("tower-"+strconv.Itoa(i+1), low, 9, 15))
	}
	return s
}

// wideForest is the problem that the paper solves: the clearance is its bound
// plus half the body.
func wideForest() *Scene {
	s := forest()
	s.Name = wideForestName
	s.Clearance = r3.Vector{X: 6.6, Y: 4.8, Z: 4.75}
	return s
}

// block is a square box that stands on z = 0.
func block(name string, low r2.Point, width, height float64) collision.Obstacle {
	return collision.Obstacle{Name: name, Shape: collision.Box{
		Min: r3.Vector{X: low.X, Y: low.Y},
		Max: r3.Vector{X: low.X + width, Y: low.Y + width, Z: height},
	}}
}

// halton returns scale times the digits of i mirrored about the radix point. It
// rounds once, so every machine gets the same bits.
func halton(i, base, scale int) float64 {
	mirrored, power := 0, 1
	for ; i > 0; i /= base {
		mirrored, power = mirrored*base+i%base, power*base
	}
	return float64(scale*mirrored) / float64(power)
}
