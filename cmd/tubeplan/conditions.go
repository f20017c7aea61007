package main

import (
	"fmt"
	"maps"
	"strconv"
	"strings"

	"github.com/golang/geo/r1"
	"github.com/spf13/cobra"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/report"
	"github.com/tubeplan/tubeplan/internal/ownwind"
	"github.com/tubeplan/tubeplan/internal/proof/expr"
	"github.com/tubeplan/tubeplan/model"
)

// conditionFlags override the conditions of a model in synth and audit, and those of a bound in fly.
type conditionFlags struct {
	wind, rate, delay float64
	noise, ranges     []string
}

func (f *conditionFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Float64Var(&f.wind, "wind", 0, "cover a wind of up to `W` m/s: the model's own wind_x and wind_y, or else a drift of its position")
	flags.Float64Var(&f.rate, "rate", 0, "cover a controller that is sampled and held at `HZ` or faster")
	flags.Float64Var(&f.delay, "delay", 0, "cover up to `S` seconds from a measurement until its control acts")
	flags.StringArrayVar(&f.noise, "noise", nil, "cover errors in the measured states, as `STATE=ERROR,...`")
	flags.StringArrayVar(&f.ranges, "range", nil, "cover constants that are known only within a range, as `NAME=LOW:HIGH,...`")
}

// apply returns the model under the flags that were given, and its own conditions for the rest.
func (f *conditionFlags) apply(cmd *cobra.Command, m *model.Model) (*model.Model, error) {
	c := m.Conditions()
	limits := map[string][2]*float64{"wind": {&c.Wind, &f.wind}, "rate": {&c.Rate, &f.rate}, "delay": {&c.Delay, &f.delay}}
	if cmd.Flags().Changed("wind") && ownwind.Declared(m) {
		var err error
		if m, err = ownwind.With(m, f.wind); err != nil {
			return nil, fmt.Errorf("--wind: %w", err)
		}
		delete(limits, "wind")
	}
	for name, pair := range limits {
		if cmd.Flags().Changed(name) {
			*pair[0] = *pair[1]
		}
	}
	if err := f.merge(c.Noise, c.Ranges); err != nil {
		return nil, err
	}
	return m.With(c)
}

// merge puts the flags' noise and ranges in place of those of the same names.
func (f *conditionFlags) merge(noise map[string]float64, ranges map[string]r1.Interval) error {
	errors, err := assignments("--noise", f.noise...)
	if err != nil {
		return err
	}
	maps.Copy(noise, errors)
	ends, err := namedValues("--range", "NAME=LOW:HIGH", parseRange, f.ranges)
	maps.Copy(ranges, ends)
	return err
}

// assignments reads lists such as "mass=1.2,roll=1*deg".
func assignments(flag string, lists ...string) (map[string]float64, error) {
	return namedValues(flag, "NAME=NUMBER", parseNumber, lists)
}

// namedValues reads lists of items of that form, with commas between them.
func namedValues[T float64 | r1.Interval](flag, form string, parse func(string) (T, bool), lists []string) (map[string]T, error) {
	values := map[string]T{}
	for _, list := range lists {
		for item := range strings.SplitSeq(list, ",") {
			name, text, _ := strings.Cut(item, "=")
			name = strings.TrimSpace(name)
			value, ok := parse(text)
			if !ok || name == "" {
				return nil, fmt.Errorf("%s takes %s, not %q", flag, form, item)
			}
			if _, twice := values[name]; twice {
				return nil, fmt.Errorf("%s gives %s twice", flag, name)
			}
			values[name] = value
		}
	}
	return values, nil
}

// parseNumber reads a number, or a constant as a model's file would have it.
func parseNumber(text string) (float64, bool) {
	if x, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil {
		return x, true
	}
	e, err := expr.Parse(text, expr.Scope{})
	if err != nil {
		return 0, false
	}
	return e.Constant()
}

func parseRange(text string) (r1.Interval, bool) {
	low, high, _ := strings.Cut(text, ":")
	lo, okLow := parseNumber(low)
	hi, okHigh := parseNumber(high)
	return r1.Interval{Lo: lo, Hi: hi}, okLow && okHigh
}

// warnIfIdeal says so if a bound is not for hardware.
func warnIfIdeal(cmd *cobra.Command, b *bounds.Bound) {
	if caution := report.NotForHardware(b); caution != "" {
		warn(cmd, caution)
	}
}
