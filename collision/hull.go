package collision

import (
	"math"
	"slices"

	"github.com/golang/geo/r3"
)

const (
	// Shares of the body's half diagonal that a hull gives away by sampling the
	// attitudes, and by thinning the samples.
	samplingShare = 0.004
	thinningShare = 0.005
	// maxSampling limits the attitudes sampled to 6·maxSampling².
	maxSampling = 96
	// hullCells is the number of cones along each side of a cube's face.
	hullCells = 8
)

// hull holds a body at all its attitudes: the convex hull of some points and
// their negatives, grown by a margin.
type hull struct {
	margin float64
	// points[starts[i]:starts[i+1]] are all that can be extreme in cone i.
	points []r3.Vector
	starts [3*hullCells*hullCells + 1]int32
}

// newHull covers the body at every attitude of an ellipsoid.
//
// While |pitch| < π/2, the attitudes that put a corner in one place form a curve
// that leaves the ellipsoid, so its surface alone reaches every place. Where a
// corner at radius r is extreme along some direction, its slope along every great
// circle of ‖u‖ = 1 is zero and its curvature at most r(m² + m), with m the largest
// 1-norm of a change in attitude. A sample lies within √2/n of there, and so falls
// short by at most r(m² + m)/n².
func newHull(body r3.Vector, attitude Ellipsoid) *hull {
	radius := body.Norm() / 2
	m := 0.0
	for _, signs := range cubeCone(0, 1).corners {
		m = max(m, attitude.reach(signs))
	}
	if radius == 0 || m > 2*math.Pi || math.Abs(attitude.Center.Y)+attitude.reach(r3.Vector{Y: 1}) >= math.Pi/2 {
		return tabulate([]r3.Vector{{}}, radius)
	}
	n := min(int(math.Sqrt((m*m+m)/samplingShare))+1, maxSampling)
	var points []r3.Vector
	thinned := 0.0
	for _, places := range cornerPlaces(body, attitude, n) {
		kept, loss := thin(places, thinningShare*radius)
		thinned = max(thinned, loss)
		for _, p := range kept {
			points = append(points, p, p.Mul(-1))
		}
	}
	return tabulate(points, radius*(m*m+m)/float64(n*n)+thinned)
}

// reach is the ellipsoid's support along d, measured from its centre.
func (e *Ellipsoid) reach(d r3.Vector) float64 {
	return r3.Vector{X: e.Axes[0].Dot(d), Y: e.Axes[1].Dot(d), Z: e.Axes[2].Dot(d)}.Norm()
}

// cornerPlaces samples where the four front corners go; the rear ones mirror them.
func cornerPlaces(body r3.Vector, attitude Ellipsoid, n int) (places [4][]r3.Vector) {
	for c := range places {
		places[c] = make([]r3.Vector, 6*n*n)
	}
	for i := range 6 * n * n {
		u := cubeCone(i, n).middle.Normalize()
		a := attitude.Center.Add(attitude.Axes[0].Mul(u.X)).Add(attitude.Axes[1].Mul(u.Y)).Add(attitude.Axes[2].Mul(u.Z))
		h := halfAxes(body, a)
		left, right := h[0].Add(h[1]), h[0].Sub(h[1])
		places[0][i], places[1][i] = left.Add(h[2]), left.Sub(h[2])
		places[2][i], places[3][i] = right.Add(h[2]), right.Sub(h[2])
	}
	return places
}

// thin picks a few points whose hull comes within loss ≤ tolerance of them all.
func thin(points []r3.Vector, tolerance float64) (kept []r3.Vector, loss float64) {
	kept = []r3.Vector{points[0]}
	search, last := simplex{n: 1}, points[0]
	for _, p := range points {
		for {
			gap := search.toHull(p, kept, search.shift(last.Sub(p)), tolerance)
			last = p
			if gap.Norm() <= tolerance {
				loss = max(loss, gap.Norm())
				break
			}
			// The farthest point on p's side serves its neighbours too.
			next := extreme(points, gap.Mul(-1))
			if slices.Contains(kept, next) {
				kept = append(kept, p)
				break
			}
			kept = append(kept, next)
		}
	}
	return kept, loss
}

// toHull carries on a search that has reached v, and returns a vector from p into
// the hull of points: one no longer than enough, or else about the shortest.
func (s *simplex) toHull(p r3.Vector, points []r3.Vector, v r3.Vector, enough float64) r3.Vector {
	for range maxSteps {
		if v.Norm2() <= enough*enough {
			break
		}
		w := extreme(points, v.Mul(-1)).Sub(p)
		if w.Dot(v) >= 0.999*v.Norm2() {
			break
		}
		v = s.add(w)
	}
	return v
}

// extreme returns the point that lies farthest along d.
func extreme(points []r3.Vector, d r3.Vector) r3.Vector {
	best, least := 0, math.MaxFloat64
	for i := range points {
		behind := -points[i].Dot(d)
		if behind < least {
			best = i
		}
		least = min(least, behind)
	}
	return points[best]
}

// tabulate lists, for each cone, the points that no other beats all over it.
func tabulate(points []r3.Vector, margin float64) *hull {
	h := &hull{margin: margin}
	for i := range len(h.starts) - 1 {
		c := cubeCone(i, hullCells)
		rivals := []r3.Vector{extreme(points, c.middle)}
		for _, d := range c.corners {
			if p := extreme(points, d); !slices.Contains(rivals, p) {
				rivals = append(rivals, p)
			}
		}
		h.points = append(h.points, rivals...)
		for _, p := range points {
			if !slices.ContainsFunc(rivals, func(q r3.Vector) bool { return c.faces(q.Sub(p)) }) {
				h.points = append(h.points, p)
			}
		}
		h.starts[i+1] = int32(len(h.points))
	}
	return h
}

// faces reports whether v·d ≥ 0 for every d in the cone.
func (c *cone) faces(v r3.Vector) bool {
	return v.Dot(c.corners[0]) >= 0 && v.Dot(c.corners[1]) >= 0 && v.Dot(c.corners[2]) >= 0 && v.Dot(c.corners[3]) >= 0
}

// support returns the hull's farthest point along the unit vector d.
func (h *hull) support(d r3.Vector) r3.Vector {
	face, major, u, v := 0, d.X, d.Y, d.Z
	if math.Abs(d.Y) > math.Abs(major) {
		face, major, u, v = 1, d.Y, d.Z, d.X
	}
	if math.Abs(d.Z) > math.Abs(major) {
		face, major, u, v = 2, d.Z, d.X, d.Y
	}
	scale := hullCells / 2 / major
	row := min(max(int(u*scale+hullCells/2), 0), hullCells-1)
	column := min(max(int(v*scale+hullCells/2), 0), hullCells-1)
	i := (face*hullCells+row)*hullCells + column
	sign := math.Copysign(1, major)
	return extreme(h.points[h.starts[i]:h.starts[i+1]], d.Mul(sign)).Mul(sign).Add(d.Mul(h.margin))
}
