package bounds_test

import (
	"bytes"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/mat"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/collision"
	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	"github.com/tubeplan/tubeplan/internal/testkit/truth"
	"github.com/tubeplan/tubeplan/model"
)

func load(tb testing.TB, name string) *bounds.Bound {
	tb.Helper()
	b, err := bounds.Load(name)
	if err != nil {
		tb.Fatal(err)
	}
	return b
}

func eachBuiltin(t *testing.T, test func(t *testing.T, name string, b *bounds.Bound)) {
	for _, name := range bounds.Names() {
		if _, ok := truth.Pairs()[strings.Split(name, "-")[0]]; !ok { // multirotor_test.go has those
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, name, load(t, name))
		})
	}
}

func TestEveryModelHasABoundWithinItsTarget(t *testing.T) {
	t.Parallel()
	targets := map[string][]float64{
		"plane8": {0.2, 0.45, 0.5}, "plane8-wind": {2.5, 2.5, 2.5}, "plane8-100hz": {5.6, 3.8, 4.5}, "car4": {0.3, 0.3},
		"car5": {0.05, 0.05}, "pvtol6": {0.25, 0.25}, "bicycle6": {0.35, 0.35}, "quad10": {0.9, 0.9, 0.9},
		"x500": {1, 1, 1}, "x500-indoor": {0.3, 0.3, 0.3},
	}
	for _, name := range model.Names() {
		if targets[name] == nil {
			t.Errorf("%s has no target", name)
		}
	}
	for name, target := range targets {
		for axis, reach := range load(t, name).Reach() {
			if !(reach > 0 && reach <= target[axis]) {
				t.Errorf("%s reaches %g on axis %d, past %g", name, reach, axis, target[axis])
			}
		}
	}
	if wind, rate := load(t, "plane8-wind").Wind(), load(t, "plane8-100hz").Rate(); wind != 1 || rate != 100 {
		t.Errorf("the bounds hold in wind %g and at %g Hz", wind, rate)
	}
}

func TestBuiltinsAreProvenForTodaysModels(t *testing.T) {
	t.Parallel()
	commands, err := os.ReadFile("generate.go")
	if err != nil {
		t.Fatal(err)
	}
	eachBuiltin(t, func(t *testing.T, name string, b *bounds.Bound) {
		if claims := b.Claims(); len(claims) < 2*len(b.Model().Controls())+2 {
			t.Errorf("the claims are only %v", claims)
		}
		m, err := model.Load(b.ModelName(), nil)
		if err != nil || m.Source() != b.Model().Source() {
			t.Errorf("the bound does not carry the built-in model (%v): run go generate", err)
		}
		if !strings.Contains(string(commands), "builtin/"+name+".json") {
			t.Error("go generate does not make this bound")
		}
	})
}

func TestFileReadsBackExactly(t *testing.T) {
	t.Parallel()
	eachBuiltin(t, func(t *testing.T, name string, b *bounds.Bound) {
		stored, err := os.ReadFile("builtin/" + name + ".json")
		if err != nil {
			t.Fatal(err)
		}
		var written bytes.Buffer
		if err := b.WriteJSON(&written); err != nil || !bytes.Equal(written.Bytes(), stored) {
			t.Errorf("the file changed on its way through, or %v", err)
		}
	})
}

// loop rebuilds a bound from its printed expressions alone.
func loop(b *bounds.Bound) truth.Loop {
	v, k := b.Expressions()
	return truth.NewLoop(b.ModelName(), v, k, b.Wind())
}

func TestNoRisingVOnTheTrueDynamics(t *testing.T) {
	t.Parallel()
	eachBuiltin(t, func(t *testing.T, _ string, b *bounds.Bound) {
		l := loop(b)
		if v := l.V(l.Trim); !(v < 1) {
			t.Fatalf("V is %g at zero error", v)
		}
		worst, keeps := l.Search(1, 120)
		if !(worst < 0) || !keeps {
			t.Errorf("the largest dV/dt is %g, and limits kept: %v", worst, keeps)
		}
	})
}

// The search above would be worth nothing if it could not fail.
func TestTheSearchFindsARisingV(t *testing.T) {
	t.Parallel()
	t.Run("in wind that the bound does not cover", func(t *testing.T) {
		l := loop(load(t, "plane8"))
		l.Wind = 0.05
		if worst, _ := l.Search(1, 120); !(worst > 0) {
			t.Errorf("the largest dV/dt is %g", worst)
		}
	})
	t.Run("in the paper's own bound", func(t *testing.T) {
		text, err := os.ReadFile(sharedtest.Path(t, "data/published-plane8.json"))
		if err != nil {
			t.Fatal(err)
		}
		var plain struct {
			V string
			K map[string]string
		}
		if err := json.Unmarshal(text, &plain); err != nil {
			t.Fatal(err)
		}
		l := truth.NewLoop("plane8", plain.V, []string{plain.K["u_a"], plain.K["u_phi"], plain.K["u_alpha"]}, 0)
		if worst, _ := l.Search(1, 120); !(worst > 0.1 && worst < 0.371) {
			t.Errorf("the largest dV/dt is %g, where the worst is 0.37", worst)
		}
	})
}

// gauge returns the factor by which e must grow about its centre to reach p.
func gauge(e collision.Ellipsoid, p r3.Vector) float64 {
	axes := mat.NewDense(3, 3, nil)
	for k, axis := range e.Axes {
		axes.SetCol(k, []float64{axis.X, axis.Y, axis.Z})
	}
	var u mat.VecDense
	p = p.Sub(e.Center)
	if err := u.SolveVec(axes, mat.NewVecDense(3, []float64{p.X, p.Y, p.Z})); err != nil {
		return math.Inf(1)
	}
	return u.Norm(2)
}

func TestEnvelopeHoldsEveryPoseAndLittleMore(t *testing.T) {
	t.Parallel()
	attitudes := map[string]func(r []float64) r3.Vector{
		"plane8":   func(r []float64) r3.Vector { return r3.Vector{X: r[6], Y: r[5] + r[7], Z: r[3]} },
		"car4":     func([]float64) r3.Vector { return r3.Vector{} },
		"car5":     func(r []float64) r3.Vector { return r3.Vector{Z: r[2]} },
		"bicycle6": func(r []float64) r3.Vector { return r3.Vector{Z: r[2]} },
		"pvtol6":   func(r []float64) r3.Vector { return r3.Vector{Z: r[4]} },
		"quad10":   func(r []float64) r3.Vector { return r3.Vector{X: -r[6], Y: -r[2]} },
	}
	eachBuiltin(t, func(t *testing.T, _ string, b *bounds.Bound) {
		l, c, env, rng := loop(b), b.Candidate(), b.Envelope(), rand.New(rand.NewPCG(3, 3))
		var positions, tilts []float64
		for range 5000 {
			w := mat.NewVecDense(len(l.Trim), nil)
			for i := range w.Len() {
				w.SetVec(i, rng.NormFloat64())
			}
			w.ScaleVec(1/w.Norm(2), w)
			r := c.State(w.RawVector().Data)
			if v := l.V(r); v < 1-1e-6 {
				t.Fatalf("V is %g on the ellipsoid that should hold the bound", v)
			}
			var p [3]float64
			for axis, i := range l.Position {
				if p[axis] = r[i]; math.Abs(r[i]) > b.Reach()[axis] || !b.Extents()[i].Contains(r[i]) {
					t.Fatalf("%v is beyond the reach %v", r, b.Reach())
				}
			}
			positions = append(positions, gauge(env.Position, r3.Vector{X: p[0], Y: p[1], Z: p[2]}))
			tilts = append(tilts, gauge(env.Attitude, attitudes[b.ModelName()](r)))
		}
		if most := slices.Max(positions); most > 1 || most < 0.9 {
			t.Errorf("the positions fill %g of their ellipsoid", most)
		}
		if most := slices.Max(tilts); most > 1 || most < 0.9 && !env.AnyYaw {
			t.Errorf("the attitudes fill %g of their ellipsoid", most)
		}
		if env.AnyYaw != (b.ModelName() == "car4") {
			t.Errorf("AnyYaw is %v", env.AnyYaw)
		}
	})
}

func BenchmarkLoadAndVerify(b *testing.B) {
	for _, name := range bounds.Names() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				load(b, name)
			}
		})
	}
}
