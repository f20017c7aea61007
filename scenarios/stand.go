package scenarios

import (
	"slices"
	"strconv"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

const standName = "stand"

// stand is a dense stand of trees with undergrowth, which a quadrotor crosses below the crowns.
func stand() *Scene {
	const (
		length, width = 100, 40
		clearing      = 8   // m at each end
		spacing       = 3.2 // the least between two stems, m
		stems, shrubs = 150, 14
	)
	s := &Scene{
		Name:   standName,
		Model:  "x500",
		Region: collision.Box{Min: r3.Vector{Y: 2}, Max: r3.Vector{X: length + 2*clearing, Y: width - 2, Z: 4.5}},
		Floor:  new(0.0),
		Body:   r3.Vector{X: 0.7, Y: 0.7, Z: 0.3},
		Start:  Start{Position: r3.Vector{X: 2, Y: 10, Z: 2.5}},
		Goal:   Goal{Min: r3.Vector{X: length + 2*clearing - 4, Y: 28, Z: 2}, Max: r3.Vector{X: length + 2*clearing, Y: 32, Z: 3.5}},
	}
	var taken []r2.Point
	for i := 1; len(taken) < stems+shrubs; i++ {
		// Every few points of the sequence are left out, so that it leaves thickets and glades.
		at := r2.Point{X: clearing + halton(i, 2, length), Y: halton(i, 3, width)}
		if i*i%11 < 4 || slices.ContainsFunc(taken, func(p r2.Point) bool { return p.Sub(at).Norm() < spacing }) {
			continue
		}
		taken = append(taken, at)
		size, number := halton(i, 5, 1), strconv.Itoa(len(taken))
		if len(taken) > stems {
			s.add("shrub-"+number, collision.Sphere{Center: r3.Vector{X: at.X, Y: at.Y, Z: 0.4}, Radius: (7 + size*4) / 8})
			continue
		}
		height := 7 + size*4
		s.add("stem-"+number, collision.Cylinder{Center: at, Radius: (1 + size) / 8, Z: r1.Interval{Hi: height}})
		s.add("crown-"+number, collision.Sphere{Center: r3.Vector{X: at.X, Y: at.Y, Z: height}, Radius: 1.25 + size})
	}
	return s
}

func (s *Scene) add(name string, shape collision.Shape) {
	s.Obstacles = append(s.Obstacles, collision.Obstacle{Name: name, Shape: shape})
}
