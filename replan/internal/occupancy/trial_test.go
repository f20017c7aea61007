package occupancy

import (
	"math"
	"math/rand/v2"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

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
	case off2 > 3*s.half*s.half || s.round && (middle < 0 || off2 > s.half*s.half):
		return math.Inf(1)
	case s.round:
		return middle - math.Sqrt(s.half*s.half-off2)
	}
	in := r1.Interval{Hi: math.Inf(1)}
	for _, axis := range [3][2]float64{{d.X, along.X}, {d.Y, along.Y}, {d.Z, along.Z}} {
		slab := r1.IntervalFromPoint((axis[0] - s.half) / axis[1]).AddPoint((axis[0] + s.half) / axis[1])
		in = in.Intersection(slab)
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

// nearest returns the solid's point that is nearest to another.
func (s solid) nearest(p r3.Vector) r3.Vector {
	d := p.Sub(s.centre)
	if s.round {
		return s.centre.Add(d.Mul(min(s.half/d.Norm(), 1)))
	}
	side := r1.Interval{Lo: -s.half, Hi: s.half}
	return s.centre.Add(r3.Vector{X: side.ClampPoint(d.X), Y: side.ClampPoint(d.Y), Z: side.ClampPoint(d.Z)})
}

func around(p r3.Vector, half float64) collision.Box {
	return grown(collision.Box{Min: p, Max: p}, half)
}

func direction(rng *rand.Rand) r3.Vector {
	return r3.Vector{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()}.Normalize()
}

func toward(azimuth, elevation float64) r3.Vector {
	level := math.Cos(elevation)
	return r3.Vector{X: math.Cos(azimuth) * level, Y: math.Sin(azimuth) * level, Z: math.Sin(elevation)}
}

func inWorld(axes [3]r3.Vector, p r3.Vector) r3.Vector {
	return axes[0].Mul(p.X).Add(axes[1].Mul(p.Y)).Add(axes[2].Mul(p.Z))
}

// erring is how a trial's beams spend their errors. They always spend all of them.
type erring int

const (
	// dodging beams each lean away from the solid that they pass nearest, which opens the widest gap about it.
	dodging erring = iota
	// sliding beams go evenly from one extreme to the other through the sweep, and part at the seam.
	sliding
	// rigid beams all err alike.
	rigid
)

// trial is one sensor among solids, which reports that it is at the origin.
type trial struct {
	rng             *rand.Rand
	view            View
	solids          []solid
	planar, pinhole bool
	erring          erring
	// shift and axis are the errors of a rigid or a sliding sensor.
	shift, axis r3.Vector
	// lens says that a camera's beams err within it, so that a depth is along the axis that it reports.
	lens bool
	// jitter is how far about the middle of its pixel a beam may be, and lost the share of beams that say nothing.
	jitter, lost float64
}

// newTrial makes a sensor with no solids about it.
func newTrial(seed uint64) *trial {
	c := &trial{rng: rand.New(rand.NewPCG(seed, 1)), planar: seed%5 == 0, pinhole: seed%3 == 0}
	c.erring = [...]erring{dodging, dodging, sliding, rigid}[seed%4]
	c.lens, c.jitter, c.lost = c.pick(0, 1) == 1, c.pick(0, 0, 0.5, 1), c.pick(0, 0, 0.01)
	width, height := c.pick(2*math.Pi, 2*math.Pi, 6, 1.5), c.pick(math.Pi, 1, 0.5)
	first := -width * c.rng.Float64()
	if c.pinhole {
		width, height = 1+1.2*c.rng.Float64(), 1+c.rng.Float64()
		first = -width/2 + 0.2
	}
	c.view = View{
		Azimuth: r1.Interval{Lo: first, Hi: first + width}, Elevation: r1.Interval{Lo: -height / 2, Hi: height / 2},
		Columns: int(width / c.pick(0.04, 0.07)), Rows: int(height / c.pick(0.04, 0.07)),
		Range: c.pick(2.5, 10), Thinnest: 0.4,
		PositionError: c.pick(0, 0.03, 0.1), AngleError: c.pick(0, 0.01, 0.04), RangeError: c.pick(0, 0, 0.4),
	}
	q := [4]float64{c.rng.NormFloat64(), c.rng.NormFloat64(), c.rng.NormFloat64(), c.rng.NormFloat64()}
	c.shift, c.axis = direction(c.rng), direction(c.rng)
	if c.planar {
		c.view.Elevation, c.view.Rows, q[1], q[2] = r1.Interval{}, 1, 0, 0
		c.shift, c.axis = toward(7*c.rng.Float64(), 0), r3.Vector{Z: 1}
	}
	c.view.Axes = AxesOf(q)
	return c
}

func (c *trial) pick(choices ...float64) float64 { return choices[c.rng.IntN(len(choices))] }

// beam returns a direction of the sensor's frame, by its place in columns and rows.
func (c *trial) beam(column, row float64) r3.Vector {
	v := &c.view
	x, y := column/float64(v.Columns), row/float64(v.Rows)
	if !c.pinhole {
		return toward(v.Azimuth.Lo+x*v.Azimuth.Length(), v.Elevation.Lo+y*v.Elevation.Length())
	}
	return r3.Vector{
		X: 1,
		Y: (1-x)*math.Tan(v.Azimuth.Hi) + x*math.Tan(v.Azimuth.Lo),
		Z: (1-y)*math.Tan(v.Elevation.Hi) + y*math.Tan(v.Elevation.Lo),
	}.Normalize()
}

// hide adds solids, of a share of the thickness that is assumed, midway between beams. Some are at the edges
// of the view, which are also its seam and its poles. They are about as far off as the beams can be sure to hit them.
func (c *trial) hide(count int, share float64) {
	v := &c.view
	for range count {
		column := float64(c.rng.IntN(v.Columns + 1))
		row := c.pick(float64(v.Rows/2), float64(c.rng.IntN(v.Rows+1)))
		if c.rng.IntN(4) == 0 {
			column = 0
		} else if c.rng.IntN(8) == 0 {
			row = 0
		}
		along := c.beam(column, row)
		spread := along.Distance(c.beam(column+0.5, row+0.5))
		limit := (v.Thinnest/2 - v.PositionError) / (spread + v.AngleError)
		distance := min(max(limit*(0.4+1.2*c.rng.Float64()), 0.7), 5.5)
		c.solids = append(c.solids, solid{inWorld(v.Axes, along).Mul(distance), share * v.Thinnest / 2, c.rng.IntN(2) == 0})
	}
}

// wall adds a cube so large that only one face of it is in range. The beams get a range error to matter.
func (c *trial) wall() {
	const half = 50
	c.view.RangeError = c.pick(0, 0.3, 1, 2)
	ahead := [...]r3.Vector{{X: 1}, {Y: 1}, {Z: 1}}[c.view.Axes[0].LargestComponent()]
	distance := math.Copysign(half+1+2*c.rng.Float64(), ahead.Dot(c.view.Axes[0]))
	c.solids = append(c.solids, solid{centre: ahead.Mul(distance), half: half})
}

// ray returns the true origin and direction of a beam, which is a share of the way through its sweep.
func (c *trial) ray(reported r3.Vector, swept float64) (from, along r3.Vector) {
	shift, lean, share := c.shift, c.axis.Cross(reported), 1.0
	switch c.erring {
	case sliding:
		share = 1 - 2*swept
	case dodging:
		least := math.Inf(1)
		for _, s := range c.solids {
			middle := s.centre.Dot(reported)
			if away := reported.Mul(middle).Sub(s.centre); middle > 0 && away.Norm2() < least {
				least, shift = away.Norm2(), away.Normalize()
				lean = shift
			}
		}
	}
	along = reported.Add(lean.Mul(math.Tan(share * c.view.AngleError))).Normalize()
	return shift.Mul(share * c.view.PositionError), along
}

// measure returns what the sensor reads for a beam of its own frame, with so many times its range error.
// That is a distance or a depth, or +Inf for no return, or NaN if it is lost.
func (c *trial) measure(beam r3.Vector, swept, bias float64) float64 {
	from, along := c.ray(inWorld(c.view.Axes, beam), swept)
	least := math.Inf(1)
	for _, s := range c.solids {
		least = min(least, s.distance(from, along))
	}
	switch {
	case c.rng.Float64() < c.lost:
		return math.NaN()
	case least >= c.view.Range:
		return math.Inf(1)
	case c.pinhole && c.lens:
		least *= along.Dot(c.view.Axes[0])
	case c.pinhole:
		least *= beam.X
	}
	return max(least+bias*c.view.RangeError, 0)
}

// image takes a scan whose every reading is off by so many times the range error.
func (c *trial) image(bias float64) *Image {
	var (
		m      Image
		points []r3.Vector
		depths []float32
	)
	v := c.view
	for i := range v.Rows * v.Columns {
		column, row := float64(i%v.Columns)+0.5, float64(i/v.Columns)+0.5
		swept := column / float64(v.Columns)
		if c.pinhole {
			depths = append(depths, float32(c.measure(c.beam(column, row), swept, bias)))
			continue
		}
		beam := c.beam(column+c.jitter*(c.rng.Float64()-0.5), row+c.jitter*(c.rng.Float64()-0.5))
		p := beam.Mul(min(c.measure(beam, swept, bias), 2*v.Range))
		points = append(points, r3.Vector{X: float64(float32(p.X)), Y: float64(float32(p.Y)), Z: float64(float32(p.Z))})
	}
	if c.pinhole {
		m.FromDepths(v, depths)
	} else {
		m.FromPoints(v, points)
	}
	return &m
}
