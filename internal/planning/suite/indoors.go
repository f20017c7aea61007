package suite

import (
	"fmt"
	"math/rand/v2"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/scenarios"
)

// indoors begins a scene of fixed size in metres, between a floor and a ceiling.
func (g *Generator) indoors(name string, seed uint64, size r3.Vector) *draft {
	d := &draft{Generator: g, rng: rand.New(rand.NewPCG(seed, 0x726f_6f6d)), size: size}
	d.scene = &scenarios.Scene{
		Name: fmt.Sprintf("%s-%d", name, seed), Model: g.vehicle.Name, Body: g.body, Floor: new(0.0), Ceiling: new(size.Z),
	}
	d.scene.Region.Max = size
	return d
}

func (d *draft) between3(low, high r3.Vector) r3.Vector {
	return r3.Vector{X: d.between(low.X, high.X), Y: d.between(low.Y, high.Y), Z: d.between(low.Z, high.Z)}
}

func (d *draft) trip(from, to r3.Vector) *scenarios.Scene {
	d.scene.Start, d.scene.Goal = scenarios.Start{Position: from}, scenarios.Goal{Min: to, Max: to}
	return d.scene
}

// Building returns four storeys, each a corridor between two rows of rooms with
// doors of the given width, joined by one flight of stairs. The way leads from a
// room of the lowest to one of the highest. It is for a vehicle that hovers.
func (g *Generator) Building(seed uint64, door float64) *scenarios.Scene {
	const (
		storeys, rooms              = 4, 7
		room, depth, corridor, tall = 6.0, 8.0, 3.0, 3.2
		wall, lintel                = 0.2, 2.2
		length, width               = rooms * room, 2*depth + corridor
	)
	d := g.indoors("building", seed, r3.Vector{X: length, Y: width, Z: storeys * tall})
	d.slab(-wall, -wall, 0, 0, width+wall, d.size.Z)
	d.slab(length, -wall, 0, length+wall, width+wall, d.size.Z)
	d.slab(0, -wall, 0, length, 0, d.size.Z)
	d.slab(0, width, 0, length, width+wall, d.size.Z)
	for storey := range storeys {
		z := float64(storey) * tall
		for i := range rooms {
			x := float64(i) * room
			for side, y := range [2]float64{depth - wall, depth + corridor} {
				left := x + float64(5+d.rng.IntN(int(10*(room-1-door))))/10
				d.slab(x, y, z, left, y+wall, z+tall)
				d.slab(left+door, y, z, x+room, y+wall, z+tall)
				d.slab(left, y, z+lintel, left+door, y+wall, z+tall)
				if y0 := float64(side) * (depth + corridor); i > 0 {
					d.slab(x-wall/2, y0, z, x+wall/2, y0+depth, z+tall)
				}
			}
		}
		if storey < storeys-1 {
			d.stairs(length-room, z, tall)
		}
	}
	somewhere := func(storey float64) r3.Vector {
		corner := r3.Vector{X: room * float64(d.rng.IntN(rooms-1)), Y: (depth + corridor) * float64(d.rng.IntN(2)), Z: storey * tall}
		return corner.Add(d.between3(r3.Vector{X: 1.5, Y: 1.5, Z: 1}, r3.Vector{X: room - 1.5, Y: depth - 1.5, Z: 2}))
	}
	return d.trip(somewhere(0), somewhere(storeys-1))
}

// stairs adds two flights and a landing in the corner beyond x, and the floor that they lead up to.
func (d *draft) stairs(x, z, tall float64) {
	const steps, tread, landing, well = 8, 0.5, 2.5, 6.5
	rise, middle := tall/(2*steps), (x+d.size.X)/2
	for i := range steps {
		y, up := float64(i)*tread, z+float64(i)*rise
		d.slab(x, well-y-tread, up, middle, well-y, up+rise)
		d.slab(middle, landing+y, up+tall/2, d.size.X, landing+y+tread, up+tall/2+rise)
	}
	d.slab(x, 0, z+tall/2-rise, d.size.X, landing, z+tall/2)
	d.slab(0, 0, z+tall-rise, x, d.size.Y, z+tall)
	d.slab(x, well, z+tall-rise, d.size.X, d.size.Y, z+tall)
}

// TightWindow returns a hall of 30 × 30 × 10 m, parted by a wall whose one window is
// so many metres wider and taller than the keepout. It is for a vehicle that hovers.
func (g *Generator) TightWindow(seed uint64, spare float64) *scenarios.Scene {
	d := g.indoors("tight-window", seed, r3.Vector{X: 30, Y: 30, Z: 10})
	size := g.bounds.Max.Sub(g.bounds.Min)
	y, z := d.between(2, 26), d.between(1, 8)
	far, top := y+size.Y+spare, z+size.Z+spare
	d.slab(14.9, -2, 0, 15.1, y, 10)
	d.slab(14.9, far, 0, 15.1, 32, 10)
	d.slab(14.9, y, 0, 15.1, far, z)
	d.slab(14.9, y, top, 15.1, far, 10)
	return d.trip(d.between3(r3.Vector{X: 2, Y: 2, Z: 1}, r3.Vector{X: 8, Y: 28, Z: 9}), d.between3(r3.Vector{X: 22, Y: 2, Z: 1}, r3.Vector{X: 28, Y: 28, Z: 9}))
}
