package offboard

import (
	"fmt"
	"math"
	"net/netip"
	"strings"
	"testing"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/audit"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
)

func (r *rig) yaw() float64 {
	nose := rotate(r.attitude, r3.Vector{X: 1})
	return math.Atan2(nose.Y, nose.X)
}

func TestItFliesOnEachWayOfReportingTheState(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		report func(*rig)
		yaw    float64
	}{
		"odometry":                   {odometry(mavlink.FrameLocalNED, 10), math.Pi / 2},
		"odometry in the body frame": {odometry(mavlink.FrameBodyFRD, 20), -0.7},
		"position and quaternion":    {positionAndQuaternion, -math.Pi / 2},
		"position and angles":        {positionAndAngles, math.Pi},
		"all at once":                {func(r *rig) { odometry(mavlink.FrameLocalNED, 34)(r); positionAndAngles(r); positionAndQuaternion(r) }, 0},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			r.report, r.attitude = c.report, fromAngles(r3.Vector{Z: c.yaw})
			result := r.arrives(2, 6, -3)
			if start := result.Scene.Start.Position; start.Distance(r3.Vector{X: 0.4, Y: -0.5, Z: 2.8}) > 0.05 {
				t.Errorf("the plan starts at %v", start)
			}
			if math.Abs(wrap(r.yaw()-c.yaw)) > 0.02 || r.setpoint.Target != px4Address || r.setpoint.TypeMask != 7 {
				t.Errorf("the yaw is %g, and the setpoint %+v", r.yaw(), r.setpoint)
			}
			if flight := result.Review(nil); len(result.Breaches)+len(flight.Violations) > 0 || flight.LeastDistance < 0.3 || flight.LeastDistance > 2.65 || result.Timing.Rate < 50 {
				t.Errorf("%q, %+v, %+v", result.Breaches, flight, result.Timing)
			}
		})
	}
}

func TestItStopsADriftBeforeItStarts(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.until(5, func() bool { return r.mode.Offboard() })
	r.velocity, r.push = r3.Vector{X: -0.8}, r3.Vector{Y: -0.6, Z: 0.5}
	r.every(1, r.heartbeat())
	if r.until(5, func() bool { return r.heard("in offboard") }); r.session.flight == nil || r.velocity.Norm() > 0.31 {
		t.Errorf("it entered at %v, after %q", r.velocity, r.said)
	}
	r.underWay()
}

func TestTheSceneMayLieAnywhereInTheLocalFrame(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.opts.Origin, r.opts.North, r.position = r3.Vector{X: -100, Y: 20, Z: 1}, 0, r3.Vector{X: 100, Y: 20, Z: -2}
	r.arrives(106, 18, -2)

	r = newRig(t)
	r.opts.AtStart, r.position = true, r3.Vector{X: 50, Y: -70, Z: -10}
	if origin := r.arrives(52, -64, -10).Origin; origin.Distance(r3.Vector{X: 70, Y: -50, Z: -7}) > 0.05 {
		t.Errorf("the origin is %v", origin)
	}
}

func TestItHoldsItsPlaceUntilItHearsOfTheSwitch(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.push = r3.Vector{X: 0.6} // a wind, which would carry a level vehicle to 0.5 m/s
	r.until(10, func() bool { return r.heard("in offboard") })
	if r.velocity.Norm() > 0.25 || r.session.flight == nil {
		t.Errorf("it drifts at %v, after %q", r.velocity, r.said)
	}
}

func TestItHoldsAtTheGoalUntilThePilotTakesOver(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.opts.Hold = 0
	r.until(30, func() bool { return r.heard("arrived") })
	r.run(3)
	r.choose(holdMode)
	if result := r.ends(1.1, ModeChanged, "Hold"); !result.Arrived || r.position.Distance(r3.Vector{X: 2, Y: 6, Z: -3}) > 0.1 {
		t.Errorf("it is at %v", r.position)
	}
}

func TestABadLinkIsFlownAndReported(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.loss, r.latency, r.jitter = 0.15, 0.002, 0.02
	result := r.arrives(2, 6, -3)
	if result.Timing.Late == 0 || !r.heard("warning: a state was older") {
		t.Errorf("%+v, %q", result.Timing, r.said)
	}
	findings := r.audited(result)
	for _, f := range findings {
		if f.Kind == audit.Late && math.Abs(f.Excess+0.04-result.Timing.LongestDelay) < 1e-9 {
			return
		}
	}
	t.Errorf("audit finds %+v, and not the delay of %g", findings, result.Timing.LongestDelay)
}

func TestTheDelayIsMeasuredThereAndBack(t *testing.T) {
	t.Parallel()
	for answers, want := range map[bool]float64{true: 0.024, false: 0} {
		r := newRig(t)
		if r.latency = 0.0119; !answers {
			r.mute(mavlink.Timesync{})
		}
		r.underWay()
		result := r.session.result()
		if got := result.Timing; math.Abs(got.MeanDelay-want) > 0.003 || got.Synced != answers || math.Abs(got.StateRate-100) > 1 {
			t.Errorf("with answers %t: %+v", answers, got)
		}
		if answers != (len(result.Breaches) == 0) {
			t.Errorf("with answers %t: %q", answers, result.Breaches)
		}
	}
}

func TestALinkAtTheBoundsLimitsIsFlown(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.report, r.latency = odometry(mavlink.FrameLocalNED, 20), 0.0199
	r.underWay()
}

func TestThePlanRunsOnTheAutopilotsClock(t *testing.T) {
	t.Parallel()
	for speed, lockstep := range map[float64]bool{0.1: true, 0.98: false, 3: false} {
		r := newRig(t)
		r.speed, r.opts.Lockstep, r.latency = speed, lockstep, 0
		r.arrives(2, 6, -3)
	}
}

// The bound is of written equations, and for one heading. It is from synth --bandwidth 6, for the model that it holds.
func TestItTurnsToPassWhereItWouldNotFit(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	var err error
	if r.bound, err = bounds.Load("testdata/quad.json"); err != nil {
		t.Fatal(err)
	}
	side := r.bound.Reach()[1] + 0.8
	r.load(strings.NewReplacer("SIDE", fmt.Sprint(side)).Replace(`{version: 1, model: quad, region: {min: [-2, -1, 3], max: [8, 1, 3]}, body: [3, 0.4, 0.2],
	  start: {position: [0, 0, 3]}, goal: {min: [8, 0, 3], max: [8, 0, 3]},
	  obstacles: [{box: {min: [4, SIDE, 0], max: [4.1, 9, 9]}}, {box: {min: [4, -9, 0], max: [4.1, -SIDE, 9]}}]}`))
	r.opts.AtStart, r.opts.Hold, r.position, r.attitude = true, 2, r3.Vector{}, fromAngles(r3.Vector{Z: 0.7})
	result := r.arrives(0, 8, 0)
	if !r.heard("turning by 50°") || math.Abs(r.yaw()-math.Pi/2) > 0.02 {
		t.Errorf("the yaw is %g, after %q", r.yaw(), r.said)
	}
	// That model has no drag and no rate loop, and the rig's vehicle has both.
	for _, breach := range result.Breaches {
		if !strings.Contains(breach, "by more than the bound's conditions allow") {
			t.Error(breach)
		}
	}
}

func TestOtherSendersAreIgnored(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	stranger := netip.MustParseAddrPort("127.0.0.1:14581")
	say := func(socket netip.AddrPort, from mavlink.Address, m mavlink.Message) {
		r.session.receive(r.local, socket, mavlink.Frame{From: from, Sequence: r.sequence, Message: m}.Append(nil))
	}
	r.run(0)
	say(stranger, mavlink.Address{System: 255, Component: 190}, mavlink.Heartbeat{Type: mavlink.TypeGroundStation, Autopilot: mavlink.AutopilotNone})
	r.underWay()
	for _, m := range []mavlink.Message{mavlink.Heartbeat{Type: 2, Autopilot: mavlink.AutopilotPX4}, mavlink.LocalPositionNED{TimeBootMS: 1e9}} {
		say(stranger, px4Address, m)
		say(px4Socket, mavlink.Address{System: 4, Component: 1}, m)
		say(px4Socket, mavlink.Address{System: 3, Component: 154}, m)
	}
	say(px4Socket, px4Address, mavlink.Odometry{TimeUS: 1e15, Q: r.q(), Frame: 1, ChildFrame: 1, ResetCounter: 9, EstimatorType: mavlink.EstimatorVision})
	r.arrives(2, 6, -3)
}

func TestAnOvertakenHeartbeatIsNoChangeOfMode(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.until(10, func() bool { return r.heard("in offboard") })
	r.session.receive(r.local, px4Socket, mavlink.Frame{From: px4Address, Sequence: r.sequence - 9, Message: mavlink.CurrentMode{CustomMode: holdMode}}.Append(nil))
	r.underWay()
}

func TestItOutlastsARestartBeforeTheSwitch(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.local = 5000 // our clock is ahead of the autopilot's
	r.run(1)
	r.ms = 2000
	r.arrives(2, 6, -3)
}
