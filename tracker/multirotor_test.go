package tracker_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/tracker"
)

const tick = 0.002 // seconds

// hardPlan accelerates at the planner's limit whenever its limits on speed allow, in a direction that changes at random.
type hardPlan []model.Reference

func newHardPlan(rng *rand.Rand, p model.Planning, seconds float64) (plan hardPlan) {
	var now model.Reference
	var heading r3.Vector
	for k := range int(seconds / tick) {
		if k == 0 || rng.Float64() < tick/3 {
			heading = r3.Vector{X: rng.NormFloat64(), Y: 0.2 * rng.NormFloat64(), Z: 0.6 * rng.NormFloat64()}.Normalize()
		}
		now.Accel = heading.Mul(p.Accel)
		if next := now.Velocity.Add(now.Accel.Mul(tick)); next.Norm() > p.Speed || p.SinkRate > 0 && next.Z < -p.SinkRate {
			now.Accel = r3.Vector{}
		}
		plan = append(plan, now)
		now = plan.At(float64(k+1) * tick)
	}
	return plan
}

func (p hardPlan) At(t float64) model.Reference {
	k := min(max(int(t/tick), 0), len(p)-1)
	ref, since := p[k], max(t-float64(k)*tick, 0)
	ref.Position = ref.Position.Add(ref.Velocity.Mul(since)).Add(ref.Accel.Mul(since * since / 2))
	ref.Velocity = ref.Velocity.Add(ref.Accel.Mul(since))
	return ref
}

// x500 is the vehicle coded again from its published numbers. As its model has it, the force follows the demand.
// With angles set, the roll, the pitch and the thrust each follow their own command, which the model only comes near.
type x500 struct {
	angles                    bool
	mass                      float64
	position, velocity        r3.Vector
	lagging, rate             r3.Vector // the force; or the roll, the pitch and the thrust
	wind, forceError, command r3.Vector
}

func (x *x500) step() {
	x.rate = x.rate.Add(x.command.Sub(x.lagging).Mul(6.5).Sub(x.rate).Mul(20 * tick))
	if x.angles {
		gap := x.command.Z - x.lagging.Z
		x.rate.Z = max(gap/0.0125, gap/0.025) // rotors speed up faster than they slow
	}
	x.lagging = x.lagging.Add(x.rate.Mul(tick))
	force, air := x.lagging.Add(x.forceError), x.velocity.Sub(x.wind)
	if roll, pitch := x.lagging.X, x.lagging.Y; x.angles {
		force = r3.Vector{X: -math.Cos(roll) * math.Sin(pitch), Y: -math.Sin(roll), Z: math.Cos(roll) * math.Cos(pitch)}.Mul(x.lagging.Z)
	}
	accel := force.Sub(air.Mul(0.25 + 0.02*air.Norm())).Mul(1 / x.mass).Sub(r3.Vector{Z: 9.81})
	x.position, x.velocity = x.position.Add(x.velocity.Mul(tick)).Add(accel.Mul(tick*tick/2)), x.velocity.Add(accel.Mul(tick))
}

func signs(v r3.Vector) r3.Vector {
	return r3.Vector{X: math.Copysign(1, v.X), Y: math.Copysign(1, v.Y), Z: math.Copysign(1, v.Z)}
}

// harass flies against conditions that push one way, and then all turn round at once. It returns the largest share of the reach on each axis.
func harass(t *testing.T, b *bounds.Bound, seed uint64, angles bool) (used r3.Vector) {
	const seconds = 25
	rng, reach := rand.New(rand.NewPCG(seed, 7)), b.Reach()
	plan, noise, norms := newHardPlan(rng, b.Planning(), seconds), b.Model().Conditions().Noise, b.Model().Disturbances()
	controller, reference := tracker.NewController(b, plan), tracker.Reference(b, plan)
	x := x500{angles: angles, mass: []float64{1.96, 2.17}[seed%2], lagging: r3.Vector{Z: 2.064 * 9.81}}
	x.command = x.lagging
	type late struct {
		at      int
		command r3.Vector
	}
	var sent []late
	past := make([]x500, 0, int(seconds/tick))
	push, sensor := r3.Vector{}, int(seed/2%3)*10 // ticks of the delay of 20
	for k := range int(seconds / tick) {
		if k == 0 || rng.Float64() < tick/2.5 {
			push = signs(push.Mul(-1)).Add(r3.Vector{Y: 0.01 * rng.NormFloat64(), Z: 2 * rng.NormFloat64()})
			push.Y *= 0.1
		}
		side, now := signs(push), float64(k)*tick
		level := r3.Vector{X: push.X, Y: push.Y}.Normalize()
		x.wind, x.forceError = level.Mul(norms[0].Norm), level.Mul(norms[1].Norm).Add(r3.Vector{Z: side.Z * norms[2].Norm})
		if past = append(past, x); k%10 == 0 {
			seen := max(k-rng.IntN(2)*sensor, 0)
			p, v := past[seen].position.Sub(side.Mul(noise["x"])), past[seen].velocity.Sub(side.Mul(noise["vx"]))
			c := controller.StepMeasured(now, float64(seen)*tick, []float64{p.X, p.Y, p.Z, v.X, v.Y, v.Z, 0, 0})
			if c.Status != tracker.Inside && c.Status != tracker.Uncertain || c.Saturated || c.Overdue {
				t.Fatalf("seed %d, at %g s: %+v", seed, now, c)
			}
			// A command that would help is as late as it can be, and one that would harm as soon.
			next := late{k, c.Force}
			if angles {
				next.command = r3.Vector{X: c.Control[0], Y: c.Control[1], Z: c.Control[2]}
			}
			if angles && rng.IntN(2) == 0 || !angles && c.Force.Sub(x.command).Dot(push) < 0 {
				next.at += 20 - sensor
			}
			sent = append(sent, next)
		}
		for i, c := range slices.Backward(sent) {
			if c.at <= k {
				x.command, sent = c.command, sent[i+1:]
				break
			}
		}
		off := x.position.Sub(reference.At(now).Position).Abs()
		used = r3.Vector{X: max(used.X, off.X/reach[0]), Y: max(used.Y, off.Y/reach[1]), Z: max(used.Z, off.Z/reach[2])}
		x.step()
	}
	return used
}

func TestAMultirotorKeepsToItsReachAndUsesMuchOfIt(t *testing.T) {
	for _, name := range []string{"x500", "x500-indoor"} {
		for _, angles := range []bool{false, true} {
			b, most := load(t, name), r3.Vector{}
			for seed := range uint64(6) {
				used := harass(t, b, seed, angles)
				most = r3.Vector{X: max(most.X, used.X), Y: max(most.Y, used.Y), Z: max(most.Z, used.Z)}
			}
			t.Logf("%s, angles %v: %.2f", name, angles, most)
			if !(max(most.X, most.Y, most.Z) <= 1) || !angles && min(most.X, most.Z) < 0.4 {
				t.Errorf("%s, with angles %v, uses %v of its reach", name, angles, most)
			}
		}
	}
}

type hover struct{}

func (hover) At(float64) model.Reference { return model.Reference{} }

func TestAMultirotorsGuaranteeBeginsInItsEntry(t *testing.T) {
	c := tracker.NewController(load(t, "x500"), hover{})
	for _, step := range []struct {
		t     float64
		state [8]float64
		want  tracker.Status
	}{
		{0, [8]float64{0.5}, tracker.Outside}, {0, [8]float64{3: 0.5}, tracker.Outside}, {0, [8]float64{7: 0.3}, tracker.Outside}, {0, [8]float64{6: math.Pi}, tracker.Outside},
		{0, [8]float64{0.03, 0, 0, 0.08, 0, 0, 0, 0.09}, tracker.Inside}, // a hover in the full wind
		{0.02, [8]float64{0.5, 0, 0, 0, 0, 0, 0, 0.3}, tracker.Inside}, {0.04, [8]float64{0.93}, tracker.Uncertain},
		{0.01, [8]float64{0.5}, tracker.Outside}, // a new flight
		{0.03, [8]float64{}, tracker.Inside}, {0.05, [8]float64{2: 2}, tracker.Outside}, {0.07, [8]float64{2: 0.5}, tracker.Outside},
		{0.09, [8]float64{math.NaN()}, tracker.Invalid}, {5, [8]float64{}, tracker.Inside},
		// A corner of the box has V ≤ 1, and is not kept clear.
		{5.02, [8]float64{0.6, 0.6}, tracker.Inside}, {5.04, [8]float64{0.72, 0.72}, tracker.Uncertain}, {5.06, [8]float64{0.85, 0.85}, tracker.Outside},
	} {
		if got := c.Step(step.t, step.state[:]); got.Status != step.want {
			t.Errorf("at %g s, %v is %v", step.t, step.state, got.Status)
		}
	}
}

func TestAMultirotorEntersOnlyWhereItsReferenceIsSteady(t *testing.T) {
	b, plan := load(t, "x500"), make(hardPlan, int(8/tick))
	for k := range plan { // it speeds up gently for two seconds, and then cruises
		if k > 0 {
			plan[k] = plan[:k].At(float64(k) * tick)
		}
		if plan[k].Accel.X = 0; float64(k)*tick < 2 {
			plan[k].Accel.X = 0.2
		}
	}
	for now, want := range map[float64]tracker.Status{0: tracker.Inside, 0.4: tracker.Outside, 2: tracker.Outside, 6: tracker.Inside} {
		state := b.Model().Absolute(make([]float64, 8), tracker.Reference(b, plan).At(now))
		if got := tracker.NewController(b, plan).Step(now, state).Status; got != want {
			t.Errorf("a first step at %g s is %v", now, got)
		}
	}
}

func TestAnyInvalidStepEndsAMultirotorsGuarantee(t *testing.T) {
	b, near, far := load(t, "x500"), make([]float64, 8), []float64{0.5, 7: 0}
	for name, invalid := range map[string]func(*tracker.Controller){
		"no step":    func(*tracker.Controller) {},
		"short":      func(c *tracker.Controller) { c.Step(0.01, near[:3]) },
		"the future": func(c *tracker.Controller) { c.StepMeasured(0.01, 1, near) },
		"no time":    func(c *tracker.Controller) { c.Step(math.NaN(), near) },
	} {
		c := tracker.NewController(b, hover{})
		c.Step(0, near)
		invalid(c)
		if got := c.Step(0.02, far).Status; (got == tracker.Inside) != (name == "no step") {
			t.Errorf("after %s it is %v", name, got)
		}
	}
}

func TestAHugeThrustLimitLeavesAMultirotorsControlAlone(t *testing.T) {
	var text strings.Builder
	if err := load(t, "x500").WriteJSON(&text); err != nil {
		t.Fatal(err)
	}
	b, err := bounds.Parse("strong", []byte(strings.Replace(text.String(), "[0, 4*8.55]", "[10, 1e9]", 1)))
	if err != nil {
		t.Fatal(err)
	}
	if got := tracker.NewController(b, hover{}).Step(0, []float64{2: 0.5, 7: 0}); got.Saturated || !(got.Force.Z < 19) {
		t.Errorf("half a metre too high gives %+v", got)
	}
}

func TestAMultirotorsCommandsKeepTheirLimitsAnywhere(t *testing.T) {
	c, rng, state := tracker.NewController(load(t, "x500"), hover{}), rand.New(rand.NewPCG(3, 3)), make([]float64, 8)
	for k := range 5000 {
		size := math.Pow(10, []float64{1, 2, 308}[k%3]*rng.Float64())
		for i := range state {
			state[i] = size * (2*rng.Float64() - 1) * float64(rng.IntN(2))
		}
		u := c.Step(float64(k)/50, state).Control
		if !(max(math.Abs(u[0]), math.Abs(u[1])) <= math.Pi/4 && u[2] >= 0 && u[2] <= 34.2) {
			t.Fatalf("%v gives %v", state, u)
		}
		if state[2] > 0 && state[5] >= 0 && size < 100 && c.Step(float64(k)/50, state).Force.Z > 2.064*9.81 {
			t.Fatalf("%v is too high, and climbs", state)
		}
	}
	clear(state)
	if got := c.Step(1e3, state); c.Step(1e3+5, state).Status != tracker.Inside || math.Abs(got.Control[2]-2.064*9.81) > 1e-9 {
		t.Errorf("a hover after all that is %+v", got)
	}
	if allocations := testing.AllocsPerRun(10, func() { c.Step(2e3, state) }); allocations != 0 {
		t.Errorf("a step allocates %g times", allocations)
	}
}

func TestAMultirotorFliesItsSceneFromItsEntryAtItsWorst(t *testing.T) {
	scene, b, plan := planned(t, "stand")
	for seed, start := range tracker.Starts(b, 2, 1) {
		opts := tracker.Covered(b)
		opts.Start, opts.Seed, opts.Worst = start, uint64(seed), seed == 0
		flight, err := tracker.Fly(t.Context(), scene, b, plan, opts)
		if err != nil || len(flight.Violations) > 0 || opts.Worst && flight.PeakError[2] < 0.4*b.Reach()[2] {
			t.Errorf("%v: %+v", err, flight)
		}
	}
}
