package report

import (
	"errors"
	"fmt"
	"io"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/audit"
	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/model"
)

// Audit is what a log shows of a model's conditions.
type Audit struct {
	// Status is consistent or exceeded.
	Status string `json:"status"`
	Identity
	Conditions Holds           `json:"conditions"`
	Rows       int             `json:"rows"`
	Duration   float64         `json:"duration"`
	Findings   []audit.Finding `json:"findings"`

	model *model.Model
}

// NewAudit reports the findings in a log.
func NewAudit(m *model.Model, steps []audit.Step, findings []audit.Finding) *Audit {
	a := &Audit{"consistent", Identify(m), stated(m), len(steps), steps[len(steps)-1].Time - steps[0].Time, append([]audit.Finding{}, findings...), m}
	if len(findings) > 0 {
		a.Status = "exceeded"
	}
	return a
}

func describeFinding(f audit.Finding) string {
	where := fmt.Sprintf("from %.3f to %.3f s (line %d)", f.From, f.To, f.Line)
	switch f.Kind {
	case audit.Gap:
		return fmt.Sprintf("%s there is no step, which is %.3g s longer than the rate allows", where, f.Excess)
	case audit.Late:
		return fmt.Sprintf("%s a measurement waited, which is %.3g s longer than the delay allows", where, f.Excess)
	case audit.Undefined:
		return fmt.Sprintf("%s the equation of %s has no value", where, f.State)
	}
	text := fmt.Sprintf("%s %s %s by %.3g more than is allowed", where, f.State, f.Kind, f.Excess)
	if f.To > f.From {
		text += fmt.Sprintf(", or %.3g/s", f.Excess/(f.To-f.From))
	}
	return text
}

// Fault is nil if the run is consistent with the conditions.
func (a *Audit) Fault() error {
	if len(a.Findings) == 0 {
		return nil
	}
	return errors.New("the run did not keep to the conditions: " + describeFinding(a.Findings[0]))
}

// WriteText writes the answer and each finding, and then the conditions.
func (a *Audit) WriteText(w io.Writer) error {
	return table(w, func(w io.Writer) {
		if len(a.Findings) == 0 {
			textfile.Fprintf(w, "status\t%s: the log shows no breach of the conditions\n", a.Status)
		} else {
			textfile.Fprintf(w, "status\t%s: the run did not keep to the conditions\n", a.Status)
		}
		for _, f := range a.Findings {
			textfile.Fprintf(w, "finding\t%s\n", describeFinding(f))
		}
		textfile.Fprintf(w, "log\t%d rows over %.3f s\nmodel\t%s\n", a.Rows, a.Duration, a.Label())
		textfile.Fprintf(w, blank+"conditions\t\n")
		for _, c := range conditionsOf(a.model) {
			textfile.Fprintf(w, "  %s\t%s\n", c.kind, c.limit)
		}
	})
}
