package xyz

import (
	"bytes"
	"regexp"

	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
)

var spacedDecimalCommas = regexp.MustCompile(`^([^\s,]+(,\d[^\s,]*)?\s+){2}[^\s,]`).Match

// markedComma matches a comma with a blank or a quotation mark beside it, which is within no number.
var markedComma = regexp.MustCompile(`"?\s*,\s+"?|"?\s+,"?|","?|,"`)

// markedCommas is the separator of a line such as 1,5, 2,25, 0,5, whose other commas are within its numbers.
const markedCommas = 0

func separatorOf(line []byte) byte {
	if at := bytes.IndexAny(line, ";|"); at >= 0 {
		return line[at]
	}
	if marked := len(markedComma.FindAll(line, -1)); marked >= 2 && startsAsNumber(line) && hasInnerComma(line) {
		return markedCommas
	}
	if bytes.IndexByte(line, ',') >= 0 && !spacedDecimalCommas(line) {
		return ','
	}
	if bytes.IndexByte(line, '\t') >= 0 && bytes.IndexByte(line, '(') >= 0 {
		return '\t' // headings such as "X (m)"
	}
	return ' '
}

var (
	startsAsNumber = regexp.MustCompile(`^"?[-−+.\d]`).Match
	hasInnerComma  = regexp.MustCompile(`\d,\d`).Match
)

// split sets the cells, without those at the end that are empty.
func (d *decoder) split(line []byte) {
	d.cells = d.cells[:0]
	separator := d.separator
	if separator == markedCommas {
		line, separator = markedComma.ReplaceAll(bytes.TrimRight(line, ","), []byte(";")), ';'
	}
	if separator == ' ' {
		d.cells = scan.AppendWords(d.cells, line)
	} else {
		for more := true; more; {
			var cell []byte
			cell, line, more = bytes.Cut(line, []byte{separator})
			d.cells = append(d.cells, bytes.TrimSpace(cell))
		}
	}
	for i, cell := range d.cells {
		if n := len(cell); n > 0 && (cell[0] == '"' || cell[n-1] == '"') {
			d.cells[i] = bytes.Trim(cell, `"`)
		}
	}
	d.blanks = 0
	for n := len(d.cells); n > 0 && len(d.cells[n-1]) == 0; n-- {
		d.cells, d.blanks = d.cells[:n-1], d.blanks+1
	}
}

var mayBeGrouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`).Match

func (d *decoder) number(cell []byte) (float64, error) {
	if digits, typeset := bytes.CutPrefix(cell, []byte("−")); typeset {
		cell = append([]byte("-"), digits...)
	}
	comma := bytes.IndexByte(cell, ',')
	d.decimalPoint = d.decimalPoint || bytes.IndexByte(cell, '.') >= 0
	if comma >= 0 && !d.decimalComma {
		if d.decimalComma = !mayBeGrouped(cell); d.grouped == nil {
			d.grouped = d.in.Errorf("the comma in %.30q may mark decimals or thousands; "+
				"write the numbers with a decimal point, and no groups", cell)
		}
	}
	if d.decimalPoint && d.grouped != nil {
		return 0, d.grouped
	}
	if comma >= 0 {
		cell[comma] = '.'
	}
	return d.in.Coordinate(cell)
}
