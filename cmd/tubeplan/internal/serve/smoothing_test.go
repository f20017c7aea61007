package serve

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// loadRink has a sledge go 100 m east from the origin. It cruises at 6 m/s from 3 s on, and its reference runs 0.75 s behind.
const loadRink = `{"op": "load", "bound": "../../../../bounds/testdata/version2-feedforward.json", "scene": {"version": 1, "model": "sledge", ` +
	`"region": {"min": [-5, -9], "max": [110, 9]}, "body": [0.2, 0.2], "start": {"position": [0, 0]}, "goal": {"min": [100, 0], "max": [100, 0]}}`

func TestServeGivesTheSmoothedReferenceUntilItArrives(t *testing.T) {
	c := connect(t)
	loaded := c.ok(loadRink + "}")
	if s := loaded.Smoothing; s.Window != 1 || s.Lag != 0.75 {
		t.Fatalf("the smoothing is %+v", s)
	}
	duration := c.ok(`{"op": "plan"}`).Duration
	samples := c.ok(`{"op": "sample", "every": 0.25}`).Samples
	if last := samples[len(samples)-1]; last.Time != duration || math.Abs(last.Position[0]-100) > 1e-9 || last.Velocity[0] != 0 {
		t.Errorf("the last sample is %+v, of %g s", last, duration)
	}
	for _, s := range samples {
		if got := c.warns(stepRequest(s.Time, loaded.StartState), "").Reference; !slices.Equal(got.Position, s.Position) || !slices.Equal(got.Accel, s.Accel) {
			t.Fatalf("a step has the reference %+v, and the sample is %+v", got, s)
		}
		if want := 9 + 6*(s.Time-0.75-3); s.Time > 4.5 && s.Time < 15 && math.Abs(s.Position[0]-want) > 1e-3 {
			t.Fatalf("the sample is %+v, want x = %g", s, want)
		}
	}
	c.warns(stepRequest(duration+0.01, loaded.StartState), "ended")
}

func TestAnObstacleThatOnlyThePlanHasPassedIsADanger(t *testing.T) {
	for _, begin := range [][2]string{{"}", `{"op": "plan"}`}, {`, "replan": true}`, `{"op": "replan"}`}} {
		c := connect(t)
		state := c.ok(loadRink + begin[0]).StartState
		c.ok(begin[1])
		x := c.ok(stepRequest(8, state)).Reference.Position[0] // the plan is 4.5 m farther on
		wall := func(name string, at float64) string {
			return fmt.Sprintf(`{"op": "update", "add": [{"name": %q, "box": {"min": [%g, -99], "max": [%g, 99]}}]}`, name, at, at+0.1)
		}
		c.ok(wall("near", x+2))
		c.ok(stepRequest(8.1, state))
		c.warns(`{"op": "update", "remove": ["near"]}`, "")
		if c.ok(wall("near", x+2)).Warning == "" {
			t.Errorf("after %s, the wall brings no warning", begin[1])
		}
		if strings.Contains(begin[1], "replan") && c.warns(begin[1], "across").Status != "endangered" {
			t.Error("a new course hides a wall that the vehicle has yet to pass")
		}
		c.warns(stepRequest(8.4, state), "ran into")
	}
}

func TestASmoothedPlanCannotStartInMotion(t *testing.T) {
	for _, end := range []string{"}", `, "replan": true}`} {
		c := connect(t)
		c.send(strings.Replace(loadRink, `"position": [0, 0]`, `"position": [0, 0], "velocity": [1, 0]`, 1) + end)
		if r := c.read(); r.OK || !strings.Contains(r.Error, "must start at rest") {
			t.Errorf("the reply is %+v", r)
		}
	}
}
