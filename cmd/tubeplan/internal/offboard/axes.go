package offboard

import (
	"math"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/num/quat"
)

// axes converts between the autopilot's frames and the scene's. The autopilot has north,
// east, down (NED) and a body of forward, right, down (FRD). The scene has z up and a body of
// forward, left, up. Each differs from the other by half a turn, which is its own inverse.
//
// An attitude in the scene is roll, pitch and heading. Roll and pitch are those of a model that
// faces +x, and tilt the thrust in the scene's frame. The heading then turns the body about
// its thrust, so that the model's equations hold whichever way the vehicle faces.
type axes struct{ world quat.Number }

var body = quat.Number{Imag: 1}

func newAxes(north float64) axes {
	sin, cos := math.Sincos(north / 2)
	return axes{quat.Number{Imag: cos, Jmag: sin}}
}

// vector converts a position or velocity.
func (a axes) vector(ned r3.Vector) r3.Vector { return rotate(a.world, ned) }

// attitude converts a unit quaternion and body rates to roll, pitch and heading, and the rates of those.
func (a axes) attitude(ned quat.Number, frd r3.Vector) (angles, rates r3.Vector) {
	q := quat.Mul(quat.Mul(a.world, ned), body)
	up := rotate(q, r3.Vector{Z: 1})
	roll, pitch := math.Atan2(-up.Y, math.Hypot(up.X, up.Z)), math.Atan2(-up.X, up.Z)
	twist := quat.Mul(quat.Conj(tilt(roll, pitch)), q)
	spin := rotate(twist, rotate(body, frd))
	angles = r3.Vector{X: roll, Y: pitch, Z: wrap(2 * math.Atan2(twist.Kmag, twist.Real))}
	return angles, r3.Vector{X: spin.X, Y: -spin.Y / math.Cos(roll), Z: spin.Z + spin.Y*math.Tan(roll)}
}

// quaternion is the inverse of attitude.
func (a axes) quaternion(roll, pitch, heading float64) [4]float32 {
	q := quat.Mul(quat.Mul(a.world, quat.Mul(tilt(roll, pitch), turn(r3.Vector{Z: heading}))), body)
	q = quat.Scale(math.Copysign(1, q.Real), q)
	return [4]float32{float32(q.Real), float32(q.Imag), float32(q.Jmag), float32(q.Kmag)}
}

// tilt lifts the left side by the roll, and then the nose by the pitch.
func tilt(roll, pitch float64) quat.Number {
	return quat.Mul(turn(r3.Vector{Y: -pitch}), turn(r3.Vector{X: roll}))
}

// fromAngles takes the autopilot's roll, pitch and yaw.
func fromAngles(a r3.Vector) quat.Number { return quat.Mul(turn(r3.Vector{Z: a.Z}), tilt(a.X, -a.Y)) }

// turn is the rotation about a vector, by its length.
func turn(v r3.Vector) quat.Number { return quat.Exp(pure(v.Mul(0.5))) }

func pure(v r3.Vector) quat.Number { return quat.Number{Imag: v.X, Jmag: v.Y, Kmag: v.Z} }

func rotate(q quat.Number, v r3.Vector) r3.Vector {
	p := quat.Mul(quat.Mul(q, pure(v)), quat.Conj(q))
	return r3.Vector{X: p.Imag, Y: p.Jmag, Z: p.Kmag}
}

func vector(v [3]float32) r3.Vector {
	return r3.Vector{X: float64(v[0]), Y: float64(v[1]), Z: float64(v[2])}
}

// unit normalises a quaternion. One that is far from a rotation gives NaN.
func unit(w [4]float32) quat.Number {
	q := quat.Number{Real: float64(w[0]), Imag: float64(w[1]), Jmag: float64(w[2]), Kmag: float64(w[3])}
	if !(math.Abs(quat.Abs(q)-1) < 0.1) {
		return quat.NaN()
	}
	return quat.Scale(1/quat.Abs(q), q)
}

func wrap(angle float64) float64 { return math.Remainder(angle, 2*math.Pi) }
