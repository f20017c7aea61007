package bounds

import (
	"errors"
	"math"
	"slices"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/proof"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/internal/proof/taylor"
)

// project encloses the positions and attitudes in a candidate's unit ball, which holds the bound.
func project(sys *dynamics.System, c *proof.Candidate) (collision.Envelope, error) {
	space, state := c.Space().WithOrder(c.Order), c.StateModels()
	var position, attitude [3]taylor.Model
	for axis, i := range sys.Position {
		position[axis] = state[i]
	}
	angles := sys.Attitude
	if sys.Planned != nil {
		angles = sys.ActualAttitude
	}
	for _, unknown := range sys.UnknownRanges() {
		state = append(state, space.Constant(unknown))
	}
	copy(attitude[:], expr.Enclose(expr.Compile(slices.Concat(sys.States, sys.UnknownVariables()), angles[:]...), space, state))
	var env collision.Envelope
	var errPosition, errAttitude error
	env.Position, errPosition = enclose(space, position)
	env.Attitude, errAttitude = enclose(space, attitude)
	return env, errors.Join(errPosition, errAttitude)
}

// enclose returns an ellipsoid around the values of three functions on the unit ball.
//
// Their linear parts A w fill the ellipsoid of the matrix P = A Aᵀ. The rest of
// each lies within ±tᵢ, a box inside the ellipsoid of T = 3 diag(t²).
func enclose(space taylor.Space, f [3]taylor.Model) (collision.Ellipsoid, error) {
	linear := mat.NewDense(3, space.Basis.Vars(), nil)
	var box [3]float64
	for i := range f {
		for v := range space.Basis.Vars() {
			linear.Set(i, v, f[i].Poly.At(1+v))
		}
		box[i] = 3 * math.Pow(space.Tail(f[i], 1), 2)
	}
	var q mat.SymDense
	q.SymOuterK(1, linear)
	centre := r3.Vector{X: f[0].Poly.At(0), Y: f[1].Poly.At(0), Z: f[2].Poly.At(0)}
	e, ok := aroundSum(centre, &q, box)
	if !ok {
		return collision.Ellipsoid{}, errors.New("the vehicle's pose has no finite range inside the bound")
	}
	return e, nil
}

// aroundSum returns an ellipsoid around the sum of two, unless that is not finite. One has the matrix Q, which it
// overwrites, and the other the diagonal matrix T. The sum lies in that of (1 + s) Q + (1 + 1/s) T, for any s > 0.
func aroundSum(centre r3.Vector, q *mat.SymDense, diagonal [3]float64) (collision.Ellipsoid, bool) {
	// Rounding, here and in Cholesky's method, moves entry ij by under 1e-14 √(Qᵢᵢ Qⱼⱼ),
	// which a share of 1e-9 on the diagonal outweighs.
	const inflation, tiny = 1e-9, 1e-24
	s := math.Sqrt((floats.Sum(diagonal[:]) + tiny) / (q.Trace() + tiny))
	q.ScaleSym(1+s, q)
	for i, t := range diagonal {
		q.SetSym(i, i, (q.At(i, i)+(1+1/s)*t)*(1+inflation)+tiny)
	}
	var chol mat.Cholesky
	if !(q.Trace()+math.Abs(centre.X+centre.Y+centre.Z) < math.Inf(1)) || !chol.Factorize(q) {
		return collision.Ellipsoid{}, false
	}
	e := collision.Ellipsoid{Center: centre}
	for k, u := 0, chol.RawU(); k < len(e.Axes); k++ {
		e.Axes[k] = r3.Vector{X: u.At(k, 0), Y: u.At(k, 1), Z: u.At(k, 2)}
	}
	return e, true
}
