package bottleneck

import (
	"math"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/planning/steer"
)

// rung is a size of the probe. Rung 0 is the tube's own, and each is 1.5% larger than the one below.
type rung int16

const (
	octave rung = 48
	// The ladder runs from 1/256 of the tube to 1024 times it.
	lowest  = -8 * octave
	highest = 10 * octave
)

func (r rung) scale() float64 { return math.Exp2(float64(r) / float64(octave)) }

// rungUnder returns the highest rung that is no larger than a scale, or the one below the ladder.
func rungUnder(scale float64) rung {
	if !(scale >= lowest.scale()) {
		return lowest - 1
	}
	return rung(min(math.Floor(math.Log2(scale)*float64(octave)), float64(highest)))
}

// bracket is what is known of a place: the probe fits up to one rung, and from another on it does not.
type bracket struct{ fits, fails rung }

var unknown = bracket{lowest - 1, highest + 1}

// admits reports whether the probe fits at a rung. It asks only what it does not yet know.
func (b *bracket) admits(r rung, ask func() bool) bool {
	switch {
	case r <= b.fits:
	case r >= b.fails:
	case ask():
		b.fits = r
	default:
		b.fails = r
	}
	return r <= b.fits
}

// probe is an ellipsoid among solids, at any rung.
type probe struct {
	world    *collision.World
	semiAxes r3.Vector
	ladder   [highest - lowest + 1]*collision.Keepout
}

func (p *probe) keepout(r rung) *collision.Keepout {
	k := &p.ladder[r-lowest]
	if *k == nil {
		a := p.semiAxes.Mul(r.scale())
		shape := collision.Ellipsoid{Axes: [3]r3.Vector{{X: a.X}, {Y: a.Y}, {Z: a.Z}}}
		*k = collision.NewKeepout(collision.Envelope{Position: shape}, r3.Vector{}, r3.Vector{})
	}
	return *k
}

func (p *probe) fits(r rung, at r3.Vector) bool { return p.world.PoseFree(p.keepout(r), at, 0) }

func (p *probe) passes(r rung, from, to r3.Vector) bool {
	return p.world.LineFree(p.keepout(r), from, to)
}

// shrunk returns a vector in units of the semi-axes, in which the probe is a ball.
func (p *probe) shrunk(v r3.Vector) r3.Vector {
	return r3.Vector{X: v.X / p.semiAxes.X, Y: v.Y / p.semiAxes.Y, Z: v.Z / p.semiAxes.Z}
}

// stretched is the inverse of shrunk.
func (p *probe) stretched(v r3.Vector) r3.Vector {
	return r3.Vector{X: v.X * p.semiAxes.X, Y: v.Y * p.semiAxes.Y, Z: v.Z * p.semiAxes.Z}
}

// tightest returns the highest rung of a bracket at which the probe passes along a line, and where the next does not.
func (p *probe) tightest(from, to r3.Vector, known bracket) (rung, r3.Vector) {
	for known.fails-known.fits > 1 {
		middle := known.fits + (known.fails-known.fits)/2
		known.admits(middle, func() bool { return p.passes(middle, from, to) })
	}
	for p.shrunk(to.Sub(from)).Norm() > known.fails.scale()/64 {
		if middle := midpoint(from, to); p.passes(known.fails, from, middle) {
			from = middle
		} else {
			to = middle
		}
	}
	return known.fits, to
}

// eased returns a place near a cramped one where the probe has more room, up to the tube's own size.
// A vehicle that is wider than it is long may stand nearer to a wall than the probe can, and that is no gap.
func (p *probe) eased(at r3.Vector, region *steer.Box) r3.Vector {
	room := rung(0)
	for room > -2*octave && !p.fits(room, at) {
		room--
	}
	for moved := true; moved && room < 0; {
		moved = false
		for _, d := range [...]r3.Vector{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {X: 1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: 1}, {X: -1, Y: -1}} {
			if next := region.Nearest(at.Add(p.stretched(d).Mul(room.scale() / 32))); p.fits(room+1, next) {
				at, room, moved = next, room+1, true
			}
		}
	}
	return at
}

// straightened drops the points of a way that the probe can go past.
func (p *probe) straightened(r rung, way []r3.Vector) []r3.Vector {
	kept := []r3.Vector{way[0]}
	for i := 1; i < len(way); i++ {
		if i == len(way)-1 || !p.passes(r, kept[len(kept)-1], way[i+1]) {
			kept = append(kept, way[i])
		}
	}
	return kept
}

func midpoint(a, b r3.Vector) r3.Vector { return a.Add(b).Mul(0.5) }
