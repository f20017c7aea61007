package export_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/tracker"
)

// multirotorDriver answers each time, time of measurement and state with a status, V, the controls and the force.
const multirotorDriver = weaving + `int main(void) {
    law_controller c = {0};
    double t, measured_at, state[LAW_STATES], u[LAW_CONTROLS], V;
    while (scanf("%lf %lf", &t, &measured_at) == 2) {
        for (int i = 0; i < LAW_STATES; i++) if (scanf("%lf", state + i) != 1) return 1;
        printf("%d", law_control(&c, t, measured_at, state, weave, 0, u, &V));
        printf(" %.17g %.17g %.17g %.17g %.17g %.17g %.17g\n", V, u[0], u[1], u[2], c.force[0], c.force[1], c.force[2]);
    }
    return 0;
}
`

// matchMultirotor takes many short flights, with errors from none to absurd, and with bad times among them.
func matchMultirotor(t *testing.T, b *bounds.Bound) {
	run, rng := exec.CommandContext(t.Context(), compile(t, b, multirotorDriver)), rand.New(rand.NewPCG(1, 2))
	var input strings.Builder
	var want [][]float64
	var last tracker.Command
	controller, reference, statuses := tracker.NewController(b, weave{}), tracker.Reference(b, weave{}), map[tracker.Status]int{}
	for k, now := 0, 0.0; k < 4000; k++ {
		if now += 0.06 * rng.Float64(); rng.IntN(20) == 0 {
			now = []float64{1, 1, 1, 6}[rng.IntN(4)]*rng.Float64() - 0.7 // mostly before the reference moves, when a flight can begin
		}
		measuredAt := now - []float64{0, 0.01, 0.03, 0.03, 0.05, 0.02, -1, 0, 0.01, math.NaN(), 0}[k%11]
		r := make([]float64, 8)
		for i, extent := range b.Extents() {
			r[i] = 0.04 * extent.Hi * rng.NormFloat64()
		}
		if rng.IntN(6) == 0 {
			i := rng.IntN(len(r))
			r[i] = b.Extents()[i].Hi * rng.NormFloat64() * []float64{0.3, 0.6, 0.6, 1, 30, 1e200, math.NaN()}[rng.IntN(7)]
		} else if rng.IntN(10) == 0 {
			for i := range 3 { // often near the edge, where the noise hides the side
				r[i] = b.Extents()[i].Hi * rng.Float64()
			}
		}
		state := b.Model().Absolute(r, reference.At(measuredAt))
		fmt.Fprintln(&input, now, measuredAt, strings.Trim(fmt.Sprint(state), "[]"))
		command := controller.StepMeasured(now, measuredAt, state)
		if statuses[command.Status]++; measuredAt <= now { // a step with a bad time leaves the force as it was
			last = command
		}
		want = append(want, append(append([]float64{float64(command.Status - tracker.Inside), command.V}, command.Control...), last.Force.X, last.Force.Y, last.Force.Z))
	}
	if len(statuses) != 5 || statuses[tracker.Inside] < 400 {
		t.Errorf("the steps cover only %v", statuses)
	}
	run.Stdin = strings.NewReader(input.String())
	out, err := run.Output()
	if err != nil {
		t.Fatal(err)
	}
	compare(t, bytes.NewReader(out), want)
}
