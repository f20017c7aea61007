package multirotor

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
)

// Each test here holds one step of the argument against brute force. Those of package bounds fly the whole.

func problem() *Problem {
	return &Problem{
		Multirotor: dynamics.Multirotor{
			Mass: 2, Masses: interval.Interval{Lo: 1.9, Hi: 2.1}, Drag: [2]interval.Interval{number(0.25), number(0.02)},
			AttitudeGain: 6.5, RateGain: 20, Tilt: 0.8, Thrust: interval.Interval{Hi: 40}, Wind: 4,
		},
		Planner: dynamics.Planner{Speed: 6, Accel: 2}, Window: 1.4, Rate: 50, Delay: 0.04, Noise: make([]float64, 8),
	}
}

// near fails unless a bound is at least a true value, and at most that many times it.
func near(t *testing.T, what string, bound, truth, times float64) {
	t.Helper()
	if !(bound >= truth && bound <= times*truth) {
		t.Errorf("%s is %.6g, and is bounded by %.6g", what, truth, bound)
	}
}

func TestPeaksAreTheIntegralsOfImpulseResponses(t *testing.T) {
	const dt = 1e-4
	for _, gains := range []Gains{{2.2, 2.3}, {6, 4}, {1, 0.6}} {
		l := newSystem(problem(), &Candidate{Level: Loop{Gains: gains}, Drag: 0.2}, Level, 1.03)
		// free returns the signals from a state, as a function of time, with no input.
		free := func(velocity, forceRate float64) (total, farthest Peaks) {
			var signed Peaks
			var position, force float64
			var lags [stages]float64
			for range int(40 / dt) {
				y, accel := -gains.Position*position-gains.Velocity*velocity, l.ratio*(force-l.drag*velocity)
				for s, x := range (Peaks{position, velocity, y, -gains.Position*velocity - gains.Velocity*accel, force - l.drag*velocity}) {
					total[s], signed[s] = total[s]+math.Abs(x)*dt, signed[s]+x*dt
					farthest[s] = max(farthest[s], math.Abs(signed[s]))
				}
				position, velocity, force = position+velocity*dt, velocity+accel*dt, force+forceRate*dt
				forceRate += 20 * (6.5*(lags[stages-1]-force) - forceRate) * dt
				for i := range lags {
					lags[i], y = lags[i]+l.rate*(y-lags[i])*dt, lags[i]
				}
			}
			return total, farthest
		}
		byAccel, byWeight := free(1, 0)
		byFeedback, _ := free(0, 130)
		byAccel[Slew] += gains.Velocity

		in := inputs{largest: 10, weight: interval.Interval{Lo: -1, Hi: 0.5}}
		in.channels[Axis].accel, in.channels[Level].feedback = 1, 1
		peaks, _ := respond(l, l, &in, nil)
		for s, name := range SignalNames {
			near(t, name+" by an acceleration", peaks[Axis][s], byAccel[s], 1.06)
			near(t, name+" by a feedback", peaks[Level][s], byFeedback[s], 1.06)
			if Signal(s) != Slew {
				near(t, name+" by a weight", peaks[Vertical][s], byWeight[s], 1.03)
			}
		}
		// Two loops that are alike share a round input as one would.
		in = inputs{largest: 10, round: 1}
		_, blended := respond(l, l, &in, []blend{{Feedback, Axis, 3, -4}})
		near(t, "a blend", blended[0], 5*byAccel[Feedback], 1.06)
	}
}

// TestAgeAtItsWorst feeds a ramp through the attitude loop with the ages that leave it farthest behind, and farthest ahead.
func TestAgeAtItsWorst(t *testing.T) {
	const dt = 1e-5
	for _, c := range []struct{ delay, rate, slack float64 }{{0.04, 50, 1.2}, {0.1, 200, 1.2}, {0.02, 10, 2.5}} {
		p := problem()
		p.Delay, p.Rate = c.delay, c.rate
		a := newAge(p)
		for _, stand := range []struct{ mean, gamma float64 }{{stages / a.rate, a.fromLags}, {a.mean, a.fromMean}} {
			var behind, rate, worst float64
			for now := 0.0; now < 2; now += dt {
				rate += 20 * (6.5*(c.delay+math.Mod(now, 1/c.rate)-stand.mean-behind) - rate) * dt
				behind += rate * dt
				worst = max(worst, behind, stand.mean)
			}
			near(t, "the lag of a ramp", newReference(p).gain*(stand.gamma+2*math.Sqrt(130)*a.ripple), worst, c.slack)
		}
	}
}

func TestKernelsOfTheAttitudeLoop(t *testing.T) {
	const dt = 2e-5
	for _, rateGain := range []float64{4, 10, 20, 26, 80} {
		p := problem()
		p.RateGain = rateGain
		// The kernel of the offset is the response to a ramp, less the ramp after the mean lag.
		// That is a free motion of the loop, whose second derivative is the impulse response.
		var gain, kernel float64
		free, rate := 1/6.5, -1.0
		for now := 0.0; now < 8; now += dt {
			impulse := -rateGain * (6.5*free + rate)
			gain, kernel = gain+math.Abs(impulse)*dt, kernel+math.Abs(free-max(1/6.5-now, 0))*dt
			rate += impulse * dt
			free += rate * dt
		}
		r := newReference(p)
		near(t, "the gain", r.gain, gain*(1-1e-3), 1.01)
		near(t, "the offset", r.offset, 2*kernel*(1-1e-3), 4)
	}
}

func TestDragErrorHoldsAtEveryAirspeed(t *testing.T) {
	for _, quadratic := range []float64{0, 0.002, 0.02} {
		for _, drag := range []float64{0, 0.1, 0.13, 0.2, 0.22, 0.6} {
			p, c := problem(), &Candidate{Drag: drag}
			p.Drag[1], c.Peaks[Level][Velocity], c.Peaks[Vertical][Velocity] = number(quadratic), 0.8, 0.6
			worst := 0.0
			for airspeed := 0.0; airspeed <= 11; airspeed += 0.01 {
				worst = max(worst, math.Abs((0.25+quadratic*airspeed)/2-drag)*airspeed)
			}
			near(t, "the drag's error", dragError(p, c, newReference(p)), worst, 1.05)
		}
	}
}

func TestDragErrorWithARangeFromZero(t *testing.T) {
	p := problem()
	p.Drag[1] = interval.Interval{Hi: 0.02}
	near(t, "the drag's error", dragError(p, &Candidate{Drag: 0.2}, newReference(p)), (0.2-0.25/2)*10, 1.05)
}

func TestTiltCoversTheForceError(t *testing.T) {
	p, loop := problem(), Loop{Gains{2, 2}, Entry{1, 1, 1, 1}}
	p.Planner, p.LevelError, p.VerticalError = dynamics.Planner{Speed: 1e-3, Accel: 1e-3}, 4, 6
	near(t, "the tilt", Estimate(p, &Candidate{Level: loop, Vertical: loop}).Tilt, math.Atan(4/(2*dynamics.Gravity-6)), 1.01)
}

// TestPlannedForceOnHardPlans smooths plans that keep the limits only just, in the plane of the direction.
func TestPlannedForceOnHardPlans(t *testing.T) {
	const dt = 1.4 / 6 / 20
	rng, smoothing := rand.New(rand.NewPCG(1, 1)), dynamics.Smoothing{Window: 1.4}
	for _, sink := range []float64{0, 1.5} {
		for _, direction := range []r3.Vector{{X: 1, Z: -1}, {X: 1}, {Z: -1}, {X: 1, Z: -0.1}} {
			p, c, worst := problem(), &Candidate{Drag: 0.22}, 0.0
			p.Planner.SinkRate = sink
			for range 300 {
				// The plan is built backwards, from a velocity on the edge of its limits.
				sin, cos := math.Sincos(-1.6 * rng.Float64())
				velocity := r3.Vector{X: 6 * cos, Z: 6 * sin}
				if sink > 0 && velocity.Z < -sink {
					velocity = r3.Vector{X: math.Sqrt(36 - sink*sink), Z: -sink}
				}
				var samples [dynamics.Taps]r3.Vector
				position, coast := r3.Vector{}, rng.IntN(40)
				for k := range 20*(dynamics.Taps-1) + 1 {
					if k%20 == 0 {
						samples[dynamics.Taps-1-k/20] = position
					}
					before := velocity.Sub(direction.Normalize().Mul(2 * dt))
					if k < coast || before.Norm() > 6 {
						before = velocity
					}
					position, velocity = position.Sub(velocity.Add(before).Mul(dt/2)), before
				}
				m := smoothing.Spline(&samples, rng.Float64())
				worst = max(worst, m.Accel.Add(m.Velocity.Mul(c.Drag)).Dot(direction))
			}
			near(t, "the planned force", plannedForce(p, c, newReference(p), direction.X, direction.Z).Hi, worst, 1.1)
		}
	}
}
