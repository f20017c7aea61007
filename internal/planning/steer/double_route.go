package steer

import (
	"math"
	"slices"
	"sync"

	"github.com/golang/geo/r3"
)

// A double integrator flies a polyline along its legs, and rounds each corner by a parabolic blend at full acceleration.
// With x the square of its speed at both ends of a blend, and k the length of the change of direction, the blend takes
// k x/2a of each leg, and passes k² x/8a inside the corner. Where there is no room for that, the corner is moved outwards.

const (
	// slowing is the share of its squared speed that a corner keeps when it is blocked.
	slowing = 0.6
	// mostSlowings is how often a corner is slowed before it becomes a stop.
	mostSlowings = 7
	// mostRounds of slowing are followed by stops at every corner.
	mostRounds = 4 * mostSlowings
	// mostDetour is how much of its legs' length a corner may add by swinging wide, if no speed limit keeps that small.
	mostDetour = 0.01
)

// vertex is a corner of the polyline, with the leg that leaves it.
type vertex struct {
	given, at r3.Vector // before and after it is moved
	room      float64   // how far inside the given corner a blend is clear
	most      float64   // the x that it may have
	slowings  int
	x, k      float64

	direction   r3.Vector
	length, top float64 // top is the leg's greatest x
	// proven is the last path along the leg, and through the next blend, that was found free.
	proven Path
}

// polyline times one route.
type polyline struct {
	*pointMass
	vertices []vertex
	start    State
	// early says that a moving start has its first corner before it could stop.
	early bool
	trial Path
}

var polylines = sync.Pool{New: func() any { return new(polyline) }}

// Follow slows the corners that are blocked, round by round, until all is free.
func (m *pointMass) Follow(dst []Path, from State, corners []r3.Vector, smooth bool, free func(*Path) bool) ([]Path, bool) {
	p, _ := polylines.Get().(*polyline)
	defer polylines.Put(p)
	if p.lay(m, from, corners); len(p.vertices) == 1 {
		return append(dst, Path{Start: from, End: from}), true
	}
	if p.early {
		if p.release(); !p.turnsInTime() { // not even with nothing in the way
			return dst, false
		}
	}
	rounds := mostRounds
	if smooth {
		p.survey(free)
		rounds = 0
	}
	for ; ; rounds++ {
		if rounds == mostRounds {
			for i := 1; i < len(p.vertices); i++ {
				p.vertices[i].most = 0
			}
		}
		if p.fit(); p.early && !p.turnsInTime() {
			return dst, false
		}
		if all, slowed := p.prove(free); all {
			break
		} else if !slowed {
			return dst, false
		}
	}
	for i := range len(p.vertices) - 1 {
		dst = append(dst, p.vertices[i].proven)
	}
	return dst, true
}

// lay lists the vertices. A moving start has a first leg of its own, on which it could just stop unless that is early.
func (p *polyline) lay(m *pointMass, from State, corners []r3.Vector) {
	p.pointMass, p.start = m, from
	p.vertices = append(slices.Grow(p.vertices[:0], len(corners)+1), vertex{given: from.Position})
	for i, c := range corners {
		if i == 0 && p.moving() || c != p.vertices[len(p.vertices)-1].given {
			p.vertices = append(p.vertices, vertex{given: c})
		}
	}
	p.vertices[0].most = from.Velocity.Norm2()
	p.early = p.moving() && len(corners) > 0 && 2*m.accel*corners[0].Distance(from.Position) < 0.99*from.Velocity.Norm2()
}

func (p *polyline) moving() bool { return p.start.Velocity.Norm2() > 0 }

// turnsInTime reports whether the first leg has room to slow for the first corner, and to begin its blend.
func (p *polyline) turnsInTime() bool {
	start, first := &p.vertices[0], &p.vertices[1]
	return start.x-first.x+first.used() <= 2*p.accel*start.length
}

// release paces the polyline as if no corner were blocked.
func (p *polyline) release() {
	for i := 1; i < len(p.vertices)-1; i++ {
		p.vertices[i].most = math.Inf(1)
	}
	p.straighten()
	p.pace()
}

// survey finds the room inside each corner, and the speed that is worth having there.
func (p *polyline) survey(free func(*Path) bool) {
	const tries = 4
	vs := p.vertices
	p.release()
	for i := 1; i < len(vs)-1; i++ {
		v, before := &vs[i], &vs[i-1]
		inside := v.x
		for try := 1; inside > 0 && !free(p.blendAlone(i, inside)); try++ {
			if inside /= 3; try == tries {
				inside = 0
			}
		}
		if v.room = p.depth(v.k, inside); inside == v.x {
			continue
		}
		// Slowing from a speed S to s costs (S − s)²/aS seconds, and swinging wide about k³ s²/8aS.
		k3, wide := v.k*v.k*v.k, min(before.top, v.top, v.x+p.accel*min(before.length, v.length))
		wide /= (1 + k3/8) * (1 + k3/8)
		if !p.limited() { // the path grows by about k³ x/24a
			wide = min(wide, mostDetour*(before.length+v.length)/2*24*p.accel/k3)
		}
		if v.most = max(inside, wide); i == 1 && p.moving() {
			v.most = inside
		}
	}
}

func (p *polyline) depth(k, x float64) float64 { return k * k * x / (8 * p.accel) }

// straighten puts the vertices where they were given.
func (p *polyline) straighten() {
	for i := range p.vertices {
		v := &p.vertices[i]
		v.at, v.x = v.given, v.most
	}
	p.measure()
}

// fit finds the speeds, and moves each corner out until its blend is no deeper than its room. Each depends on the other.
func (p *polyline) fit() {
	const sweeps, margin = 4, 1.03
	p.straighten()
	p.pace()
	for range sweeps {
		moved := false
		for i := 1; i < len(p.vertices)-1; i++ {
			v := &p.vertices[i]
			if out := p.depth(v.k, v.x) - v.room; out > 0 && (i > 1 || !p.moving()) {
				v.at, moved = v.given.Add(p.vertices[i-1].direction.Sub(v.direction).Mul(margin*out/v.k)), true
			}
		}
		if !moved {
			return
		}
		p.measure()
		p.pace()
	}
}

// prove checks each path that has changed, and slows the corners that are to blame for any that is blocked.
// It reports whether all are free, and else whether any corner could be slowed.
func (p *polyline) prove(free func(*Path) bool) (all, slowed bool) {
	vs, from := p.vertices, p.start
	all = true
	slow := func(i int) {
		if v := &vs[i]; i > 0 && v.x > 0 && v.most > slowing*v.x { // once a round
			if v.most, v.slowings, slowed = slowing*v.x, v.slowings+1, true; v.slowings > mostSlowings {
				v.most = 0
			}
		}
	}
	for i := range len(vs) - 1 {
		a, b := &vs[i], &vs[i+1]
		p.leg(i, from)
		if from = p.trial.End; p.trial == a.proven || free(&p.trial) {
			a.proven = p.trial
			continue
		}
		all = false
		switch {
		case b.x > 0 && !free(p.blendAlone(i+1, b.x)):
			slow(i + 1)
		case a.at != a.given && (b.at == b.given || a.at.Distance(a.given) > 2*b.at.Distance(b.given)) && a.x > 0:
			slow(i)
		case b.at != b.given && a.at == a.given && b.x > 0:
			slow(i + 1)
		default:
			slow(i)
			slow(i + 1)
		}
	}
	return all, slowed
}
