package offboard

import (
	"math"
	"slices"

	"github.com/golang/geo/r3"
)

// point is a position or an attitude with its rate, at a time of the autopilot's clock.
type point struct {
	time        float64
	value, rate r3.Vector
}

// series holds the latest points, in order of time.
type series []point

// last has a time of −Inf if there is none.
func (s series) last() point {
	if len(s) == 0 {
		return point{time: math.Inf(-1)}
	}
	return s[len(s)-1]
}

// add drops a point that is not finite, or that a later one has overtaken. Otherwise it
// returns how far the value is from where the rates lead, and the time since the last point.
func (s *series) add(p point) (off r3.Vector, dt float64) {
	const kept = 64
	last := s.last()
	if !(p.time > last.time && p.value.Norm()+p.rate.Norm() < math.Inf(1)) {
		return r3.Vector{}, 0
	}
	if *s = append(slices.Delete(*s, 0, max(len(*s)-kept, 0)), p); len(*s) == 1 {
		return r3.Vector{}, 0
	}
	return jump(last, p), p.time - last.time
}

// jump is how far a point is from where the rates lead, from one before it.
func jump(from, to point) r3.Vector {
	return to.value.Sub(from.value).Sub(to.rate.Add(from.rate).Mul((to.time - from.time) / 2))
}

// at interpolates at a time that is not after the last. Before the first point, it gives that.
func (s series) at(time float64) point {
	i := slices.IndexFunc(s, func(p point) bool { return p.time >= time })
	if i == 0 {
		return s[0]
	}
	a, b := s[i-1], s[i]
	share := (b.time - time) / (b.time - a.time)
	return point{time, b.value.Add(a.value.Sub(b.value).Mul(share)), b.rate.Add(a.rate.Sub(b.rate).Mul(share))}
}
