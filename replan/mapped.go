package replan

import (
	"cmp"
	"fmt"
	"math"
	"sync"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/replan/internal/occupancy"
	"github.com/tubeplan/tubeplan/scenarios"
)

const (
	// cellsPerRadius sets the default cell, by the keepout.
	cellsPerRadius = 8
	// finestCells is the most cells to the keepout's radius.
	finestCells = 64
)

// mapped is the space that scans have shown free, and the vehicle that must keep to it.
type mapped struct {
	grid *occupancy.Grid
	hull occupancy.Hull
	cell float64

	scanning sync.Mutex // held by Scan, for the image
	image    occupancy.Image
}

// mapScans makes the map, if the options call for one.
func (p *Pilot) mapScans(scene *scenarios.Scene) (err error) {
	if p.opts.Thinnest == 0 {
		return nil
	}
	p.knowledge.scans = true
	if p.mapped, err = newMapped(&p.space, scene, p.opts); err == nil && p.space.Steering.Stops() {
		p.guide = &guide{field: newField(p.mapped, &p.space, &p.obstacles.setting), planar: scene.Planar, lag: p.space.Lag}
	}
	return err
}

// newMapped begins with the cells in a range of the start that no known obstacle meets.
func newMapped(s *space, scene *scenarios.Scene, opts Options) (*mapped, error) {
	m := &mapped{hull: occupancy.NewHull(s.Keepout, scene.Planar, s.Steering.HasHeading())}
	m.cell = cmp.Or(opts.Cell, max(m.hull.Radius/cellsPerRadius, s.Steering.Radius()/64, 0.01))
	if least := max(m.hull.Radius/finestCells, 1e-3); !(m.cell >= least && m.cell <= 1e3) {
		return nil, fmt.Errorf("the map's cell must be from %.3g to 1000 m for this vehicle, not %g", least, m.cell)
	}
	// It must hold the hull, and the cells that reach into that.
	room := math.Hypot(m.hull.Radius, max(m.hull.Extent.Max.Z, -m.hull.Extent.Min.Z)) + 2*m.cell
	if least := room + s.terminal.Room; opts.Range < least {
		return nil, fmt.Errorf("%w: space must be known for %.2f m about the start, %s", ErrShortRange, math.Ceil(100*least)/100, s.terminal.Purpose)
	}
	bounds := s.region.Grown(room + margins*m.cell + 2*s.Steering.Radius())
	if !scene.Planar && scene.Floor != nil {
		bounds.Min.Z = max(bounds.Min.Z, *scene.Floor)
	}
	if !scene.Planar && scene.Ceiling != nil {
		bounds.Max.Z = min(bounds.Max.Z, *scene.Ceiling)
	}
	m.grid = occupancy.NewGrid(collision.Box(bounds), scene.Start.Position, m.cell, scene.Planar)
	m.grid.Survey(&s.Solids, scene.Start.Position, min(opts.Range, m.grid.MostReach()))
	return m, nil
}

// free reports whether the keepout is in free space at every position in a box.
func (m *mapped) free(positions collision.Box) bool { return m.grid.Free(&m.hull, positions) }

// missesHits reports whether the keepout has a margin from every return, in cells, or else is in free space.
func (m *mapped) missesHits(positions collision.Box, margin float64) bool {
	gap := m.grid.Gap(&m.hull, positions, margin)
	return gap >= margin || gap > 0 && m.free(positions)
}

// span returns a time for which a piece's positions pass a test, and whether that is all of
// it. The test is put to boxes that together hold every position, so it passes over no instant.
func (m *mapped) span(p *steer.Piece, passes func(positions collision.Box) bool) (seconds float64, whole bool) {
	const shortest, longest = 1.0 / 8, 512 // in cells
	at := p.Start
	accel := at.Accel.Norm() + math.Abs(at.TurnRate)*at.Velocity.Norm()
	for cells := 2.0; cells >= shortest; {
		v, distance := at.Velocity.Norm(), cells*m.cell
		until := min(seconds+2*distance/(v+math.Sqrt(v*v+2*accel*distance)), p.Duration)
		next, dt := p.At(until), until-seconds
		switch {
		case !passes(boundsOf(&at, &next, dt)):
			cells /= 4
		case until == p.Duration:
			return until, true
		case !(dt > 0):
			return seconds, false
		default:
			at, seconds, cells = next, until, min(2*cells, longest)
		}
	}
	return seconds, false
}

// boundsOf returns a box that holds a piece from one of its states to another, so many seconds later.
func boundsOf(from, to *model.Reference, seconds float64) collision.Box {
	// A turn strays at most a t²/8 from its chord. A parabola is extreme where its velocity is zero.
	stray := math.Abs(from.TurnRate) * from.Velocity.Norm() * seconds * seconds / 8
	axis := func(start, end, v, a, stray float64) (low, high float64) {
		low, high = min(start, end)-stray, max(start, end)+stray
		if t := -v / a; t > 0 && t < seconds {
			return min(low, start+v*t/2), max(high, start+v*t/2)
		}
		return low, high
	}
	var b collision.Box
	b.Min.X, b.Max.X = axis(from.Position.X, to.Position.X, from.Velocity.X, from.Accel.X, stray)
	b.Min.Y, b.Max.Y = axis(from.Position.Y, to.Position.Y, from.Velocity.Y, from.Accel.Y, stray)
	b.Min.Z, b.Max.Z = axis(from.Position.Z, to.Position.Z, from.Velocity.Z, from.Accel.Z, 0)
	return b
}

// along reports whether every position of some pieces passes a test.
func (m *mapped) along(pieces []steer.Piece, passes func(positions collision.Box) bool) bool {
	for i := range pieces {
		if _, whole := m.span(&pieces[i], passes); !whole {
			return false
		}
	}
	return true
}
