package synth

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/tubeplan/tubeplan/internal/offline/sdp"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
)

// linearSystem is ẋ = A x + B u + E d with ‖d‖ ≤ 1, about trim. The best
// invariant ellipsoid of a linear system comes from a few tiny SDPs, and is a
// start for the search that needs no weights to be tuned.
type linearSystem struct {
	a, b, e  *mat.Dense
	limits   *mat.Dense // each row has the slope of a limit's room, by state and then by control
	position []int
	contains [][]float64 // offsets from trim
	// gain bounds how fast the feedback may move w, in 1/s, at a decay rate. Zero is no bound.
	gain func(alpha float64) float64
}

// linearBound is the ellipsoid {xᵀ Q⁻¹ x ≤ 1} under u = Y Q⁻¹ x.
type linearBound struct {
	q     *mat.SymDense
	y     mat.Matrix
	alpha float64 // its decay rate, in 1/s
	usage float64 // the square of the largest share of a limit that it uses
}

// atTrim evaluates columns of expressions.
func atTrim(sys *dynamics.System, columns [][]*expr.Expr) *mat.Dense {
	values := sys.Compile(slices.Concat(columns...)...).At(sys.Trim, sys.TrimControls)
	return mat.DenseCopyOf(mat.NewDense(len(columns), len(columns[0]), values).T())
}

func linearAtTrim(sys *dynamics.System, contains [][]float64, gain func(float64) float64) *linearSystem {
	var pushes [][]*expr.Expr
	for _, in := range sys.Inputs {
		// A ball of radius √k holds the product of k unit balls.
		scale := expr.Number(in.Radius * math.Sqrt(float64(len(sys.Inputs))))
		for _, column := range in.Columns {
			scaled := slices.Clone(column)
			for i := range scaled {
				scaled[i] = scale.Times(scaled[i])
			}
			pushes = append(pushes, scaled)
		}
	}
	lin := &linearSystem{
		a:        atTrim(sys, dynamics.Jacobian(sys.Drift, sys.States)),
		b:        atTrim(sys, dynamics.Jacobian(sys.Drift, sys.Controls)),
		e:        atTrim(sys, pushes),
		limits:   atTrim(sys, dynamics.Jacobian(sys.FlatRooms(), sys.Variables())),
		position: sys.Position,
		gain:     gain,
	}
	lin.leaveRoomForFeedforward(sys)
	for _, r := range contains {
		offset := slices.Clone(r)
		for i := range offset {
			offset[i] -= sys.Trim[i]
		}
		lin.contains = append(lin.contains, offset)
	}
	return lin
}

// leaveRoomForFeedforward scales each limit to the room that a moved trim leaves it.
func (lin *linearSystem) leaveRoomForFeedforward(sys *dynamics.System) {
	const least = 0.01
	for l := range lin.limits.RawMatrix().Rows {
		row := lin.limits.RawRowView(l)
		floats.Scale(1/max(1-sys.LargestOffset(row), least), row)
	}
}

// bounds returns, for decay rates up to fastest, the smallest ellipsoids that
// leave room for the nonlinear terms. If none keeps the limits, they pass them by
// about as little as possible. There are none if no controller steadies the system.
func (lin *linearSystem) bounds(ctx context.Context, fastest float64) (found []*linearBound) {
	const comfortable = 0.6
	usage := map[float64]float64{}
	var rates []float64
	least := math.Inf(1)
	for rate := 1.0 / 256; rate <= fastest; rate *= 1.5 {
		if b := lin.solve(ctx, rate, 0); b != nil {
			rates, usage[rate], least = append(rates, rate), b.usage, min(least, b.usage)
		}
	}
	allowed := max(comfortable, 1.3*least)
	for _, rate := range rates {
		if usage[rate] >= allowed {
			continue
		}
		if b := lin.solve(ctx, rate, allowed); b != nil {
			found = append(found, b)
		}
	}
	return found
}

// solve finds an ellipsoid that is invariant by the S-procedure with a decay rate α:
//
//	A Q + Q Aᵀ + B Y + Yᵀ Bᵀ + α Q + E Eᵀ/α ⪯ 0.
//
// The states and controls then lie in the ellipsoid of M = [[Q, Yᵀ], [Y, Z]] ⪰ 0.
// It has the least size at the allowed usage, or the least usage if allowed is 0.
func (lin *linearSystem) solve(ctx context.Context, alpha, allowed float64) *linearBound {
	n, m := lin.b.Dims()
	var p sdp.Problem
	joint, usage := p.NewPSD(n+m), p.NewNonNeg()
	// times returns entry j of scale·rowᵀ M.
	times := func(scale float64, row []float64, j int) (terms []sdp.Term) {
		for k, c := range row {
			terms = append(terms, sdp.Term{Var: joint.At(k, j), Coef: scale * c})
		}
		return terms
	}
	size := func(scale float64) (terms []sdp.Term) {
		for _, i := range lin.position {
			terms = append(terms, sdp.Term{Var: joint.At(i, i), Coef: scale})
		}
		return terms
	}

	var ab, push mat.Dense
	ab.Augment(lin.a, lin.b)
	push.Mul(lin.e, lin.e.T())
	slack := p.NewPSD(n)
	for i := range n {
		for j := range i + 1 {
			terms := slices.Concat(times(1, ab.RawRowView(i), j), times(1, ab.RawRowView(j), i),
				[]sdp.Term{{Var: joint.At(i, j), Coef: alpha}, {Var: slack.At(i, j), Coef: 1}})
			if i == j && slices.Contains(lin.position, i) {
				// A light push on every axis keeps the ellipsoid from being flat where the inputs do not reach.
				terms = append(terms, size(0.02*alpha)...)
			}
			p.Equal(terms, -push.At(i, j)/alpha)
		}
	}
	if beta := lin.gain(alpha); beta > 0 { // ‖L⁻¹ B Y L⁻ᵀ‖ ≤ β, as [[Q, B Y/β], [·, Q]] ⪰ 0
		block := p.NewPSD(2 * n)
		for i := range n {
			steer := append(make([]float64, n), lin.b.RawRowView(i)...)
			for j := range n {
				p.Equal(append(times(1/beta, steer, j), sdp.Term{Var: block.At(i, n+j), Coef: -1}), 0)
				for k := 0; j <= i && k <= n; k += n {
					p.Equal([]sdp.Term{{Var: joint.At(i, j), Coef: 1}, {Var: block.At(k+i, k+j), Coef: -1}}, 0)
				}
			}
		}
	}
	for l := range lin.limits.RawMatrix().Rows {
		terms, row := []sdp.Term{{Var: p.NewNonNeg(), Coef: 1}, {Var: usage, Coef: -1}}, lin.limits.RawRowView(l)
		for j, c := range row {
			terms = append(terms, times(c, row, j)...)
		}
		p.Equal(terms, 0)
	}
	for _, x := range lin.contains { // Q ⪰ x xᵀ
		rest := p.NewPSD(n)
		for i := range n {
			for j := range i + 1 {
				p.Equal([]sdp.Term{{Var: joint.At(i, j), Coef: 1}, {Var: rest.At(i, j), Coef: -1}}, x[i]*x[j])
			}
		}
	}
	if p.Minimize([]sdp.Term{{Var: usage, Coef: 1}}); allowed > 0 {
		p.Equal([]sdp.Term{{Var: usage, Coef: 1}}, allowed)
		p.Minimize(size(1))
	}

	sol := sdp.Solve(ctx, &p, sdp.Settings{Tolerance: 1e-7})
	if !solved(sol) {
		return nil
	}
	value := sol.Matrix(joint)
	return &linearBound{
		q: value.SliceSym(0, n).(*mat.SymDense), y: mat.DenseCopyOf(value).Slice(n, n+m, 0, n),
		alpha: alpha, usage: sol.Value(usage),
	}
}

// fit returns the share of its size at which the bound leaves a little room to the limits.
func (b *linearBound) fit() float64 { return min(1, 0.9/math.Sqrt(b.usage)) }
