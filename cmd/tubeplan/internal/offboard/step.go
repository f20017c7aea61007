package offboard

import (
	"context"
	"fmt"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
	"github.com/tubeplan/tubeplan/internal/proof"
)

// In shares of the bound's period: a step follows each new state, but no sooner than soonest after the last step that had
// one, nor closest after any. With no new state it comes after latest, which leaves the rest for a late wake-up.
const closest, soonest, latest = 0.02, 0.35, 0.8

// tick does what is due, and returns the seconds until more may be.
func (s *Session) tick(ctx context.Context, now float64) (wait float64) {
	s.advance(now)
	if s.ended() {
		return 1
	}
	if !s.autopilot.socket.IsValid() {
		const overdue = 5 // seconds
		if now > overdue {
			s.tell("waiting for a heartbeat: no autopilot is sending to this address", "")
		}
		return 1
	}
	if s.untilStep() <= 0 {
		if s.step(ctx); s.clock.set {
			if s.steppedAt = s.clock.now(); s.estimate.time() > s.measuredAt {
				s.measuredAt, s.usedAt = s.estimate.time(), s.steppedAt
			}
		}
		s.inquire()
		s.raiseConcerns()
	}
	if s.echo != nil { // after the step, so that a simulator that waits for it has the setpoint
		s.autopilot.send(*s.echo)
		s.echo = nil
	}
	if !s.clock.set {
		return s.period
	}
	return s.untilStep()
}

func (s *Session) untilStep() float64 {
	const rounding = 1e-6
	due := s.steppedAt + latest*s.period
	if s.estimate.time() > s.measuredAt {
		due = max(s.steppedAt+closest*s.period, s.usedAt+soonest*s.period)
	}
	if wait := due - s.clock.now(); wait > rounding {
		return wait
	}
	return 0
}

func (s *Session) step(ctx context.Context) {
	w := &s.standby
	if !w.relieved && s.switched() {
		w.relieved, w.relievedAt, s.estimate.resets.harmful = true, s.clock.now(), ""
	}
	if s.flight == nil {
		s.estimate.resets.passed = nil
	}
	if !w.relieved {
		s.standBy()
		return
	}
	if cause, detail := s.fault(); cause != "" {
		s.end(cause, detail)
		return
	}
	m, b := s.measure()
	if s.flight == nil {
		s.enter(ctx, m, b)
	}
	if s.flight != nil {
		s.fly(m, b)
	}
}

// stale reports whether the state is too old to act on, or missing.
func (s *Session) stale() bool { return s.clock.now()-s.estimate.time() > s.opts.Stale }

// measure returns the latest state, and the timing of a step that acts on it now.
func (s *Session) measure() (measurement, beat) {
	m := s.estimate.latest()
	now := max(s.clock.now(), m.time)
	b := beat{now, m.time, now-s.steppedAt > (1+proof.Jitter)*s.period, now-m.time > (1+proof.Jitter)*s.delay, s.clock.synced()}
	s.vehicle.advance(m)
	s.recent.add(b)
	return m, b
}

// command sends a control, and reports whether the autopilot's thrust can reach it.
func (s *Session) command(control []float64, heading float64) (reached bool) {
	roll, pitch, load := s.vehicle.setpoint(control)
	thrust := min(max(load*s.opts.Hover, 0), 1)
	s.vehicle.command(s.clock.now(), control)
	s.commandedAt = s.clock.local
	s.autopilot.send(mavlink.SetAttitudeTarget{
		TimeBootMS: milliseconds(s.clock.now()), Target: s.autopilot.address, TypeMask: mavlink.IgnoreRates,
		Q: s.estimate.axes.quaternion(roll, pitch, heading), Thrust: float32(thrust),
	})
	return thrust == load*s.opts.Hover
}

// slow reports whether the link is worse than the bound's as a rule, and not just now and then. A control may
// act on a state as old as the bound's delay and period together. It takes more to end a flight than to refuse one.
func (s *Session) slow() bool {
	share := 1.0 / 3
	if s.flight != nil && s.flight.course.plan != nil {
		share = 1.0 / 2
	}
	return s.recent.olderThan(s.delay+s.period) > share
}

func (s *Session) tooSlow() string {
	text := "the link is too slow, with " + s.linkAgainstBound()
	if !s.opts.Lockstep {
		text += "; a simulator that does not keep real time needs --lockstep"
	}
	return text
}

// linkAgainstBound describes the last second.
func (s *Session) linkAgainstBound() string {
	return fmt.Sprintf("%s, where the bound is for %g Hz and %g ms", s.recent.timing(), s.bound.Rate(), 1e3*s.delay)
}
