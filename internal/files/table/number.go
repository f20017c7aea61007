package table

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Missing reports whether a cell says that there is no value.
func Missing(cell string) bool {
	switch strings.ToLower(cell) {
	case "", "na", "n/a", "#n/a", "null", "none", "unknown", "-", "–", "—", "?", ".":
		return true
	}
	return false
}

// marks records the decimal marks in cells that have only one reading.
type marks struct{ point, comma bool }

var (
	plain = regexp.MustCompile(`^[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?$`)
	// twoWays may be a fraction or thousands.
	twoWays = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	// grouped has thousands marks, and perhaps another mark before a fraction.
	grouped = regexp.MustCompile(`^([-+]?[1-9]\d{0,2}(?:(?:,\d{3})+|(?:\.\d{3})+|(?:[ '’\x{A0}\x{202F}]\d{3})+))(?:([.,])(\d+))?$`)
)

func (m *marks) observe(cell string) {
	at := strings.LastIndexAny(cell, ".,")
	if at < 0 || cell[at] == '.' && m.point || cell[at] == ',' && m.comma {
		return
	}
	cell, mark := strings.ReplaceAll(cell, "−", "-"), cell[at:at+1]
	if !twoWays.MatchString(cell) && strings.Count(cell, mark) == 1 && (plain.MatchString(cell) || grouped.MatchString(cell)) {
		m.point, m.comma = m.point || mark == ".", m.comma || mark == ","
	}
}

// ErrNotNumber is the cause for a cell that holds something else.
var ErrNotNumber = errors.New("is not a number")

// Number reads a cell of the rows last returned. Whether 1,234 is a fraction or
// thousands follows from the other cells, and is an error if they do not tell.
func (t *Table) Number(cell string) (float64, error) {
	text := strings.ReplaceAll(cell, "−", "-")
	points, commas := t.marks.point && !t.marks.comma, t.marks.comma && !t.marks.point
	switch hasComma := strings.Contains(text, ","); {
	case twoWays.MatchString(text) && !hasComma && commas:
		return 0, fmt.Errorf("%q may be a fraction or thousands, as other cells have decimal commas; use one decimal mark and no thousands separator", cell)
	case twoWays.MatchString(text) && hasComma && points:
		text = strings.Replace(text, ",", "", 1)
	case twoWays.MatchString(text) && hasComma && !commas && (t.delimiter != ';' || t.marks.point):
		return 0, fmt.Errorf("%q may have a decimal comma or a thousands separator; write decimals with a point", cell)
	case plain.MatchString(text):
		text = strings.Replace(text, ",", ".", 1)
	default:
		parts := grouped.FindStringSubmatch(text)
		if parts == nil || parts[2] != "" && strings.Contains(parts[1], parts[2]) {
			return 0, fmt.Errorf("%.40q %w", cell, ErrNotNumber)
		}
		text = strings.Map(func(r rune) rune {
			if r == '-' || '0' <= r && r <= '9' {
				return r
			}
			return -1
		}, parts[1]) + "." + parts[3]
	}
	x, _ := strconv.ParseFloat(text, 64) // the patterns admit only a number, which may overflow
	if math.IsInf(x, 0) {
		return 0, fmt.Errorf("%.40s is too large a number", cell)
	}
	return x, nil
}
