package synth_test

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/testkit/truth"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/synth"
	"github.com/tubeplan/tubeplan/tracker"
)

// cart steers by its turn rate, and is pushed along by a force and by a level gust.
const cart = `
version: 2
name: cart
constants: {mass: 2, gust: 0}
states: [x, y, theta, v]
controls: [force, omega]
equations: {x: v*cos(theta), y: v*sin(theta), theta: omega, v: (force - v + gust_x*cos(theta) + gust_y*sin(theta))/mass}
planner: {model: dubins-car, position: [x, y], heading: theta, speed: 1, turn_rate: 0.3}
trim: {v: 1}
control_limits: [-5 <= force <= 7, -1.5 <= omega <= 1.5]
conditions:
  disturbances: [{names: [gust_x, gust_y], norm: gust}]
`

// hardship is what is done to the cart.
type hardship struct {
	period, delay float64
	noise         [4]float64
	mass          [2]float64
	gust          float64
}

// world is the cart and its planner, written out apart from the model's file.
type world struct {
	cart    [4]float64
	planner [3]float64
}

func (w world) after(dt float64, u [2]float64, turn, mass, gust float64) world {
	x, y, theta, v := w.cart[0], w.cart[1], w.cart[2]+u[1]*dt/2, w.cart[3]
	dv, heading := (u[0]-v+gust)/mass*dt, w.planner[2]+turn*dt/2
	return world{
		[4]float64{x + (v+dv/2)*math.Cos(theta)*dt, y + (v+dv/2)*math.Sin(theta)*dt, theta + u[1]*dt/2, v + dv},
		[3]float64{w.planner[0] + math.Cos(heading)*dt, w.planner[1] + math.Sin(heading)*dt, heading + turn*dt/2},
	}
}

func (w world) relative() []float64 {
	sin, cos := math.Sincos(w.planner[2])
	dx, dy := w.cart[0]-w.planner[0], w.cart[1]-w.planner[1]
	return []float64{cos*dx + sin*dy, cos*dy - sin*dx, w.cart[2] - w.planner[2], w.cart[3]}
}

const tick = 0.001

// past is the world at each tick so far, which is also the planner's reference.
type past []world

func (p *past) At(t float64) model.Reference {
	w := (*p)[int(math.Round(t/tick))]
	return model.Reference{Position: r3.Vector{X: w.planner[0], Y: w.planner[1]}, Heading: w.planner[2]}
}

// harass flies the cart while every choice goes whichever way makes V largest a moment later. The
// measurements are late by all of the delay, or by any of it if there is a source of chance. It returns the largest V.
func harass(t *testing.T, b *bounds.Bound, h hardship, start []float64, chance *rand.Rand) (peak float64) {
	t.Helper()
	text, _ := b.Expressions()
	value := truth.Read(text, "x_r", "y_r", "theta_r", "v")
	history := &past{{cart: [4]float64(start)}}
	controller := tracker.NewController(b, history)
	// Another controller tries out each measurement.
	rehearsal := tracker.NewController(b, history)
	var u [2]float64
	worstAfter := func(w world, u [2]float64) (next world, v float64) {
		v = -1
		for choice := range 8 {
			turn, gust := 0.3*float64(choice&1*2-1), h.gust*float64(choice&2-1)
			if tried := w.after(tick, u, turn, h.mass[choice>>2], gust); value(tried.relative()) > v {
				next, v = tried, value(tried.relative())
			}
		}
		return next, v
	}
	for now := range 2500 {
		w := (*history)[now]
		if now%max(int(math.Round(h.period/tick)), 1) == 0 {
			age := int(math.Round(h.delay / tick))
			if chance != nil {
				age = chance.IntN(age + 1)
			}
			then := max(now-age, 0)
			measured, worst := (*history)[then].cart, 0.0
			for i, noise := range h.noise {
				for tries, from := 0, measured; tries < 2 && noise > 0; tries++ {
					tried := from
					tried[i] += noise * float64(2*tries-1)
					control := rehearsal.StepMeasured(float64(now)*tick, float64(then)*tick, tried[:]).Control
					if _, v := worstAfter(w, [2]float64(control)); tries == 0 || v > worst {
						measured, worst = tried, v
					}
				}
			}
			c := controller.StepMeasured(float64(now)*tick, float64(then)*tick, measured[:])
			actual := value((*history)[then].relative())
			untrue := actual > c.WorstV+1e-9 || c.Status == tracker.Inside && actual > 1 || c.Status == tracker.Outside && actual < 1
			if untrue && h.noise[0] <= b.Model().Conditions().Noise["x"] {
				t.Fatalf("V is %g, and the controller says %+v", actual, c)
			}
			u = [2]float64(c.Control)
		}
		next, v := worstAfter(w, u)
		*history, peak = append(*history, next), max(peak, v)
	}
	return peak
}

func TestEachConditionHoldsInAHostileFlightAndNoHarsherOneIsProven(t *testing.T) {
	t.Parallel()
	exact := [2]float64{2, 2}
	for name, c := range map[string]struct {
		stated, harsher string
		hardship        hardship
		// beyond is so much worse that the flight must leave the bound.
		beyond hardship
	}{
		"rate":  {"rate: 20", `"rate": 15`, hardship{period: 0.05, mass: exact}, hardship{period: 0.3, mass: exact}},
		"delay": {"delay: 0.05", `"delay": 0.07`, hardship{delay: 0.049, mass: exact}, hardship{delay: 0.25, mass: exact}},
		"noise": {"noise: {x: 0.02, y: 0.02, theta: 0.02, v: 0.02}", `"theta": 0.03`,
			hardship{noise: [4]float64{0.02, 0.02, 0.02, 0.02}, mass: exact}, hardship{noise: [4]float64{0.08, 0.08, 0.08, 0.08}, mass: exact}},
		"range": {"ranges: {mass: [1.5, 2.5]}", `"mass": [1.5,4]`, hardship{mass: [2]float64{1.5, 2.5}}, hardship{mass: [2]float64{1.5, 250}}},
		"gust":  {"", `"gust": 1.3`, hardship{mass: exact, gust: 1}, hardship{mass: exact, gust: 4}},
		"all": {"rate: 50\n  delay: 0.03\n  noise: {x: 0.01, y: 0.01, theta: 0.01}\n  ranges: {mass: [1.8, 2.2]}", `"delay": 0.045`,
			hardship{0.02, 0.03, [4]float64{0.01, 0.01, 0.01}, [2]float64{1.8, 2.2}, 0.5}, hardship{0.1, 0.15, [4]float64{0.04, 0.04, 0.04}, [2]float64{1, 4}, 2}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m, err := model.Parse("cart.yaml", []byte(cart+"  "+c.stated+"\n"), map[string]float64{"gust": c.hardship.gust})
			if err != nil {
				t.Fatal(err)
			}
			b, err := synth.Run(t.Context(), m, synth.Options{Degree: 4, Bandwidth: 15})
			if err != nil {
				t.Fatal(err)
			}
			broken := 0.0
			for k, start := range tracker.Starts(b, 4, 1) {
				var chance *rand.Rand
				if k%2 == 1 {
					chance = rand.New(rand.NewPCG(uint64(k), 0))
				}
				if peak := harass(t, b, c.hardship, start, chance); !(peak <= 1) {
					t.Errorf("from %v, V reaches %g", start, peak)
				}
				broken = max(broken, harass(t, b, c.beyond, start, nil))
			}
			if !(broken > 1) {
				t.Errorf("far beyond the condition, V reaches only %g", broken)
			}

			var file bytes.Buffer
			if err := b.WriteJSON(&file); err != nil {
				t.Fatal(err)
			}
			key, _, _ := strings.Cut(c.harsher, " ")
			edited := regexp.MustCompile(key+` (\[.*\]|[-.e0-9]+)`).ReplaceAll(file.Bytes(), []byte(c.harsher))
			if _, err := bounds.Parse("harsher.json", edited); !errors.Is(err, bounds.ErrNotProven) {
				t.Errorf("with %s, the error is %v", c.harsher, err)
			}
		})
	}
}
