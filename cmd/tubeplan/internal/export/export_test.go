package export_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/export"
	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/tracker"
)

// driver answers each reference, state and age on its input with a status, V and the controls.
const driver = `#include <stdio.h>
#define LAW_DECLARATIONS_ONLY
#include "law.c"
int main(void) {
    for (;;) {
        law_reference ref;
        double state[LAW_STATES], u[LAW_CONTROLS], V, age;
        double *p = ref.position, *v = ref.velocity;
        if (scanf("%lf %lf %lf %lf %lf %lf %lf", p, p + 1, p + 2, v, v + 1, v + 2, &ref.heading) != 7) return 0;
        for (int i = 0; i < LAW_STATES; i++) if (scanf("%lf", state + i) != 1) return 1;
        if (scanf("%lf", &age) != 1) return 1;
        printf("%d", age == 0 ? law_step(state, &ref, u, &V) : law_step_measured(0, -age, state, &ref, u, &V));
        printf(" %.17g", V);
        for (int j = 0; j < LAW_CONTROLS; j++) printf(" %.17g", u[j]);
        printf("\n");
    }
}
`

type fixed model.Reference

func (f *fixed) At(float64) model.Reference { return model.Reference(*f) }

func compile(t *testing.T, b *bounds.Bound, driver string) (program string) {
	t.Helper()
	compiler := sharedtest.Tool(t, "cc")
	dir := t.TempDir()
	var law bytes.Buffer
	if err := export.C(&law, b, "law"); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{"law.c": law.String(), "main.c": driver} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	build := exec.CommandContext(t.Context(), compiler, "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-O1", "main.c", "law.c", "-lm", "-o", "law")
	build.Dir = dir
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return filepath.Join(dir, "law")
}

func TestCMatchesGo(t *testing.T) {
	for _, name := range append(bounds.Names(), "../../../../bounds/testdata/version2.json") {
		t.Run(filepath.Base(name), func(t *testing.T) {
			b, err := bounds.Load(name)
			if err != nil {
				t.Fatal(err)
			}
			if b.Multirotor() != nil {
				matchMultirotor(t, b)
			} else {
				matchGo(t, b)
			}
		})
	}
}

func matchGo(t *testing.T, b *bounds.Bound) {
	program, rng := compile(t, b, driver), rand.New(rand.NewPCG(1, 2))
	vector := func(size float64) r3.Vector {
		return r3.Vector{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()}.Mul(size)
	}
	var (
		ref        fixed
		input      strings.Builder
		want       [][]float64
		statuses   = map[tracker.Status]int{}
		controller = tracker.NewController(b, &ref)
	)
	for k, r := range tracker.Starts(b, 400, 1) {
		ref = fixed{Position: vector(10), Velocity: vector(1), Heading: 10 * rng.NormFloat64()}
		state := b.Model().Absolute(r, model.Reference(ref))
		state[rng.IntN(len(state))] += []float64{0, 0, 0.01 * rng.NormFloat64(), rng.NormFloat64(), math.NaN()}[k%5]
		age := []float64{0, 0, 0, 0, 0.03, 0.05, -1}[k%7]
		fmt.Fprintln(&input, ref.Position.X, ref.Position.Y, ref.Position.Z, ref.Velocity.X, ref.Velocity.Y, ref.Velocity.Z, ref.Heading,
			strings.Trim(fmt.Sprint(state), "[]"), age)
		command := controller.StepMeasured(0, -age, state)
		statuses[command.Status]++
		want = append(want, append([]float64{float64(command.Status - tracker.Inside), command.V}, command.Control...))
	}
	if noisy := len(b.Model().Conditions().Noise) > 0; len(statuses) != map[bool]int{false: 4, true: 5}[noisy] {
		t.Errorf("the states cover only %v", statuses)
	}
	run := exec.CommandContext(t.Context(), program)
	run.Stdin = strings.NewReader(input.String())
	out, err := run.Output()
	if err != nil {
		t.Fatal(err)
	}
	compare(t, bytes.NewReader(out), want)
}

func compare(t *testing.T, answers io.Reader, want [][]float64) {
	t.Helper()
	for k, row := range want {
		for i, x := range row {
			var got float64
			if _, err := fmt.Fscan(answers, &got); err != nil {
				t.Fatal(err)
			}
			if got != x && !(math.Abs(got-x) <= 1e-9*max(1, math.Abs(got))) {
				t.Fatalf("state %d, number %d: C gives %v, Go %v", k, i, got, x)
			}
		}
	}
}

func TestPrefixMustBeACName(t *testing.T) {
	b, err := bounds.Load("car5")
	if err != nil {
		t.Fatal(err)
	}
	for _, prefix := range []string{"", "8plane", "plane8-wind", "a b"} {
		if err := export.C(io.Discard, b, prefix); err == nil {
			t.Errorf("the prefix %q was taken", prefix)
		}
	}
}
