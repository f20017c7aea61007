package occupancy

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

var long = flag.Bool("long", false, "try a hundred times as many scans")

// solid is a cube or a ball. The tests work out its geometry for themselves.
type solid struct {
	centre r3.Vector
	half   float64
	round  bool
}

// distance returns how far a ray goes to the solid, or +Inf.
func (s solid) distance(from, along r3.Vector) float64 {
	d := s.centre.Sub(from)
	middle := d.Dot(along)
	off2 := d.Norm2() - middle*middle
	switch {
	case middle < 0 || off2 > 3*s.half*s.half || s.round && off2 > s.half*s.half:
		return math.Inf(1)
	case s.round:
		return middle - math.Sqrt(s.half*s.half-off2)
	}
	in := r1.Interval{Hi: math.Inf(1)}
	for _, axis := range [3][2]float64{{d.X, along.X}, {d.Y, along.Y}, {d.Z, along.Z}} {
		in = in.Intersection(r1.IntervalFromPoint((axis[0] - s.half) / axis[1]).AddPoint((axis[0] + s.half) / axis[1]))
	}
	if in.IsEmpty() {
		return math.Inf(1)
	}
	return in.Lo
}

func (s solid) meets(b collision.Box) bool {
	off := s.centre.Sub(b.Min.Add(b.Max).Mul(0.5)).Abs().Sub(b.Max.Sub(b.Min).Mul(0.5))
	if off = (r3.Vector{X: max(off.X, 0), Y: max(off.Y, 0), Z: max(off.Z, 0)}); s.round {
		return off.Norm() <= s.half
	}
	return max(off.X, off.Y, off.Z) <= s.half
}

func around(p r3.Vector, half float64) collision.Box {
	return grown(collision.Box{Min: p, Max: p}, half)
}

func direction(rng *rand.Rand) r3.Vector {
	return r3.Vector{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()}.Normalize()
}

func toward(azimuth, elevation float64) r3.Vector {
	return r3.Vector{X: math.Cos(azimuth) * math.Cos(elevation), Y: math.Sin(azimuth) * math.Cos(elevation), Z: math.Sin(elevation)}
}

func inWorld(axes [3]r3.Vector, p r3.Vector) r3.Vector {
	return axes[0].Mul(p.X).Add(axes[1].Mul(p.Y)).Add(axes[2].Mul(p.Z))
}

// trial is one sensor at the origin, among solids. It reports a pose that is off by all of its errors.
type trial struct {
	rng             *rand.Rand
	view            View
	axes            [3]r3.Vector // the true ones
	solids          []solid
	planar, pinhole bool
	// jitter is how far about the middle of its pixel a beam may be, and lost the share of beams that say nothing.
	jitter, lost float64
}

// newTrial makes solids that are a share of the thickness that is assumed.
func newTrial(seed uint64, share float64) *trial {
	rng := rand.New(rand.NewPCG(seed, 1))
	pick := func(choices ...float64) float64 { return choices[rng.IntN(len(choices))] }
	c := &trial{rng: rng, planar: seed%5 == 0, pinhole: seed%3 == 0, jitter: pick(0, 0, 0.5, 1), lost: pick(0, 0, 0.01)}
	v, width, height := &c.view, pick(2*math.Pi, 2*math.Pi, 6, 1.5), pick(math.Pi, 1, 0.5)
	if c.pinhole {
		width, height = 1+rng.Float64(), 1+rng.Float64()
	}
	first := -width * rng.Float64()
	if c.pinhole {
		first = -width/2 + 0.2
	}
	*v = View{
		Azimuth: r1.Interval{Lo: first, Hi: first + width}, Elevation: r1.Interval{Lo: -height / 2, Hi: height / 2},
		Columns: int(width / pick(0.05, 0.08)), Rows: int(height / pick(0.05, 0.08)), Range: pick(2.5, 10), Thinnest: 0.3,
		PositionError: pick(0, 0, 0.2), AngleError: pick(0, 0, 0.1), RangeError: pick(0, 0, 0.3),
	}
	q, axis, shift := [4]float64{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}, direction(rng), direction(rng)
	count := 60
	if c.planar {
		v.Elevation, v.Rows, q[1], q[2], axis, shift, count = r1.Interval{}, 1, 0, 0, r3.Vector{Z: 1}, toward(7*rng.Float64(), 0), 12
	}
	sin, cos := math.Sincos(v.AngleError / 2)
	c.axes, v.Position = AxesOf(q), shift.Mul(v.PositionError)
	for i, a := range c.axes {
		v.Axes[i] = inWorld(AxesOf([4]float64{cos, sin * axis.X, sin * axis.Y, sin * axis.Z}), a)
	}
	for range count {
		along := direction(rng)
		if c.planar {
			along = toward(7*rng.Float64(), 0)
		}
		c.solids = append(c.solids, solid{along.Mul(1 + 3.5*rng.Float64()), share * v.Thinnest / 2, rng.IntN(3) == 0})
	}
	return c
}

// measure returns the range of a beam in the sensor's frame: +Inf for none, and NaN if it is lost.
func (c *trial) measure(beam r3.Vector) float64 {
	least, along := math.Inf(1), inWorld(c.axes, beam)
	for _, s := range c.solids {
		least = min(least, s.distance(r3.Vector{}, along))
	}
	switch {
	case c.rng.Float64() < c.lost:
		return math.NaN()
	case least >= c.view.Range:
		return math.Inf(1)
	}
	return least + c.view.RangeError
}

func (c *trial) image() *Image {
	var (
		m      Image
		points []r3.Vector
		depths []float32
	)
	v := c.view
	for i := range v.Rows * v.Columns {
		x, y := (float64(i%v.Columns)+0.5)/float64(v.Columns), (float64(i/v.Columns)+0.5)/float64(v.Rows)
		if c.pinhole {
			beam := r3.Vector{X: 1, Y: (1-x)*math.Tan(v.Azimuth.Hi) + x*math.Tan(v.Azimuth.Lo), Z: (1-y)*math.Tan(v.Elevation.Hi) + y*math.Tan(v.Elevation.Lo)}.Normalize()
			depths = append(depths, float32(c.measure(beam)*beam.X))
			continue
		}
		x, y = x+c.jitter*(c.rng.Float64()-0.5)/float64(v.Columns), y+c.jitter*(c.rng.Float64()-0.5)/float64(v.Rows)
		beam := toward(v.Azimuth.Lo+x*v.Azimuth.Length(), v.Elevation.Lo+y*v.Elevation.Length())
		points = append(points, beam.Mul(min(c.measure(beam), 2*v.Range)))
	}
	if c.pinhole {
		m.FromDepths(v, depths)
	} else {
		m.FromPoints(v, points)
	}
	return &m
}

// run takes the scan, and counts the free cells that meet a solid and those that are within two cells of one.
func (c *trial) run() (wrong, near int) {
	cell := 0.06
	if c.planar {
		cell = 0.02
	}
	g := NewGrid(around(r3.Vector{}, 6), r3.Vector{}, cell, c.planar)
	g.Take(c.image())
	for _, s := range c.solids {
		cells := g.cellsOf(around(s.centre, s.half+2*cell))
		for x := cells.lo[0]; x <= cells.hi[0]; x++ {
			for y := cells.lo[1]; y <= cells.hi[1]; y++ {
				for z := cells.lo[2]; z <= cells.hi[2]; z++ {
					if at := (collision.Cell{x, y, z}); !g.isFree(at) {
						continue
					} else if s.meets(g.boxOf(block{at, at})) {
						wrong++
					} else {
						near++
					}
				}
			}
		}
	}
	return wrong, near
}

func (g *Grid) isFree(c collision.Cell) bool {
	t, i := g.tiles[keyOf(c)], columnOf(c[0], c[1])
	return t != nil && (t.settled[i]&^t.hit[i])>>(c[2]&(tall-1))&1 == 1
}

func TestNoFreeCellMeetsASolid(t *testing.T) {
	trials, near := uint64(60), 0
	if *long {
		trials *= 100
	}
	for seed := range trials {
		wrong, n := newTrial(seed, 1).run()
		if near += n; wrong > 0 {
			t.Errorf("trial %d: %d free cells meet a solid", seed, wrong)
		}
	}
	if near < 10*int(trials) {
		t.Errorf("only %d cells near a solid were freed, so little was tested", near)
	}
}

func TestASolidThinnerThanAssumedCanBeMissed(t *testing.T) {
	for seed := range uint64(30) {
		if wrong, _ := newTrial(seed, 0.3).run(); wrong > 0 {
			return
		}
	}
	t.Error("the trials cannot tell a map that is wrong")
}
