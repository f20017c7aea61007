// Package interval is outward-rounded interval arithmetic: every result holds
// the exact real result for all reals in the operands.
//
// It trusts only that + − × ÷ and √ are correctly rounded, as IEEE 754
// requires. The math package states no error bound for its other functions, so
// they are summed here from their series. A result that is undefined for some
// operand has a NaN or infinite end, and such an interval proves nothing.
package interval

import "math"

// Interval is the closed range [Lo, Hi].
type Interval struct{ Lo, Hi float64 }

// Pi holds π.
var Pi = Around(math.Pi)

// Point returns [x, x].
func Point(x float64) Interval { return Interval{x, x} }

// Around holds every real that rounds to x.
func Around(x float64) Interval { return Interval{Down(x), Up(x)} }

// Symmetric returns [−r, r].
func Symmetric(r float64) Interval { return Interval{-r, r} }

// Up returns the float64 after x: an upper bound on any real that rounds to x.
func Up(x float64) float64 {
	switch {
	case x < 0:
		return math.Float64frombits(math.Float64bits(x) - 1)
	case x <= math.MaxFloat64:
		return math.Float64frombits(math.Float64bits(x)&^(1<<63) + 1)
	}
	return x
}

// Down returns the float64 before x.
func Down(x float64) float64 { return -Up(-x) }

func undefined() Interval { return Interval{math.NaN(), math.NaN()} }

// Finite reports whether both ends are numbers.
func (a Interval) Finite() bool { return a.Mag() <= math.MaxFloat64 }

// Contains reports whether x lies in a.
func (a Interval) Contains(x float64) bool { return a.Lo <= x && x <= a.Hi }

// Mag returns the largest |x| in a.
func (a Interval) Mag() float64 { return max(math.Abs(a.Lo), math.Abs(a.Hi)) }

// Mig returns the least |x| in a.
func (a Interval) Mig() float64 { return max(a.Lo, -a.Hi, 0) }

// MidRad returns a centre and a radius that cover a.
func (a Interval) MidRad() (mid, rad float64) {
	if a.Lo == a.Hi && a.Finite() {
		return a.Lo, 0
	}
	mid = a.Lo/2 + a.Hi/2
	return mid, Up(max(a.Hi-mid, mid-a.Lo))
}

// Hull returns the least interval that holds a and b.
func (a Interval) Hull(b Interval) Interval { return Interval{min(a.Lo, b.Lo), max(a.Hi, b.Hi)} }

// Meet returns what two enclosures of one quantity have in common. One that is not finite is ignored.
func (a Interval) Meet(b Interval) Interval {
	switch {
	case !b.Finite():
		return a
	case !a.Finite():
		return b
	}
	return Interval{max(a.Lo, b.Lo), min(a.Hi, b.Hi)}
}

// IsZero reports whether a is exactly zero. The operations keep exact zeros, so
// that a symmetry of the operands shows in the result.
func (a Interval) IsZero() bool { return a.Lo == 0 && a.Hi == 0 }

// Neg returns −a.
func (a Interval) Neg() Interval { return Interval{-a.Hi, -a.Lo} }

// Add returns a + b.
func (a Interval) Add(b Interval) Interval {
	switch {
	case a.IsZero():
		return b
	case b.IsZero():
		return a
	}
	return Interval{Down(a.Lo + b.Lo), Up(a.Hi + b.Hi)}
}

// Sub returns a − b.
func (a Interval) Sub(b Interval) Interval { return a.Add(b.Neg()) }

// Mul returns a b.
func (a Interval) Mul(b Interval) Interval {
	if a.IsZero() && b.Finite() || b.IsZero() && a.Finite() {
		return Interval{}
	}
	return outward(a.Lo*b.Lo, a.Lo*b.Hi, a.Hi*b.Lo, a.Hi*b.Hi)
}

// Div returns a / b, which is undefined when b holds zero.
func (a Interval) Div(b Interval) Interval {
	switch {
	case !(b.Mig() > 0) || !b.Finite():
		return undefined()
	case a.IsZero():
		return a
	}
	return outward(a.Lo/b.Lo, a.Lo/b.Hi, a.Hi/b.Lo, a.Hi/b.Hi)
}

func outward(p, q, r, s float64) Interval {
	return Interval{Down(min(p, q, r, s)), Up(max(p, q, r, s))}
}

// Pow returns aⁿ for n ≥ 0.
func (a Interval) Pow(n int) Interval {
	if !a.Finite() {
		return undefined()
	}
	power := func(x float64) Interval {
		p := Point(1)
		for range n {
			p = p.Mul(Point(x))
		}
		return p
	}
	if n%2 == 0 {
		return Interval{max(power(a.Mig()).Lo, 0), power(a.Mag()).Hi}
	}
	return Interval{power(a.Lo).Lo, power(a.Hi).Hi}
}

// Sqrt returns √a, which is undefined when a reaches below zero.
func (a Interval) Sqrt() Interval {
	if !(a.Lo >= 0) || !a.Finite() {
		return undefined()
	}
	if a.IsZero() {
		return a
	}
	return Interval{max(Down(math.Sqrt(a.Lo)), 0), Up(math.Sqrt(a.Hi))}
}

// Norm bounds the length of any vector with entries in those ranges, by a single number.
func Norm(entries ...Interval) Interval {
	var sum Interval
	for _, entry := range entries {
		sum = sum.Add(Point(entry.Mag()).Pow(2))
	}
	return Point(Point(sum.Hi).Sqrt().Hi)
}
