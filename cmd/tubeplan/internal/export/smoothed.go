package export

import (
	"fmt"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/model"
)

// smoothed is what the file of a bound that smooths its plans has besides.
type smoothed struct {
	dynamics.Smoothing
	Steps int
	// Coasts says that a plan is continued straight on from its end.
	Coasts bool
	// Offsets has the statements that move r with the reference, and Feedforward those that move u.
	Offsets, Feedforward []string
}

func newSmoothed(b *bounds.Bound) *smoothed {
	if b.Lag() == 0 {
		return nil
	}
	s := &smoothed{Smoothing: b.Smoothing(), Steps: dynamics.Taps - 3, Coasts: b.Planning().Kind == model.DoubleIntegrator}
	if schedule := b.Model().Schedule(); schedule != nil {
		s.Offsets = moves("r[%d] -= %s * ref->%s[%d];", b.Model().States(), schedule)
		s.Feedforward = moves("u[%d] += %s * ref->%s[%d];", b.Model().Controls(), schedule)
	}
	return s
}

// moves returns a statement for each gain of those states or controls.
func moves(form string, names []string, schedule *dynamics.Schedule) (lines []string) {
	for i, name := range names {
		for k, gain := range schedule.Gains[name] {
			if dims := len(schedule.Gains[name]) / 2; gain != 0 {
				lines = append(lines, fmt.Sprintf(form, i, number(gain), []string{"velocity", "acceleration"}[k/dims], k%dims))
			}
		}
	}
	return lines
}
