package synth_test

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/testkit/truth"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/synth"
)

var long = flag.Bool("long", false, "run the syntheses that take minutes")

func mustModel(tb testing.TB, name string) *model.Model {
	tb.Helper()
	m, err := model.Load(name, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// mustHold synthesises a built-in model, and searches its true dynamics for a fault.
func mustHold(t *testing.T, name string, opts synth.Options) (*bounds.Bound, truth.Loop) {
	t.Helper()
	b, err := synth.Run(t.Context(), mustModel(t, name), opts)
	if err != nil {
		t.Fatal(err)
	}
	v, k := b.Expressions()
	l := truth.NewLoop(name, v, k, opts.Wind)
	if worst, keeps := l.Search(1, 60); !(worst < 0) || !keeps || !(l.V(l.Trim) < 1) {
		t.Errorf("the largest dV/dt is %g, V at trim is %g, and limits kept: %v", worst, l.V(l.Trim), keeps)
	}
	return b, l
}

func TestBallFindsATrueBound(t *testing.T) {
	t.Parallel()
	for name, target := range map[string]float64{"car5": 0.05, "pvtol6": 0.25, "bicycle6": 0.35} {
		if b, _ := mustHold(t, name, synth.Options{}); slices.Max(b.Reach()) > target || b.Method() != "ball" {
			t.Errorf("%s reaches %v by %s", name, b.Reach(), b.Method())
		}
	}
}

func TestAlternateIsNoLooserThanThePaper(t *testing.T) {
	for _, degree := range []int{0, 4} {
		if degree == 4 && !*long {
			continue
		}
		b, _ := mustHold(t, "car5", synth.Options{Method: synth.Alternate, VDegree: degree})
		if reach := b.Reach(); reach[0] > 0.23 || reach[1] > 0.37 || b.Method() != "alternate" {
			t.Errorf("V of degree %d reaches %v by %s", degree, reach, b.Method())
		}
	}
}

func TestBallCoversWindARateAndAStartingError(t *testing.T) {
	t.Parallel()
	b, l := mustHold(t, "car5", synth.Options{Wind: 0.1, Rate: 50, Contain: []map[string]float64{{"y_r": 0.3, "v": -0.05}}})
	if v := l.V([]float64{0, 0.3, 0, 0.95, 0}); !(v < 1) || b.Wind() != 0.1 || b.Rate() != 50 {
		t.Errorf("V is %g at the starting error, in wind %g at %g Hz", v, b.Wind(), b.Rate())
	}
}

func TestEachObjectiveWinsByItsOwnMeasure(t *testing.T) {
	t.Parallel()
	measures := func(objective synth.Objective) (reach, volume float64) {
		b, _ := mustHold(t, "car5", synth.Options{Wind: 0.1, Objective: objective})
		for i, row := range b.Candidate().Shape {
			volume += math.Log(row[i])
		}
		return math.Hypot(b.Reach()[0], b.Reach()[1]), volume
	}
	reach1, volume1 := measures(synth.Reach)
	reach2, volume2 := measures(synth.Volume)
	if !(reach1 < reach2 && volume2 < volume1) {
		t.Errorf("the reaches are %g and %g, and the log volumes %g and %g", reach1, reach2, volume1, volume2)
	}
}

func TestTheResultDoesNotDependOnTheCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var files [2]bytes.Buffer
	for k, cores := range []int{1, 4} {
		runtime.GOMAXPROCS(cores)
		b, err := synth.Run(t.Context(), mustModel(t, "pvtol6"), synth.Options{})
		if err == nil {
			err = b.WriteJSON(&files[k])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if !bytes.Equal(files[0].Bytes(), files[1].Bytes()) {
		t.Error("the files differ")
	}
}

func TestAnInterruptKeepsTheBestBoundSoFar(t *testing.T) {
	t.Parallel()
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var best []float64
	b, err := synth.Run(ctx, mustModel(t, "car5"), synth.Options{Progress: func(p synth.Progress) {
		if p.Best {
			best = p.Reach
			interrupt()
		}
	}})
	if err != nil || !slices.Equal(b.Reach(), best) {
		t.Fatalf("the best reach was %v, and the error is %v", best, err)
	}
	if _, err := synth.Run(ctx, mustModel(t, "car5"), synth.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("with nothing proven, the error is %v", err)
	}
}

func TestBadOptionsAreNamed(t *testing.T) {
	t.Parallel()
	for want, opts := range map[string]synth.Options{
		"method": {Method: "cube"}, "objective": {Objective: "beauty"}, "wind": {Wind: -1}, "rate": {Rate: math.NaN()},
		"4 or 6": {Degree: 5}, "needs the method alternate": {Method: synth.Ball, VDegree: 4},
		`did you mean "theta_r"`: {Contain: []map[string]float64{{"theta": 0.1}}},
		"theta_r <= 30*deg":      {Contain: []map[string]float64{{"theta_r": 1}}},
	} {
		if _, err := synth.Run(t.Context(), mustModel(t, "car5"), opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: the error is %v", opts, err)
		}
	}
}

func TestLongSynthesesMeetTheirTargets(t *testing.T) {
	if !*long {
		t.Skip("needs -long")
	}
	for _, c := range []struct {
		model  string
		opts   synth.Options
		target []float64
	}{
		{"plane8", synth.Options{}, []float64{0.2, 0.45, 0.5}},
		{"quad10", synth.Options{}, []float64{0.9, 0.9, 0.9}},
		{"car4", synth.Options{}, []float64{0.15, 0.15}},
		{"pvtol6", synth.Options{Method: synth.Alternate}, []float64{0.36, 0.03}},
		{"plane8", synth.Options{Wind: 0.5}, []float64{2, 2, 2}},
		{"plane8", synth.Options{Wind: 1}, []float64{2.5, 2.5, 2.5}},
	} {
		b, _ := mustHold(t, c.model, c.opts)
		for axis, reach := range b.Reach() {
			if reach > c.target[axis] {
				t.Errorf("%s in wind %g reaches %v", c.model, c.opts.Wind, b.Reach())
			}
		}
	}
}

func BenchmarkPlane8(b *testing.B) {
	for m := mustModel(b, "plane8"); b.Loop(); {
		if _, err := synth.Run(b.Context(), m, synth.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
