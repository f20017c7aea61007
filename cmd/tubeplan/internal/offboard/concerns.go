package offboard

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/mavlink"
)

// concern is something wrong with how the vehicle is set up, or that could not be checked.
type concern struct {
	weight weight
	text   string
}

// weight says what follows from a concern.
type weight int

const (
	// advice is only told.
	advice weight = iota
	// uncovers puts a flight outside the guarantee.
	uncovers
	// forbids keeps any setpoint from being offered.
	forbids
)

// unless returns the zero concern if all is well.
func (w weight) unless(well bool, text string) concern {
	if well {
		return concern{}
	}
	return concern{w, text}
}

// concerns returns those that now hold.
func (s *Session) concerns() []concern {
	found := append(s.parameters.concerns(), s.standby.remarks...)
	if s.gaveUp() && s.clock.set || s.flight != nil {
		unread := s.parameters.unread()
		found = append(found,
			advice.unless(len(unread) == 0, "PX4 did not give these parameters, so check them yourself: "+strings.Join(unread, ", ")),
			advice.unless(s.modes.landed != mavlink.LandedUnknown, "PX4 sends no EXTENDED_SYS_STATE, so it may be on the ground unseen"),
			uncovers.unless(s.health.reported(), "PX4 sends no ESTIMATOR_STATUS, so its position may be invalid unseen"),
			uncovers.unless(s.clock.everSynced, "PX4 does not answer TIMESYNC, so the delay is not known"),
		)
	}
	return slices.DeleteFunc(found, func(c concern) bool { return c.text == "" })
}

// raiseConcerns tells the pilot of each once, and holds those that are more than advice against a flight.
func (s *Session) raiseConcerns() {
	for _, c := range s.concerns() {
		if !slices.Contains(s.raised, c) {
			s.raised = append(s.raised, c)
			s.opts.Say("warning: " + c.text + c.weight.consequence())
		}
		if f := s.flight; f != nil && c.weight != advice {
			f.noteBreach(c.text)
		}
	}
}

func (w weight) consequence() string {
	return [...]string{advice: "", uncovers: ". The guarantee will not cover a flight", forbids: ". No flight can start"}[w]
}

func (s *Session) forbidden() bool {
	return slices.ContainsFunc(s.parameters.list, func(p parameter) bool { return p.verdict.weight == forbids })
}

// remarkOnAccuracy gives advice, and no more: the estimator's figure takes in a slow drift of its whole
// frame, and is a standard deviation, so it neither shows nor rules out that the bound's noise is passed.
func (s *Session) remarkOnAccuracy() {
	const text = "the estimator puts its own error at %.2f m, and the bound allows for only %.2f m"
	a, noise := s.health.accuracy(), s.vehicle.noise.position.Norm()
	if worst := max(a.level, a.vertical); worst > noise {
		s.standby.remarks = append(s.standby.remarks, concern{advice, fmt.Sprintf(text, worst, noise)})
	}
}
