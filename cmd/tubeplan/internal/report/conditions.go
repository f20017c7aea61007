package report

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/files/boundfile"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/internal/geometry/angle"
	"github.com/tubeplan/tubeplan/internal/ownwind"
	"github.com/tubeplan/tubeplan/model"
)

// Holds is the conditions that a bound is proven for, as every JSON output has them.
type Holds struct {
	Wind         float64               `json:"wind"`
	Rate         float64               `json:"rate"`
	Delay        float64               `json:"delay,omitempty"`
	Noise        map[string]float64    `json:"noise,omitempty"`
	Ranges       map[string][2]float64 `json:"ranges,omitempty"`
	Disturbances []Disturbance         `json:"disturbances,omitempty"`
	Smoothing    Smoothing             `json:"smoothing,omitzero"`
}

// Smoothing says how the reference differs from the plan, in seconds and metres.
type Smoothing struct {
	Window float64 `json:"window"`
	Lag    float64 `json:"lag"`
	Stray  float64 `json:"stray"`
}

// Disturbance is one of a model's.
type Disturbance struct {
	Names []string `json:"names"`
	Norm  float64  `json:"norm"`
}

// HoldsIn returns a bound's conditions.
func HoldsIn(b *bounds.Bound) Holds {
	h := stated(b.Model())
	h.Smoothing = Smoothing{b.Model().Smoothing(), b.Lag(), b.Stray()}
	return h
}

func stated(m *model.Model) Holds {
	c := m.Conditions()
	h := Holds{Wind: c.Wind, Rate: c.Rate, Delay: c.Delay, Noise: c.Noise, Ranges: boundfile.Ranges(c)}
	for _, d := range m.Disturbances() {
		h.Disturbances = append(h.Disturbances, Disturbance(d))
	}
	return h
}

// condition is a row of the table of conditions.
type condition struct{ kind, limit string }

// conditionsOf lists what a model's bound is proven for, in the units that were written.
func conditionsOf(m *model.Model) []condition {
	c := m.Conditions()
	var winds, others []condition
	if c.Wind > 0 {
		winds = append(winds, condition{"wind", fmt.Sprintf("up to %s m/s", angle.AsWritten(c.Wind))})
	}
	for _, d := range m.Disturbances() {
		names, norm := strings.Join(d.Names, ", "), angle.AsWritten(d.Norm)
		if ownwind.Among(d.Names) {
			winds = append(winds, condition{"wind", fmt.Sprintf("up to %s m/s (%s)", norm, names)})
		} else {
			others = append(others, condition{"disturbance", fmt.Sprintf("%s up to %s", names, norm)})
		}
	}
	if winds == nil {
		winds = []condition{{"wind", "none"}}
	}
	control := "continuous"
	if c.Rate > 0 {
		control = fmt.Sprintf("held at %s Hz or faster", angle.AsWritten(c.Rate))
	}
	if c.Delay > 0 {
		control += fmt.Sprintf(", and up to %s s late", angle.AsWritten(c.Delay))
	}
	for _, name := range slices.Sorted(maps.Keys(c.Ranges)) {
		r := c.Ranges[name]
		others = append(others, condition{"range", fmt.Sprintf("%s from %s to %s", name, angle.AsWritten(r.Lo), angle.AsWritten(r.Hi))})
	}
	return slices.Concat(winds, []condition{{"control", control}, {"noise", noiseOf(m)}}, others)
}

// noiseOf names together the states that follow each other and have the same noise.
func noiseOf(m *model.Model) string {
	noise := m.Conditions().Noise
	states := slices.DeleteFunc(slices.Clone(m.States()), func(state string) bool { return noise[state] == 0 })
	var groups []string
	for first, next := 0, 1; next <= len(states); next++ {
		if next == len(states) || noise[states[next]] != noise[states[first]] {
			groups = append(groups, strings.Join(states[first:next], ", ")+" up to "+angle.AsWritten(noise[states[first]]))
			first = next
		}
	}
	return cmp.Or(strings.Join(groups, "; "), "none")
}

// conditionRows writes the table of conditions, under its heading.
func conditionRows(w io.Writer, m *model.Model) {
	fmt.Fprint(w, blank+"proven for\t\n")
	for _, c := range conditionsOf(m) {
		textfile.Fprintf(w, "  %s\t%s\n", c.kind, c.limit)
	}
}

// Conditions puts a bound's conditions into one sentence, where there is no room for their table.
func Conditions(b *bounds.Bound) string { return inWords(b.Model()) }

func inWords(m *model.Model) string {
	var parts []string
	for _, c := range conditionsOf(m) {
		switch c {
		case condition{"wind", "none"}:
			parts = append(parts, "in calm air")
		case condition{"control", "continuous"}:
			parts = append(parts, "under continuous control")
		case condition{"noise", "none"}:
		default:
			lead := map[string]string{"wind": "in wind ", "control": "under control ", "noise": "with noise on "}[c.kind]
			parts = append(parts, cmp.Or(lead, "with ")+c.limit)
		}
	}
	return strings.Join(parts, ", ")
}

// NotForHardware says what a bound lacks that every real vehicle has, and is empty if it lacks nothing.
func NotForHardware(b *bounds.Bound) string {
	_, sys := b.Model().Dynamics()
	var assumed, flags []string
	for _, c := range []struct {
		ideal      bool
		what, flag string
	}{
		{b.Rate() == 0, "continuous control", "--rate"}, {sys.Delay == 0, "no delay", "--delay"}, {!sys.Noise.Any(), "exact measurements", "--noise"},
	} {
		if c.ideal {
			assumed, flags = append(assumed, c.what), append(flags, c.flag)
		}
	}
	if ideal := sys.Idealisation(); assumed == nil && ideal != "" {
		return "this bound is not for hardware: it is proven only for " + ideal
	}
	if assumed == nil {
		return ""
	}
	return fmt.Sprintf("this bound is not for hardware: it is proven only for %s; synth %s makes one that is", strings.Join(assumed, ", "), strings.Join(flags, " "))
}
