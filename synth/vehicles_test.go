package synth_test

import (
	"context"
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r1"

	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/synth"
)

type constants = map[string]float64

const degree = math.Pi / 180

// vehicles are real ones, with the reach in metres that each must be proven within on its widest axis.
var vehicles = []struct {
	name, file string
	set        constants
	conditions model.Conditions
	reach      float64
}{
	{"tilt8-50Hz", "../examples/tilt8.yaml", nil, model.Conditions{Rate: 50}, 0.15},
	{"tilt8-agile-50Hz", "../examples/tilt8.yaml", constants{"accel": 3.5}, model.Conditions{Rate: 50}, 0.8},
	{"f1tenth-40Hz", "f1tenth", nil, model.Conditions{Rate: 40}, 0.25},
	{"f1tenth-real", "f1tenth", nil, model.Conditions{
		Rate: 40, Delay: 0.025, Noise: constants{"x": 0.02, "y": 0.02, "psi": degree},
		Ranges: map[string]r1.Interval{"L": {Lo: 0.95 * 0.3302, Hi: 1.05 * 0.3302}},
	}, 0.8},
	{"aerosonde", "aerosonde", nil, model.Conditions{}, 2},
	{"aerosonde-wind-50Hz", "aerosonde-wide", constants{"radius": 200, "climb": 1}, model.Conditions{Wind: 3, Rate: 50}, 12},
	{"plane8-wind-50Hz", "plane8", nil, model.Conditions{Wind: 1, Rate: 50}, 3},
	{"rov", "rov", nil, model.Conditions{}, 0.2},
	{"rov-smoothed", "rov-smoothed", nil, model.Conditions{}, 0.2},
	{"round-tilt-limit", "round-tilt-limit", nil, model.Conditions{}, 0.2},
	{"velocity-loop", "velocity-loop", nil, model.Conditions{}, 0.2},
	{"f1tenth-grip", "f1tenth-grip", nil, model.Conditions{}, 1},
	{"x500", "x500", nil, ownConditions("x500"), 1},
	{"x500-indoor", "x500-indoor", nil, ownConditions("x500-indoor"), 0.3},
}

func ownConditions(builtin string) model.Conditions {
	m, err := model.Load(builtin, nil)
	if err != nil {
		panic(err)
	}
	return m.Conditions()
}

func vehicle(tb testing.TB, file string, set constants, c model.Conditions) *model.Model {
	tb.Helper()
	if !slices.Contains(model.Names(), file) && !strings.Contains(file, "/") {
		file = "testdata/" + file + ".yaml"
	}
	m, err := model.Load(file, set)
	if err == nil {
		m, err = m.With(c)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// A search stops as soon as it has proven a bound within the limit, which is long before its end.
func TestRealVehiclesAreProvenWithinTheirLimits(t *testing.T) {
	if !*long {
		t.Skip("needs -long")
	}
	for _, v := range vehicles {
		t.Run(v.name, func(t *testing.T) {
			t.Parallel()
			ctx, stop := context.WithCancel(t.Context())
			defer stop()
			bound, err := synth.Run(ctx, vehicle(t, v.file, v.set, v.conditions), synth.Options{Progress: func(p synth.Progress) {
				if p.Best && p.Share == 1 && slices.Max(p.Reach) <= 0.99*v.reach {
					stop()
				}
			}})
			if err != nil {
				t.Fatal(err)
			}
			if !(slices.Max(bound.Reach()) <= v.reach) {
				t.Errorf("the reach is %v, and the limit %g m", bound.Reach(), v.reach)
			}
		})
	}
}

// BenchmarkVehicles fails if a vehicle's bound is wider than it must be. Its
// memory is all that the process has had from the system so far, and so is at least the peak.
func BenchmarkVehicles(b *testing.B) {
	for _, v := range vehicles {
		b.Run(v.name, func(b *testing.B) {
			for m := vehicle(b, v.file, v.set, v.conditions); b.Loop(); {
				bound, err := synth.Run(b.Context(), m, synth.Options{})
				if err != nil || !(slices.Max(bound.Reach()) <= v.reach) {
					b.Fatalf("no bound within %g m: %v", v.reach, err)
				}
				var memory runtime.MemStats
				runtime.ReadMemStats(&memory)
				b.ReportMetric(slices.Max(bound.Reach()), "reach-m")
				b.ReportMetric(float64(memory.Sys)/1e6, "MB")
			}
		})
	}
}

var familySize = flag.Int("family", 240, "how many perturbed vehicles the long test tries")

// perturbed returns a vehicle whose constants and conditions are drawn about those of a real one.
func perturbed(t *testing.T, k int) (kind string, m *model.Model) {
	t.Helper()
	rng := rand.New(rand.NewPCG(uint64(k), 11))
	about := func(x float64) float64 { return x * math.Exp(0.6*(rng.Float64()-0.5)) }
	// perhaps is zero in a third of the vehicles.
	perhaps := func(x float64) float64 { return about(x) * float64(min(rng.IntN(3), 1)) }
	within := func(name string, value, share float64) map[string]r1.Interval {
		return map[string]r1.Interval{name: {Lo: value * (1 - share), Hi: value * (1 + share)}}
	}
	set, c := constants{}, model.Conditions{Rate: about(50), Delay: perhaps(0.02)}
	position := perhaps(0.015)
	switch kind = []string{"../examples/rover.yaml", "f1tenth", "car5", "pvtol6", "aerosonde-wide", "../examples/tilt8.yaml"}[k%6]; k % 6 {
	case 0:
		set = constants{"lag": about(0.15), "cruise": about(1), "radius": about(2)}
		c.Noise, c.Ranges = constants{"x": position, "y": position, "theta": perhaps(degree)}, within("lag", set["lag"], perhaps(0.15))
	case 1:
		set = constants{"L": about(0.33), "cruise": about(2.5), "radius": about(3.5), "steer_rate": about(3.2)}
		c.Noise, c.Ranges = constants{"x": position, "y": position, "psi": perhaps(degree)}, within("L", set["L"], perhaps(0.05))
	case 2:
		c.Wind, c.Noise = perhaps(0.1), constants{"x": position, "y": position, "theta": perhaps(degree), "v": perhaps(0.02)}
	case 3:
		set = constants{"planner_accel": about(0.5)}
		c.Noise = constants{"x": position, "z": position, "vx": perhaps(0.02), "theta": perhaps(0.5 * degree)}
	case 4:
		set = constants{"Va0": 20 * math.Sqrt(about(1)), "radius": about(250), "climb": about(1), "b_phi": about(5), "b_gamma": about(2)}
		c.Wind, c.Noise = perhaps(1), constants{"x": 20 * position, "y": 20 * position, "h": 20 * position}
	default:
		set = constants{"accel": about(1.2), "lag": about(0.154), "mass": 2.064 * math.Sqrt(about(1))}
		c.Noise, c.Ranges = constants{"x": position, "y": position, "z": position}, within("mass", set["mass"], perhaps(0.04))
	}
	return kind, vehicle(t, kind, set, c)
}

func TestLongFamilyOfPerturbedVehicles(t *testing.T) {
	if !*long {
		t.Skip("needs -long")
	}
	solved := 0
	for k := range *familySize {
		kind, m := perturbed(t, k)
		ctx, stop := context.WithCancel(t.Context())
		_, err := synth.Run(ctx, m, synth.Options{Progress: func(p synth.Progress) {
			if p.Best { // any bound will do
				stop()
			}
		}})
		stop()
		switch failure := new(synth.Failure); {
		case err == nil:
			solved++
		case errors.As(err, &failure):
			t.Logf("vehicle %d, a %s with %v in %+v: %s", k, kind, m.Overrides(), m.Conditions(), failure.Advice[0])
		default:
			t.Errorf("vehicle %d: %v", k, err)
		}
		if k%30 == 29 {
			t.Logf("%d of the first %d", solved, k+1)
		}
	}
	if t.Logf("%d of %d are solved", solved, *familySize); solved < *familySize*95/100 {
		t.Error("that is under 95%")
	}
}
