package sense

import (
	"context"
	"math"
	"time"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/num/quat"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/internal/planning/tube"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/replan"
	"github.com/tubeplan/tubeplan/scenarios"
	"github.com/tubeplan/tubeplan/tracker"
)

const (
	// panRate is how fast a sensor with a forward view turns, in radians a second.
	panRate = 2 * math.Pi
	// sweep is how far to each side it looks while the vehicle all but stands.
	sweep = math.Pi / 3
)

// carrier is the simulated vehicle that a lidar rides on.
type carrier struct {
	lidar   *Lidar
	scene   *scenarios.Scene
	bound   *bounds.Bound
	scanner *scanner
	chart   *charter
	// radius is the keepout's, and surveyed how far about the start the scene is known.
	radius, surveyed float64

	simulator *tracker.Simulator // nil until the first look
	position  []int
	attitude  *expr.Evaluator
	now       float64
	// bearing is where a sensor with a forward view looks, and side the way that it sweeps.
	bearing, side float64
}

func newCarrier(scene *scenarios.Scene, b *bounds.Bound, flown *tube.Tube, l *Lidar, reach float64) (c *carrier, err error) {
	vehicle, _ := b.Model().Dynamics()
	steering, keepout := flown.Steering, flown.Keepout
	c = &carrier{
		lidar: l, scene: scene, bound: b, radius: keepout.Radius(), bearing: scene.Start.Heading, side: 1,
		position: vehicle.Position, attitude: expr.Compile(vehicle.States, vehicle.Attitude[:]...).Evaluator(),
	}
	c.scanner, err = newScanner(l, reach, collision.Space{
		Obstacles: scene.Obstacles, Floor: scene.Floor, Ceiling: scene.Ceiling, Planar: scene.Planar, Upright: b.Planning().Upright,
	})
	if err != nil {
		return nil, err
	}
	// The survey holds the first way out, and reaches to where the top and the bottom of the keepout come into view.
	height, stray, cell := 0.0, floats.Norm(b.Reach(), 2), max(l.Cell, c.radius/4, steering.Radius()/32, 0.02)
	if !scene.Planar {
		height = max(keepout.Bounds().Max.Z, -keepout.Bounds().Min.Z)
	}
	c.surveyed = math.Hypot(math.Sqrt2*c.radius, height) + 2*cell + steering.Terminal(scene.Start.Velocity.Norm()).Room + steering.Radius()
	if !scene.Planar {
		c.surveyed = max(c.surveyed, stray+(height+2*cell)/math.Sin(l.Height/2-3*l.Spacing))
	}
	c.chart = newCharter(scene, c.radius, reach, l.Record)
	return c, nil
}

// known returns what the scene has about the start, and terrain with a band, which no beam shows.
func (c *carrier) known() (obstacles []collision.Obstacle) {
	start := c.scene.Start.Position
	survey := newSensor(c.scene, c.surveyed)
	near := (&steer.Box{Min: start, Max: start}).Grown(c.surveyed)
	for _, o := range survey.look(0, start) {
		if b, ok := o.Shape.(collision.Box); ok { // a wall does not give away where it leads
			o.Shape = collision.Box{Min: near.Nearest(b.Min), Max: near.Nearest(b.Max)}
		}
		obstacles = append(obstacles, o)
	}
	for _, o := range c.scene.Obstacles {
		if terrain, ok := o.Shape.(*collision.HeightField); ok && terrain.Grid().Band != nil {
			obstacles = append(obstacles, o)
		}
	}
	c.chart.seen, c.chart.sightings = survey.seen, survey.sightings
	return obstacles
}

// fly takes the vehicle along the course until a time.
func (c *carrier) fly(ctx context.Context, course *replan.Course, until float64) (err error) {
	if c.simulator == nil {
		if c.simulator, err = tracker.NewSimulator(c.scene, c.bound, course.At(0), c.lidar.Flight); err != nil {
			return err
		}
	}
	for _, s := range course.Segments(c.now, until) {
		c.now = min(c.now+s.Duration, until)
		if err := c.simulator.Advance(ctx, course, c.now); err != nil {
			return err
		}
	}
	c.now = until
	return nil
}

// look flies on to a time, and gives the pilot a scan. It returns how long the pilot took over that.
func (c *carrier) look(ctx context.Context, pilot *replan.Pilot, now float64, last replan.Result) (time.Duration, error) {
	elapsed := now - c.now
	if err := c.fly(ctx, pilot.Course(), now); err != nil {
		return 0, err
	}
	var centre, attitude [3]float64
	state := c.simulator.State()
	for axis, i := range c.position {
		centre[axis] = state[i]
	}
	from := r3.Vector{X: centre[0], Y: centre[1], Z: centre[2]}
	if c.attitude.Eval(attitude[:], state); c.scene.Planar {
		attitude[0], attitude[1] = 0, 0
	}
	turn := quat.Mul(quat.Mul(about(r3.Vector{Z: 1}, attitude[2]), about(r3.Vector{Y: 1}, -attitude[1])), about(r3.Vector{X: 1}, attitude[0]))
	if c.lidar.Width < 2*math.Pi {
		c.pan(from, pilot.Course(), last, elapsed)
		turn = quat.Mul(turn, about(r3.Vector{Z: 1}, c.bearing-attitude[2]))
	}
	scan := c.scanner.scan(now, from, turn, func(obstacle int, at r3.Vector) { c.chart.hit(now, obstacle, at) })
	began := time.Now()
	err := pilot.Scan(scan)
	took := time.Since(began)
	c.chart.look(now, pilot, from)
	return took, err
}

// pan turns the sensor towards the place at which the course ends for want of sight. With no way on, it goes round.
func (c *carrier) pan(from r3.Vector, course *replan.Course, last replan.Result, seconds float64) {
	begins, _ := course.Hold()
	aim := course.At(begins).Position
	far := aim.Distance(from) + c.radius
	for i := 0; i < len(last.Hoped) && aim.Distance(from) < far; i++ {
		for k, piece := 0.0, steer.Piece(last.Hoped[i]); k <= 16 && aim.Distance(from) < far; k++ {
			aim = piece.At(piece.Duration * k / 16).Position
		}
	}
	turn := math.Remainder(math.Atan2(aim.Y-from.Y, aim.X-from.X)-c.bearing, 2*math.Pi)
	switch near := far < 3*c.radius; {
	case near && last.Hoped == nil:
		turn = math.Pi
	case near:
		if turn += c.side * sweep; math.Abs(turn) <= panRate*seconds {
			c.side = -c.side
		}
	}
	c.bearing += max(min(turn, panRate*seconds), -panRate*seconds)
}
