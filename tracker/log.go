package tracker

import (
	"bufio"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/tubeplan/tubeplan/model"
)

// Log writes a flight's samples as CSV, with every number exact. The columns are
// t, the planner's value of each state that it has (as plan_x), the vehicle's
// states, its controls, and V.
type Log struct {
	out      *bufio.Writer
	model    *model.Model
	followed []int
	zero     []float64
	row      []byte
}

// NewLog writes the header. Errors are kept for Flush.
func NewLog(w io.Writer, m *model.Model) *Log {
	vehicle, sys := m.Dynamics()
	l := &Log{out: bufio.NewWriter(w), model: m, followed: vehicle.Followed(), zero: make([]float64, len(sys.States))}
	header := []string{"t"}
	for _, i := range l.followed {
		header = append(header, "plan_"+vehicle.States[i])
	}
	_, _ = l.out.WriteString(strings.Join(slices.Concat(header, vehicle.States, vehicle.Controls), ",") + ",V\n")
	return l
}

// Observe writes a row. It suits Options.Observe.
func (l *Log) Observe(s Sample) {
	l.row = strconv.AppendFloat(l.row[:0], s.Time, 'f', -1, 64)
	planned := l.model.Absolute(l.zero, s.Reference)
	for _, i := range l.followed {
		l.cells(planned[i])
	}
	l.cells(s.State...)
	l.cells(s.Control...)
	l.cells(s.V)
	l.row = append(l.row, '\n')
	_, _ = l.out.Write(l.row)
}

func (l *Log) cells(values ...float64) {
	for _, x := range values {
		l.row = strconv.AppendFloat(append(l.row, ','), x, 'g', -1, 64)
	}
}

// Flush writes what is buffered, and returns the first error of any write.
func (l *Log) Flush() error { return l.out.Flush() }
