package multirotor

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/interval"
)

var long = flag.Bool("long", false, "let the adversary search twenty times as long")

// The things that an adversary switches between their two extremes.
const (
	gust = iota
	lift
	levelNoise
	verticalNoise
	lateness
	steering
	choices // made once: the mass, the start and the direction of the plan
	switches
)

const flightSeconds = 8

// strategy has the times at which each thing changes its sign.
type strategy [switches][8]float64

func (s *strategy) sign(thing int, t float64) float64 {
	sign := 1.0
	for _, at := range s[thing] {
		if at < t {
			sign = -sign
		}
	}
	return sign
}

// worstShares flies the model in the plane of x and z. It returns the largest share that is taken of each
// bound: on the position and the velocity along x and z, on the feedback, on the lean, on the tilt and on a slanting error.
func worstShares(p *Problem, c *Candidate, r *Result, s *strategy) (shares [8]float64) {
	const dt = 0.002
	choice := func(k int) float64 { return math.Copysign(1, s[choices][k]-flightSeconds/2) }
	smoothing, up := dynamics.Smoothing{Window: p.Window}, r3.Vector{Z: dynamics.Gravity}
	sin, cos := math.Sincos(s[choices][7])
	samples := make([]r3.Vector, 2*dynamics.Taps+int(2/smoothing.Step()))
	before, planned := len(samples)-1, 0.0
	for t := 0.0; t < flightSeconds; t += smoothing.Step() {
		next := min(max(planned+s.sign(steering, t)*p.Planner.Accel*smoothing.Step(), -p.Planner.Speed), p.Planner.Speed)
		samples, planned = append(samples, samples[len(samples)-1].Add(r3.Vector{X: cos, Z: sin}.Mul((planned+next)/2*smoothing.Step()))), next
	}
	ahead := func(t float64) dynamics.Motion {
		newest, share := smoothing.Knot(t)
		return smoothing.Spline((*[dynamics.Taps]r3.Vector)(samples[before+int(newest)+1-dynamics.Taps:]), share)
	}

	mass, lead, period := p.Masses.Lo+(p.Masses.Hi-p.Masses.Lo)*(1+choice(0))/2, p.Lead(), int(math.Round(1/p.Rate/dt))
	level, vertical := c.Level.Entry, c.Vertical.Entry
	position := r3.Vector{X: choice(1) * level.Position, Z: choice(2) * vertical.Position}
	velocity := r3.Vector{X: choice(3) * level.Velocity, Z: choice(4) * vertical.Velocity}
	force := r3.Vector{X: choice(5) * level.Force, Z: choice(6) * vertical.Force}.Add(up)
	type command struct {
		acts  float64
		force r3.Vector
	}
	var sent []command
	var rate r3.Vector
	demand := force
	for k := range int(flightSeconds / dt) {
		t := float64(k) * dt
		if k%period == 0 {
			now, soon := ahead(t-lead), ahead(t)
			e, de := position.Sub(now.Position), velocity.Sub(now.Velocity)
			feedback := func(g Gains, e, de, noise float64, axis int) float64 {
				return -g.Position*(e+noise*p.Noise[axis]) - g.Velocity*(de+noise*p.Noise[3+axis])
			}
			y := r3.Vector{X: feedback(c.Level.Gains, e.X, de.X, s.sign(levelNoise, t), 0), Z: feedback(c.Vertical.Gains, e.Z, de.Z, s.sign(verticalNoise, t), 2)}
			asked := soon.Accel.Add(soon.Velocity.Mul(c.Drag)).Add(up).Add(y)
			sent = append(sent, command{t + p.Delay*(1+s.sign(lateness, t))/2, asked})
			tan := math.Tan(p.Tilt)
			thrust := force.Add(r3.Vector{X: s.sign(gust, t) * p.LevelError, Z: s.sign(lift, t) * p.VerticalError}.Mul(1 / p.Mass))
			for i, share := range [...]float64{
				e.X / r.Errors[0], e.Z / r.Errors[2], de.X / r.Errors[3], de.Z / r.Errors[5],
				feedback(c.Level.Gains, e.X, de.X, 0, 0) / (c.Peaks[Axis][Feedback] + c.Level.Gains.Position*(r.Errors[0]-c.Peaks[Axis][Position]) + c.Level.Gains.Velocity*(r.Errors[3]-c.Peaks[Axis][Velocity])),
				max(math.Abs(asked.X)-tan*(asked.Z-dynamics.Gravity), 0) / (tan * dynamics.Gravity * (1 - r.Limits[0].Margin)),
				float64(thrust.Angle(up)) / r.Tilt, (math.Abs(e.X) + math.Abs(e.Z)) / r.Supports[2].Reach,
			} {
				shares[i] = max(shares[i], math.Abs(share))
			}
		}
		for i, next := range slices.Backward(sent) {
			if next.acts <= t+dt/2 {
				demand, sent = next.force, sent[i+1:]
				break
			}
		}
		air := velocity.Sub(r3.Vector{X: s.sign(gust, t) * p.Wind})
		forceError := r3.Vector{X: s.sign(gust, t) * p.LevelError, Z: s.sign(lift, t) * p.VerticalError}
		rate = rate.Add(demand.Sub(force).Mul(p.AttitudeGain).Sub(rate).Mul(p.RateGain * dt))
		force = force.Add(rate.Mul(dt))
		accel := force.Mul(p.Mass).Add(forceError).Sub(air.Mul(p.Drag[0].Hi + p.Drag[1].Hi*air.Norm())).Mul(1 / mass).Sub(up)
		position, velocity = position.Add(velocity.Mul(dt)).Add(accel.Mul(dt*dt/2)), velocity.Add(accel.Mul(dt))
	}
	return shares
}

func TestNoAdversaryPassesTheBoundsOfOddVehicles(t *testing.T) {
	tries := 25
	if *long {
		tries *= 20
	}
	calm := func(p *Problem) { p.Wind, p.Drag[1], p.Masses = 0, number(0), number(2) }
	for name, odd := range map[string]struct {
		gains Gains
		edit  func(*Problem, *Entry)
	}{
		"usual":     {Gains{2.2, 2.3}, func(*Problem, *Entry) {}},
		"late":      {Gains{0.4, 0.8}, func(p *Problem, _ *Entry) { calm(p); p.Delay = 0.2 }},
		"slow rate": {Gains{0.6, 1}, func(p *Problem, _ *Entry) { calm(p); p.Rate, p.Delay = 4, 0.012 }},
		"ringing":   {Gains{0.6, 1}, func(p *Problem, _ *Entry) { calm(p); p.AttitudeGain, p.RateGain = 12, 5 }},
		"sluggish":  {Gains{0.2, 0.5}, func(p *Problem, _ *Entry) { calm(p); p.AttitudeGain, p.RateGain = 1.5, 30 }},
		"any mass": {Gains{2, 2}, func(p *Problem, _ *Entry) {
			calm(p)
			p.Masses, p.Planner.Accel = interval.Interval{Lo: 1.4, Hi: 3}, 0.2
		}},
		"large entry": {Gains{2, 2}, func(p *Problem, e *Entry) { calm(p); *e, p.Planner.Accel = Entry{1, 1, 3, 0.01}, 0.01 }},
		"noisy": {Gains{5, 3}, func(p *Problem, _ *Entry) {
			calm(p)
			p.Noise, p.Planner.Accel, p.Delay = slices.Repeat([]float64{0.1}, 8), 0.01, 0.012
		}},
		"hovering": {Gains{1, 1.5}, func(p *Problem, _ *Entry) {
			calm(p)
			p.LevelError, p.VerticalError, p.Planner, p.Delay, p.Rate = 2, 2, dynamics.Planner{Speed: 0.01, Accel: 0.01}, 0.012, 250
		}},
	} {
		p, entry := problem(), Entry{0.001, 0.001, 0.001, 0.001}
		odd.edit(p, &entry)
		c := &Candidate{Level: Loop{odd.gains, entry}, Vertical: Loop{odd.gains, entry}, Drag: 0.125 + 4*p.Drag[1].Hi}
		var r Result
		for settled := false; !settled; {
			if r, settled = Estimate(p, c), true; !(r.Implied[Level][Position] < 100) {
				t.Fatalf("%s has no peaks", name)
			}
			for channel, peaks := range r.Implied {
				for s, implied := range peaks {
					if implied >= c.Peaks[channel][s] {
						c.Peaks[channel][s], settled = 1.005*implied, false
					}
				}
			}
		}
		rng := rand.New(rand.NewPCG(1, 2))
		var most [8]float64
		for aim := range most {
			var best strategy
			for try := range tries {
				s := best
				for thing := range s {
					for k := range s[thing] {
						switch draw := rng.Float64(); {
						case try < 10 || draw < 0.04:
							s[thing][k] = 1.5 * flightSeconds * rng.Float64()
						case draw < 0.12:
							s[thing][k] += 0.2 * rng.NormFloat64()
						}
					}
				}
				if share := worstShares(p, c, &r, &s)[aim]; !(share <= most[aim]) {
					best, most[aim] = s, share
				}
			}
		}
		if t.Logf("%s: %.3f", name, most); !(slices.Max(most[:]) <= 1 && slices.Max(most[:]) > 0.4) {
			t.Errorf("%s takes %.3f of its bounds", name, most)
		}
	}
}
