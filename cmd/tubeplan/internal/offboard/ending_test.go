package offboard

import (
	"math"
	"strings"
	"testing"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/num/quat"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
)

func TestItHandsBack(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		fault  func(r *rig)
		within float64
		cause  Cause
		words  string
	}{
		"silence":                 {func(r *rig) { r.loss = 1 }, 0.23, Stale, "went stale"},
		"no more state":           {func(r *rig) { r.report = func(*rig) {} }, 0.23, Stale, "went stale"},
		"a NaN":                   {func(r *rig) { r.position.X = math.NaN() }, 0.23, Stale, "went stale"},
		"a restart":               {func(r *rig) { r.ms = 2000 }, 0.23, Stale, "went stale"},
		"a longer delay":          {func(r *rig) { r.latency = 0.06 }, 1, Slow, "too slow"},
		"fewer states":            {func(r *rig) { r.report = odometry(mavlink.FrameLocalNED, 150) }, 1.1, Slow, "too slow"},
		"a small jump, counted":   {func(r *rig) { r.resets++; r.position.Y += 0.08 }, 0.03, Reset, "jumped by 0.08 m"},
		"a new velocity, counted": {func(r *rig) { r.resets++; r.velocity.Z += 0.5 }, 0.03, Reset, "velocity jumped"},
		"a new north":             {func(r *rig) { r.attitude = quat.Mul(turn(r3.Vector{Z: 0.5}), r.attitude) }, 0.03, Reset, "heading jumped"},
		"a lesser one, uncounted": {func(r *rig) { r.attitude = quat.Mul(turn(r3.Vector{Z: 0.25}), r.attitude) }, 0.2, Reset, "jumped by 14°"},
		"a large one, counted":    {func(r *rig) { r.resetHeading(0.5) }, 0.03, Reset, "jumped by 29°"},
		"a lost GPS":              {func(r *rig) { r.flags = noPosition }, 0.12, Invalid, "no valid position or velocity"},
		"a lost height":           {func(r *rig) { r.flags &^= mavlink.ValidAltitude }, 0.12, Invalid, "no valid height"},
		"a lost attitude":         {func(r *rig) { r.flags &^= mavlink.ValidAttitude }, 0.12, Invalid, "no valid attitude"},
		"a feigned position":      {func(r *rig) { r.flags |= mavlink.ConstantPosition }, 0.12, Invalid, "no valid position"},
		"a lasting glitch":        {func(r *rig) { r.flags |= mavlink.GPSGlitch }, 1.25, Invalid, "rejects its GPS"},
		"no more status":          {func(r *rig) { r.mute(mavlink.EstimatorStatus{}) }, 1.6, Invalid, "no longer reports"},
		"no more heartbeat":       {func(r *rig) { r.mute(mavlink.Heartbeat{}); r.session.modes.heartbeatAt -= 4 }, 1.6, Stale, "heartbeat"},
		"a jump":                  {func(r *rig) { r.report, r.position.Z = positionAndAngles, r.position.Z+0.3 }, 0.06, Reset, "jumped by 0.30 m"},
		"a gale":                  {func(r *rig) { r.push = r3.Vector{Y: 12} }, 1, LeftBound, "from the reference"},
		"an interruption":         {func(r *rig) { r.session.end(Interrupted, "") }, 0, Interrupted, ""},
		"a stall": {func(r *rig) {
			r.ms, r.local, r.down, r.latency, r.velocity = r.ms+300-r.ms%10+8, r.local+0.3, nil, 0, r3.Vector{}
		}, 0.01, Slow, "no setpoint"},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			r.underWay()
			c.fault(r)
			if result := r.ends(c.within, c.cause, c.words); !result.Began || result.Arrived || !r.heard("handing back") {
				t.Errorf("%+v after %q", result.Ending, r.said)
			}
			for _, datagram := range r.session.handBack() {
				r.obey(datagram)
			}
			stop, _ := r.received[len(r.received)-1].(mavlink.SetPositionTargetLocalNED)
			if level := rotate(unit(r.setpoint.Q), r3.Vector{Z: 1}).Z; level < 1-1e-9 || r.setpoint.Thrust != 0.4 || stop.TypeMask != mavlink.OnlyVelocity || stop.Velocity != [3]float32{} {
				t.Errorf("the last setpoints are %+v and %+v", r.setpoint, stop)
			}
		})
	}
}

// V is of the largest error on any axis, and the tube has round corners, so it may be left with V below 1.
func TestTheReasonForLeavingTheBoundIsTrue(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.until(20, func() bool { return r.heard("flying") })
	r.push = r3.Vector{X: 1.9, Y: 1.9, Z: 1.2}
	result := r.ends(10, LeftBound, "left its tube")
	flight := result.Review(nil)
	if flight.PeakV > 1 || r.heard("V passed") || len(flight.Violations) != 1 || flight.Violations[0].Detail != result.Detail {
		t.Errorf("%+v, after %q", flight, r.said)
	}
	if text := departure(1.00001, 1); !strings.Contains(text, "V passed 1: it is 1.001") {
		t.Error(text)
	}
}

func TestItFallsSilentOnceTheAutopilotHasTakenOver(t *testing.T) {
	t.Parallel()
	for cause, fault := range map[Cause]func(*rig){
		ModeChanged: func(r *rig) { r.every(1, mavlink.CurrentMode{CustomMode: holdMode}) },
		Disarmed:    func(r *rig) { r.armed = false; r.every(1, r.heartbeat()) },
		Landed: func(r *rig) {
			r.landed = mavlink.LandedOnGround
			r.every(1, mavlink.ExtendedSysState{LandedState: r.landed})
		},
	} {
		r := newRig(t)
		r.underWay()
		fault(r)
		if r.ends(0.03, cause, ""); len(r.session.handBack()) > 0 {
			t.Errorf("%s: it sent more", cause)
		}
	}
}

func TestItDoesNotStart(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		setUp func(r *rig)
		cause Cause
		words string
	}{
		"at speed":              {func(r *rig) { r.velocity = r3.Vector{X: -5} }, LeftBound, "not hovering"},
		"beside the pole":       {func(r *rig) { r.position = r3.Vector{X: 1, Y: 2.2, Z: -3} }, NoPlan, "start_blocked"},
		"outside the region":    {func(r *rig) { r.position.X = -20 }, NoPlan, "region"},
		"in a gale":             {func(r *rig) { r.push = r3.Vector{X: 1.7} }, LeftBound, "did not come to a hover"},
		"if every step is late": {func(r *rig) { r.latency = 0.021 }, Slow, "mean delay of 4"},
		"on a slow link":        {func(r *rig) { r.latency = 0.035 }, Slow, "where the bound is for 50 Hz and 40 ms"},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			if c.setUp(r); r.ends(9, c.cause, c.words).Began || len(r.session.handBack()) == 0 {
				t.Errorf("%q", r.said)
			}
		})
	}
}

// The rig fails a test in which a setpoint is not a rotation and a thrust from 0 to 1.
func TestNoWildReportMakesAWildSetpoint(t *testing.T) {
	t.Parallel()
	wild := []float32{float32(math.NaN()), -math.MaxFloat32, 1.6}
	for trial := range 36 {
		r := newRig(t)
		r.run(1 + 2*float64((trial+trial/6)%2))
		m := mavlink.Odometry{TimeUS: uint64(r.ms+1) * 1000, Position: narrow(r.position), Q: r.q(), Frame: 1, ChildFrame: mavlink.FrameBodyFRD}
		angles := mavlink.Attitude{TimeBootMS: uint32(r.ms + 2)}
		field := [][]float32{m.Position[:], m.Q[:], m.Velocity[:], m.Rates[:], angles.Angles[:], angles.Rates[:]}[trial%6]
		if field[trial/6%3] = wild[trial/12]; trial >= 34 {
			m.TimeUS = math.MaxUint64
		}
		r.every(1, m)
		r.every(1, angles)
		r.every(1, mavlink.Timesync{TC1: math.MaxInt64 - int64(trial), TS1: int64(r.local * 1e9)})
		r.run(0.3)
		for _, datagram := range r.session.handBack() {
			r.obey(datagram)
		}
		if flight := r.session.result().Review(nil); math.IsNaN(flight.PeakV + flight.PeakControl + flight.PeakError[0]) {
			t.Errorf("trial %d: %+v", trial, flight)
		}
	}
}

func TestOnlyPX4OnAMultirotorIsFlown(t *testing.T) {
	t.Parallel()
	for _, h := range []mavlink.Heartbeat{{Type: 2, Autopilot: 3}, {Type: 1, Autopilot: mavlink.AutopilotPX4}} {
		r := newRig(t)
		r.every(1, h)
		if r.ends(0.1, Unsupported, "not PX4 on a multirotor"); len(r.received)+len(r.session.handBack()) > 0 {
			t.Errorf("it sent %+v", r.received)
		}
	}
}
