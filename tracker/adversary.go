package tracker

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tubeplan/tubeplan/internal/ownwind"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/model"
)

// adversary chooses a flight's noise, delays, constants and disturbances, within their limits.
type adversary struct {
	worst    bool
	rng      *rand.Rand
	limits   []float64 // of the noise on each state, or nil
	unknowns []unknown
	wind     *ownWind // or nil, if that is one of the unknowns
	// errors is the noise on each state, and values those of the vehicle's UnknownVariables.
	errors, values []float64
}

// unknown is a constant in a range, or a disturbance, with its part of the values.
type unknown struct {
	middle, radius float64
	values         []float64
	// swings has, for each value of a disturbance at random, waves whose sum it follows.
	swings [][]wave
}

type wave struct{ amplitude, frequency, phase float64 }

func newAdversary(o Options, plant *model.Model, v *dynamics.Vehicle) *adversary {
	a := &adversary{worst: o.Worst, rng: rand.New(rand.NewPCG(o.Seed, 2)), errors: make([]float64, len(v.States)), values: v.Nominal()}
	for i, name := range v.States {
		if o.Noise[name] > 0 {
			if a.limits == nil {
				a.limits = make([]float64, len(v.States))
			}
			a.limits[i] = o.Noise[name]
		}
	}
	if o.OwnWind != nil {
		a.wind = &ownWind{windField: newWindField(*o.OwnWind, 2)}
	}
	rest := a.values
	for _, declared := range v.Unknowns {
		u := unknown{radius: declared.Radius * o.Disturbance, values: rest[:len(declared.Variables)]}
		if within, ok := plant.Conditions().Ranges[declared.Name]; ok {
			u.middle, u.radius = within.Center(), within.Length()/2
			share := a.uniform()
			if v.Multirotor != nil && o.Worst { // whose proof takes a constant to stay put
				share = math.Copysign(1, share)
			}
			if u.values[0] = u.middle + u.radius*share; v.Multirotor != nil {
				u.radius = 0
			}
		} else if a.wind != nil && ownwind.Among(declared.Variables) {
			u.radius = 0 // any other name in it stays at zero, as the wind may take all of the norm
			for k, name := range declared.Variables {
				if axis := ownwind.Axis(name); axis >= 0 {
					a.wind.variables[axis] = &u.values[k]
				}
			}
		} else {
			for range u.values {
				u.swings = append(u.swings, a.waves())
			}
		}
		a.unknowns, rest = append(a.unknowns, u), rest[len(u.values):]
	}
	return a
}

func (a *adversary) uniform() float64 { return 2*a.rng.Float64() - 1 }

// waves have periods from 0.3 to 10 s, as gusts do, and a sum that often reaches 1.
func (a *adversary) waves() (waves []wave) {
	for period := 10.0; period > 0.3; period /= 1.5 {
		waves = append(waves, wave{0.35 * a.rng.NormFloat64(), 2 * math.Pi / period, math.Pi * a.uniform()})
	}
	return waves
}

// delay returns that of one control, up to a limit.
func (a *adversary) delay(limit float64) float64 {
	if a.worst {
		return limit
	}
	return limit * a.rng.Float64()
}

// chooseNoise sets the errors. rise returns dV/dt under the control that they lead to.
func (a *adversary) chooseNoise(rise func() float64) {
	for i, limit := range a.limits {
		switch {
		case limit == 0:
		case a.worst:
			a.errors[i] = -limit
			low := rise()
			if a.errors[i] = limit; low > rise() {
				a.errors[i] = -limit
			}
		default:
			a.errors[i] = limit * a.uniform()
		}
	}
}

// chooseUnknowns sets the values for a time. rise returns dV/dt under them.
func (a *adversary) chooseUnknowns(t float64, rise func() float64) {
	if a.wind != nil {
		a.wind.blow(t, rise)
	}
	for _, u := range a.unknowns {
		switch {
		case u.radius == 0:
		case a.worst:
			u.climb(rise)
		case u.swings != nil:
			for k, waves := range u.swings {
				u.values[k] = 0
				for _, w := range waves {
					u.values[k] += w.amplitude * math.Sin(w.frequency*t+w.phase)
				}
			}
			floats.Scale(u.radius/max(floats.Norm(u.values, 2), 1), u.values)
		}
	}
}

// climb goes to the edge, in the direction in which V rises.
func (u unknown) climb(rise func() float64) {
	for k := range u.values {
		u.values[k] = u.middle
	}
	slopes := slices.Clone(u.values)
	for k := range u.values {
		u.values[k] = u.middle + u.radius
		high := rise()
		u.values[k] = u.middle - u.radius
		slopes[k], u.values[k] = high-rise(), u.middle
	}
	if !(floats.Norm(slopes, 2) > 0) {
		clear(slopes)
		slopes[0] = 1
	}
	floats.AddScaled(u.values, u.radius/floats.Norm(slopes, 2), slopes)
}
