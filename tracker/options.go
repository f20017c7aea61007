package tracker

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/golang/geo/r1"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/geometry/angle"
	"github.com/tubeplan/tubeplan/internal/ownwind"
	"github.com/tubeplan/tubeplan/model"
)

// Options adjust a simulated flight. The zero value flies an ideal vehicle from
// zero error, in calm air, under continuous control.
type Options struct {
	// Start is the relative state to start in, such as one from Starts. Nil means trim.
	Start []float64
	// Wind drifts the vehicle: it is added to the rates of its position.
	Wind Wind
	// OwnWind, if set, is the wind of a vehicle that feels one through its equations, as a multirotor does by its drag.
	// It takes the place of the model's disturbances wind_x and wind_y, whatever Disturbance and Worst say.
	OwnWind *Wind
	// Rate, unless zero, samples the control at that rate in Hz, and holds it in between.
	Rate float64
	// Observe, if set, is called every 10 ms of flight and at its end.
	Observe func(Sample)

	// Delay, Noise and Ranges are the limits of what is done to the vehicle, as
	// in model.Conditions. The first control acts at once.
	Delay  float64
	Noise  map[string]float64
	Ranges map[string]r1.Interval
	// Disturbance is the share of its norm up to which each of the model's Disturbances acts.
	Disturbance float64
	// Worst takes the longest delay, and at each instant whatever noise, constants and
	// disturbances make V rise fastest. Otherwise they are drawn from Seed, within their limits.
	Worst bool
	Seed  uint64
}

// Covered returns the options for all that a bound is proven for, at random. The wind is left calm.
func Covered(b *bounds.Bound) Options {
	c := b.Model().Conditions()
	return Options{Rate: min(c.Rate, fastestRate), Delay: c.Delay, Noise: c.Noise, Ranges: c.Ranges, Disturbance: 1}
}

// Uncovered says in what ways the options ask for more than a bound is proven for.
func (o Options) Uncovered(b *bounds.Bound) (warnings []string) {
	c := b.Model().Conditions()
	const tooWindy = "the wind of %g m/s is more than the %g m/s that the bound covers"
	own := ownwind.Speed(b.Model())
	switch {
	case o.Wind.Speed > c.Wind && own > 0:
		warnings = append(warnings, fmt.Sprintf(tooWindy+" as a drift: the vehicle's own wind is OwnWind", o.Wind.Speed, c.Wind))
	case o.Wind.Speed > c.Wind:
		warnings = append(warnings, fmt.Sprintf(tooWindy, o.Wind.Speed, c.Wind))
	}
	if o.OwnWind != nil && o.OwnWind.Speed > own {
		warnings = append(warnings, fmt.Sprintf(tooWindy, o.OwnWind.Speed, own))
	}
	switch {
	case o.Rate > 0 && c.Rate == 0:
		warnings = append(warnings, fmt.Sprintf("the bound covers only continuous control, not a rate of %g Hz", o.Rate))
	case o.Rate > 0 && o.Rate < c.Rate:
		warnings = append(warnings, fmt.Sprintf("the bound covers control at %g Hz or faster, not a rate of %g Hz", c.Rate, o.Rate))
	}
	if o.Delay > c.Delay {
		warnings = append(warnings, fmt.Sprintf("the delay of %g s is more than the %g s that the bound covers", o.Delay, c.Delay))
	}
	for _, state := range slices.Sorted(maps.Keys(o.Noise)) {
		if o.Noise[state] > c.Noise[state] {
			warnings = append(warnings, fmt.Sprintf("the noise of %s on %s is more than the %s that the bound covers",
				angle.AsWritten(o.Noise[state]), state, angle.AsWritten(c.Noise[state])))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(o.Ranges)) {
		switch covered, ok := c.Ranges[name]; {
		case !ok && o.Ranges[name].Length() > 0:
			warnings = append(warnings, fmt.Sprintf("the bound takes %s to be known exactly", name))
		case ok && !covered.ContainsInterval(o.Ranges[name]):
			warnings = append(warnings, fmt.Sprintf("the bound covers %s only from %s to %s",
				name, angle.AsWritten(covered.Lo), angle.AsWritten(covered.Hi)))
		}
	}
	if o.Disturbance > 1 && len(b.Model().Disturbances()) > 0 {
		warnings = append(warnings, fmt.Sprintf("the disturbances are %g times what the bound covers", o.Disturbance))
	}
	return warnings
}

const fastestRate = 1e5

// Validate says what is wrong with the wind, the rate, the delay or the disturbance.
func (o Options) Validate() error {
	switch {
	case !(o.Rate == 0 || o.Rate >= 0.01 && o.Rate <= fastestRate):
		return fmt.Errorf("the rate must be from 0.01 to 100000 Hz, or 0 for continuous control, not %g", o.Rate)
	case !(o.Delay >= 0 && o.Delay <= 10):
		return fmt.Errorf("the delay must be from 0 to 10 s, not %g", o.Delay)
	case !(o.Disturbance >= 0 && o.Disturbance <= 1000):
		return fmt.Errorf("the disturbance must be from 0 to 1000 times the model's, not %g", o.Disturbance)
	}
	if o.OwnWind != nil {
		return errors.Join(o.Wind.validate(), o.OwnWind.validate())
	}
	return o.Wind.validate()
}

// seeksHarm reports whether anything in the flight goes by which way V rises.
func (o Options) seeksHarm() bool {
	return o.Worst || o.Wind.Kind == Hostile || o.OwnWind != nil && o.OwnWind.Kind == Hostile
}

// plant returns the bound's model with the constants that the options vary.
func (o Options) plant(b *bounds.Bound) (*model.Model, error) {
	if o.OwnWind != nil && o.OwnWind.Speed > 0 && ownwind.Speed(b.Model()) == 0 {
		return nil, fmt.Errorf("the equations of %s have no wind_x or wind_y, so it has no wind of its own", b.ModelName())
	}
	if len(o.Noise)+len(o.Ranges)+len(b.Model().Conditions().Ranges) == 0 {
		return b.Model(), nil
	}
	plant, err := b.Model().With(model.Conditions{Noise: o.Noise, Ranges: o.Ranges})
	if err != nil {
		return nil, err
	}
	vehicle, _ := plant.Dynamics()
	for _, name := range vehicle.Ranges.NotInPlant {
		if covered, ok := b.Model().Conditions().Ranges[name]; !ok || covered != o.Ranges[name] {
			return nil, fmt.Errorf("a range of %s would not change the flight: no equation or limit depends on it", name)
		}
	}
	return plant, nil
}
