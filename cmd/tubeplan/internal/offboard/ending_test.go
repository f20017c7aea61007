package offboard

import (
	"math"
	"testing"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/num/quat"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
)

func TestItHandsBack(t *testing.T) {
	for name, c := range map[string]struct {
		fault  func(r *rig)
		within float64
		cause  Cause
		words  string
	}{
		"silence":         {func(r *rig) { r.loss = 1 }, 0.23, Stale, "went stale"},
		"no more state":   {func(r *rig) { r.report = func(*rig) {} }, 0.23, Stale, "went stale"},
		"a NaN":           {func(r *rig) { r.position.X = math.NaN() }, 0.23, Stale, "went stale"},
		"a restart":       {func(r *rig) { r.ms = 2000 }, 0.23, Stale, "went stale"},
		"a longer delay":  {func(r *rig) { r.latency = 0.06 }, 1, Slow, "too slow"},
		"fewer states":    {func(r *rig) { r.report = odometry(mavlink.FrameLocalNED, 150) }, 1.1, Slow, "too slow"},
		"a counted reset": {func(r *rig) { r.resets++ }, 0.03, Reset, "counter went from 0 to 1"},
		"a jump":          {func(r *rig) { r.report, r.position.Z = positionAndAngles, r.position.Z+0.3 }, 0.06, Reset, "jumped by 0.30 m"},
		"a new north":     {func(r *rig) { r.attitude = quat.Mul(turn(r3.Vector{Z: 0.5}), r.attitude) }, 0.03, Reset, "heading jumped"},
		"a gale":          {func(r *rig) { r.push = r3.Vector{Y: 12} }, 1, LeftBound, "V passed 1"},
		"an interruption": {func(r *rig) { r.session.end(Interrupted, "") }, 0, Interrupted, ""},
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

func TestItFallsSilentOnceTheAutopilotHasTakenOver(t *testing.T) {
	for cause, fault := range map[Cause]func(*rig){
		ModeChanged: func(r *rig) { r.every(1, mavlink.CurrentMode{CustomMode: holdMode}) },
		Disarmed:    func(r *rig) { r.armed = false; r.every(1, r.heartbeat()) },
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

func TestItSendsNoSetpoint(t *testing.T) {
	for words, setUp := range map[string]func(r *rig){
		"to arm": func(r *rig) { r.armed = false },
		"take off": func(r *rig) {
			r.report = func(r *rig) { r.every(2, mavlink.ExtendedSysState{LandedState: 1}); positionAndAngles(r) }
		},
		"leave offboard": func(r *rig) { r.mode = offboardMode },
		"a fresh state":  func(r *rig) { r.report = odometry(20, 10) },
	} {
		r := newRig(t)
		setUp(r)
		if r.run(3); r.setpoints+len(r.session.handBack()) > 0 || r.session.ended() || !r.heard(words) {
			t.Errorf("%s: %d setpoints, after %q", words, r.setpoints, r.said)
		}
	}
}

// The rig fails a test in which a setpoint is not a rotation and a thrust from 0 to 1.
func TestNoWildReportMakesAWildSetpoint(t *testing.T) {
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
	for _, h := range []mavlink.Heartbeat{{Type: 2, Autopilot: 3}, {Type: 1, Autopilot: mavlink.AutopilotPX4}} {
		r := newRig(t)
		r.every(1, h)
		if r.ends(0.1, Unsupported, "not PX4 on a multirotor"); len(r.received)+len(r.session.handBack()) > 0 {
			t.Errorf("it sent %+v", r.received)
		}
	}
}
