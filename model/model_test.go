package model_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/floats"

	"github.com/tubeplan/tubeplan/internal/testkit/truth"
	"github.com/tubeplan/tubeplan/model"
)

func load(tb testing.TB, name string) *model.Model {
	tb.Helper()
	m, err := model.Load(name, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func near(rng *rand.Rand, centre []float64, spread float64) []float64 {
	out := slices.Clone(centre)
	for i := range out {
		out[i] += spread * rng.NormFloat64()
	}
	return out
}

func TestDerivedDynamicsAreThePublishedOnes(t *testing.T) {
	if len(model.Names()) != len(truth.Pairs())+len(multirotors) {
		t.Errorf("the built-ins are %v", model.Names())
	}
	for name, pair := range truth.Pairs() {
		m, rng := load(t, name), rand.New(rand.NewPCG(1, 1))
		_, sys := m.Dynamics()
		if !slices.Equal(m.RelativeStates(), pair.States) || !slices.Equal(m.Controls(), pair.Controls) || !floats.EqualApprox(sys.Trim, pair.Trim, 1e-12) {
			t.Fatalf("%s has the states %v at %v, and the controls %v", name, m.RelativeStates(), sys.Trim, m.Controls())
		}
		verdicts := map[bool]int{}
		for k := range 600 {
			r, u := near(rng, sys.Trim, 0.3), near(rng, sys.TrimControls, []float64{0.1, 1, 4, 100}[k%4])
			got, inputs := sys.Compile(sys.Drift...).At(r, u), []float64{}
			for i, in := range sys.Inputs {
				if want := pair.Inputs[i]; len(in.Columns) != want.Size || math.Abs(in.Radius-want.Radius) > 1e-14 {
					t.Fatalf("%s: the input %s has %d columns and the radius %v", name, in.Name, len(in.Columns), in.Radius)
				}
				for _, column := range in.Columns {
					inputs = append(inputs, rng.NormFloat64())
					floats.AddScaled(got, inputs[len(inputs)-1], sys.Compile(column...).At(r, u))
				}
			}
			if want := pair.Rates(r, u, inputs); !floats.EqualApprox(got, want, 1e-10) {
				t.Fatalf("%s at %v: %v, want %v", name, r, got, want)
			}
			keeps := slices.Min(sys.Compile(sys.Rooms()...).At(r, u)) >= 0
			if verdicts[keeps]++; keeps != pair.Keeps(r, u) {
				t.Fatalf("%s at %v, %v: limits kept is %v", name, r, u, keeps)
			}
		}
		if len(verdicts) != 2 {
			t.Errorf("%s: the points fall on one side of the limits", name)
		}
	}
}

// The simulated equations, seen through Relative from a moving planner, must be the proven ones.
func TestAbsoluteAndRelativeDynamicsAgree(t *testing.T) {
	for _, name := range append(slices.Sorted(maps.Keys(truth.Pairs())), "../examples/boat.yaml") {
		m, rng := load(t, name), rand.New(rand.NewPCG(2, 2))
		vehicle, sys := m.Dynamics()
		p := m.Planning()
		for range 50 {
			d := near(rng, make([]float64, 3), 0.3)
			input := r3.Vector{X: d[0], Y: d[1], Z: d[2] * float64(p.Dims-2)}
			heading, velocity := 20*rng.NormFloat64(), r3.Vector{X: 1, Y: -2}
			planner := func(t float64) model.Reference { // to first order in t
				ref := model.Reference{Position: r3.Vector{X: 5, Y: -7}}
				switch {
				case p.Turns():
					ref.Heading, velocity = heading+d[0]*t, r3.Vector{X: p.Speed * math.Cos(heading), Y: p.Speed * math.Sin(heading), Z: d[1] * float64(p.Dims-2)}
				case p.Kind == model.DoubleIntegrator:
					ref.Velocity = velocity.Add(input.Mul(t))
				default: // the input is in the error's frame
					ref.Heading, velocity = heading, input
					if vehicle.OwnFrame {
						sin, cos := math.Sincos(heading)
						velocity = r3.Vector{X: cos*input.X - sin*input.Y, Y: sin*input.X + cos*input.Y}
					}
				}
				ref.Position = ref.Position.Add(velocity.Mul(t))
				return ref
			}
			r, u := near(rng, sys.Trim, 0.2), near(rng, sys.TrimControls, 0.1)
			state := m.Absolute(r, planner(0))
			rates := vehicle.Compile(vehicle.Equations...).At(state, u)
			const h = 1e-6
			before, after := slices.Clone(r), slices.Clone(r)
			m.Relative(before, floats.AddScaledTo(slices.Clone(state), state, -h, rates), planner(-h))
			m.Relative(after, floats.AddScaledTo(slices.Clone(state), state, h, rates), planner(h))
			floats.Sub(after, before)
			floats.Scale(1/(2*h), after)

			want := sys.Compile(sys.Drift...).At(r, u)
			for _, in := range sys.Inputs {
				for _, column := range in.Columns {
					floats.AddScaled(want, d[0], sys.Compile(column...).At(r, u))
					d = d[1:]
				}
			}
			if !floats.EqualApprox(after, want, 1e-6) {
				t.Fatalf("%s: the error moves at %v, and the relative dynamics say %v", name, after, want)
			}
		}
	}
}

func TestOverridesCarryThroughDerivedConstants(t *testing.T) {
	m, err := model.Load("plane8", map[string]float64{"mass": 1.21})
	if err != nil {
		t.Fatal(err)
	}
	if got := m.Planning().Speed; math.Abs(got-1.1*6.4598) > 1e-4 {
		t.Errorf("the trim speed is %v", got)
	}
	for want, overrides := range map[string]map[string]float64{`did you mean "mass"`: {"mas": 1}, "NaN": {"g": math.NaN()}, "v0": {"mass": -1}} {
		if _, err := model.Load("plane8", overrides); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: the error is %v", overrides, err)
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for _, c := range []struct{ model, old, with, want string }{
		{"plane8", "alpha: alpha0}", "alpha: 0.1}", "the trim is wrong: there gamma changes"},
		{"car5", "{v: v0}", "{v: 2}", "the trim is wrong: there x_r changes"},
		{"plane8", "v*sin(gamma)", "v*sin(gama)", `did you mean "gamma"`},
		{"plane8", "  - 3 <= v <= 10\n", "", "v, can reach zero"},
		{"plane8", "3 <= v", "-3 <= v", "can reach zero"},
		{"plane8", "3 <= v", "7 <= v", "the trim must keep 7 <= v"},
		{"plane8", "state_limits", "state_limit", `did you mean "state_limits"`},
		{"plane8", "  phi: u_phi\n", "", "the state phi has no equation"},
		{"plane8", "phi: u_phi", "phi: u_phi + z", "depends on z"},
		{"plane8", "phi: u_phi", "phi: u_phi + sin(psi)", "depends on psi"},
		{"plane8", "cos(gamma)*sin(psi)", "sin(psi)", "must turn with psi"},
		{"plane8", "yaw: psi", "yaw: 2*psi", "yaw must be the heading"},
		{"plane8", "-8 <= u_a <= 8", "u_a <= 8", "u_a needs a lower and an upper limit"},
		{"plane8", "-8 <= u_a <= 8", "u_a^4 <= 64", "linear in the controls"},
		{"plane8", "-8 <= u_a <= 8", "abs(u_a) <= 8", "linear in the controls"},
		{"plane8", "-8 <= u_a <= 8", "u_a^2 - u_phi^2 <= 64", "convex quadratic"},
		{"plane8", "-8 <= u_a <= 8", "u_a*u_phi <= 64", "convex quadratic"},
		{"plane8", "-8 <= u_a <= 8", "(u_a - 2)^2 >= 1", "convex quadratic"},
		{"plane8", "-8 <= u_a <= 8", "1e200*(1e200*u_a) - 1e200*(1e200*u_a) <= 1", "its room is NaN"},
		{"plane8", "-8 <= u_a <= 8", "-8 <= u_a <= v", "depends on v"},
		{"plane8", "dubins-airplane", "dubins-plane", `did you mean "dubins-airplane"`},
		{"plane8", "version: 1", "version: 3", "newer"},
		{"plane8", "  g: 9.81", "  g: .nan", "constants.g"},
		{"plane8", "  g: 9.81", "  g: 9.81\n  v: 1", `"v" is used twice`},
		{"car5", "theta: omega", "theta: (omega", "equations.theta"},
		{"car5", "position: [x, y]", "position: [x, x]", "followed twice"},
		{"pvtol6", "x: vx", "x: 2*vx", "must be its velocity"},
		{"pvtol6", "accel: planner_accel", "accel: 0", "planner.accel"},
		{"pvtol6", "upright: true", "upright: true\n  speed: 0", "planner.speed"},
		{"pvtol6", "upright: true", "upright: true\n  sink_rate: 1", "needs a speed too"},
		{"car4", "  speed:", "  climb_rate: 1\n  speed:", "neither climbs nor sinks"},
		{"plane8", "  climb_rate:", "  sink_rate: 1\n  climb_rate:", "sink_rate"},
	} {
		source := load(t, c.model).Source()
		if !strings.Contains(source, c.old) {
			t.Fatalf("%s has no %q", c.model, c.old)
		}
		_, err := model.Parse("mine.yaml", []byte(strings.Replace(source, c.old, c.with, 1)), nil)
		if err == nil || !strings.Contains(err.Error(), c.want) || !strings.HasPrefix(err.Error(), "mine.yaml:") {
			t.Errorf("%s: want %q, got %v", c.with, c.want, err)
		}
	}
}

// The sample stays as it is, for every later release to open.
func TestVersion1Opens(t *testing.T) {
	m := load(t, "testdata/version1.yaml")
	if want := (model.Planning{Kind: model.DubinsCar, Dims: 2, Speed: 1.5, TurnRate: 0.1}); m.Name() != "boat" || m.Planning() != want || len(m.States()) != 6 {
		t.Errorf("%s follows %+v with the states %v", m.Name(), m.Planning(), m.States())
	}
}

func TestVersion2SpeedLimitsOpen(t *testing.T) {
	want := model.Planning{Kind: model.DoubleIntegrator, Dims: 3, Speed: 5, ClimbRate: 3, SinkRate: 1.5, Accel: 2}
	if got := load(t, "testdata/version2-speeds.yaml").Planning(); got != want {
		t.Errorf("the planner is %+v", got)
	}
}

func FuzzParse(f *testing.F) {
	for _, name := range model.Names() {
		f.Add([]byte(load(f, name).Source()))
	}
	sample, err := os.ReadFile("testdata/version1.yaml")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(sample)
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := model.Parse("fuzz.yaml", data, nil)
		if err != nil {
			return
		}
		_, sys := m.Dynamics()
		r := make([]float64, len(sys.Trim))
		if m.Relative(r, m.Absolute(sys.Trim, model.Reference{}), model.Reference{}); !floats.EqualApprox(r, sys.Trim, 1e-9) {
			t.Errorf("the trim %v comes back as %v", sys.Trim, r)
		}
	})
}
