package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/model"
)

// Relative writes a model's relative dynamics, with d1, d2, … for the planner's inputs and the unknowns.
func Relative(w io.Writer, m *model.Model) error {
	_, sys := m.Dynamics()
	return table(w, func(w io.Writer) {
		rates, count := make([]string, len(sys.States)), 0
		for i, drift := range sys.Centred().Drift {
			rates[i] = drift.String()
		}
		for _, in := range sys.Inputs {
			var names []string
			for _, column := range in.Columns {
				count++
				names = append(names, fmt.Sprintf("d%d", count))
				for i, entry := range column {
					if !entry.IsZero() {
						rates[i] += fmt.Sprintf(" + (%s)*d%d", entry, count)
					}
				}
			}
			if u := in.Unknown; u != nil {
				textfile.Fprintf(w, "%v is how far %s is from %.4g, up to %.4g in norm, to first order\n", names, strings.Join(u.Variables, ", "), u.Middle, in.Radius)
			} else {
				textfile.Fprintf(w, "%v is the planner's %s, of norm up to %.4g\n", names, in.Name, in.Radius)
			}
		}
		if note := sys.EquationsNote(); note != "" {
			textfile.Fprintf(w, "%s\n", note)
		}
		for i, name := range sys.States {
			textfile.Fprintf(w, "%s'\t= %s\n", name, rates[i])
		}
	})
}
