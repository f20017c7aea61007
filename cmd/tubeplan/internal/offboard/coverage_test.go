package offboard

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/num/quat"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/audit"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
)

// resetHeading turns the estimate about the vertical, as PX4 does once it has climbed clear of the ground.
func (r *rig) resetHeading(radians float64) {
	r.resets++
	r.attitude = quat.Mul(turn(r3.Vector{Z: radians}), r.attitude)
}

// audited returns what the audit finds in a result's log.
func (r *rig) audited(result *Result) []audit.Finding {
	r.t.Helper()
	var log bytes.Buffer
	if err := result.WriteLog(&log); err != nil {
		r.t.Fatal(err)
	}
	steps, err := audit.Read("log", log.Bytes(), r.bound.Model())
	if err != nil || len(steps) != result.Timing.Steps {
		r.t.Fatalf("%d rows of %d: %v", len(steps), result.Timing.Steps, err)
	}
	findings, _ := audit.Check(r.t.Context(), r.bound.Model(), steps)
	return findings
}

func TestAFlightThatIsNotCoveredSaysWhy(t *testing.T) {
	t.Parallel()
	nothing := func(*rig) {}
	for words, c := range map[string]struct{ before, during func(r *rig) }{
		"vz fell by more":            {nothing, func(r *rig) { r.power = 0.9 }},
		"vx rose by more":            {nothing, func(r *rig) { r.push.Y = 1.5 }},
		"does not answer TIMESYNC":   {func(r *rig) { r.mute(mavlink.Timesync{}) }, nothing},
		"stopped answering TIMESYNC": {nothing, func(r *rig) { r.mute(mavlink.Timesync{}) }},
		"no ESTIMATOR_STATUS":        {func(r *rig) { r.mute(mavlink.EstimatorStatus{}) }, nothing},
		"hovers at a thrust of 0.430": {func(r *rig) {
			r.switchesAfter, r.report = 420, func(r *rig) { positionAndAngles(r); r.every(100, mavlink.AttitudeTarget{Thrust: 0.43}) }
		}, nothing},
		"MC_PITCH_P is 5":           {func(r *rig) { r.setReal("MC_PITCH_P", 5) }, nothing},
		"MC_ROLL_P is 8":            {nothing, func(r *rig) { r.setReal("MC_ROLL_P", 8); r.every(1, r.parameters["MC_ROLL_P"]) }},
		"rejects its GPS":           {nothing, func(r *rig) { r.flags |= mavlink.GPSGlitch; r.run(0.3); r.flags = withGPS }},
		"figure for its error grew": {func(r *rig) { r.accuracy = 0.3 }, func(r *rig) { r.accuracy = 0.4 }},
		"turns the scene":           {func(r *rig) { r.flags &^= mavlink.ValidAbsolutePosition }, func(r *rig) { r.resetHeading(0.06) }},
		"moved the estimated tilt": {nothing, func(r *rig) {
			r.resets, r.attitude = r.resets+1, quat.Mul(turn(r3.Vector{X: 0.06}), r.attitude)
		}},
		"reached PX4 later": {nothing, func(r *rig) { // for less long than the median of the replies takes to follow
			for range 60 {
				r.tick()
				for k := range r.up {
					r.up[k].due = max(r.up[k].due, r.local+0.01)
				}
			}
		}},
	} {
		t.Run(words, func(t *testing.T) {
			t.Parallel()
			r := newRig(t)
			c.before(r)
			r.underWay()
			c.during(r)
			result := r.ends(20, Held, "")
			if !r.heard(words) || !strings.Contains(strings.Join(result.Breaches, "\n"), words) {
				t.Errorf("%q, after %q", result.Breaches, r.said)
			}
			for _, finding := range r.audited(result) {
				if !slices.Contains(result.Breaches, describe(finding)) {
					t.Errorf("only the audit finds %+v", finding)
				}
			}
		})
	}
}

func TestTheRoutineResetOfTheHeadingIsFlownThrough(t *testing.T) {
	t.Parallel()
	for _, radians := range []float64{0, 0.09, -0.25} {
		r := newRig(t)
		r.report = func(r *rig) { odometry(mavlink.FrameLocalNED, 34)(r); positionAndAngles(r) }
		r.underWay()
		r.resetHeading(radians)
		if result := r.arrives(2, 6, -3); len(result.Breaches)+len(result.Advice) > 0 || !r.heard("flying on through a reset") {
			t.Errorf("by %g: %q", radians, r.said)
		}
	}
}

func TestAReplyToAnotherProgramIsNotTakenForOurs(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.latency, r.report = 0.0119, func(r *rig) {
		odometry(mavlink.FrameLocalNED, 10)(r)
		r.every(10, mavlink.Timesync{TC1: int64(r.ms) * 1e6, TS1: int64(r.local*1e9) + 7})
	}
	r.underWay()
	if delay := r.session.result().Timing.MeanDelay; delay < 0.023 {
		t.Errorf("the delay is taken to be %g", delay)
	}
}
