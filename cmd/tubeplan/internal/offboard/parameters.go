package offboard

import (
	"fmt"
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
)

// parameters holds those of PX4's that a flight relies on. They are read, and never written.
type parameters struct {
	list []parameter
}

type parameter struct {
	name string
	// judge returns what is wrong with a value, in words that follow it, or the zero concern.
	judge func(value float64) concern

	read    bool
	value   float64
	verdict concern
}

const lossTimeName = "COM_OF_LOSS_T"

// newParameters takes the bound's period, and the attitude gain of its model, which is zero if that names none.
func newParameters(period, attitudeGain float64) parameters {
	list := []parameter{
		{name: "COM_OBL_RC_ACT", judge: judgeLossAction},
		{name: lossTimeName, judge: func(seconds float64) concern { return judgeLossTime(seconds, period) }},
		{name: "COM_RC_OVERRIDE", judge: func(bits float64) concern {
			const inOffboard = 2
			return advice.unless(int(bits)&inOffboard != 0, "moving the sticks will not take the vehicle back: set it to 3")
		}},
		{name: "COM_RC_IN_MODE", judge: func(mode float64) concern {
			const disabled = 4
			return advice.unless(mode != disabled, "PX4 ignores the sticks, and only a ground station can take the vehicle back")
		}},
		{name: "MAV_FWDEXTSP", judge: func(on float64) concern {
			return forbids.unless(on != 0, "PX4 ignores every setpoint: set it to 1")
		}},
		{name: "EKF2_NOAID_TOUT", judge: func(microseconds float64) concern {
			return advice.unless(microseconds <= 5e6, "PX4 calls its position valid for more than 5 s after it last measured one")
		}},
		{name: "THR_MDL_FAC", judge: func(factor float64) concern {
			return advice.unless(factor > 0, "thrust is in proportion to the setpoint only if it is to the motors' signal")
		}},
	}
	if attitudeGain > 0 {
		judge := func(gain float64) concern {
			const rounding = 1e-6
			text := fmt.Sprintf("the attitude loop is not the bound's, whose attitude_gain is %g", attitudeGain)
			return uncovers.unless(math.Abs(gain/attitudeGain-1) < rounding, text)
		}
		list = append(list, parameter{name: "MC_ROLL_P", judge: judge}, parameter{name: "MC_PITCH_P", judge: judge})
	}
	return parameters{list}
}

// judgeLossAction takes what PX4 does when setpoints stop, which is how every flight is handed back.
func judgeLossAction(action float64) concern {
	const position, altitude, manual, home, land, hold = 0, 1, 2, 3, 4, 5
	const remedy = ": set it to 5, for Hold"
	switch action {
	case hold:
		return concern{}
	case position, altitude, manual:
		return concern{advice, "a hand-back leaves the vehicle to the sticks, and with no RC it sinks to the ground" + remedy}
	case home, land:
		return concern{advice, "after a hand-back PX4 flies off to land, blind to the obstacles" + remedy}
	}
	return concern{forbids, "a hand-back would stop the motors" + remedy}
}

func judgeLossTime(seconds, period float64) concern {
	if !(seconds > period) {
		return concern{forbids, "PX4 would leave offboard mode between two setpoints: set it to 0.5"}
	}
	return advice.unless(seconds <= 1, "PX4 flies the last tilt for that many seconds if the link is cut: set it to 0.5")
}

// take notes an answer, or a change that PX4 tells of.
func (p *parameters) take(m mavlink.ParamValue) {
	found := p.find(m.Name.String())
	if found == nil || math.IsNaN(m.Value()) {
		return
	}
	found.read, found.value, found.verdict = true, m.Value(), found.judge(m.Value())
	if found.verdict.text != "" {
		found.verdict.text = fmt.Sprintf("%s is %.7g, so %s", found.name, found.value, found.verdict.text)
	}
}

func (p *parameters) find(name string) *parameter {
	if k := slices.IndexFunc(p.list, func(q parameter) bool { return q.name == name }); k >= 0 {
		return &p.list[k]
	}
	return nil
}

// due names those to ask for in a round: any that is unread, often at first, and each of them now and then.
func (p *parameters) due(round int) []string {
	const retry, turn = 3, 5 // rounds
	switch {
	case round < surveyRounds && round%retry == 0:
		return p.unread()
	case round >= surveyRounds && round%turn == 0:
		return []string{p.list[round/turn%len(p.list)].name}
	}
	return nil
}

func (p *parameters) unread() (names []string) {
	for _, q := range p.list {
		if !q.read {
			names = append(names, q.name)
		}
	}
	return names
}

func (p *parameters) concerns() (found []concern) {
	for _, q := range p.list {
		if q.verdict.text != "" {
			found = append(found, q.verdict)
		}
	}
	return found
}

// lossTime is how long PX4 waits for a setpoint before its failsafe acts, in seconds.
func (p *parameters) lossTime() float64 {
	const byDefault = 1
	if q := p.find(lossTimeName); q.read {
		return q.value
	}
	return byDefault
}
