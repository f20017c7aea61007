package replan

import (
	"fmt"
	"math"
	"slices"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/planning/steer"
)

const (
	// mostViews is how many views are remembered. To forget one is always safe.
	mostViews = 4096
	// viewSpacing is the least distance between remembered views, as a share of their radius.
	viewSpacing = 1.0 / 32
	// leastDepth is the share of that radius within which a pose counts as at the edge of sight.
	leastDepth = 1e-3
)

// viewer sees by views, in which nothing hides anything. They are kept in the
// news, since each must be learned together with the obstacles that came with it.
type viewer struct {
	beamless
	reach, margin float64
}

// newViewer refuses views in which no hold fits.
func newViewer(s *space, reach float64) (*viewer, error) {
	if least := (s.terminal.Room + s.margin) / (1 - 10*leastDepth); reach < least {
		return nil, fmt.Errorf("%w: the vehicle with its bound must see %.2f m further, %s",
			ErrShortRange, math.Ceil(100*(least-reach))/100, s.terminal.Purpose)
	}
	return &viewer{reach: reach, margin: s.margin}, nil
}

func (v *viewer) checkView() error { return nil }
func (v *viewer) radius() float64  { return v.reach }

func (v *viewer) sight(known *news) sight { return &balls{known.views, v.reach, v.margin} }

func (v *viewer) prospect(known *news, looks []r3.Vector) sight {
	return &balls{slices.Concat(known.views, looks), v.reach, v.margin}
}

// withView adds a view to others of a radius. The one before it is kept only if no other is near it.
func withView(views []r3.Vector, from r3.Vector, radius float64) []r3.Vector {
	last := len(views) - 1
	near := func(v r3.Vector) bool { return v.Distance(views[last]) < viewSpacing*radius }
	if slices.ContainsFunc(views[:last], near) {
		views = views[:last]
	} else if len(views) == mostViews {
		views = slices.Delete(views, 0, 1)
	}
	return append(views, from)
}

// balls is the sight of some views. A planned position within radius − margin of a centre has its whole keepout in sight.
type balls struct {
	centres        []r3.Vector
	radius, margin float64
}

// depth returns a distance that a planned position can move with the keepout
// still in sight. It is negative if the keepout may be out of sight already.
func (b *balls) depth(p r3.Vector) float64 {
	least := math.Inf(1)
	for _, c := range b.centres {
		least = min(least, p.Sub(c).Norm2())
	}
	return b.radius - b.margin - math.Sqrt(least)
}

// span advances by the depth.
func (b *balls) span(p *steer.Piece) (seconds float64, whole bool) {
	for {
		at := p.At(seconds)
		depth := b.depth(at.Position)
		if !(depth > leastDepth*b.radius) {
			return seconds, false
		}
		// The distance gone in a time t is at most v t + a t²/2.
		v, a := at.Velocity.Norm(), at.Accel.Norm()
		if seconds += 2 * depth / (v + math.Sqrt(v*v+2*a*depth)); seconds >= p.Duration {
			return p.Duration, true
		}
	}
}

func (b *balls) near(p r3.Vector, distance float64, buffer *balls) sight {
	*buffer = balls{buffer.centres[:0], b.radius, b.margin}
	for _, c := range b.centres {
		if p.Sub(c).Norm2() < (b.radius+distance)*(b.radius+distance) {
			buffer.centres = append(buffer.centres, c)
		}
	}
	return buffer
}
