package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/files/boundfile"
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

// Conditions puts a bound's conditions into words.
func Conditions(b *bounds.Bound) string { return inWords(b.Model()) }

func inWords(m *model.Model) string {
	h := stated(m)
	var parts, noise []string
	if h.Wind > 0 {
		parts = append(parts, fmt.Sprintf("in wind up to %g m/s", h.Wind))
	}
	for _, d := range h.Disturbances {
		parts = append(parts, fmt.Sprintf("with %s up to %.4g", strings.Join(d.Names, " and "), d.Norm))
	}
	if parts == nil {
		parts = append(parts, "in calm air")
	}
	if parts = append(parts, "under continuous control"); h.Rate > 0 {
		parts[len(parts)-1] = fmt.Sprintf("under control held at %g Hz or faster", h.Rate)
	}
	if h.Delay > 0 {
		parts = append(parts, fmt.Sprintf("up to %g s late", h.Delay))
	}
	for _, state := range m.States() {
		if h.Noise[state] > 0 {
			noise = append(noise, fmt.Sprintf("%s=%.4g", state, h.Noise[state]))
		}
	}
	if noise != nil {
		parts = append(parts, "with noise up to "+strings.Join(noise, " "))
	}
	for _, name := range slices.Sorted(maps.Keys(h.Ranges)) {
		parts = append(parts, fmt.Sprintf("with %s from %.4g to %.4g", name, h.Ranges[name][0], h.Ranges[name][1]))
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
