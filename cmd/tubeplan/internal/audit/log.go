package audit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/internal/files/table"
	"github.com/tubeplan/tubeplan/model"
)

// The limits on a log.
const (
	MaxSize = 256 << 20
	maxRows = 2_000_000
)

// measuredAt names the optional column of the times at which the states were true.
const measuredAt = "measured_at"

// Step is one row of a log: a measurement, and the control that was sent for it.
type Step struct {
	Line             int
	Time, MeasuredAt float64
	State, Control   []float64
}

// Read takes the steps from a table with a column for t and for each of the model's states and controls.
// The text is from package textfile, and the name is for messages.
func Read(name string, text []byte, m *model.Model) ([]Step, error) {
	wanted := slices.Concat([]string{"t"}, m.States(), m.Controls())
	t, found := table.Find(name, text, func(cells []string) bool {
		return len(slices.DeleteFunc(slices.Clone(wanted), func(name string) bool { return len(places(cells, name, strings.EqualFold)) == 0 })) >= 2
	})
	if !found {
		return nil, fmt.Errorf("%s: there is no header that names the columns %s", name, strings.Join(wanted, ", "))
	}
	if len(places(t.Header, measuredAt, strings.EqualFold)) > 0 {
		wanted = append(wanted, measuredAt)
	}
	columns, err := findColumns(t.Header, wanted)
	if err != nil {
		return nil, fmt.Errorf("%s:%d: %w", name, t.Line, err)
	}
	rows, err := t.Rows(columns, func(int) bool { return true }, false, maxRows)
	if err != nil {
		return nil, err
	}
	if len(rows) < 2 {
		return nil, fmt.Errorf("%s: a log needs two rows or more, and this has %d", name, len(rows))
	}
	steps, states := make([]Step, len(rows)), len(m.States())
	for k, row := range rows {
		values := make([]float64, len(wanted))
		for i, cell := range row.Cells {
			if table.Missing(cell) {
				return nil, fmt.Errorf("%s:%d: %s has no value; leave the row out, or split the log there", name, row.Line, wanted[i])
			}
			if values[i], err = t.Number(cell); err != nil {
				return nil, fmt.Errorf("%s:%d: %s: %w", name, row.Line, wanted[i], err)
			} else if !(math.Abs(values[i]) <= 1e15) {
				return nil, fmt.Errorf("%s:%d: %s is %g, which is out of range", name, row.Line, wanted[i], values[i])
			}
		}
		steps[k] = Step{row.Line, values[0], values[0], values[1:][:states], values[1+states:][:len(m.Controls())]}
		if wanted[len(wanted)-1] == measuredAt {
			steps[k].MeasuredAt = values[len(values)-1]
		}
		if err := checkOrder(steps[max(k-1, 0)], steps[k], k == 0); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, row.Line, err)
		}
	}
	return steps, nil
}

// findColumns takes the names as they are written if all are there. Only otherwise does it
// take them in any case, since a flight log's V is not a state v.
func findColumns(header, wanted []string) (columns []int, err error) {
	same := func(a, b string) bool { return a == b }
	if slices.ContainsFunc(wanted, func(name string) bool { return !slices.Contains(header, name) }) {
		same = strings.EqualFold
	}
	for _, name := range wanted {
		if len(places(header, name, same)) == 0 {
			return nil, fmt.Errorf("there is no column %s, and the log needs %s%s", name, strings.Join(wanted, ", "), document.DidYouMean(name, header))
		}
	}
	for _, name := range wanted {
		found := places(header, name, same)
		if len(found) > 1 || slices.Contains(columns, found[0]) {
			return nil, fmt.Errorf("it is unclear which column is %s: give one column that name, in that case", name)
		}
		columns = append(columns, found[0])
	}
	return columns, nil
}

func places(header []string, name string, same func(a, b string) bool) (found []int) {
	for k, cell := range header {
		if same(cell, name) {
			found = append(found, k)
		}
	}
	return found
}

func checkOrder(last, s Step, first bool) error {
	switch {
	case s.MeasuredAt > s.Time:
		return fmt.Errorf("%s, %g, is after t, %g", measuredAt, s.MeasuredAt, s.Time)
	case first:
	case s.Time <= last.Time:
		return fmt.Errorf("t is %g, after %g on line %d: sort the rows by time, with one for each", s.Time, last.Time, last.Line)
	case s.MeasuredAt < last.MeasuredAt:
		return fmt.Errorf("%s goes back, to %g from %g on line %d: leave out a measurement that came out of order", measuredAt, s.MeasuredAt, last.MeasuredAt, last.Line)
	}
	return nil
}
