package proof

import (
	"fmt"
	"slices"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
	"github.com/tubeplan/tubeplan/internal/proof/taylor"
)

// motion is every ṙ that the closed loop allows: the drift, plus a point of
// each polytope, plus a point of each ball. A rate of change is linear in ṙ, so
// over the polytopes it is largest at corners.
type motion struct {
	drift     []taylor.Model
	polytopes []polytope
	balls     []ball
}

// ball is {Σ dₖ columns[k] : ‖d‖ ≤ radius}. It adds at most ρ‖G‖ ≤ a‖G‖² + ρ²/4a
// to a rate, for its radius ρ and any weight a > 0.
type ball struct {
	radius  float64
	columns [][]taylor.Model
	weight  interval.Interval
	// lagWeight, in a dissipation inequality, belongs to a δ along the same column.
	lagWeight interval.Interval
	// square, unless nil, bounds ρ² at each state. The radius is then its largest.
	square *taylor.Model
}

// floor returns ρ²/4a.
func (b ball) floor(s taylor.Space) taylor.Model {
	switch {
	case b.weight.IsZero() && b.radius == 0:
		return taylor.Model{}
	case b.square != nil:
		return s.Scale(interval.Point(0.25).Div(b.weight), *b.square)
	}
	return s.Constant(interval.Point(b.radius).Pow(2).Div(b.weight.Mul(interval.Point(4))))
}

// polytope is a ball, with the corners of a polytope of d around it.
type polytope struct {
	ball
	corners []vertex
}

type vertex struct {
	name string
	d    []interval.Interval
	ends []End // one for an end of an interval, and none for a corner of a polygon
}

// newMotion takes the inputs' columns end to end, with a mark on each entry that is known only within a range.
func newMotion(c *Candidate, inputs []dynamics.Input, drift, columns []taylor.Model, ranged []bool) motion {
	m := motion{drift: drift}
	for _, in := range inputs {
		size := len(in.Columns) * len(drift)
		b := ball{radius: in.Radius, columns: slices.Collect(slices.Chunk(columns[:size], len(drift)))}
		if sides := c.Corners(in); sides > 0 {
			m.polytopes = append(m.polytopes, polytope{b, vertices(in, sides)})
		} else {
			wide := ball{radius: in.Radius, weight: interval.Point(c.Weights[len(m.balls)])}
			for k, column := range b.columns {
				wide.columns = append(wide.columns, spread(c.Space(), column, ranged[k*len(drift):])...)
			}
			m.balls = append(m.balls, wide)
		}
		columns, ranged = columns[size:], ranged[size:]
	}
	return m
}

// spread returns columns that do with a unit ball all that one column does with a unit
// interval. The remainder of each marked entry gets a column of its own, and so costs in
// proportion to its effect at each state. As a remainder it would cost its most everywhere.
//
// For any κᵢ > 0 with κ = 1 + Σκᵢ, an input d is d/√κ of the first column times √κ. It is
// at most d √(κᵢ/κ) of a remainder times √(κ/κᵢ). Those squares sum to no more than d².
func spread(s taylor.Space, column []taylor.Model, marked []bool) [][]taylor.Model {
	first, total, shares := slices.Clone(column), interval.Point(1), map[int]interval.Interval{}
	for i, entry := range column {
		if share := entry.Rem / s.Tail(entry, -1); marked[i] && share > 0 {
			first[i], shares[i], total = taylor.Exact(entry.Poly), interval.Point(share), total.Add(interval.Point(share))
		}
	}
	if len(shares) == 0 {
		return [][]taylor.Model{column}
	}
	columns := [][]taylor.Model{first}
	for i := range column {
		first[i] = s.Scale(total.Sqrt(), first[i])
		if share, ok := shares[i]; ok {
			own := make([]taylor.Model, len(column))
			own[i] = s.Constant(total.Div(share).Sqrt().Mul(interval.Point(column[i].Rem)))
			columns = append(columns, own)
		}
	}
	return columns
}

// vertices returns the ends of an interval, or the corners of a regular polygon around a disc.
func vertices(in dynamics.Input, sides int) []vertex {
	radius := interval.Point(in.Radius)
	if len(in.Columns) == 1 {
		return []vertex{
			{"least " + in.Name, []interval.Interval{radius.Neg()}, []End{{in.Name, false}}},
			{"most " + in.Name, []interval.Interval{radius}, []End{{in.Name, true}}},
		}
	}
	half := interval.Pi.Div(interval.Point(float64(sides)))
	radius = radius.Div(half.Cos())
	corners := make([]vertex, sides)
	for k := range corners {
		angle := half.Mul(interval.Point(float64(2*k + 1)))
		corners[k] = vertex{
			name: fmt.Sprintf("%s %d of %d", in.Name, k+1, sides),
			d:    []interval.Interval{radius.Mul(angle.Cos()), radius.Mul(angle.Sin())},
		}
	}
	return corners
}

// gains returns G, where the ball adds G·d to the rate of a function with that gradient.
func (b ball) gains(s taylor.Space, grad []taylor.Model) []taylor.Model {
	gains := make([]taylor.Model, len(b.columns))
	for k, column := range b.columns {
		gains[k] = s.Dot(grad, column)
	}
	return gains
}

// largest bounds what the ball adds to that rate, anywhere in the bound.
func (b ball) largest(s taylor.Space, grad []taylor.Model) interval.Interval {
	var ranges []interval.Interval
	for _, gain := range b.gains(s, grad) {
		ranges = append(ranges, s.Range(gain))
	}
	return interval.Norm(ranges...).Mul(interval.Point(b.radius))
}

type corner struct {
	name string // empty, or " at ..."
	rate taylor.Model
	ends []End
}

func (c corner) invariance(target taylor.Model) Claim {
	return Claim{Name: "V falls" + c.name, Kind: Invariance, Target: target, Ends: c.ends}
}

// rates returns grad·ṙ + extra at every corner of the polytopes, without the balls.
func (m motion) rates(s taylor.Space, grad []taylor.Model, extra taylor.Model) []corner {
	corners := []corner{{rate: s.Add(s.Dot(grad, m.drift), extra)}}
	joint := " at "
	for _, p := range m.polytopes {
		gains := p.gains(s, grad)
		var next []corner
		for _, v := range p.corners {
			var push taylor.Model
			for k, d := range v.d {
				push = s.Add(push, s.Scale(d, gains[k]))
			}
			for _, c := range corners {
				next = append(next, corner{c.name + joint + v.name, s.Add(c.rate, push), slices.Concat(c.ends, v.ends)})
			}
		}
		corners, joint = next, " and "
	}
	return corners
}
