// Package report puts results into words and tables for people.
package report

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/model"
)

// Lengths returns a length on each axis, as "0.064 x 0.290 x 0.337 m".
func Lengths(metres []float64) string {
	parts := make([]string, len(metres))
	for i, x := range metres {
		parts[i] = fmt.Sprintf("%.3f", x)
	}
	return strings.Join(parts, " x ") + " m"
}

// Planner describes a planning model and its limits.
func Planner(p model.Planning) string {
	text := fmt.Sprintf("%s in %dD", p.Kind, p.Dims)
	for _, limit := range []struct {
		format string
		value  float64
	}{
		{"speed %.4g m/s", p.Speed}, {"turn rate %.4g rad/s", p.TurnRate}, {"climb rate %.4g m/s", p.ClimbRate},
		{"sink rate %.4g m/s", p.SinkRate}, {"acceleration %.4g m/s^2", p.Accel},
	} {
		if limit.value > 0 {
			text += ", " + fmt.Sprintf(limit.format, limit.value)
		}
	}
	return text
}

// table aligns the tab-separated cells that fill writes.
func table(w io.Writer, fill func(io.Writer)) error {
	aligned := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fill(aligned)
	return aligned.Flush()
}

// Bound writes what a bound holds for, and the range of each state in it.
func Bound(w io.Writer, b *bounds.Bound) error {
	return table(w, func(w io.Writer) {
		_, sys := b.Model().Dynamics()
		textfile.Fprintf(w, "model\t%s\nplanner\t%s\nholds\t%s\nreach\t%s\n", Vehicle(b.Model()), Planner(b.Planning()), Conditions(b), Lengths(b.Reach()))
		for _, fact := range b.Describe() {
			textfile.Fprintf(w, "%s\t%s\n", fact.Name, fact.Text)
		}
		textfile.Fprintf(w, "\nstate\tleast\ttrim\tmost\n")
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
}

// NewPlain returns the plain form of a bound.
func NewPlain(b *bounds.Bound) Plain {
	m := b.Model()
	v, k := b.Expressions()
	return Plain{Identify(m), HoldsIn(b), b.Method(), b.Reach(), m.RelativeStates(), v, byName(m.Controls(), k), trimMoves(m, m.States(), -1)}
}
