// Package xyz decodes a cloud written as text, one point a line.
//
// x, y and z come first, unless a line of headings says otherwise. Spaces, tabs,
// commas, semicolons or bars part them. A line with one number counts the points
// that follow, as in Leica's .pts.
package xyz

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"regexp"

	"github.com/golang/geo/r3"

	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
)

// Detect reports whether a text starts with points and, if it has headings,
// whether all are those of a cloud. A table of other things may look the same.
func Detect(head []byte) bool {
	d := newDecoder(io.NewSectionReader(bytes.NewReader(head), 0, int64(len(head))))
	for len(d.points) == 0 && d.in.Next() {
		if d.line() != nil {
			return false
		}
	}
	return len(d.points) > 0
}

// Decode reads a cloud.
func Decode(file *io.SectionReader) (*geometry.Geometry, error) {
	d := newDecoder(file)
	lines, err := countLines(file)
	if err != nil {
		return nil, err
	}
	const shortestLine = int64(len("0 0 0\n"))
	room := min(lines, file.Size()/shortestLine)
	if err := geometry.Reserve(room, 0); err != nil {
		return nil, err
	}
	for d.in.Next() {
		if err := d.line(); err != nil {
			return nil, err
		}
		if len(d.points) == 1 && cap(d.points) <= int(room) {
			d.points = append(make([]r3.Vector, 0, room+1), d.points...)
		}
	}
	switch {
	case d.in.Err() != nil:
		return nil, d.in.Err()
	case d.promised > 0:
		return nil, scan.CutShort("it lacks %d of the points that it counts", d.promised)
	case d.grouped != nil && !d.decimalComma:
		return nil, d.grouped
	}
	return &geometry.Geometry{Points: d.points, Unit: d.unit, Precision: d.in.Precision(), Warnings: d.doubts()}, nil
}

// doubts returns the warnings, with those on columns that have no headings.
func (d *decoder) doubts() []string {
	if d.headings > 0 || d.width <= 3 || len(d.points) < 2 {
		return d.warnings
	}
	rising := true
	for i := 1; i < len(d.points) && rising; i++ {
		rising = d.points[i].X > d.points[i-1].X
	}
	switch {
	case d.separator == ',' && d.width >= 6 && !d.decimalPoint:
		return append(d.warnings, "its commas are taken to part whole numbers; if some are decimal commas, part the numbers with semicolons")
	case rising && len(d.points) > 2:
		return append(d.warnings, "the first column is taken for x, but rises all through the file, as a time or a count does; if so, add a line of headings")
	}
	return d.warnings
}

func countLines(file *io.SectionReader) (int64, error) {
	var feeds, returns int
	buffer, r := make([]byte, min(file.Size()+1, 1<<16)), io.NewSectionReader(file, 0, file.Size())
	for {
		n, err := r.Read(buffer)
		feeds, returns = feeds+bytes.Count(buffer[:n], []byte("\n")), returns+bytes.Count(buffer[:n], []byte("\r"))
		if errors.Is(err, io.EOF) {
			return int64(max(feeds, returns)), nil
		} else if err != nil {
			return 0, err
		}
	}
}

type decoder struct {
	in *scan.Lines
	columns
	points []r3.Vector
	cells  [][]byte
	// comment holds the cells of the last one before the first point.
	comment  [][]byte
	warnings []string
	// separator is that of the first point, and width its number of cells.
	separator byte
	width     int
	// promised is how many points the last count still expects, or -1 where there was none.
	promised int64
	// grouped is the error for the first number like 1,234, unless another has a sure decimal comma.
	grouped                    error
	decimalComma, decimalPoint bool
}

func newDecoder(file *io.SectionReader) *decoder {
	return &decoder{in: scan.NewLines(file), columns: columns{axes: [3]int{0, 1, 2}}, promised: -1}
}

// label matches the start of a comment such as "columns: x y z".
var label = regexp.MustCompile(`^[\pL ]+:\s+`)

func (d *decoder) line() error {
	line := d.in.Line()
	comment := line[0] == '#' || line[0] == '%' || bytes.HasPrefix(line, []byte("//"))
	if d.width == 0 {
		line = bytes.TrimLeft(line, "#%/ \t")
		if comment {
			line = label.ReplaceAll(line, nil)
		}
		d.separator = separatorOf(line)
	}
	d.split(line)
	switch {
	case len(d.cells) == 0:
		return nil
	case d.width == 0 && areHeadings(d.cells):
		if err := d.readHeadings(d.cells); err != nil {
			return d.in.Errorf("%w", err)
		}
		return nil
	case comment:
		if d.width == 0 {
			d.comment = d.comment[:0]
			for _, cell := range d.cells {
				d.comment = append(d.comment, bytes.Clone(cell))
			}
		}
		return nil
	case len(d.cells) == 1 && (d.width == 0 && d.promised < 0 || d.promised == 0):
		var err error
		d.promised, err = d.in.Count(d.cells[0])
		return err
	}
	return d.point()
}

// firstPoint settles how many cells a point has.
func (d *decoder) firstPoint() error {
	if d.width = max(len(d.cells), 3, d.headings); d.headings > 0 {
		return nil
	}
	warning, err := checkComment(d.comment, d.width)
	if warning != "" {
		d.warnings = append(d.warnings, warning)
	}
	return err
}

func (d *decoder) point() (err error) {
	if d.width == 0 {
		if err := d.firstPoint(); err != nil {
			return d.in.Errorf("%w", err)
		}
	}
	switch {
	case len(d.cells) != d.width || d.headings > 0 && d.headings != d.width:
		return d.in.Errorf("expected %d numbers, not %d; the file may be cut short", cmp.Or(d.headings, d.width), len(d.cells))
	case d.promised == 0:
		return d.in.Errorf("%w", scan.ErrUncounted)
	case d.promised > 0:
		d.promised--
	}
	var p [3]float64
	for axis, column := range d.axes {
		if p[axis], err = d.number(d.cells[column]); err != nil {
			return err
		}
	}
	d.points = append(d.points, r3.Vector{X: p[0], Y: p[1], Z: p[2]})
	return nil
}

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
	startsAsNumber = regexp.MustCompile(`^"?[-+.\d]`).Match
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
	for n := len(d.cells); n > 0 && len(d.cells[n-1]) == 0; n-- {
		d.cells = d.cells[:n-1]
	}
}

var mayBeGrouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`).Match

func (d *decoder) number(cell []byte) (float64, error) {
	comma := bytes.IndexByte(cell, ',')
	d.decimalPoint = d.decimalPoint || bytes.IndexByte(cell, '.') >= 0
	if comma >= 0 && !d.decimalComma {
		if d.decimalComma = !mayBeGrouped(cell); d.grouped == nil {
			d.grouped = d.in.Errorf("the comma in %.30q may mark decimals or thousands; write the numbers with a decimal point, and no groups", cell)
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
