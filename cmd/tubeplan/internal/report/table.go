// Package report puts results into words and tables for people.
package report

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"unicode/utf8"
)

// Columns is the most that a line for people takes.
const Columns = 100

// blank is an empty line that does not break a table's columns.
const blank = "\t\n"

// table aligns the tab-separated cells that fill writes. A last cell that is too long goes on below itself.
func table(w io.Writer, fill func(io.Writer)) error {
	var cells, aligned, text strings.Builder
	fill(&cells)
	aligner := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	fmt.Fprint(aligner, cells.String())
	if err := aligner.Flush(); err != nil {
		return err
	}
	rows := strings.Split(cells.String(), "\n")
	for i, line := range strings.Split(strings.TrimSuffix(aligned.String(), "\n"), "\n") {
		last := rows[i][strings.LastIndexByte(rows[i], '\t')+1:]
		indent := utf8.RuneCountInString(line) - utf8.RuneCountInString(last)
		if indent == 0 || indent > Columns*2/3 {
			indent = 2
		}
		text.WriteString(Wrap(line, indent) + "\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// Wrap breaks a line at spaces into lines that fit the Columns, and indents all but the first.
// So text from a file can never pass for a line of the program's. A word is cut only if no line could hold it.
func Wrap(line string, indent int) string {
	var text strings.Builder
	rest := []rune(strings.TrimRight(line, " "))
	for len(rest) > Columns {
		end := Columns
		for end > indent && rest[end] != ' ' {
			end--
		}
		if end == indent {
			end = Columns
		}
		text.WriteString(strings.TrimRight(string(rest[:end]), " ") + "\n")
		rest = []rune(strings.Repeat(" ", indent) + strings.TrimLeft(string(rest[end:]), " "))
	}
	return text.String() + string(rest)
}

// Lengths returns a length on each axis, as "0.064 x 0.290 x 0.337 m".
func Lengths(metres []float64) string {
	parts := make([]string, len(metres))
	for i, x := range metres {
		parts[i] = fmt.Sprintf("%.3f", x)
	}
	return strings.Join(parts, " x ") + " m"
}
