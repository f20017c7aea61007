package offboard

import (
	"fmt"
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/audit"
	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
	"github.com/tubeplan/tubeplan/internal/geometry/angle"
	"github.com/tubeplan/tubeplan/internal/proof"
)

const lateState = "a state was older than the bound's delay"

// breach warns, the first time, of something that the proof does not cover. The flight goes on, since
// the other choice is to brake with no knowledge of the obstacles.
func (s *Session) breach(happened bool, what string) {
	if happened && s.flight.noteBreach(what) {
		s.opts.Say("warning: " + what + ", so the guarantee does not cover this flight")
	}
}

// noteBreach reports whether it is a new one.
func (f *flight) noteBreach(what string) bool {
	if slices.Contains(f.breaches, what) {
		return false
	}
	f.breaches = append(f.breaches, what)
	return true
}

// watch judges a step as the audit of the log will, and by what the log does not hold.
func (s *Session) watch(step Step, b beat) {
	f := s.flight
	f.auditor.Add(audit.Step{Time: step.Time, MeasuredAt: step.MeasuredAt, State: step.State, Control: step.Control})
	for _, finding := range f.auditor.Findings()[f.findings:] {
		s.breach(true, describe(finding))
		f.findings++
	}
	s.breach(!b.synced && s.clock.everSynced, "PX4 stopped answering TIMESYNC, which measures the delay")
	s.breach(s.health.doubt() != "", s.health.doubt())
	s.watchAccuracy()
	s.watchResets()
}

func describe(f audit.Finding) string {
	switch f.Kind {
	case audit.Late:
		return lateState
	case audit.Gap:
		return "two setpoints were farther apart than the bound's rate allows"
	case audit.Undefined:
		return fmt.Sprintf("the equation of %s had no value", f.State)
	}
	return fmt.Sprintf("%s %s by more than the bound's conditions allow", f.State, f.Kind)
}

// watchAccuracy sees dead reckoning seconds before PX4 calls the position invalid, so a flight that ends meanwhile is not covered.
func (s *Session) watchAccuracy() {
	best, now, noise := &s.flight.bestAccuracy, s.health.accuracy(), s.vehicle.noise.position.Norm()
	if now.level < best.level {
		best.level = now.level
	}
	if now.vertical < best.vertical {
		best.vertical = now.vertical
	}
	grown := now.level > best.level+noise || now.vertical > best.vertical+noise
	s.breach(grown, "the estimator's own figure for its error grew by more than the bound's noise")
}

func (s *Session) watchResets() {
	const unnoticed = 2 * math.Pi / 180
	for _, reset := range s.estimate.resets.passed {
		s.opts.Say(fmt.Sprintf("flying on through a reset of the estimator, which turned its heading by %.0f°", angle.Degrees(reset.turn)))
		s.breach(reset.tilted, "a reset moved the estimated tilt by more than the bound's noise")
		// A position that is summed from the vehicle's own motion, as from optical flow, goes on in the new direction.
		summed := !s.health.has(mavlink.ValidAbsolutePosition)
		s.breach(summed && reset.turn > unnoticed, "a reset turned the heading, and with no absolute position that turns the scene")
	}
	s.estimate.resets.passed = nil
}

// judgeArrival takes the time at which the setpoint for a state is known to have arrived. The steps go by the usual delay.
func (s *Session) judgeArrival(measuredAt, arrived float64) {
	if f := s.flight; f != nil && measuredAt >= f.epoch {
		s.breach(arrived-measuredAt > (1+proof.Jitter)*s.delay, "a setpoint reached PX4 later than the bound's delay")
	}
}
