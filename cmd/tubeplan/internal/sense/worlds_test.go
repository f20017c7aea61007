package sense_test

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/scenarios"
)

var x500 = r3.Vector{X: 0.7, Y: 0.7, Z: 0.3}

type builder struct {
	*scenarios.Scene
	rng *rand.Rand
}

func (b builder) between(low, high float64) float64 { return low + (high-low)*b.rng.Float64() }

func (b builder) add(shape collision.Shape) {
	b.Obstacles = append(b.Obstacles, collision.Obstacle{Shape: shape})
}

func (b builder) slab(x0, y0, z0, x1, y1, z1 float64) {
	b.add(collision.Box{Min: r3.Vector{X: x0, Y: y0, Z: z0}, Max: r3.Vector{X: x1, Y: y1, Z: z1}})
}

// apart reports whether a point is so far from the start and the goal, as seen from above.
func (b builder) apart(x, y, distance float64) bool {
	goal := b.Goal.Min.Add(b.Goal.Max).Mul(0.5)
	return min(math.Hypot(x-b.Start.Position.X, y-b.Start.Position.Y), math.Hypot(x-goal.X, y-goal.Y)) > distance
}

// randomForest has a trunk 0.3 to 0.8 m thick to every so many square metres, too tall to fly over. One in six has a bough,
// and one in six hides a boulder or a second trunk right behind it, as seen from the start.
func randomForest(rng *rand.Rand, length, area float64) *scenarios.Scene {
	const width = 30
	b := builder{&scenarios.Scene{Body: x500, Floor: new(0.0), Region: collision.Box{Max: r3.Vector{X: length + 2, Y: width, Z: 5}}}, rng}
	b.Start.Position = r3.Vector{X: 1, Y: b.between(8, width-8), Z: 2.5}
	y := b.between(8, width-8)
	b.Goal = scenarios.Goal{Min: r3.Vector{X: length + 1, Y: y - 1, Z: 2}, Max: r3.Vector{X: length + 2, Y: y + 1, Z: 4}}
	trunk := func(at r2.Point, radius float64) {
		b.add(collision.Cylinder{Center: at, Radius: radius, Z: r1.Interval{Hi: 12}})
	}
	for range int((length + 8) * (width + 6) / area) {
		at, radius := r2.Point{X: b.between(-3, length+5), Y: b.between(-3, width+3)}, b.between(0.15, 0.4)
		if !b.apart(at.X, at.Y, 3) {
			continue
		}
		trunk(at, radius)
		behind := at.Add(at.Sub(r2.Point{X: 1, Y: b.Start.Position.Y}).Normalize().Mul(b.between(1, 3)))
		switch kind, z := rng.IntN(12), b.between(1.5, 4.5); {
		case !b.apart(at.X, at.Y, 6):
		case kind == 0:
			trunk(behind, 0.15)
		case kind == 1:
			b.add(collision.Sphere{Center: r3.Vector{X: behind.X, Y: behind.Y, Z: 0.5}, Radius: b.between(0.5, 1.2)})
		case kind == 2:
			b.slab(at.X, at.Y-0.15, z, at.X+b.between(1, 3), at.Y+0.15, z+0.3)
		case kind == 3:
			b.slab(at.X-0.15, at.Y, z, at.X+0.15, at.Y+b.between(1, 3), z+0.3)
		}
	}
	return b.Scene
}

// randomBuilding is a storey of three by two rooms, with walls 0.2 m thick and doors 2.3 to 2.8 m wide under a lintel. Some
// walls have no door, so that there are dead ends. Pillars, cabinets and lamps stand and hang in the rooms, away from the doorways.
func randomBuilding(rng *rand.Rand) *scenarios.Scene {
	const columns, rows, room, height, half = 3, 2, 6.0, 3.0, 0.1
	b := builder{&scenarios.Scene{Body: x500, Floor: new(0.0), Ceiling: new(height), Region: collision.Box{Max: r3.Vector{X: columns * room, Y: rows * room, Z: height}}}, rng}
	inRoom := func(column int) r3.Vector {
		return r3.Vector{X: room*float64(column) + b.between(1.5, room-1.5), Y: room*float64(rng.IntN(rows)) + b.between(1.5, room-1.5), Z: b.between(1.2, 1.8)}
	}
	b.Start.Position = inRoom(0)
	goal := inRoom(columns - 1)
	b.Goal = scenarios.Goal{Min: goal, Max: goal}
	// Walls get doors in a random order, if that joins rooms that were apart, and else one time in three.
	group := make([]int, columns*rows)
	for i := range group {
		group[i] = i
	}
	find := func(i int) int {
		for group[i] != i {
			i = group[i]
		}
		return i
	}
	var lintels []collision.Box
	for _, k := range rng.Perm(2 * columns * rows) {
		here, east := k/2, k%2 == 0
		x, y, next, outer := room*float64(here%columns), room*float64(here/columns), here+columns, here/columns == rows-1
		wall := func(from, to, bottom float64) { b.slab(x+from, y+room-half, bottom, x+to, y+room+half, height) }
		if east {
			next, outer = here+1, here%columns == columns-1
			wall = func(from, to, bottom float64) { b.slab(x+room-half, y+from, bottom, x+room+half, y+to, height) }
		}
		if outer || find(here) == find(next) && rng.IntN(3) > 0 {
			wall(-half, room+half, 0)
			continue
		}
		group[find(here)] = find(next)
		door := b.between(2.3, 2.8)
		from := b.between(0.3, room-door-0.3)
		wall(-half, from, 0)
		wall(from, from+door, 2.4)
		lintels = append(lintels, b.Obstacles[len(b.Obstacles)-1].Shape.(collision.Box))
		wall(from+door, room+half, 0)
	}
	b.slab(-half, -half, 0, half, rows*room, height)
	b.slab(-half, -half, 0, columns*room, half, height)
	for range 16 {
		x, y := b.between(0.5, columns*room-0.5), b.between(0.5, rows*room-0.5)
		inDoorway := slices.ContainsFunc(lintels, func(l collision.Box) bool {
			return math.Hypot(x-(l.Min.X+l.Max.X)/2, y-(l.Min.Y+l.Max.Y)/2) < 2.5
		})
		switch kind := rng.IntN(3); {
		case inDoorway || !b.apart(x, y, 2):
		case kind == 0:
			b.add(collision.Cylinder{Center: r2.Point{X: x, Y: y}, Radius: b.between(0.1, 0.25), Z: r1.Interval{Hi: height}})
		case kind == 1:
			b.slab(x-0.5, y-0.3, 0, x+0.5, y+0.3, b.between(0.7, 1.9))
		default:
			b.add(collision.Sphere{Center: r3.Vector{X: x, Y: y, Z: height - 0.4}, Radius: 0.2})
		}
	}
	return b.Scene
}
