package offboard

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/num/quat"
)

func TestFacingEastTheAnglesAreTheAutopilots(t *testing.T) {
	a := newAxes(math.Pi / 2)
	if got := a.vector(r3.Vector{X: 1, Y: 2, Z: 3}); got.Distance(r3.Vector{X: 2, Y: 1, Z: -3}) > 1e-12 {
		t.Errorf("1 north, 2 east and 3 down is %v", got)
	}
	if got, _ := a.attitude(fromAngles(r3.Vector{X: 0.2, Y: 0.3, Z: math.Pi / 2}), r3.Vector{}); got.Distance(r3.Vector{X: 0.2, Y: 0.3}) > 1e-12 {
		t.Errorf("facing east: %v", got)
	}
	// Facing north, to roll right is to tilt east, which is the model's nose down.
	if got, _ := a.attitude(fromAngles(r3.Vector{X: 0.2}), r3.Vector{}); got.Distance(r3.Vector{Y: -0.2, Z: math.Pi / 2}) > 1e-12 {
		t.Errorf("facing north: %v", got)
	}
}

func TestAnAttitudeAtAnyHeading(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	within := func(limit float64) float64 { return limit * (2*random.Float64() - 1) }
	for range 200 {
		north, roll, pitch, yaw := within(math.Pi), within(0.7), within(0.7), within(math.Pi)
		a, q, spin := newAxes(north), fromAngles(r3.Vector{X: roll, Y: pitch, Z: yaw}), r3.Vector{X: within(2), Y: within(2), Z: within(2)}
		angles, rates := a.attitude(q, spin)

		// The thrust's direction by the aircraft's rotation matrix, and by the model's equations.
		n := -math.Cos(roll)*math.Sin(pitch)*math.Cos(yaw) - math.Sin(roll)*math.Sin(yaw)
		e := -math.Cos(roll)*math.Sin(pitch)*math.Sin(yaw) + math.Sin(roll)*math.Cos(yaw)
		x, y := n*math.Cos(north)+e*math.Sin(north), n*math.Sin(north)-e*math.Cos(north)
		if math.Hypot(x+math.Cos(angles.X)*math.Sin(angles.Y), y+math.Sin(angles.X)) > 1e-12 {
			t.Fatalf("the angles %v do not tilt the thrust to %g, %g", angles, x, y)
		}
		const dt = 1e-7
		if later, _ := a.attitude(quat.Mul(q, turn(spin.Mul(dt))), spin); later.Sub(angles).Mul(1/dt).Distance(rates) > 1e-5 {
			t.Fatalf("the rates %v are not those of the angles", rates)
		}
		if back := unit(a.quaternion(angles.X, angles.Y, angles.Z)); math.Abs(quat.Mul(quat.Conj(back), q).Real) < 1-1e-12 {
			t.Fatalf("%v came back as %v", q, back)
		}
		if got := eulerAngles(angles.X, angles.Y, angles.Z); math.Hypot(math.Hypot(got.X-roll, got.Y-pitch), wrap(got.Z+yaw-north)) > 1e-9 {
			t.Fatalf("the Euler angles are %v", got)
		}
	}
}

func TestTheWidestOfATurnedBody(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		length, width, low, span := random.Float64(), random.Float64(), 14*random.Float64()-7, 2*random.Float64()
		most := 0.0
		for k := range 501 {
			sin, cos := math.Sincos(low + span*float64(k)/500)
			most = max(most, math.Abs(length*cos+width*sin), math.Abs(length*cos-width*sin))
		}
		if got := widest(length, width, low, low+span); got < most-1e-12 || got > most+1e-5 {
			t.Fatalf("%g by %g, from %g over %g: %g, not %g", length, width, low, span, got, most)
		}
	}
}
