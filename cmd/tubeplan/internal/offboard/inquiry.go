package offboard

import (
	"slices"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
)

const (
	// roundRate is that of the rounds of questions, in Hz.
	roundRate = 10
	// surveyRounds is how many go by before an answer is given up on. That
	// is longer than the two seconds at which PX4 reports the least often, unasked.
	surveyRounds = 22
)

// inquiry is the asking that goes on beside the steps. It counts rounds and not seconds, so that a stall uses up no patience.
type inquiry struct {
	rounds int
	// due is the time of the next round, by our own clock.
	due float64
	// open has the latest TIMESYNC requests that have had no reply.
	open []timeRequest
	// answered says that the autopilot has shown that it hears us.
	answered bool
}

// timeRequest went just after a setpoint for the state of measuredAt, so its reply tells that setpoint's delay.
type timeRequest struct {
	sent       int64
	measuredAt float64
}

// inquire sends a round if one is due.
func (s *Session) inquire() {
	const stateRate, statusRate, kept = 2, 10, replyLife * roundRate // in the bound's rate, in Hz, and a count
	a, q := &s.autopilot, &s.inquiry
	if s.clock.local < q.due {
		return
	}
	request := timeRequest{nanoseconds(s.clock.local), s.estimate.time()}
	a.send(mavlink.Timesync{TS1: request.sent, Target: a.address})
	q.open = append(slices.Delete(q.open, 0, max(len(q.open)-kept, 0)), request)

	eachSecond, surveying := q.rounds%roundRate == 0, q.rounds < surveyRounds
	if eachSecond {
		a.send(mavlink.Heartbeat{
			Type: mavlink.TypeOnboardComputer, Autopilot: mavlink.AutopilotNone, SystemStatus: mavlink.StateActive, Version: mavlink.Version,
		})
	}
	if eachSecond && surveying {
		a.request(stateRate/s.period, mavlink.Odometry{}, mavlink.LocalPositionNED{}, mavlink.AttitudeQuaternion{})
		a.request(statusRate, mavlink.CurrentMode{}, mavlink.ExtendedSysState{}, mavlink.EstimatorStatus{}, mavlink.AttitudeTarget{})
	}
	if !s.standby.relieved {
		for _, name := range s.parameters.due(q.rounds) {
			a.send(mavlink.ParamRequestRead{Index: mavlink.ByName, Target: a.address, Name: mavlink.NewName(name)})
		}
	}
	q.rounds, q.due = q.rounds+1, s.clock.local+1.0/roundRate
}

// takeTimesync knows a reply to us by the time that it echoes, since its target may hold anything.
func (s *Session) takeTimesync(from mavlink.Address, m mavlink.Timesync) {
	if m.TC1 == 0 {
		// In real time a request is left to whichever program feeds PX4 with sensors, since PX4 sets their time by the answer.
		if s.opts.Lockstep {
			s.keepStep(float64(m.TS1) / 1e9)
			s.echo = &mavlink.Timesync{TC1: max(m.TS1, 1), TS1: m.TS1, Target: from}
		}
		return
	}
	q := &s.inquiry
	k := slices.IndexFunc(q.open, func(r timeRequest) bool { return r.sent == m.TS1 })
	if k < 0 {
		return
	}
	request, arrived := q.open[k], float64(m.TC1)/1e9
	q.open, q.answered = slices.Delete(q.open, k, k+1), true
	if s.clock.replied(float64(request.sent)/1e9, arrived) {
		s.judgeArrival(request.measuredAt, arrived)
	}
}

// surveyed reports whether all that is asked before a flight has been answered, or given up on.
func (s *Session) surveyed() bool {
	reported := s.modes.intended != 0 && s.modes.landed != mavlink.LandedUnknown && s.health.reported()
	return s.gaveUp() || reported && s.clock.synced() && len(s.parameters.unread()) == 0
}

func (s *Session) gaveUp() bool { return s.inquiry.rounds > surveyRounds }
