package occupancy

import (
	"flag"
	"math"
	"testing"

	"github.com/golang/geo/r1"
	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
)

var long = flag.Bool("long", false, "try thirty times as many scans")

func trials(count uint64) uint64 {
	if *long {
		return 30 * count
	}
	return count
}

// shows reports whether a finished image shows one point to be free. No cell blunts this.
func (m *Image) shows(p r3.Vector) bool { return m.judge(p, r3.Vector{}, 0) == all }

// probe scans with every reading too long. It counts the points of solids that are shown free,
// and the points that are shown free within the assumed thickness of one.
func (c *trial) probe() (wrong, near int) {
	m := c.image(1)
	m.finish(c.view.Range)
	for _, s := range c.solids {
		for range 3000 / len(c.solids) {
			from := s.centre.Add(direction(c.rng).Mul(3 * s.half))
			if s.half > c.view.Range {
				from = direction(c.rng).Mul(3)
			}
			if c.planar {
				from.Z = 0
			}
			p := s.nearest(from)
			if m.shows(p) {
				wrong++
			}
			if m.shows(p.Mul(1 - c.view.Thinnest/p.Norm())) {
				near++
			}
		}
	}
	return wrong, near
}

func TestNoPointOfASolidIsShownFree(t *testing.T) {
	t.Parallel()
	for name, furnish := range map[string]func(*trial){
		"between the beams": func(c *trial) { c.hide(12, 1) },
		"a wall":            (*trial).wall,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			count, tested := trials(180), uint64(0)
			for seed := range count {
				c := newTrial(seed)
				furnish(c)
				wrong, near := c.probe()
				if wrong > 0 {
					t.Errorf("trial %d: %d points of solids are free", seed, wrong)
				}
				if near > 0 {
					tested++
				}
			}
			if 3*tested < count {
				t.Errorf("only %d of %d scans freed anything near a solid, so little was tested", tested, count)
			}
		})
	}
}

func TestASolidATenthThinnerThanAssumedCanBeMissed(t *testing.T) {
	t.Parallel()
	for seed := range uint64(180) {
		c := newTrial(seed)
		c.hide(8, 0.9)
		if wrong, _ := c.probe(); wrong > 0 {
			return
		}
	}
	t.Error("the trials cannot tell a map that is wrong")
}

func (c *trial) grid() *Grid {
	if c.planar {
		return NewGrid(around(r3.Vector{}, 6), r3.Vector{}, 0.02, true)
	}
	return NewGrid(around(r3.Vector{}, 6), r3.Vector{}, 0.08, false)
}

// freeCells counts the free cells that meet a solid, and the others within three cells of its bounds.
func (g *Grid) freeCells(s solid) (wrong, near int) {
	cells := g.cellsOf(around(s.centre, s.half+3*g.cell))
	for x := cells.lo[0]; x <= cells.hi[0]; x++ {
		for y := cells.lo[1]; y <= cells.hi[1]; y++ {
			for z := cells.lo[2]; z <= cells.hi[2]; z++ {
				switch at := (collision.Cell{x, y, z}); {
				case !g.isFree(at):
				case s.meets(g.boxOf(block{at, at})):
					wrong++
				default:
					near++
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
	t.Parallel()
	count, tested := trials(60), 0
	for seed := range count {
		c := newTrial(seed)
		c.hide(30, 1)
		g := c.grid()
		g.Take(c.image(1))
		for _, s := range c.solids {
			wrong, near := g.freeCells(s)
			if tested += near; wrong > 0 {
				t.Errorf("trial %d: %d free cells meet the solid at %v", seed, wrong, s.centre)
			}
		}
	}
	if tested < 50*int(count) {
		t.Errorf("only %d cells near a solid were freed, so little was tested", tested)
	}
}

// All is known but a wall. Its returns come short by all of their error, and so from free space.
func TestAReturnWithinItsErrorsRaisesNoAlarm(t *testing.T) {
	t.Parallel()
	alarms := 0
	for seed := range trials(30) {
		c := newTrial(seed)
		c.wall()
		var known collision.World
		wall := collision.Obstacle{Shape: around(c.solids[0].centre, c.solids[0].half)}
		known.Reset(collision.Space{Obstacles: []collision.Obstacle{wall}, Planar: c.planar})
		g := c.grid()
		g.Survey(&known, r3.Vector{}, 4)
		if g.Take(c.image(-1)) != nil {
			t.Errorf("trial %d: the wall's own returns were a surprise", seed)
		}
		if c.view.RangeError > 0 && g.Take(c.image(-2.5)) != nil {
			alarms++
		}
	}
	if alarms == 0 {
		t.Error("returns that were off by far more than was stated raised no alarm")
	}
}

// A ball stands midway between four beams. Space is free to within 2% of where it first slips through them.
func TestSpaceIsFreeAlmostAsFarAsASolidCannotHide(t *testing.T) {
	t.Parallel()
	for _, errors := range [][2]float64{{0, 0}, {0.02, 0.004}, {0.08, 0}, {0, 0.02}, {0.1, 0}} {
		c := newTrial(1)
		c.jitter, c.lost = 0, 0
		c.view = View{
			Axes: AxesOf([4]float64{1}), Azimuth: r1.Interval{Lo: -0.1, Hi: 0.1}, Elevation: r1.Interval{Lo: -0.1, Hi: 0.1},
			Columns: 16, Rows: 16, Range: 30, Thinnest: 0.2, PositionError: errors[0], AngleError: errors[1],
		}
		hides := 0.25
		for ; ; hides *= 1.005 {
			c.solids = []solid{{centre: r3.Vector{X: hides}, half: 0.1, round: true}}
			if len(c.image(0).returns) == 0 {
				break
			}
		}
		m := c.image(0)
		m.finish(c.view.Range)
		if m.Reach() > hides || m.Reach() < 0.98*hides && hides > 0.25 {
			t.Errorf("with errors of %v, a ball hides at %g m, and the scan reaches %g m", errors, hides, m.Reach())
		}
	}
}

// The camera is 110° by 70°, and each depth of a wall 2 m off is too long by all of a range error of 0.5 m.
func TestADepthsErrorGrowsTowardsTheCorners(t *testing.T) {
	t.Parallel()
	const degree = math.Pi / 180
	v := View{
		Axes: AxesOf([4]float64{1}), Columns: 640, Rows: 320, Range: 10, RangeError: 0.5, Thinnest: 0.3,
		Azimuth: r1.Interval{Lo: -55 * degree, Hi: 55 * degree}, Elevation: r1.Interval{Lo: -35 * degree, Hi: 35 * degree},
	}
	depths := make([]float32, v.Columns*v.Rows)
	for i := range depths {
		depths[i] = 2.5
	}
	var m Image
	m.FromDepths(v, depths)
	g := NewGrid(around(r3.Vector{}, 5), r3.Vector{}, 0.025, false)
	g.Take(&m)
	for y := -2.3; y <= 2.3; y += 0.1 {
		for z := -1.0; z <= 1; z += 0.1 {
			if g.has(2, y, z) || g.has(2.1, y, z) || !g.has(1.8, y, z) {
				t.Fatalf("at y = %.1f and z = %.1f, the wall is free or the space before it is not", y, z)
			}
		}
	}
}
