// Package table reads a table as spreadsheets and scripts save it.
//
// It finds the delimiter and the header, under a title if there is one, and the
// decimal mark. A row is never dropped or shifted in silence, and a number with
// two readings is an error.
package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

const (
	// The header lies within this many lines and bytes of the start.
	maxTitleLines = 100
	maxHeadBytes  = 256 << 10
	// MaxColumns is the most columns that a table may have.
	MaxColumns = 2000
	// spaces stands for runs of blanks as the delimiter.
	spaces = ' '
)

// Table is a text with its header found.
type Table struct {
	// Header is the row that the caller recognised, and Line its line.
	Header []string
	Line   int

	name      string
	text      []byte // from the header on
	delimiter rune
	marks     marks
}

// Find returns the table under the first row that isHeader accepts, with the
// cells parted by commas, semicolons, tabs, bars or spaces. The text is from
// package textfile, and the name is for messages.
func Find(name string, text []byte, isHeader func(cells []string) bool) (*Table, bool) {
	offset := 0
	for line := 1; line <= maxTitleLines && offset < min(len(text), maxHeadBytes); line++ {
		if bytes.HasPrefix(text[offset:], []byte("# ")) { // as NumPy writes a header
			offset += len("# ")
		}
		head := text[min(offset, maxHeadBytes):min(len(text), maxHeadBytes)]
		own, _, _ := bytes.Cut(head, []byte("\n"))
		var best *Table
		for _, delimiter := range []rune{'\t', ';', ',', '|', spaces} {
			if !bytes.ContainsRune(own, delimiter) && !bytes.HasPrefix(own, []byte(`"`)) || delimiter == spaces && best != nil {
				continue
			}
			cells, err := newReader(head, delimiter, false).Read()
			if err != nil {
				cells, _ = newReader(own, delimiter, true).Read()
			}
			// A title may have the header's words, but is not followed by rows that they fit.
			t := &Table{Header: trim(cells), Line: line, name: name, text: text[offset:], delimiter: delimiter}
			if len(t.Header) <= MaxColumns && isHeader(t.Header) && (delimiter != spaces || len(t.Second()) == len(t.Header)) && (best == nil || len(t.Header) > len(best.Header)) {
				best = t
			}
		}
		if best != nil {
			return best, true
		}
		offset += len(own) + 1
	}
	return nil, false
}

// Second returns the row under the header, which may hold its units.
func (t *Table) Second() []string {
	if rows := t.Sample(1); rows != nil {
		return rows[0]
	}
	return nil
}

// Sample returns up to count rows from the start, unchecked. The last may be cut short.
func (t *Table) Sample(count int) (rows [][]string) {
	r := newReader(t.text[:min(len(t.text), maxHeadBytes)], t.delimiter, true)
	_, _ = r.Read() // the header, which has been read once
	for len(rows) < count {
		cells, err := r.Read()
		if err != nil {
			break
		}
		rows = append(rows, trim(cells))
	}
	return rows
}

func newReader(text []byte, delimiter rune, lazy bool) *csv.Reader {
	r := csv.NewReader(bytes.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = delimiter, -1, lazy, delimiter != '\t'
	return r
}

// trim removes the blanks round each cell, and the empty cells at the end.
func trim(cells []string) []string {
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// Row holds the wanted cells of one row. A cell past the row's end is empty.
type Row struct {
	Line  int
	Cells []string
}

// Rows returns the given columns of up to limit rows, passing over empty rows,
// comments and repeats of the header. With headless set, the row that Find took
// for the header is the first row. Number judges the decimal mark by the columns
// that are numeric.
func (t *Table) Rows(columns []int, numeric func(column int) bool, headless bool, limit int) ([]Row, error) {
	rows, err := t.rows(columns, headless, limit, false)
	if errors.Is(err, csv.ErrBareQuote) { // as in 7'4"
		rows, err = t.rows(columns, headless, limit, true)
	}
	for _, row := range rows {
		for i, cell := range row.Cells {
			if numeric(columns[i]) {
				t.marks.observe(cell)
			}
		}
	}
	return rows, err
}

func (t *Table) rows(columns []int, headless bool, limit int, lazy bool) ([]Row, error) {
	var rows []Row
	label := "" // the first cell of the last row
	r := newReader(t.text, t.delimiter, lazy)
	r.ReuseRecord = true
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) && isTotal(label) {
			return nil, fmt.Errorf("%s:%d: the last row, %q, sums up the others; remove it", t.name, rows[len(rows)-1].Line, label)
		}
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		if fault, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, fmt.Errorf("%s:%d: %w", t.name, t.Line-1+fault.StartLine, fault.Err)
		}
		line, _ := r.FieldPos(0)
		line += t.Line - 1
		if lazy && slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, "\n") }) {
			return nil, fmt.Errorf("%s:%d: a quote is not closed on its line, and would hide the rows after it", t.name, line)
		}
		cells = trim(cells)
		if len(cells) == 0 || isComment(cells) || !headless && slices.Equal(cells, t.Header) {
			continue
		}
		if err := t.checkWidth(cells, headless); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", t.name, line, err)
		}
		if len(rows) == limit {
			return nil, fmt.Errorf("%s: more than the limit of %d rows", t.name, limit)
		}
		row := Row{Line: line, Cells: make([]string, len(columns))}
		for i, column := range columns {
			if column < len(cells) {
				row.Cells[i] = strings.Clone(cells[column])
			}
		}
		rows, label = append(rows, row), cells[0]
	}
}

var isTotal = regexp.MustCompile(`(?i)^((grand )?totals?|sum|summe|mean|average):?$`).MatchString

// isComment is true of a lone cell only, since "#12" may be a tree's name.
func isComment(cells []string) bool { return len(cells) == 1 && strings.HasPrefix(cells[0], "#") }

func (t *Table) checkWidth(cells []string, headless bool) error {
	switch {
	case headless && len(cells) <= MaxColumns:
	case len(cells) > len(t.Header) && t.delimiter == ',':
		return fmt.Errorf("%d cells under a header of %d; name every column, and put a cell with a comma, decimal or other, in quotes", len(cells), len(t.Header))
	case len(cells) > len(t.Header):
		return fmt.Errorf("%d cells under a header of %d; name every column", len(cells), len(t.Header))
	case len(cells) < len(t.Header) && t.delimiter == spaces:
		return fmt.Errorf("%d cells under a header of %d, and spaces do not show which is missing; write NA for it", len(cells), len(t.Header))
	}
	return nil
}
