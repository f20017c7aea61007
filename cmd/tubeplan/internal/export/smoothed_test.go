package export_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/tracker"
)

// weaving begins a program that has the plan of weave.
const weaving = `#include <math.h>
#include <stdio.h>
#define LAW_DECLARATIONS_ONLY
#include "law.c"
static void weave(double t, double *position, void *context) {
    (void)context;
    position[0] = 1 - cos(fmax(t, 0));
    position[1] = 4 - 4 * cos(fmax(t, 0) / 2);
}
`

// smoothedDriver answers each time and state on its input with a status, V and the controls.
const smoothedDriver = weaving + `int main(void) {
    double t, state[LAW_STATES], u[LAW_CONTROLS], V;
    while (scanf("%lf", &t) == 1) {
        law_reference ref;
        for (int i = 0; i < LAW_STATES; i++) if (scanf("%lf", state + i) != 1) return 1;
        law_smooth(t, weave, 0, &ref);
        printf("%d", law_step(state, &ref, u, &V));
        printf(" %.17g %.17g %.17g\n", V, u[0], u[1]);
    }
    return 0;
}
`

type weave struct{}

func (weave) At(t float64) model.Reference {
	return model.Reference{Position: r3.Vector{X: 1 - math.Cos(max(t, 0)), Y: 4 - 4*math.Cos(max(t, 0)/2)}}
}

func TestCSmoothsAndFeedsForwardAsGoDoes(t *testing.T) {
	b, err := bounds.Load("../../../../bounds/testdata/version2-feedforward.json")
	if err != nil {
		t.Fatal(err)
	}
	run, rng := exec.CommandContext(t.Context(), compile(t, b, smoothedDriver)), rand.New(rand.NewPCG(1, 2))
	var input strings.Builder
	var want [][]float64
	controller, reference := tracker.NewController(b, weave{}), tracker.Reference(b, weave{})
	for k, r := range tracker.Starts(b, 300, 1) {
		now := 12*rng.Float64() - 1
		state := b.Model().Absolute(r, reference.At(now))
		if state[0] += []float64{0, 0, 1}[k%3]; k == 0 {
			now = math.NaN()
		}
		fmt.Fprintln(&input, now, strings.Trim(fmt.Sprint(state), "[]"))
		command := controller.Step(now, state)
		want = append(want, append([]float64{float64(command.Status - tracker.Inside), command.V}, command.Control...))
	}
	run.Stdin = strings.NewReader(input.String())
	out, err := run.Output()
	if err != nil {
		t.Fatal(err)
	}
	compare(t, bytes.NewReader(out), want)
}
