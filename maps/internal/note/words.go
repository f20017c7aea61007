package note

import (
	"fmt"
	"strings"
	"unicode"
)

// Counted returns "1 point" or "2 points".
func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// Tuple returns "(1, 2.5)".
func Tuple(numbers []float64) string {
	return "(" + strings.ReplaceAll(strings.Trim(fmt.Sprintf("%.10g", numbers), "[]"), " ", ", ") + ")"
}

// MaxNameLength bounds a name from a file.
const MaxNameLength = 80

// Printable makes a file's text short, and safe to show on a terminal.
func Printable(text string) string {
	return strings.Join(strings.FieldsFunc(fmt.Sprintf("%.*s", MaxNameLength, text), unicode.IsControl), " ")
}
