package proof

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/poly"
	"github.com/tubeplan/tubeplan/internal/proof/taylor"
	"github.com/tubeplan/tubeplan/model"
)

// tilter is an upright vehicle whose thrust tilts with a lag, and whose drag has a kink.
const tilter = `
version: 2
name: tilter
constants: {mass: 1}
states: [x, z, vx, vz, tilt]
controls: [tilt_c, thrust]
equations: {x: vx, z: vz, vx: (thrust*sin(tilt) - 0.05*vx*abs(vx))/mass, vz: thrust*cos(tilt)/mass - 10, tilt: 8*(tilt_c - tilt)}
planner: {model: double-integrator, position: [x, z], velocity: [vx, vz], upright: true, accel: 2, speed: 4, sink_rate: 1, smoothing: 1}
trim: {thrust: 10}
control_limits: [tilt_c^2 + (thrust/10 - 1)^2 <= 1]
conditions: {rate: 50, ranges: {mass: [0.99, 1.01]}}
`

var tilterGains = map[string][]float64{"tilt": {0.0166, 0, 0.1, 0}, "tilt_c": {0.0166, 0, 0.102, 0}, "thrust": {0, 0, 0, 1}}

// tilterRates is the rate of the relative state, written out apart. The reference has the
// derivatives v, a and j, and the control in force took them as vHeld and aHeld.
func tilterRates(r, feedback, v, a, j, vHeld, aHeld []float64, mass float64) []float64 {
	vx, tilt := r[2]+v[0], r[4]+0.0166*v[0]+0.1*a[0]
	command, thrust := feedback[0]+0.0166*vHeld[0]+0.102*aHeld[0], feedback[1]+aHeld[1]
	return []float64{
		r[2], r[3], (thrust*math.Sin(tilt)-0.05*vx*math.Abs(vx))/mass - a[0], thrust*math.Cos(tilt)/mass - 10 - a[1],
		8*(command-tilt) - 0.0166*a[0] - 0.1*j[0],
	}
}

func scheduledTilter(t *testing.T, residual map[string]float64) *dynamics.System {
	t.Helper()
	m, err := model.Parse("tilter", []byte(tilter), nil)
	if err == nil {
		m, err = m.Scheduled(&dynamics.Schedule{Gains: tilterGains, Residual: residual})
	}
	if err != nil {
		t.Fatal(err)
	}
	_, sys := m.Dynamics()
	return sys
}

// onSphere draws a vector of that length.
func onSphere(rng *rand.Rand, size int, length float64) []float64 {
	d := make([]float64, size)
	for k := range d {
		d[k] = rng.NormFloat64()
	}
	floats.Scale(length/floats.Norm(d, 2), d)
	return d
}

func tilterVelocity(rng *rand.Rand) []float64 {
	v := onSphere(rng, 2, 4*min(2*rng.Float64(), 1))
	v[1] = max(v[1], -1)
	return v
}

func TestAResidualIsAcceptedOnlyIfItIsTrue(t *testing.T) {
	rng, most, zero := rand.New(rand.NewPCG(1, 1)), 0.0, []float64{0, 0}
	for range 100_000 {
		v, a := tilterVelocity(rng), onSphere(rng, 2, 2)
		rates := tilterRates(make([]float64, 5), []float64{0, 10}, v, a, zero, v, a, 1)
		most = max(most, math.Hypot(rates[2], 2*rates[3]))
	}
	for share, holds := range map[float64]bool{0.99: false, 1.05: true} {
		sys := scheduledTilter(t, map[string]float64{"vx_r": share * most, "vz_r": share * most / 2})
		if err := sys.CheckResidual(dynamics.ResidualBudget); (err == nil) != holds {
			t.Errorf("at %g of the largest residual seen, %g, the error is %v", share, most, err)
		}
	}
}

func TestTheMotionUnderFeedforwardHoldsTheTrueRates(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, residual := range []map[string]float64{nil, {"vx_r": 0.55, "vz_r": 0.5}} {
		sys := scheduledTilter(t, residual)
		if err := sys.CheckResidual(dynamics.ResidualBudget); err != nil {
			t.Fatal(err)
		}
		c := &Candidate{
			Center: []float64{0, 0, 0.1, 0, 0.02}, Shape: [][]float64{{1}, {0, 1}, {-1, 0, 1.5}, {0, -1, 0, 1}, {0, 0, -0.2, 0, 0.3}},
			V: poly.SquaredNorm(5), Feedback: []poly.Poly{{0, -0.1, 0, -0.3, 0, -0.1}, {10, 0, -1, 0, -3}},
			Rate: 50, Decay: 1, Order: 5, Fitted: true, Weights: slices.Repeat([]float64{1}, 20),
		}
		e := NewExpander(sys, 0).expand(c)
		nearest, nearestLimit := make([]float64, 5), math.Inf(1)
		for range 10_000 {
			w := onSphere(rng, 5, min(1.5*rng.Float64(), 1))
			at := func(m taylor.Model) float64 { return e.high.Basis.Eval(m.Poly, w) }
			v, a, feedback := tilterVelocity(rng), onSphere(rng, 2, 2), []float64{at(taylor.Exact(c.Feedback[0])), at(taylor.Exact(c.Feedback[1]))}
			vHeld, aHeld := floats.AddTo(make([]float64, 2), v, onSphere(rng, 2, 2*0.02)), floats.AddTo(make([]float64, 2), a, onSphere(rng, 2, 4*0.02))
			for i, rate := range tilterRates(c.State(w), feedback, v, a, onSphere(rng, 2, 4), vHeld, aHeld, 0.99+0.02*float64(rng.IntN(2))) {
				reach := e.motion.drift[i].Rem + 1e-12
				for _, b := range e.motion.balls {
					radius, push := b.radius, 0.0
					if b.square != nil {
						radius = math.Sqrt(at(*b.square) + b.square.Rem)
					}
					for _, column := range b.columns {
						push = math.Hypot(push, math.Abs(at(column[i]))+column[i].Rem)
					}
					reach += radius * push
				}
				nearest[i] = max(nearest[i], math.Abs(rate-at(e.motion.drift[i]))/reach)
			}
			tilt, thrust := feedback[0]+0.0166*v[0]+0.102*a[0], feedback[1]+a[1]
			nearestLimit = min(nearestLimit, 1-tilt*tilt-(thrust-10)*(thrust-10)/100-(at(e.room[0])-e.room[0].Rem))
		}
		if !(floats.Max(nearest) <= 1 && (residual == nil || floats.Min(nearest[2:]) > 0.6) && nearestLimit >= 0) {
			t.Errorf("with the residual %v, the rates take %.3g of what is allowed for, and the limit has %g to spare", residual, nearest, nearestLimit)
		}
	}
}
