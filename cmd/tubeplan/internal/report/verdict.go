package report

import (
	"errors"
	"fmt"
	"io"

	"github.com/tubeplan/tubeplan/bounds"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/internal/offline/refute"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/model"
)

// The statuses of a Verdict, besides NotProven.
const (
	proven     = "proven"
	refuted    = "refuted"
	notRefuted = "not_refuted"
)

// Verdict is what is known of a supposed bound.
type Verdict struct {
	Status string `json:"status"`
	Reason string `json:"reason,omitempty"`
	Identity
	// Conditions are those of a proven bound.
	Conditions *Holds `json:"conditions,omitempty"`
	// Margins has the margin of each proven claim.
	Margins         map[string]float64 `json:"margins,omitempty"`
	Counterexamples []Counterexample   `json:"counterexamples,omitempty"`

	text func(io.Writer)
}

// Counterexample is a state at which a condition fails.
type Counterexample struct {
	Condition string               `json:"condition"`
	Breach    float64              `json:"breach"`
	State     map[string]float64   `json:"state"`
	Inputs    map[string][]float64 `json:"inputs,omitempty"`
}

// Proven reports the claims that the checker accepted.
func Proven(b *bounds.Bound) *Verdict {
	claims, holds := b.Claims(), HoldsIn(b)
	v := &Verdict{Status: proven, Identity: Identify(b.Model()), Conditions: &holds, Margins: map[string]float64{}}
	for _, claim := range claims {
		v.Margins[claim.Name] = claim.Margin
	}
	v.text = func(w io.Writer) {
		textfile.Fprintf(w, "proven: %s stays within its bound and its limits, whatever the plan\n\n", v.Label())
		reachRows(w, b)
		conditionRows(w, b.Model())
		textfile.Fprintf(w, "\nmargin\tclaim\n")
		for _, claim := range claims {
			textfile.Fprintf(w, "%.3g\t%s\n", claim.Margin, claim.Name)
		}
	}
	return v
}

// Unproven reports a proof that the checker refused.
func Unproven(cause error) *Verdict {
	return &Verdict{Status: NotProven, Reason: cause.Error(), text: func(w io.Writer) { fmt.Fprint(w, "not proven\n") }}
}

// Hunted reports a hunt for counterexamples.
func Hunted(m *model.Model, sys *dynamics.System, findings []refute.Finding) *Verdict {
	v := &Verdict{Status: notRefuted, Identity: Identify(m), Reason: "a plain V and K come with no proof, and a search cannot stand in for one"}
	var lines []string
	for _, f := range findings {
		if !f.Refutes() {
			continue
		}
		v.Status, v.Reason = refuted, "this V and K are not a bound"
		example := Counterexample{f.Condition, f.Breach, byName(sys.States, f.State), map[string][]float64{}}
		for k, values := range f.Inputs {
			example.Inputs[sys.Inputs[k].Name] = values
		}
		for k, values := range f.Signals {
			example.Inputs[sys.Planned[k].Name] = values
		}
		v.Counterexamples, lines = append(v.Counterexamples, example), append(lines, "refuted: "+f.Describe(sys))
	}
	if lines == nil {
		lines = []string{fmt.Sprintf("not refuted: no counterexample was found; the largest dV/dt seen on V = 1 was %.4g/s", findings[0].Breach)}
	}
	v.text = func(w io.Writer) {
		for _, line := range lines {
			textfile.Fprintf(w, "%s\n", line)
		}
	}
	return v
}

func byName[Value float64 | string](names []string, values []Value) map[string]Value {
	named := map[string]Value{}
	for i, name := range names {
		named[name] = values[i]
	}
	return named
}

// Fault is nil only for a proven bound.
func (v *Verdict) Fault() error {
	if v.Status == proven {
		return nil
	}
	return errors.New(v.Reason)
}

// WriteText writes the claims or the counterexamples.
func (v *Verdict) WriteText(w io.Writer) error { return table(w, v.text) }
