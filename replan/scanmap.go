package replan

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/golang/geo/r3"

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

// scanMap sees by scans. It has the space that they have shown free, and the vehicle that must keep to it.
type scanMap struct {
	grid   *occupancy.Grid
	hull   occupancy.Hull
	planar bool
	// surveyed is the radius of the one view, about the start. All these are in metres.
	surveyed, thinnest, cell, margin float64

	scanning sync.Mutex // held by scan, for the image
	image    occupancy.Image
}

// newScanMap begins with the cells near the start that no known obstacle meets. A cell of zero means the default.
func newScanMap(s *space, scene *scenarios.Scene, surveyed, thinnest, cell float64) (*scanMap, error) {
	m := &scanMap{planar: scene.Planar, surveyed: surveyed, thinnest: thinnest, margin: s.margin}
	m.hull = occupancy.NewHull(s.Keepout, scene.Planar, s.Steering.HasHeading())
	m.cell = cmp.Or(cell, max(m.hull.Radius/cellsPerRadius, s.Steering.Radius()/64, 0.01))
	if least := max(m.hull.Radius/finestCells, 1e-3); !(m.cell >= least && m.cell <= 1e3) {
		return nil, fmt.Errorf("the map's cell must be from %.3g to 1000 m for this vehicle, not %g", least, m.cell)
	}
	// It must hold the hull, and the cells that reach into that.
	room := math.Hypot(m.hull.Radius, max(m.hull.Extent.Max.Z, -m.hull.Extent.Min.Z)) + 2*m.cell
	if least := room + s.terminal.Room; surveyed < least {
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
	m.grid.Survey(&s.Solids, scene.Start.Position, min(surveyed, m.grid.MostReach()))
	return m, nil
}

func (m *scanMap) checkView() error {
	return errors.New("a pilot that takes scans sees only by those, and takes no view")
}

func (m *scanMap) scan(s *Scan, now float64, k *knowledge) error {
	view, err := s.view(m.planar)
	if err != nil {
		return err
	}
	if s.Time < now-oldestScan {
		return fmt.Errorf("the scan of %g s is over %d s behind the clock, at %g s", s.Time, oldestScan, now)
	}
	view.Thinnest = m.thinnest
	m.scanning.Lock()
	defer m.scanning.Unlock()
	if len(s.Depths) > 0 {
		m.image.FromDepths(view, s.Depths)
	} else {
		m.image.FromPoints(view, s.Points)
	}
	unexpected := m.grid.Take(&m.image)
	k.scanned(s.Time, m.image.Reach(), unexpected)
	return nil
}

func (m *scanMap) showsFree(b collision.Box) bool     { return m.grid.BoxFree(b) }
func (m *scanMap) radius() float64                    { return m.surveyed }
func (m *scanMap) sight(*news) sight                  { return m }
func (m *scanMap) returns(margin int) collision.Shape { return m.grid.Hits(margin) }

// prospect takes each look to reach as far as the last scan did, with nothing to hide anything.
func (m *scanMap) prospect(known *news, looks []r3.Vector) sight {
	return &balls{looks, max(known.reach, m.surveyed), m.margin}
}

func (m *scanMap) leavesOpen(n *nominalPlan) bool {
	const margin = 0.1 // cells
	missesHits := func(positions collision.Box) bool {
		gap := m.grid.Gap(&m.hull, positions, margin)
		return gap >= margin || gap > 0 && m.free(positions)
	}
	pieces := n.between(n.leaves, n.ends)
	for i := range pieces {
		if _, whole := m.passing(&pieces[i], missesHits); !whole {
			return false
		}
	}
	return true
}

func (m *scanMap) span(p *steer.Piece) (seconds float64, whole bool) { return m.passing(p, m.free) }
func (m *scanMap) near(r3.Vector, float64, *balls) sight             { return m }

// free reports whether the keepout is in free space at every position in a box.
func (m *scanMap) free(positions collision.Box) bool { return m.grid.Free(&m.hull, positions) }

// passing returns a time for which a piece's positions pass a test, and whether that is all of
// it. The test is put to boxes that together hold every position, so it passes over no instant.
func (m *scanMap) passing(p *steer.Piece, passes func(positions collision.Box) bool) (seconds float64, whole bool) {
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
