package offboard

import (
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
)

func TestItSendsNoSetpoint(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		setUp func(r *rig)
		words string
	}{
		"disarmed":          {func(r *rig) { r.armed = false }, "to arm"},
		"on the ground":     {func(r *rig) { r.landed = mavlink.LandedOnGround }, "take off"},
		"landing":           {func(r *rig) { r.landed = 4 }, "take off"},
		"in offboard":       {func(r *rig) { r.mode = offboardMode }, "leave offboard"},
		"in any failsafe":   {func(r *rig) { r.failsafe = true }, "in a failsafe"},
		"in another frame":  {func(r *rig) { r.report = odometry(20, 10) }, "a fresh state"},
		"with no position":  {func(r *rig) { r.flags = noPosition }, "no valid position"},
		"in a glitch":       {func(r *rig) { r.flags |= mavlink.GPSGlitch }, "rejects its GPS"},
		"to a fatal action": {func(r *rig) { r.setInt("COM_OBL_RC_ACT", 7) }, "would stop the motors"},
		"if it is ignored":  {func(r *rig) { r.setInt("MAV_FWDEXTSP", 0) }, "ignores every setpoint"},
		"with no patience":  {func(r *rig) { r.setReal("COM_OF_LOSS_T", 0) }, "between two setpoints"},
	} {
		r := newRig(t)
		c.setUp(r)
		if r.run(4); r.setpoints+len(r.session.handBack()) > 0 || r.session.ended() || !r.heard(c.words) {
			t.Errorf("%s: %d setpoints, after %q", name, r.setpoints, r.said)
		}
	}
}

func TestASecondRunWaitsForThePilotToChooseAnotherMode(t *testing.T) {
	t.Parallel()
	for name, setUp := range map[string]func(r *rig){
		"with CURRENT_MODE": func(*rig) {},
		"without it":        func(r *rig) { r.mute(mavlink.CurrentMode{}) },
		"with one that tells no intention": func(r *rig) {
			r.mute(mavlink.CurrentMode{})
			r.report = func(r *rig) {
				odometry(mavlink.FrameLocalNED, 10)(r)
				r.post(&r.down, mavlink.Frame{From: px4Address, Sequence: r.sequence, Message: mavlink.CurrentMode{CustomMode: r.mode}}.Append(nil))
			}
		},
	} {
		// The failsafe acts at each time within a heartbeat, long ago or after the survey.
		for _, lastSetpoint := range []int{-9000, 0, 2100, 2400, 2700} {
			r := newRig(t)
			r.choose(offboardMode)
			r.setpointMS = r.ms + lastSetpoint
			setUp(r)
			if r.run(6); r.setpoints+len(r.session.handBack()) > 0 || !r.heard("choose another mode") {
				t.Fatalf("%s, at %d: %d setpoints, after %q", name, lastSetpoint, r.setpoints, r.said)
			}
			r.choose(holdMode)
			if r.run(2.2); !r.heard("ready") {
				t.Errorf("%s, at %d: %q", name, lastSetpoint, r.said)
			}
		}
	}
}

// The pilot switches as the link goes down, and the failsafe acts unheard.
func TestItDoesNotTakeTheVehicleFromAFailsafe(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.switchesAfter = 0
	r.until(5, func() bool { return r.heard("ready") && r.ms%1000 == 500 })
	r.loss, r.down, r.up = 1, nil, nil
	r.choose(offboardMode)
	r.run(1.21)
	sent := r.setpoints
	r.loss = 0
	if r.run(3); r.setpoints != sent || !r.failsafe || len(r.session.handBack()) > 0 {
		t.Errorf("%d more setpoints, after %q", r.setpoints-sent, r.said)
	}

	r = newRig(t)
	r.underWay()
	r.ms, r.local = r.ms+3000, r.local+3 // the program is suspended
	if r.ends(0.01, Stale, ""); len(r.session.handBack()) > 0 {
		t.Error("it hands back after the failsafe has acted")
	}
}

func TestItSaysWhatIsWrongWithAParameter(t *testing.T) {
	t.Parallel()
	for words, setUp := range map[string]func(r *rig){
		"COM_RC_OVERRIDE is 1, so moving the sticks": func(r *rig) { r.setInt("COM_RC_OVERRIDE", 1) },
		"with no RC it sinks":                        func(r *rig) { r.setInt("COM_OBL_RC_ACT", 0) },
		"COM_OBL_RC_ACT is 3":                        func(r *rig) { r.setInt("COM_OBL_RC_ACT", 3) },
		"COM_RC_IN_MODE is 4":                        func(r *rig) { r.setInt("COM_RC_IN_MODE", 4) },
		"EKF2_NOAID_TOUT is 9000000":                 func(r *rig) { r.setInt("EKF2_NOAID_TOUT", 9e6) },
		"COM_OF_LOSS_T is 2.5":                       func(r *rig) { r.setReal("COM_OF_LOSS_T", 2.5) },
		"THR_MDL_FAC is 0":                           func(r *rig) { r.setReal("THR_MDL_FAC", 0) },
		"check them yourself: COM_RC_OVERRIDE":       func(r *rig) { delete(r.parameters, "COM_RC_OVERRIDE") },
		"no EXTENDED_SYS_STATE":                      func(r *rig) { r.mute(mavlink.ExtendedSysState{}) },
	} {
		r := newRig(t)
		r.switchesAfter = 0
		setUp(r)
		r.run(4)
		if advice := r.session.result().Advice; len(advice) != 1 || !strings.Contains(advice[0], words) || !r.heard(words) || !r.heard("ready") {
			t.Errorf("%s: %q, after %q", words, advice, r.said)
		}
	}
}

func TestAParameterThatIsPutRightIsReadAgain(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.setInt("COM_OBL_RC_ACT", 6)
	r.run(3)
	r.setInt("COM_OBL_RC_ACT", 5)
	if r.run(6); !r.heard("ready") || len(r.session.result().Advice) > 0 {
		t.Errorf("%q", r.said)
	}
}

func TestOnlyASteadyHoverTellsTheThrust(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		// at gives the thrust and the climb at a time.
		at   func(r *rig, seconds float64) (thrust, climb float64)
		want string
	}{
		"the stated one": {func(*rig, float64) (float64, float64) { return 0.41, 0 }, ""},
		"another":        {func(*rig, float64) (float64, float64) { return 0.5, 0 }, "0.500"},
		"a spool-up":     {func(_ *rig, t float64) (float64, float64) { return min(0.1*t, 0.4), 0 }, ""},
		"a climb":        {func(*rig, float64) (float64, float64) { return 0.45, 0.25 }, ""},
		"a take-off to another": {func(_ *rig, t float64) (float64, float64) {
			return min(0.2*t, 0.592), float64(count(t > 3 && t < 5))
		}, "0.592"},
		"idling on the ground": {func(r *rig, _ float64) (float64, float64) {
			r.landed = mavlink.LandedOnGround
			return 0.12, 0
		}, ""},
	} {
		r := newRig(t)
		r.switchesAfter, r.report = 0, func(r *rig) {
			thrust, climb := c.at(r, r.local)
			r.velocity.Z = -climb
			r.every(100, mavlink.AttitudeTarget{Thrust: float32(thrust)})
			odometry(mavlink.FrameLocalNED, 20)(r)
		}
		if r.run(8.5); r.heard("hovers at a thrust of "+c.want) != (c.want != "") {
			t.Errorf("%s: %q", name, r.said)
		}
	}
}

func TestAnEstimatorsOwnDoubtIsPassedOn(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.accuracy = 0.4
	if r.run(4); !r.heard("its own error at 0.40 m") {
		t.Errorf("%q", r.said)
	}
}
