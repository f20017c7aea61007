package report

import (
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/internal/geometry/angle"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/model"
)

// Planner describes a planning model and its limits.
func Planner(p model.Planning) string {
	text := fmt.Sprintf("%s in %dD", p.Kind, p.Dims)
	turnFormat, turnRate := "turn rate %.4g rad/s", p.TurnRate
	if angle.InDegrees(turnRate) {
		turnFormat, turnRate = "turn rate %.4g deg/s", angle.Degrees(turnRate)
	}
	for _, limit := range []struct {
		format string
		value  float64
	}{
		{"speed %.4g m/s", p.Speed}, {turnFormat, turnRate}, {"climb rate %.4g m/s", p.ClimbRate},
		{"sink rate %.4g m/s", p.SinkRate}, {"acceleration %.4g m/s^2", p.Accel},
	} {
		if limit.value > 0 {
			text += ", " + fmt.Sprintf(limit.format, limit.value)
		}
	}
	return text
}

// reachRows writes how far a bound lets its vehicle stray, with what else bears on how it flies a plan.
func reachRows(w io.Writer, b *bounds.Bound) {
	textfile.Fprintf(w, "reach\t%s: the farthest that the vehicle is from its reference\n", Lengths(b.Reach()))
	factRows(w, b, true)
}

// factRows writes either the facts of a bound that belong in a short report, or the others.
func factRows(w io.Writer, b *bounds.Bound, brief bool) {
	for _, fact := range b.Describe() {
		if fact.Brief == brief {
			textfile.Fprintf(w, "%s\t%s\n", fact.Name, fact.Text)
		}
	}
}

// Synthesised writes what a new bound promises.
func Synthesised(w io.Writer, b *bounds.Bound, path string, took time.Duration) error {
	return table(w, func(w io.Writer) {
		textfile.Fprintf(w, "%s: a proven bound for %s, found in %.1f s\n\n", path, Vehicle(b.Model()), took.Seconds())
		reachRows(w, b)
		conditionRows(w, b.Model())
	})
}

// Bound writes the room that a bound needs, what it is proven for, and the range of each state in it.
func Bound(w io.Writer, b *bounds.Bound, gap *NarrowestGap) error {
	return table(w, func(w io.Writer) {
		_, sys := b.Model().Dynamics()
		textfile.Fprintf(w, "model\t%s\nnarrowest gap\t%s\nbody\t%s\n", Vehicle(b.Model()), gap.opening(), gap.whose())
		reachRows(w, b)
		textfile.Fprintf(w, "planner\t%s\n", Planner(b.Planning()))
		conditionRows(w, b.Model())
		fmt.Fprint(w, blank)
		factRows(w, b, false)
		textfile.Fprintf(w, "\nstate\t least\t trim\t most, in SI units and radians\n")
		for i, extent := range b.Extents() {
			textfile.Fprintf(w, "%s\t% .4f\t% .4f\t% .4f\n", sys.States[i], extent.Lo, sys.Trim[i], extent.Hi)
		}
		if moves := trimMoves(b.Model(), sys.Variables(), 4); len(moves) > 0 {
			textfile.Fprintf(w, "\ntrim of\tmoves with the reference by\n")
			for _, name := range sys.Variables() {
				if text, ok := moves[name]; ok {
					textfile.Fprintf(w, "%s\t%s\n", name, text)
				}
			}
		}
	})
}

// trimMoves returns how the trim of each of those states or controls moves, if it does, to so many figures or −1 for all.
func trimMoves(m *model.Model, names []string, figures int) map[string]string {
	if m.Schedule() == nil {
		return nil
	}
	vehicle, _ := m.Dynamics()
	moves, rounded := map[string]string{}, dynamics.Schedule{Gains: map[string][]float64{}}
	for _, name := range names {
		for _, gain := range m.Schedule().Gains[name] {
			gain, _ = strconv.ParseFloat(strconv.FormatFloat(gain, 'g', figures, 64), 64)
			rounded.Gains[name] = append(rounded.Gains[name], gain)
		}
		if offset := rounded.Offset(name, vehicle.Signals()); !offset.IsZero() {
			moves[name] = offset.String()
		}
	}
	return moves
}

// Plain is a bound as expressions over its model's relative states, with no proof.
type Plain struct {
	Identity
	Holds
	Method string            `json:"method"`
	Reach  []float64         `json:"reach"`
	States []string          `json:"states"`
	V      string            `json:"V"`
	K      map[string]string `json:"K"`
	// Offsets has what is taken from a state to give the relative one, under feed-forward.
	Offsets map[string]string `json:"offsets,omitempty"`
	Gap     *NarrowestGap     `json:"narrowest_gap"`
}

// NewPlain returns the plain form of a bound.
func NewPlain(b *bounds.Bound, gap *NarrowestGap) Plain {
	m := b.Model()
	v, k := b.Expressions()
	return Plain{Identify(m), HoldsIn(b), b.Method(), b.Reach(), m.RelativeStates(), v, byName(m.Controls(), k), trimMoves(m, m.States(), -1), gap}
}
