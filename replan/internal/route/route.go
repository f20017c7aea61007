package route

import (
	"math"

	"github.com/golang/geo/r3"
)

const (
	// ahead is how many points on a line may join a route, and watched how many are weighed again.
	ahead, watched = 64, 512
	// straightening is the share by which a line may cost more than the corners that it replaces, which slow a vehicle.
	straightening = 0.02
	// worsening is the rise in a route's cost that calls for another, in steps.
	worsening = 4
)

// Route is what remains of a line of corners to a goal, with points along it about a step apart.
type Route struct {
	field  Field
	step   float64
	points []point
}

type point struct {
	at     r3.Vector
	corner bool
	// length is from the point before. weight is the latest, and planned is what the search saw.
	length, weight, planned float64
}

// length is the cost of a line in open space.
func length(from, to r3.Vector) float64 {
	d := to.Sub(from)
	d.Z *= climbCost
	return d.Norm()
}

// newRoute takes a line of neighbours that is passable, and replaces stretches of it by straight lines.
func newRoute(f Field, path []r3.Vector, step float64) *Route {
	r := &Route{field: f, step: step}
	r.lay(r.taut(r.taut(path)))
	return r
}

// taut keeps some corners of a line. From each, it seeks the farthest that costs no more to go to straight, by doubling and then halving.
func (r *Route) taut(path []r3.Vector) []r3.Vector {
	costs := make([]float64, len(path))
	for i := 1; i < len(path); i++ {
		costs[i] = costs[i-1] + min(r.cost(path[i-1], path[i], math.Inf(1)), 1e6*r.step)
	}
	corners := []r3.Vector{path[0]}
	for i := 0; i < len(path)-1; {
		reaches := func(j int) bool {
			limit := (costs[j] - costs[i]) * (1 + straightening)
			return r.cost(path[i], path[j], limit) <= limit && r.field.Passable(path[i], path[j])
		}
		good, stride := i+1, 1
		for ; good < len(path)-1 && reaches(min(good+stride, len(path)-1)); stride *= 2 {
			good = min(good+stride, len(path)-1)
		}
		for stride /= 2; stride > 0; stride /= 2 {
			if good+stride < len(path) && reaches(good+stride) {
				good += stride
			}
		}
		corners, i = append(corners, path[good]), good
	}
	return corners
}

// parts is how many points a line has after its first.
func (r *Route) parts(from, to r3.Vector) float64 {
	return max(math.Round(from.Distance(to)/r.step), 1)
}

// cost weighs a line at its points, but stops once that passes a limit.
func (r *Route) cost(from, to r3.Vector, limit float64) float64 {
	n, total := r.parts(from, to), length(from, to)
	for k, each := 1.0, total/n; k <= n && total <= limit && each > 0; k++ {
		total += each * (r.field.Weight(from.Add(to.Sub(from).Mul(k/n))) - 1)
	}
	return total
}

func (r *Route) lay(corners []r3.Vector) {
	r.points = []point{{at: corners[0], corner: true}}
	for i, to := range corners[1:] {
		from := corners[i]
		for k, n := 1.0, r.parts(from, to); k <= n; k++ {
			at := to.Add(from.Sub(to).Mul((n - k) / n))
			weight := min(r.field.Weight(at), 1e6)
			r.points = append(r.points, point{at, k == n, length(from, to) / n, weight, weight})
		}
	}
}

// Serves drops the points that a vehicle at a position has passed. It reports whether the rest is still open, and costs little more than it did.
func (r *Route) Serves(position r3.Vector) bool {
	nearest := 0
	for i := 1; i < min(len(r.points), ahead/4); i++ {
		if r.points[i].at.Distance(position) < r.points[nearest].at.Distance(position) {
			nearest = i
		}
	}
	r.points = r.points[nearest:]
	rise := 0.0
	for i := 1; i < min(len(r.points), watched); i++ {
		p := &r.points[i]
		p.weight = r.field.Weight(p.at)
		rise += p.length * (p.weight - p.planned)
	}
	return rise <= worsening*r.step
}

// From returns the corners of the cheapest way that it finds from a position, straight to the route and then along it. It is nil if there is none.
func (r *Route) From(position r3.Vector) (corners []r3.Vector) {
	last := min(len(r.points)-1, ahead)
	best, least, toGo := -1, math.MaxFloat64, 0.0
	for i := last; i >= 0; i-- {
		p := &r.points[i]
		if i == last || p.corner || i%8 == 0 || i < 4 {
			// A nearer point must be better by enough to pay for another corner.
			if cost := r.cost(position, p.at, least-toGo) + toGo; cost < least && r.field.Passable(position, p.at) {
				best, least = i, cost-r.step/2
			}
		}
		toGo += p.length * min(p.weight, 1e6)
	}
	if best < 0 {
		return nil
	}
	corners = []r3.Vector{position}
	for i, p := range r.points[best:] {
		if i == 0 || p.corner {
			corners = append(corners, p.at)
		}
	}
	return corners
}
