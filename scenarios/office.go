package scenarios

import (
	"fmt"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

const officeName = "office"

// The office's sizes are in centimetres, so that every machine gets the same bits.
const (
	officeLength, officeDepth = 1800, 900
	storeyHeight, slab, wall  = 300, 20, 20
	doorWidth, doorHeight     = 220, 240
	stairWidth                = 260
	stairFoot, stairHead      = 230, 680 // in y
)

// Where a door begins, in y.
const (
	southDoor  = 20
	middleDoor = 340
	northDoor  = 660
)

// office is three storeys of rooms, with a stair at each end. A quadrotor crosses
// every storey on its way up. The front wall and the roof are left off, to see in.
func office() *Scene {
	const top = 3*storeyHeight - slab
	s := &Scene{
		Name:   officeName,
		Model:  "x500-indoor",
		Region: centimetres(70, 70, 0, officeLength, officeDepth, top-60),
		Floor:  new(0.0),
		Body:   r3.Vector{X: 0.7, Y: 0.7, Z: 0.3},
		Start:  Start{Position: r3.Vector{X: 1.5, Y: 1.5, Z: 1.4}},
		Goal:   Goal{Min: r3.Vector{X: 16, Y: 1, Z: 7.2}, Max: r3.Vector{X: 17, Y: 2, Z: 7.7}},
	}
	const east = officeLength - stairWidth
	for storey, partitions := range [][]struct{ x, door int }{
		{{500, northDoor}, {1000, middleDoor}, {east - wall, southDoor}},
		{{east - wall, northDoor}, {1100, southDoor}, {700, middleDoor}, {stairWidth, southDoor}},
		{{stairWidth, northDoor}, {800, southDoor}, {1300, middleDoor}},
	} {
		floor, ceiling := storey*storeyHeight, (storey+1)*storeyHeight-slab
		name := func(part string) string { return fmt.Sprintf("storey-%d-%s", storey+1, part) }
		s.add(name("back-wall"), centimetres(-wall, officeDepth, max(floor-slab, 0), officeLength+wall, officeDepth+wall, ceiling))
		s.add(name("west-wall"), centimetres(-wall, 0, max(floor-slab, 0), 0, officeDepth, ceiling))
		s.add(name("east-wall"), centimetres(officeLength, 0, max(floor-slab, 0), officeLength+wall, officeDepth, ceiling))
		for i, p := range partitions {
			part := name(fmt.Sprint("partition-", i+1))
			s.add(part, centimetres(p.x, 0, floor, p.x+wall, p.door, ceiling))
			s.add(part, centimetres(p.x, p.door, floor+doorHeight, p.x+wall, p.door+doorWidth, ceiling))
			s.add(part, centimetres(p.x, p.door+doorWidth, floor, p.x+wall, officeDepth, ceiling))
		}
		s.add(name("table"), centimetres(1180-storey*170, 600, floor, 1300-storey*170, 800, floor+75))
		s.add(name("cabinet"), centimetres(560-storey*40, 0, floor, 660-storey*40, 50, floor+190))
	}
	s.addStair(1, east, 0, east)
	s.addStair(2, 0, stairWidth, officeLength)
	return s
}

// addStair adds the stair at x that rises from a storey, and the floor above, which runs from one x to another.
func (s *Scene) addStair(storey, x, from, to int) {
	const steps = 15
	const going, rise = (stairHead - stairFoot) / steps, storeyHeight / steps
	floor, above := (storey-1)*storeyHeight, storey*storeyHeight
	for i := range steps {
		y := stairFoot + i*going
		s.add(fmt.Sprint("stair-", storey), centimetres(x, y, floor, x+stairWidth, y+going, floor+(i+1)*rise))
	}
	s.add(fmt.Sprint("landing-", storey), centimetres(x, stairHead, above-slab, x+stairWidth, officeDepth, above))
	s.add(fmt.Sprintf("storey-%d-floor", storey+1), centimetres(from, 0, above-slab, to, officeDepth, above))
}

func centimetres(x0, y0, z0, x1, y1, z1 int) collision.Box {
	metres := func(x, y, z int) r3.Vector {
		return r3.Vector{X: float64(x) / 100, Y: float64(y) / 100, Z: float64(z) / 100}
	}
	return collision.Box{Min: metres(x0, y0, z0), Max: metres(x1, y1, z1)}
}
