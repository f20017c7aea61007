package dynamics_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
)

// smoothed evaluates the reference of a plan at a time.
func smoothed(s dynamics.Smoothing, plan func(float64) r3.Vector, t float64) dynamics.Motion {
	newest, share := s.Knot(t - s.Lead)
	var samples [dynamics.Taps]r3.Vector
	for k := range samples {
		samples[k] = plan((newest - float64(dynamics.Taps-1-k)) * s.Step())
	}
	return s.Spline(&samples, share)
}

// bangBang returns an integrator's plan that reverses its whole input at random, now and then in a new direction.
func bangBang(rng *rand.Rand, p dynamics.Planner, longest float64) func(float64) r3.Vector {
	type piece struct {
		from                      float64
		position, velocity, accel r3.Vector
	}
	at := func(c piece, t float64) r3.Vector {
		return c.position.Add(c.velocity.Mul(t - c.from)).Add(c.accel.Mul((t - c.from) * (t - c.from) / 2))
	}
	pieces, way := []piece{{position: r3.Vector{X: 4e5, Y: -3e5}}}, r3.Vector{X: 1}
	for t := 0.0; t < 30*longest; t += longest * rng.Float64() {
		if way = way.Mul(-1); rng.IntN(4) == 0 {
			way = r3.Vector{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()}.Normalize()
		}
		last := pieces[len(pieces)-1]
		next := piece{t, at(last, t), last.velocity.Add(last.accel.Mul(t - last.from)), way.Mul(p.Accel)}
		if p.Accel == 0 {
			next.velocity = way.Mul(p.Speed)
		}
		pieces = append(pieces, next)
	}
	return func(t float64) r3.Vector {
		i := len(pieces) - 1
		for i > 0 && pieces[i].from > t {
			i--
		}
		return at(pieces[i], t)
	}
}

func TestASmoothedReferenceKeepsItsLimitsAndComesNearThem(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, p := range []dynamics.Planner{{Accel: 2}, {Speed: 0.5}} {
		for _, s := range []dynamics.Smoothing{{Window: dynamics.ShortestWindow}, {Window: 1.2, Lead: 0.2}, {Window: dynamics.LongestWindow}} {
			limits := s.Limits(p)
			var most [4]float64 // as shares of the limits
			for range 30 {
				plan := bangBang(rng, p, 2*s.Window)
				for range 1000 {
					now := 50 * s.Window * rng.Float64()
					m := smoothed(s, plan, now)
					for k, share := range []float64{
						m.Accel.Norm() / limits.Accel, m.Jerk.Norm() / limits.Jerk, m.Position.Distance(plan(now-s.Lag())) / limits.Stray, m.Velocity.Norm() / limits.Speed,
					} {
						most[k] = max(most[k], share)
					}
				}
			}
			for k, name := range []string{"acceleration", "jerk", "stray", "speed"} {
				if k == 3 && p.Speed == 0 {
					continue
				}
				// A single integrator's jerk peaks only if it reverses on four knots in a row.
				if least := map[bool]float64{true: 0.45, false: 0.98}[k == 1 && p.Accel == 0]; !(most[k] <= 1 && most[k] > least) {
					t.Errorf("%+v under %+v: the %s comes to %g of its limit", p, s, name, most[k])
				}
			}
		}
	}
}

// coxDeBoor is the uniform B-spline of a degree, on [0, degree + 1].
func coxDeBoor(degree int, x float64) float64 {
	if degree == 0 {
		return map[bool]float64{true: 1}[x >= 0 && x < 1]
	}
	return (x*coxDeBoor(degree-1, x) + (float64(degree+1)-x)*coxDeBoor(degree-1, x-1)) / float64(degree)
}

func TestTheSplineIsThatOfTheMovingMeansWithItsOwnDerivatives(t *testing.T) {
	rng, s := rand.New(rand.NewPCG(2, 2)), dynamics.Smoothing{Window: 0.9}
	far := bangBang(rng, dynamics.Planner{Accel: 3}, 0.5)
	plan, step := func(t float64) r3.Vector { return far(t).Sub(far(0)) }, s.Step()
	for range 300 {
		now := step * (float64(rng.IntN(80)) + 0.01 + 0.98*rng.Float64())
		var want r3.Vector
		for k := math.Floor(now/step) - 3; k*step <= now; k++ {
			for back := range 6 {
				want = want.Add(plan((k - float64(back)) * step).Mul(coxDeBoor(3, now/step-k) / 6))
			}
		}
		const dt = 1e-4
		m, before, after := smoothed(s, plan, now), smoothed(s, plan, now-dt), smoothed(s, plan, now+dt)
		slope := func(a, b r3.Vector) r3.Vector { return b.Sub(a).Mul(1 / (2 * dt)) }
		for k, pair := range [][2]r3.Vector{
			{m.Position, want}, {m.Velocity, slope(before.Position, after.Position)},
			{m.Accel, slope(before.Velocity, after.Velocity)}, {m.Jerk, slope(before.Accel, after.Accel)},
		} {
			if !(pair[0].Distance(pair[1]) < 1e-7) {
				t.Fatalf("at %g s derivative %d is %v, want %v", now, k, pair[0], pair[1])
			}
		}
	}
}
